"""The weekly schedule in sentences, tiles and tables."""

from collections.abc import Sequence

import numpy as np

from display.blocks import Table, Tile, table_by_column, table_of, yearly
from display.contracts import capitalised
from display.words import Words
from engine.planning.schedule.decided import OnAverage
from engine.planning.schedule.planner import Schedule
from engine.planning.schedule.pricing import PricedBeds, PricedWeek
from engine.planning.schedule.review import Review, RuleCost
from engine.planning.schedule.rules import ChangeDays, MaxStep, MinHold
from engine.planning.schedule.week import DAYS, facts_averaged
from engine.scenario import CareType


def schedule_sentence(words: Words, review: Review, name: str) -> str:
    beds = review.best.priced.care_types[name].beds.total
    if not any(beds):
        return words("overview.advice.no_beds", name=name)
    if len(set(beds)) == 1:
        key = "flat" if review.best.status == "optimal" else "flat_so_far"
        return words(f"schedule.{key}", name=name, beds=beds[0])
    # The days of the changes themselves: the week is a cycle, so a level may begin before Monday.
    quiet, busy = ([day for day in DAYS if beds[day] == end(beds) != beds[day - 1]] for end in (min, max))
    return words("schedule.follows", name=name, low=min(beds), quiet=quiet, high=max(beds), busy=busy)


def reason_sentence(words: Words, review: Review, care_type: CareType, is_provider: bool = False) -> str:
    """Why this week, what it keeps to, and what its prices only approximate."""
    sentences = [_why(words, review, care_type)]
    for rule in review.planner.decided:
        if care_type.name in rule.care_types:
            source = "provider" if is_provider else "advised" if care_type.chosen_beds is None else "chosen"
            key = source if isinstance(rule, OnAverage) else "units"
            sentences.append(words(f"schedule.keeps.{key}", **rule.note.facts))
    has_pace = any(isinstance(rule, ChangeDays | MinHold | MaxStep) for rule in review.planner.own_rules)
    if has_pace and len(set(review.best.priced.week[care_type.name].shared)) > 1:
        sentences.append(words("schedule.shared_exempt"))
    if facts := [words(f"simulation.fact.{key}") for key in facts_averaged(care_type)]:
        sentences.append(words("schedule.averaged", facts=facts))
    return " ".join(sentences)


def _why(words: Words, review: Review, care_type: CareType) -> str:
    priced = review.best.priced.care_types[care_type.name]
    facts = {"stay": care_type.planned.stay.mean_days, "swing": float(np.ptp(priced.offered_load))}
    if len(set(priced.beds.total)) > 1:
        saving = review.saving_over_flat
        if saving is None:
            return words("schedule.no_flat_week")
        key = "saves" if len(review.best.priced.care_types) == 1 else "saves_together"
        return words(f"schedule.{key}", saving=saving, **facts)
    if len(set(care_type.weekday_arrivals)) == 1:
        return words("schedule.why.even")
    key = "long_stays" if facts["swing"] < 1 else "rules" if review.planner.own_rules else "dear_changes"
    return words(f"schedule.why.{key}", **facts)


def time_limit_sentence(words: Words, best: Schedule) -> str:
    return words("schedule.time_limit", gap=best.gap_per_day) if best.status == "time_limit" else ""


def schedule_tiles(words: Words, review: Review, name: str) -> list[Tile]:
    priced = review.best.priced.care_types[name]

    def span(values: Sequence[float], decimals: int) -> str:
        return " – ".join(dict.fromkeys(words.number(end(values), decimals) for end in (min, max)))

    changes = int(np.count_nonzero(priced.beds.total - np.roll(priced.beds.total, 1)))
    beds, load = span(priced.beds.total, 0), span(priced.offered_load.tolist(), 1)
    saving = words.format_field(review.saving_over_flat, "year")
    return [
        Tile(words("overview.tile.beds"), beds, words("schedule.tile.changes", count=changes), "vvt"),
        Tile(words("curves.tile.load"), load, words("schedule.tile.load_detail")),
        Tile(words("schedule.tile.saving"), saving, words(f"schedule.status.{review.best.status}"), "advice"),
    ]


def weekday_table(words: Words, priced: PricedBeds) -> Table:
    columns = {
        "day": ("", words.weekdays("wide")),
        "demand": ("n1", priced.offered_load),
        "beds": ("n0", priced.beds.total),
        "own": ("n0", priced.beds.own),
        "shared": ("n0", priced.beds.shared),
        "relabelled": ("n0", priced.relabelled),
        "waiting": ("n2", priced.waiting),
        "empty": ("n2", priced.empty),
        "cost": ("euro", priced.cost),
    }
    return table_by_column(words, columns)


def whole_week_table(words: Words, week: PricedWeek) -> Table:
    """Day by day, for every care type."""
    tables = {name: weekday_table(words, each) for name, each in week.care_types.items()}
    columns = [(words("column.care_type"), ""), *next(iter(tables.values())).columns]
    return Table(columns, [[name, *row] for name, table in tables.items() for row in table.rows])


def all_types_table(words: Words, week: PricedWeek) -> Table:
    rows = [[name, *each.beds.total, float(each.cost.mean())] for name, each in week.care_types.items()]
    totals = [sum(column) for column in list(zip(*rows, strict=True))[1:]]
    columns = [
        (words("column.care_type"), ""),
        *((day, "n0") for day in words.weekdays()),
        (words("column.cost_per_day"), "euro"),
    ]
    return Table(columns, [*rows, [words("common.total"), *totals]], len(rows))


def simple_weeks_table(words: Words, review: Review, name: str) -> Table:
    best = review.best
    plans = {"schedule": best.priced, **review.simple}
    weeks = plans.values()
    columns = {
        "plan": ("", [words(f"schedule.plan.{key}") for key in plans]),
        "week": ("", [words.week(week.care_types[name].beds.total) for week in weeks]),
        "cost_per_day": ("euro", [week.cost_per_day for week in weeks]),
        "extra_year": ("about", yearly(week.cost_per_day - best.cost_per_day for week in weeks)),
        "within_rules": ("", [words(f"schedule.{'breaks' if week.broken else 'obeys'}") for week in weeks]),
    }
    return table_by_column(words, columns, 0)


def rule_costs_table(words: Words, costs: Sequence[RuleCost]) -> Table:
    rows = []
    for each in costs:
        text = capitalised(words.note(each.rule.note))
        text += "" if each.proven else " " + words("schedule.unproven")
        rows.append([text, *yearly([each.cost_per_day, each.one_more_bed])])
    return table_of(words, {"rule": "", "rule_cost": "about", "one_more_bed": "about"}, rows)
