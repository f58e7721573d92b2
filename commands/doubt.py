"""doorstroom doubt"""

from argparse import Namespace

from commands.common import Answer, chosen_care_types, finite, load_scenario
from display import doubt as wording
from display.blocks import as_text
from display.words import Words
from engine.planning.decision import case_in
from engine.planning.doubt import doubt, ends, worth_of_knowing


def run(arguments: Namespace, words: Words) -> Answer:
    scenario, answer = load_scenario(arguments), Answer()
    for care_type in chosen_care_types(scenario, arguments):
        case, ranges = case_in(scenario, care_type.name), care_type.ranges
        found, worth = doubt(case, ranges), worth_of_knowing(case, ranges)
        record = {
            key: getattr(found, key)
            for key in ("advised", "likely", "least_expected_cost", "least_worst_regret")
        }
        for key in ("beds", "chance_best", "expected_regret", "worst_regret"):
            record[key] = list(map(finite, getattr(found, key).tolist()))
        answer.add(
            care_type.name,
            {**record, "ranges": ends(case, ranges), "worth_of_knowing": worth},
            f"{care_type.name}: {wording.certainty_sentence(words, found)}",
            wording.regret_sentence(words, found),
            "\n".join(
                f"{tile.label}: {tile.value} ({tile.detail})"
                for tile in wording.doubt_tiles(words, found, worth)
            ),
            as_text(wording.doubt_table(words, found), words),
            as_text(wording.ranges_table(words, ends(case, ranges), worth), words),
        )
    return answer
