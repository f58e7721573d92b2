"""The outlook in sentences and tables."""

from display.blocks import Table, table_of
from display.words import Words
from engine.planning.outlook import WardCurve, Weeks, Years
from engine.queueing.ward import Ward
from engine.scenario import Scenario
from engine.year import DAYS_PER_YEAR


def weeks_sentence(words: Words, found: Weeks) -> str:
    facts = {f"{key}_waiting": float(course.mean[-1]) for key, course in found.waiting.items()}
    weeks = found.waiting["advice"].mean.size // 7
    differs = len(set(found.beds.values())) > 1
    return words("outlook.weeks" if differs else "outlook.weeks_alone", weeks=weeks, **found.beds, **facts)


def weeks_table(words: Words, found: Weeks) -> Table:
    columns, values = [(words("column.week_number"), "n0")], []
    for key, course in found.waiting.items():
        parts = {
            "waiting": course.mean,
            "lowest": course.low,
            "highest": course.high,
            "in_bed": found.in_bed[key].mean,
        }
        columns += [(f"{words(f'common.{key}')}: {words(f'column.{part}').lower()}", "n1") for part in parts]
        values += [days[::7].tolist() for days in parts.values()]
    return Table(columns, [[week, *row] for week, row in enumerate(zip(*values, strict=True))])


def years_sentence(words: Words, found: Years, growth: float, this_year: int) -> str:
    first, last = int(found.beds[0]), int(found.beds[-1])
    facts = {"growth": abs(growth), "now": first, "then": last, "last_year": this_year + found.beds.size - 1}
    if last > first:
        return words("outlook.grows", **facts, year=this_year + found.year_of_bed[first + 1], bed=first + 1)
    return words("outlook.shrinks" if last < first else "outlook.steady", **facts)


def years_table(words: Words, found: Years, this_year: int) -> Table:
    rows, before = [], int(found.beds[0])
    for year, beds in enumerate(found.beds.tolist()):
        added = "–".join(dict.fromkeys(map(words.number, (before + 1, beds)))) if beds > before else ""
        rows.append(
            [
                this_year + year,
                float(found.load[year]),
                beds,
                float(found.cost_of_standing_still[year]) * DAYS_PER_YEAR,
                added,
            ]
        )
        before = beds
    return table_of(
        words,
        {"year": "whole", "demand": "n1", "beds_advised": "n0", "standing_still": "about", "beds_added": ""},
        rows,
    )


def ward_sentence(words: Words, found: WardCurve, name: str, today: int, advice: int) -> str:
    lost = {key: found.lost[beds] * DAYS_PER_YEAR for key, beds in (("today", today), ("advice", advice))}
    return words("outlook.ward" if today != advice else "outlook.ward_same", **lost, beds=advice, name=name)


def referrals_sentence(words: Words, found: Ward, scenario: Scenario) -> str:
    referrals = float(found.referrals.sum())
    lost = max(sum(each.mean_arrivals for each in scenario.care_types) - referrals, 0)
    return words("outlook.referrals", beds=scenario.ward_beds, referrals=referrals, lost=lost)


def ward_table(words: Words, found: Ward, scenario: Scenario) -> Table:
    rows = [
        [
            each.name,
            each.current_beds,
            waiting,
            empty,
            referrals,
            (each.mean_arrivals - referrals) * DAYS_PER_YEAR,
        ]
        for each, waiting, empty, referrals in zip(
            scenario.care_types,
            found.waiting.tolist(),
            found.empty.tolist(),
            found.referrals.tolist(),
            strict=True,
        )
    ]
    return table_of(
        words,
        {
            "care_type": "",
            "beds": "n0",
            "waiting": "n2",
            "empty": "n2",
            "referrals": "n3",
            "referrals_lost": "n1",
        },
        rows,
    )
