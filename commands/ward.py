"""doorstroom ward"""

from argparse import Namespace

from commands.common import Answer, chosen_care_types, load_scenario
from display.blocks import as_text
from display.outlook import referrals_sentence, ward_method, ward_table
from display.words import Words
from engine.planning.outlook import ward_today


def run(arguments: Namespace, words: Words) -> Answer:
    scenario, answer = load_scenario(arguments), Answer()
    if arguments.ward_beds is not None:
        scenario = scenario.with_ward(arguments.ward_beds)
    shown = chosen_care_types(scenario, arguments)
    found = ward_today(scenario)
    for care_type in shown:
        index = scenario.names.index(care_type.name)
        means = {"waiting": found.waiting, "empty": found.empty, "referrals_per_day": found.referrals}
        answer.add(
            care_type.name,
            {"beds": care_type.current_beds, **{key: float(each[index]) for key, each in means.items()}},
        )
    referrals = float(found.referrals.sum())
    lost = sum(each.mean_arrivals for each in scenario.care_types) - referrals
    answer.record |= {
        "ward_beds": scenario.ward_beds,
        "referrals_per_day": referrals,
        "lost_per_day": lost,
        "exact": found.exact,
        "ward_assumed": not scenario.knows_ward,
        "left_out": ["season"] if any(each.month_factors for each in scenario.care_types) else [],
    }
    text = [
        "" if scenario.knows_ward else words("outlook.ward_assumed", beds=scenario.ward_beds),
        referrals_sentence(words, found, scenario),
        as_text(ward_table(words, found, scenario), words),
        ward_method(words, scenario, found.exact),
    ]
    answer.text += filter(None, text)
    return answer
