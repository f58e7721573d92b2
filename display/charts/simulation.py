"""The simulation beside the formula, and what its averages hide."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import TEXT_OUTSIDE, Chart, text, translucent
from display.charts.schedule import over_weekdays
from display.words import Words
from engine.planning.case import Case
from engine.planning.money.costs import cost_curve
from engine.planning.schedule.plan import Plan
from engine.scenario import CareType
from engine.simulation.check import Verdict
from engine.simulation.detail import WAIT_CLASSES, Detail
from engine.simulation.search import Improvement
from engine.simulation.statistics import Interval
from engine.year import DAYS_PER_YEAR

# By "today", and "advice" or "chosen".
Details = Mapping[str, Detail]


def _estimates(chart: Chart, found: Mapping[Any, Interval]) -> None:
    name, costs = chart.words("chart.simulation"), list(found.values())
    margins = {"type": "data", "array": [cost.half_width for cost in costs], "thickness": 2, "width": 7}
    style = {"mode": "markers", "marker": {"color": colours.ADVICE, "size": 9}, "error_y": margins}
    chart.add("scatter", list(found), [cost.mean for cost in costs], name=text(name), **style)
    if costs:
        formula = [y for y in chart.data[0]["y"] if y is not None]
        chart.y_range(formula, [(cost.low, cost.high) for cost in costs])
        chart.name_at_end(costs[-1].mean, name, colours.ADVICE)


def over_beds(words: Words, case: Case, verdict: Verdict) -> go.Figure:
    chart = Chart(words, words("chart.beds"), words("chart.cost"), money="y")
    costs = dict(
        sorted((plan.beds[0], result.cost_per_day) for plan, result in verdict.simulation.results.items())
    )
    chart.line(list(costs), cost_curve(case, list(costs)).total, words("chart.formula"), colours.TOTAL)
    _estimates(chart, costs)
    chart.whole_ticks("x", list(costs))
    chart.marks(
        [(verdict.advised, words("common.chosen" if verdict.chosen else "common.advice"), colours.ADVICE)]
    )
    return chart.figure()


def over_recovery(words: Words, case: Case, beds: int, costs: Mapping[float, Interval]) -> go.Figure:
    chart = Chart(words, words("sensitivity.axis.recovery"), words("chart.cost_with", beds=beds), money="y")
    recovery = np.linspace(0, 1, 21)
    formula = np.broadcast_to(cost_curve(replace(case, recovery=recovery), beds).total, recovery.shape)
    chart.line(recovery, formula, words("chart.formula"), colours.TOTAL)
    _estimates(chart, costs)
    chart.marks([(case.recovery, words("sensitivity.your_value"), colours.TODAY)])
    return chart.figure()


def waits(words: Words, details: Details) -> go.Figure:
    chart = Chart(words, words("chart.days_waited"), words("chart.share_of_patients"))
    classes = [
        words("chart.no_wait"),
        *(f"{low}–{high}" for low, high in pairwise(WAIT_CLASSES)),
        f"> {WAIT_CLASSES[-1]}",
    ]
    for key, detail in details.items():
        shown = {"text": [words.pct(share) for share in detail.wait_shares], **TEXT_OUTSIDE}
        chart.bars(classes, detail.wait_shares, words(f"common.{key}"), colours.OF_PARTY[key], **shown)
    chart.layout["xaxis"]["type"] = "category"
    chart.layout["yaxis"] |= {"tickformat": ".0%", "hoverformat": ".1%"}
    chart.layout["showlegend"] = True
    return chart.figure()


def years(words: Words, details: Details) -> go.Figure:
    chart = Chart(words, words("chart.year_cost"), words("chart.share_of_years"), money="x")
    costs = {key: detail.years.total * DAYS_PER_YEAR for key, detail in details.items()}
    together = np.concatenate(list(costs.values()))
    edges = np.histogram_bin_edges(together, 36, tuple(np.quantile(together, [0, 0.985])))
    for key, cost in costs.items():
        shares = np.histogram(cost, edges)[0] / cost.size
        colour = translucent(colours.OF_PARTY[key], 0.65)
        chart.bars((edges[1:] + edges[:-1]) / 2, shares, words(f"common.{key}"), colour)
    chart.layout["xaxis"]["nticks"] = 4
    chart.layout["yaxis"] |= {"tickformat": ".0%", "hoverformat": ".1%"}
    chart.layout |= {"showlegend": True, "barmode": "overlay", "bargap": 0.05}
    return chart.figure()


def weekdays(words: Words, plan: Plan, detail: Detail) -> go.Figure:
    chart = over_weekdays(words, words("chart.beds_or_patients"), 320)
    parts = {
        "chart.in_bed": (detail.in_bed - detail.overbeds, colours.VVT_LIGHT),
        "column.overbeds": (detail.overbeds, colours.HOME),
        "column.waiting": (detail.waiting, colours.HOSPITAL),
    }
    for key, (counts, colour) in parts.items():
        if counts.any():
            chart.bars(range(7), counts, words(key), colour)
    days = np.arange(-1, 8)
    chart.line(
        days, np.array(plan.beds)[days % 7], words("column.beds"), colours.VVT, label=False, shape="hvh"
    )
    chart.layout |= {"showlegend": True, "barmode": "stack"}
    return chart.figure()


def warm_up(words: Words, details: Details, days: int) -> go.Figure:
    chart = Chart(words, words("chart.days_simulated"), words("column.waiting"), 300)
    for key, detail in details.items():
        chart.line(detail.opening_days, detail.opening_waiting, words(f"common.{key}"), colours.OF_PARTY[key])
    chart.marks([(days, words("chart.measured_from"), colours.TODAY)])
    chart.y_range([0], *(detail.opening_waiting for detail in details.values()))
    return chart.figure()


def overbed_price(words: Words, found: Improvement, care_type: CareType, limit: float) -> go.Figure:
    chart = Chart(words, words("chart.overbed_price"), words("chart.week_gain"), 280, money="y")
    prices = np.linspace(0, 1.4 * limit, 15)
    gains = found.gain_at(care_type, prices) * DAYS_PER_YEAR
    chart.line(prices, gains, words("chart.week_gain"), colours.TOTAL, label=False)
    own = (care_type.costs.overbed, words("sensitivity.your_value"), colours.TODAY)
    chart.marks([own, (limit, words("chart.no_gain"), colours.HOSPITAL)])
    return chart.figure()
