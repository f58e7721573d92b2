"""The advice against its inputs."""

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import TEXT_OUTSIDE, Chart, text, values
from display.charts.costs import MODEL_COLOURS
from display.sensitivity import as_entered
from display.words import Words
from engine.planning.beds.advice import advised, outcome
from engine.planning.case import Case
from engine.planning.ranges import sensitivity
from engine.planning.ranges.sensitivity import Input


def sweep_chart(words: Words, case: Case, name: Input, measure: str) -> go.Figure:
    """`measure` is beds or cost. Against κ every model has its line."""
    y_title = words("chart.advised_beds" if measure == "beds" else "chart.least_cost")
    chart = Chart(
        words, words(f"sensitivity.axis.{name}"), y_title, height=320, money="y" if measure == "cost" else ""
    )
    variants = sensitivity.distinct_models(case) if name == "recovery" else {case.model: case}
    drawn = []
    for model, variant in reversed(variants.items()):
        found = sensitivity.sweep(variant, name)
        colour, width = (colours.TOTAL, 4) if variant == case else (MODEL_COLOURS[model], 2)
        drawn.append(found.beds)
        x = as_entered(name, found.values)
        # No line where the queue never settles within the limits.
        y = np.where(np.isfinite(found.cost), getattr(found, measure), np.nan)
        shape = "hvh" if measure == "beds" else "linear"
        chart.line(x, y, words(f"common.model.{model}"), colour, width, len(variants) > 1, shape=shape)
    if measure == "beds":
        chart.whole_ticks("y", drawn)
    own = as_entered(name, sensitivity.value_of(case, name))
    chart.marks([(own, words("sensitivity.your_value"), colours.ADVICE)])
    return chart.figure()


def tornado(words: Words, case: Case, measure: str) -> go.Figure:
    best, swings = outcome(case, sensitivity.tracked_beds(case)), sensitivity.all_swings(case)
    centre = best.beds if measure == "beds" else best.cost_per_day
    x_title = words("chart.advised_beds" if measure == "beds" else "chart.least_cost")
    chart = Chart(
        words, x_title, "", height=max(320, 140 + 26 * len(swings)), money="x" if measure == "cost" else ""
    )
    names = [text(words(f"sensitivity.input.{name}")) for name in swings]
    ends = np.array(
        [getattr(swing, measure)[as_entered(name, swing.values).argsort()] for name, swing in swings.items()]
    )
    endless, ends = np.isinf(ends), np.where(np.isinf(ends), centre, ends)
    for side, (key, colour) in enumerate((("lower", colours.MUTED), ("higher", colours.OTHERS[0]))):
        show = words.number if measure == "beds" else words.euro
        labels = [show(end) if end != centre else "" for end in ends[:, side]]
        labels = np.where(endless[:, side], words("simulation.unsettled"), labels).tolist()
        bar = {"orientation": "h", "base": centre, "text": labels, "hoverinfo": "skip", **TEXT_OUTSIDE}
        chart.bars(ends[:, side] - centre, names, words(f"sensitivity.{key}"), colour, **bar)
    reach = np.append(ends, centre)
    room = 0.2 * np.ptp(reach) or 1
    chart.layout["xaxis"]["range"] = [float(reach.min() - room), float(reach.max() + room)]
    chart.layout["yaxis"] |= {"autorange": "reversed", "showgrid": False, "ticksuffix": " "}
    chart.layout |= {"barmode": "overlay", "showlegend": True}
    chart.layout["legend"] |= {"y": 1.1, "x": 1, "xanchor": "right"}
    if measure == "beds":
        chart.whole_ticks("x", reach, narrow=True)
    mark = "common.advice" if best == advised(case) else "sensitivity.best_estimate"
    chart.marks([(centre, words(mark), colours.ADVICE)])
    return chart.figure()


def heat_map(words: Words, case: Case) -> go.Figure:
    found = sensitivity.heat_map(case)
    x_title, y_title = words("sensitivity.axis.recovery"), words("sensitivity.axis.blocked_bed")
    chart = Chart(words, x_title, y_title, height=400, money="y")
    chart.add(
        "heatmap",
        found.recovery,
        found.blocked_bed,
        z=values(np.where(np.isfinite(found.cost), found.beds, np.nan)),
        customdata=[[words.format_field(cost, "euro") for cost in row] for row in found.cost.tolist()],
        texttemplate="%{z:,d}",
        textfont={"size": 15, "color": colours.TOTAL},
        hovertemplate=words("sensitivity.hover", beds="%{z:,d}", cost="%{customdata}") + "<extra></extra>",
        colorscale=[[0, "#F7FAFD"], [1, "#6FB0DC"]],
        showscale=False,
        xgap=2,
        ygap=2,
    )
    step = float(found.blocked_bed[1] - found.blocked_bed[0])
    x, y = round(case.recovery, 1), max(case.blocked_bed, step)
    cell = {"x0": x - 0.05, "x1": x + 0.05, "y0": y - step / 2, "y1": y + step / 2}
    chart.shape("rect", **cell, line={"color": colours.TOTAL, "width": 3})
    chart.layout["xaxis"]["dtick"] = 0.1
    chart.layout["yaxis"] |= {"tickvals": values(found.blocked_bed), "showgrid": False}
    chart.layout["hovermode"] = "closest"
    return chart.figure()
