"""Costs, waiting and empty beds against the number of beds."""

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.blocks import Party
from display.charts.chart import TEXT_OUTSIDE, Chart, translucent
from display.words import Words
from engine.planning.beds import advice
from engine.planning.case import Case
from engine.planning.money.costs import CostCurve, cost_curve
from engine.planning.ranges.sensitivity import advice_by_model, distinct_models
from engine.scenario import MODELS
from engine.year import DAYS_PER_YEAR

MODEL_COLOURS = dict(zip(MODELS, colours.OTHERS[-1:] + colours.OTHERS[:-1], strict=True))


def _over_beds(
    words: Words, case: Case, curve: CostCurve, y_title: str, marked: dict[str, int | None], **more: int
) -> Chart:
    chart = Chart(
        words, words("chart.beds"), words(f"chart.{y_title}"), money="y" if y_title == "cost" else "", **more
    )
    chart.whole_ticks("x", curve.beds)
    room = max(0.5, np.ptp(curve.beds) / 200)
    chart.layout["xaxis"]["range"] = [float(curve.beds[0] - room), float(curve.beds[-1] + room)]
    styles = {"today": colours.TODAY, "alone": colours.VVT, "advice": colours.ADVICE}
    styles["chosen"], best = colours.TOTAL, advice.advised(case).beds
    # Three names fit above a chart, so the parties' choice takes the place of the VVT's own.
    chosen = {} if case.choice.chosen in (None, best) else {"alone": None, "chosen": case.choice.chosen}
    beds = {**marked, **chosen, "advice": best}
    chart.marks(
        [(count, words(f"common.{key}"), styles[key]) for key, count in beds.items() if count is not None]
    )
    return chart


def cost_parts(words: Words, case: Case, curve: CostCurve, current_beds: int | None) -> go.Figure:
    chart = _over_beds(words, case, curve, "cost", {"today": current_beds}, height=400)
    parts = [
        ("chart.part.used", curve.used_cost, colours.VVT_LIGHT),
        ("chart.part.empty", curve.empty_cost, colours.VVT),
        ("curves.levers", np.broadcast_to(curve.extra_cost, curve.beds.shape), colours.MUTED),
        ("chart.part.blocked", curve.blocked_cost, colours.HOSPITAL),
        ("chart.part.home", curve.home_cost, colours.HOME),
    ]
    # A thinned curve has uneven steps.
    width = (0.8 * np.gradient(curve.beds)).tolist() if curve.beds.size > 1 else [0.8]
    for phrase, cost, colour in parts:
        if cost.any():
            chart.bars(curve.beds, cost, words(phrase), colour, width=width)
    chart.line(curve.beds, curve.total, words("common.total"), colours.TOTAL, label=False)
    low, high, _ = advice.near_optimal(case)
    area = {"x0": low - 0.5, "x1": high + 0.5, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
    chart.shape("rect", **area, fillcolor=translucent(colours.ADVICE), line={"width": 0})
    chart.layout |= {"barmode": "relative", "showlegend": True}
    # Above the names of the marks, which take a second line when there are three.
    chart.layout["legend"]["y"] = 1.16 if len(chart.layout["annotations"]) > 2 else 1.08
    return chart.figure()


def five_models(words: Words, case: Case, curve: CostCurve, current_beds: int | None) -> go.Figure:
    chart = _over_beds(words, case, curve, "cost", {"today": current_beds})
    variants = distinct_models(case)
    optima = {model: best for model, best in advice_by_model(case).items() if best}
    beds = np.union1d(curve.beds, [best.beds for best in optima.values()])
    for model, best in optima.items():
        variant = variants[model]
        colour, width = (colours.TOTAL, 4) if variant == case else (MODEL_COLOURS[model], 2)
        chart.line(beds, cost_curve(variant, beds).total, words(f"common.model.{model}"), colour, width)
        dot = {"mode": "markers", "marker": {"color": colour, "size": 11}, "hoverinfo": "skip"}
        chart.add("scatter", [best.beds], [best.cost_per_day], **dot)
    lowest = [best.cost_per_day for best in optima.values()]
    # Near its limit the finite model's cost runs off to infinity and would flatten the rest.
    chart.y_range(lowest, min(lowest) + 2.5 * max(curve.total[-1] - min(lowest), np.ptp(lowest)))
    return chart.figure()


def waiting_and_empty(words: Words, case: Case, curve: CostCurve, current_beds: int | None) -> go.Figure:
    chart = _over_beds(words, case, curve, "average", {"today": current_beds})
    chart.line(curve.beds, curve.waiting, words("column.waiting"), colours.HOSPITAL)
    if round(floor := float(case.intake.waiting_for_process), 1):
        level = np.full(curve.beds.shape, floor)
        chart.line(curve.beds, level, words("curves.process_line"), colours.HOSPITAL, 2, dash="dash")
    chart.line(curve.beds, curve.empty, words("column.empty"), colours.VVT)
    return chart.figure()


def party_costs(words: Words, case: Case, curve: CostCurve, current_beds: int | None) -> go.Figure:
    chart = _over_beds(
        words, case, curve, "cost", {"alone": advice.alone(case).beds, "today": current_beds}, height=310
    )
    chart.line(curve.beds, curve.blocked_cost, words("common.hospital"), colours.HOSPITAL)
    chart.line(curve.beds, curve.vvt, words("common.vvt"), colours.VVT)
    chart.line(curve.beds, curve.total, words("common.total"), colours.TOTAL, 4)
    return chart.figure()


def party_results(words: Words, results: dict[Party, float], reach: tuple[float, float]) -> go.Figure:
    """`reach` fixes the axis, so that the bars move with the slider and the scale does not."""
    chart = Chart(words, "", words("chart.result"), height=210, money="y")
    yearly = [result * DAYS_PER_YEAR for result in results.values()]
    labels = [words.about(amount) for amount in yearly]
    parties = [words(f"common.{party}") for party in results]
    shown = {"text": labels, "hoverinfo": "skip", "width": 0.5, **TEXT_OUTSIDE}
    chart.bars(parties, yearly, "", [colours.OF_PARTY[party] for party in results], **shown)
    room = 0.2 * (reach[1] - reach[0])
    chart.y_range([(reach[0] - room) * DAYS_PER_YEAR, reach[1] * DAYS_PER_YEAR])
    return chart.figure()
