"""The outlook in sentences and tables."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import nan

from display.blocks import Table, table_by_column
from display.simulation import levers_sentence
from display.span import beds_figure
from display.winter import block_sentence
from display.words import Words, joined
from engine.planning.outlook import WardCurve, Weeks, Years
from engine.queueing.ward import WardFeedback
from engine.scenario import Scenario
from engine.year import DAYS_PER_YEAR


def plan_name(words: Words, key: str, chosen: bool) -> str:
    """Of "today" or "advice", which is the decided beds whoever set them."""
    return words("common.chosen" if chosen and key == "advice" else f"common.{key}")


def weeks_sentence(words: Words, found: Weeks) -> str:
    facts = {f"{key}_waiting": float(course.mean[-1]) for key, course in found.waiting.items()}
    weeks = found.waiting["advice"].mean.size // 7
    key = "weeks_alone" if len(plans_shown(found)) == 1 else "weeks"
    if found.block and key == "weeks_alone":
        return words("outlook.weeks_winter", weeks=weeks, **facts)
    if key == "weeks" and (found.block or len(set(found.beds.values())) == 1):
        key = "weeks_levers"
    return words(f"outlook.{key}", weeks=weeks, **found.beds, **facts)


def plans_shown(found: Weeks) -> list[str]:
    """Today only where something changes."""
    same = all((each.mean == found.waiting["advice"].mean).all() for each in found.waiting.values())
    return ["advice"] if same and len(set(found.beds.values())) == 1 else list(found.beds)


def weeks_method(words: Words, found: Weeks) -> str:
    """What the sum approximates or leaves out."""
    return joined(
        words("outlook.band_text"),
        words("outlook.follows_season") if "season" in found.facts else "",
        _averaged_sentence(words, found.facts),
        block_sentence(words, found.block),
        levers_sentence(words, found.levers_left_out),
    )


def _averaged_sentence(words: Words, keys: Iterable[str]) -> str:
    facts = [words(f"simulation.fact.{key}") for key in keys if key != "season"]
    return words("outlook.averaged", facts=facts) if facts else ""


def weeks_table(words: Words, found: Weeks) -> Table:
    columns, values = [(words("column.week_number"), "n0")], []
    for key, course in found.waiting.items():
        name = plan_name(words, key, found.chosen)
        parts = {
            "waiting": course.mean,
            "lowest": course.low,
            "highest": course.high,
            "in_bed": found.in_bed[key].mean,
        }
        columns += [(f"{name}: {words(f'column.{part}').lower()}", "n1") for part in parts]
        values += [days[::7].tolist() for days in parts.values()]
    return Table(columns, [[week, *row] for week, row in enumerate(zip(*values, strict=True))])


def years_sentence(words: Words, found: Years, growth: float, this_year: int) -> str:
    first, last = int(found.beds[0]), int(found.beds[-1])
    facts = {"growth": abs(growth), "now": first, "then": last, "last_year": this_year + found.beds.size - 1}
    if last > first:
        bed = 1 + (found.chosen if found.chosen and first < found.chosen < last else first)
        return words("outlook.grows", **facts, year=this_year + found.year_of_bed[bed], bed=bed)
    return words("outlook.shrinks" if last < first else "outlook.steady", **facts)


def years_remarks(words: Words, found: Years) -> str:
    limit, chosen = found.limit, found.chosen
    return joined(
        "" if limit is None else words("outlook.limited", beds=limit),
        "" if chosen is None else words("outlook.keeps_choice", beds=chosen, advice=int(found.beds[0])),
    )


def years_table(words: Words, found: Years, this_year: int) -> Table:
    beds = found.beds.tolist()
    added = [beds_figure(words, old + 1, new) if new > old else "" for old, new in pairwise(beds)]
    keeping = "standing_still" if found.chosen is None else "keeping_choice"
    columns = {
        "year": ("whole", range(this_year, this_year + len(beds))),
        "demand": ("n1", found.load),
        "beds_advised": ("n0", beds),
        keeping: ("about", found.cost_of_standing_still * DAYS_PER_YEAR),
        "beds_added": ("", ["", *added]),
    }
    return table_by_column(words, columns)


def ward_sentence(words: Words, found: WardCurve, name: str, today: int, advice: int) -> str:
    now = found.lost[today] if found.lost_today is None else found.lost_today
    lost = {"today": now * DAYS_PER_YEAR, "advice": found.lost.get(advice, nan) * DAYS_PER_YEAR}
    key = "ward_levers" if found.lost_today is not None else "ward" if today != advice else "ward_same"
    return words(f"outlook.{key}", **lost, beds=advice, name=name)


def ward_method(words: Words, scenario: Scenario, exact: bool, levers_left_out: Sequence[str] = ()) -> str:
    """What the ward's sum approximates or leaves out."""
    keys = dict.fromkeys(key for each in scenario.care_types for key in each.flow_facts)
    return joined(
        "" if exact else words("outlook.approximate"),
        _averaged_sentence(words, keys),
        words("simulation.left_out", parts=[words("simulation.fact.season")]) if "season" in keys else "",
        levers_sentence(words, levers_left_out),
    )


def referrals_sentence(words: Words, found: WardFeedback, scenario: Scenario) -> str:
    referrals = float(found.referrals.sum())
    lost = max(sum(each.mean_arrivals for each in scenario.care_types) - referrals, 0)
    return words("outlook.referrals", beds=scenario.ward_beds, referrals=referrals, lost=lost)


def ward_table(words: Words, found: WardFeedback, scenario: Scenario) -> Table:
    arrivals = [each.mean_arrivals for each in scenario.care_types]
    columns = {
        "care_type": ("", scenario.names),
        "beds": ("n0", [each.current_beds for each in scenario.care_types]),
        "waiting": ("n2", found.waiting),
        "empty": ("n2", found.empty),
        "referrals": ("n3", found.referrals),
        "referrals_lost": ("n1", (arrivals - found.referrals) * DAYS_PER_YEAR),
    }
    return table_by_column(words, columns)
