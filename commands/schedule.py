"""doorstroom schedule"""

from argparse import Namespace
from typing import Any

from commands.common import Answer, chosen_care_types, finite, load_scenario
from display import schedule as wording
from display.blocks import as_text
from display.words import Words
from engine.errors import Refusal
from engine.planning.schedule.pricing import PricedBeds
from engine.planning.schedule.review import review, rule_costs
from engine.planning.schedule.week import facts_averaged


def _record(priced: PricedBeds) -> dict[str, Any]:
    by_day = ("offered_load", "relabelled", "waiting", "empty", "cost")
    return {
        "beds": priced.beds.total,
        "own": priced.beds.own,
        "shared": priced.beds.shared,
        **{key: getattr(priced, key).tolist() for key in by_day},
        "cost_per_day": float(priced.cost.mean()),
    }


def run(arguments: Namespace, words: Words) -> Answer:
    scenario = load_scenario(arguments)
    shown = chosen_care_types(scenario, arguments)
    found = review(scenario, seconds=arguments.time_limit)
    best, answer = found.best, Answer()
    for care_type in shown:
        name, priced = care_type.name, best.priced.care_types[care_type.name]
        answer.add(
            name,
            {**_record(priced), "averaged": facts_averaged(care_type)},
            wording.schedule_sentence(words, found, name),
            wording.reason_sentence(words, found, care_type),
            as_text(wording.weekday_table(words, priced), words),
            as_text(wording.simple_weeks_table(words, found, name), words),
        )
    answer.record |= {
        "status": best.status,
        "cost_per_day": best.cost_per_day,
        "gap_per_day": best.gap_per_day,
    }
    answer.record["simple"] = {
        key: {
            "beds": {name: beds.total for name, beds in week.week.items()},
            "cost_per_day": finite(week.cost_per_day),
            "obeys_rules": not week.broken,
        }
        for key, week in found.simple.items()
    }
    costs = []
    try:
        costs = rule_costs(found, seconds=found.planner.seconds_left) if arguments.rule_costs else []
    except Refusal as refusal:
        answer.record["left_out"] = [words.refusal(refusal)]
        answer.text.append(words("report.left_out", reason=refusal))
    if costs:
        answer.text.append(as_text(wording.rule_costs_table(words, costs), words))
        answer.record["rules"] = [
            {
                "rule": each.rule.code,
                **vars(each.rule),
                "cost_per_day": each.cost_per_day,
                "one_more_bed": each.one_more_bed,
                "proven": each.proven,
            }
            for each in costs
        ]
    answer.text.append(
        wording.time_limit_sentence(words, best) or words("cli.proven", cost=best.cost_per_day)
    )
    return answer
