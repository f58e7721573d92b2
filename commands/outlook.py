"""doorstroom outlook"""

from argparse import Namespace
from datetime import date
from typing import Any

from commands.common import Answer, chosen_care_types, given, load_scenario
from display import outlook as wording
from display.blocks import as_text
from display.words import Words
from engine.errors import Refusal
from engine.planning.beds.decision import case_in
from engine.planning.outlook import Weeks, coming_weeks, coming_years
from engine.progress import UNWATCHED


def _course_record(weeks: Weeks, plan: str) -> dict[str, Any]:
    record: dict[str, Any] = {"beds": weeks.beds[plan]}
    for measure, course in (("waiting", weeks.waiting[plan]), ("in_bed", weeks.in_bed[plan])):
        record[measure] = {part: days.tolist() for part, days in course._asdict().items()}
    return record


def run(arguments: Namespace, words: Words) -> Answer:
    scenario, answer, this_year = load_scenario(arguments), Answer(), date.today().year
    chosen = chosen_care_types(scenario, arguments)
    if len(chosen) > 1 and given(arguments, "in_bed", "waiting"):
        raise Refusal("needs_care_type", known=scenario.names)
    for care_type, watch in UNWATCHED.within().each(chosen):
        outlook = care_type.outlook.changed(
            **given(arguments, "in_bed", "waiting", "weeks", "growth_per_year")
        )
        case = case_in(scenario, care_type.name)
        weeks = coming_weeks(care_type.changed(outlook=outlook), scenario.method, watch, case)
        years = coming_years(case, outlook.growth_per_year)
        answer.add(
            care_type.name,
            {
                "in_bed_now": weeks.in_bed_now,
                "waiting_now": weeks.waiting_now,
                **{key: _course_record(weeks, key) for key in weeks.beds},
                "beds_by_year": years.beds.tolist(),
                "averaged": [key for key in weeks.facts if key != "season"],
                "left_out": weeks.levers_left_out,
            },
            f"{care_type.name}: {wording.weeks_sentence(words, weeks)}",
            as_text(wording.weeks_table(words, weeks), words),
            wording.weeks_method(words, weeks),
            wording.years_sentence(words, years, outlook.growth_per_year, this_year),
            wording.years_remarks(words, years),
            as_text(wording.years_table(words, years, this_year), words),
        )
    return answer
