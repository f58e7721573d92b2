"""doorstroom evaluate"""

from argparse import Namespace

from commands.common import Answer, asked_wards, chosen_plan, load_scenario
from display.blocks import as_text, table_of
from display.cautions import limit_warning
from display.simulation import facts_sentence, levers_sentence
from display.words import Words
from engine.planning.beds.by_provider import by_provider
from engine.planning.schedule.evaluation import evaluate
from engine.planning.schedule.plan import as_run, levers_left_out
from engine.progress import UNWATCHED
from library.scenarios import standing_for


def run(arguments: Namespace, words: Words) -> Answer:
    loaded, answer = load_scenario(arguments), Answer()
    for ward, watch in UNWATCHED.within().each(asked_wards(loaded, arguments)):
        scenario, care_type = by_provider(loaded), ward.alone
        plan = as_run(care_type, chosen_plan(care_type, scenario, arguments))
        levers = levers_left_out(care_type)
        beyond = limit_warning(words, scenario, care_type.name, plan.most_beds)
        found = evaluate(care_type, plan, watch)
        by_day = {key: days.tolist() for key, days in found.by_day._asdict().items()}
        means = {key: getattr(found, key) for key in (*by_day, "cost_per_day")}
        rows = [*zip(words.weekdays("wide"), plan.beds, *by_day.values(), strict=True)]
        answer.add(
            care_type.name,
            {
                **standing_for(ward),
                "beds": plan.beds,
                "surge": plan.surge,
                **means,
                "by_day": by_day,
                "breaks_a_limit": bool(beyond),
                "left_out": found.left_out + levers,
            },
            words("cli.exact", name=care_type.name, week=plan.beds, cost=found.cost_per_day),
            beyond,
            facts_sentence(words, found.left_out),
            levers_sentence(words, levers),
            as_text(table_of(words, {"day": "", "beds": "n0", **dict.fromkeys(by_day, "n3")}, rows), words),
        )
    return answer
