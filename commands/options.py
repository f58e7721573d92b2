"""doorstroom options"""

from argparse import Namespace
from typing import Any

from commands.common import Answer, chosen_care_types, load_scenario
from display import options as wording
from display.blocks import as_text
from display.words import Words
from engine.planning.levers import Saving, options


def _record(saving: Saving) -> dict[str, Any]:
    return {"saving_per_day": saving.euros, "blocked_beds_fewer": saving.blocked}


def run(arguments: Namespace, words: Words) -> Answer:
    scenario, answer = load_scenario(arguments), Answer()
    for care_type in chosen_care_types(scenario, arguments):
        found = options(scenario, care_type.name)
        ranked = [
            {
                "option": each.key,
                "beds": each.beds,
                **_record(each.saving),
                "by_itself": each.by_itself and _record(each.by_itself),
            }
            for each in found.ranked
        ]
        pool = {
            "beds": found.pool.together.beds,
            "gain_per_day": found.pool.gain_per_day,
            "shares": found.pool.shares.tolist(),
        }
        answer.add(
            care_type.name,
            {"start_beds": found.start.beds, "options": ranked, "pool": pool},
            f"{care_type.name}: {wording.options_sentence(words, found, care_type)}",
            wording.context_sentence(words, found, care_type),
            as_text(wording.options_table(words, found, care_type), words),
            wording.pooling_sentence(words, found.pool),
            as_text(wording.pooling_table(words, found.pool, care_type), words),
        )
    return answer
