"""How firm the advice is, in words."""

from typing import Any

import numpy as np

from display.blocks import Table
from display.words import Words
from engine.planning.beds.advice import advised
from engine.planning.case import Case
from engine.planning.ranges import sensitivity
from engine.planning.ranges.sensitivity import Input
from engine.year import DAYS_PER_YEAR


def as_entered(name: str, value: Any) -> Any:
    """As the inputs ask it: referrals a year, and a margin where the scenario has a cost below zero."""
    return value * {"arrivals": DAYS_PER_YEAR, "used_bed": -1}.get(name, 1)


def input_value(words: Words, name: Input, value: float, is_typed: bool = False) -> str:
    value = as_entered(name, value)
    if name == "recovery":
        return words.number(value, 2)
    if name == "arrivals":
        return words("sensitivity.a_year", amount=value)
    return words.format_field(value, "days" if name == "mean_stay" else "price" if is_typed else "euro")


def firmness_sentence(words: Words, case: Case) -> str:
    swings, centre = sensitivity.all_swings(case), sensitivity.tracked_beds(case)
    beds = np.concatenate([[centre], *(swing.beds for swing in swings.values())])
    others = np.concatenate(
        [[centre], *(swing.beds for name, swing in swings.items() if name not in ("arrivals", "mean_stay"))]
    )
    facts = {"low": int(beds.min()), "high": int(beds.max()), "beds": centre}
    if any(np.isinf(swing.cost).any() for swing in swings.values()):
        return words("sensitivity.may_not_settle", **facts)
    if not np.ptp(beds):
        key = "firm" if centre == advised(case).beds else "firm_estimate"
    else:
        key = "demand_matters" if np.ptp(others) < np.ptp(beds) else "all_matter"
    return words(f"sensitivity.{key}", **facts)


def estimate_sentence(words: Words, case: Case) -> str:
    """Empty unless the advice keeps today's beds, where the best estimate is another number."""
    beds, centre = advised(case).beds, sensitivity.tracked_beds(case)
    return "" if beds == centre else words("sensitivity.about_estimate", beds=beds, centre=centre)


def leeway_title(words: Words, case: Case) -> str:
    centre = sensitivity.tracked_beds(case)
    key = "leeway_title" if centre == advised(case).beds else "leeway_of_estimate"
    return words(f"sensitivity.{key}", beds=centre)


def leeway_sentences(words: Words, case: Case) -> list[str]:
    sentences = []
    for name in sensitivity.swings(case):
        room = sensitivity.leeway(case, name)
        low, high = (
            end if edge is None else edge
            for edge, end in zip((room.low, room.high), room.followed, strict=True)
        )
        is_open = [room.low is None, room.high is None]
        if as_entered(name, 1) < 0:
            low, high, is_open = high, low, is_open[::-1]
        key = {
            (True, True): "anywhere",
            (True, False): "up_to",
            (False, True): "down_to",
            (False, False): "between",
        }
        sentences.append(
            words(
                f"sensitivity.leeway.{key[is_open[0], is_open[1]]}",
                input=words(f"sensitivity.input.{name}"),
                value=input_value(words, name, room.value, is_typed=True),
                low=input_value(words, name, low),
                high=input_value(words, name, high),
            )
        )
    return sentences


def sweep_tables(words: Words, case: Case) -> list[tuple[str, Table]]:
    """The figures behind the charts, with their titles."""
    tables = []
    for name in sensitivity.INPUTS:
        found = sensitivity.sweep(case, name)
        columns = [
            (words(f"sensitivity.axis.{name}"), "n"),
            (words("column.beds_advised"), "n0"),
            (words("column.cost_per_day"), "euro"),
        ]
        figures = (as_entered(name, found.values), found.beds, found.cost)
        rows = list(zip(*(each.tolist() for each in figures), strict=True))
        tables.append((words(f"sensitivity.input.{name}"), Table(columns, rows)))
    grid = sensitivity.heat_map(case)
    columns = [
        (words("sensitivity.axis.blocked_bed"), "euro"),
        *((f"κ = {words.n(value)}", "n0") for value in grid.recovery),
    ]
    cells = [[cost, *beds] for cost, beds in zip(grid.blocked_bed.tolist(), grid.beds.tolist(), strict=True)]
    return [(words("sensitivity.map_title"), Table(columns, cells)), *tables]
