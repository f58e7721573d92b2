"""doorstroom evaluate"""

from argparse import Namespace

from commands.common import Answer, chosen_care_types, chosen_plan, load_scenario
from display.blocks import as_text, table_of
from display.words import Words
from engine.planning.evaluation import evaluate


def run(arguments: Namespace, words: Words) -> Answer:
    scenario, answer = load_scenario(arguments), Answer()
    for care_type in chosen_care_types(scenario, arguments):
        plan = chosen_plan(care_type, scenario, arguments)
        found = evaluate(care_type, plan)
        by_day = {key: days.tolist() for key, days in found.by_day._asdict().items()}
        means = {key: getattr(found, key) for key in (*by_day, "cost_per_day")}
        rows = [*zip(words.weekdays("wide"), plan.beds, *by_day.values(), strict=True)]
        answer.add(
            care_type.name,
            {"beds": plan.beds, "surge": plan.surge, **means, "by_day": by_day},
            words("cli.exact", name=care_type.name, week=plan.beds, cost=found.cost_per_day),
            as_text(table_of(words, {"day": "", "beds": "n0", **dict.fromkeys(by_day, "n3")}, rows), words),
        )
    return answer
