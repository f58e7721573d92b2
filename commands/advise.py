"""doorstroom advise"""

from argparse import Namespace
from dataclasses import asdict
from typing import Any

from commands.common import Answer, chosen_care_types, load_scenario
from display.advice import advice_sentence, cautions, outcome_table
from display.blocks import as_text
from display.words import Words
from engine.errors import Refusal
from engine.planning import advice
from engine.planning.advice import Outcome
from engine.planning.case import Case
from engine.scenario import Target


def outcome_record(case: Case, outcome: Outcome, within_days: float) -> dict[str, Any]:
    return {
        **asdict(outcome),
        "occupancy": outcome.occupancy,
        "within_days": within_days,
        "share_within": advice.served_within(case, outcome.beds, within_days),
    }


def run(arguments: Namespace, words: Words) -> Answer:
    if arguments.share is not None and (arguments.within is None or arguments.beds is not None):
        raise Refusal("share_needs_within")
    scenario = load_scenario(arguments)
    within = scenario.target.within_days if arguments.within is None else arguments.within
    answer = Answer()
    for care_type in chosen_care_types(scenario, arguments):
        case = Case.of(care_type, scenario.method)
        if arguments.beds is not None:
            label, found = words("cli.given"), advice.outcome(case, arguments.beds)
        elif arguments.share is not None:
            label = words("cli.goal")
            found = advice.fewest_for(case, Target(within_days=within, share=arguments.share))
        else:
            label, found = words("common.advice"), advice.advised(case)
        record = outcome_record(case, found, within) | {"model": case.model, "offered_load": case.load}
        rows = [(label, found)]
        if now := advice.today(case, care_type.current_beds):
            record["today"] = outcome_record(case, now, within)
            record["saving_per_day"] = now.cost_per_day - found.cost_per_day
            rows.insert(0, (words("common.today"), now))
        is_advice = arguments.beds is None and arguments.share is None
        answer.add(
            care_type.name,
            record,
            advice_sentence(words, case, care_type.current_beds)
            if is_advice
            else words("cli.fixed", name=case.name, beds=found.beds, cost=found.cost_per_day),
            as_text(outcome_table(words, rows), words),
            words("cli.within", share=record["share_within"], days=within),
            *(cautions(words, case, care_type.current_beds) if care_type.current_beds is not None else ()),
        )
    return answer
