"""Where a region's patients want to go, and where they land: ribbons as wide as their patients a year."""

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import Chart, text, translucent, values
from display.charts.plain_figure import PlainFigure
from display.ledger import in_proportion
from display.words import Words
from engine.arrays import Array
from engine.planning.case import Case
from engine.year import DAYS_PER_YEAR

_ACROSS = np.linspace(0, 1, 17)
_EASED = _ACROSS**2 * (3 - 2 * _ACROSS)
_POST, _LINE_PIXELS, _MOST_LETTERS = 0.035, 19, 18


def flows(words: Words, case: Case, beds: int) -> go.Figure:
    assert case.region
    yearly = case.region.placed(case.region.beds_at(beds), case.extras.block).flows
    yearly = yearly * (case.arrivals * DAYS_PER_YEAR / (yearly.sum() or 1))
    names = [each.name for each in case.region.providers]
    places = [*names, words("region.flow.swing"), words("region.flow.nowhere")]
    # The last two only where a patient a year goes.
    shown = [at for at in range(len(places)) if at < len(names) or yearly[:, at].sum() >= 0.5]
    yearly, places = yearly[:, shown], [places[at] for at in shown]
    height = max(250, 34 * len(places) + 40)
    chart = Chart(words, "", "", height)
    # A gap is a line of text, so that the names of two small providers never collide.
    gap = _LINE_PIXELS / (height - 36)
    widths = yearly * (1 - gap * len(places)) / (yearly.sum() or 1)
    left, right = (_tops(widths.sum(axis=axis), gap) for axis in (1, 0))
    starts = left[:, None] + widths.cumsum(axis=1) - widths
    ends = right + widths.cumsum(axis=0) - widths
    shades = [colours.PROVIDERS[at] if at < len(names) else colours.MUTED for at in shown]
    for wish, shade in enumerate(shades[: len(names)]):
        ribbons = zip(starts[wish], ends[wish], widths[wish], strict=True)
        _fill(chart, [_ribbon(*each) for each in ribbons if each[2] > 0.0005], translucent(shade, 0.45))
    total = round(case.arrivals * DAYS_PER_YEAR)
    _side(chart, 0, names, shades, left, widths.sum(axis=1), total)
    _side(chart, 1, places, shades, right, widths.sum(axis=0), total)
    hidden = {"visible": False, "fixedrange": True}
    chart.layout |= {
        "xaxis": hidden | {"range": [0, 1]},
        "yaxis": hidden | {"range": [1, 0]},
        "hovermode": False,
        "meta": {"least_height": height},
    }
    chart.layout["margin"] |= {"t": 30, "b": 6}
    return PlainFigure({"data": chart.data, "layout": chart.layout})


def _tops(sizes: Array, gap: float) -> Array:
    spare = 1 - sizes.sum() - gap * (sizes.size - 1)
    return spare / 2 + sizes.cumsum() - sizes + gap * np.arange(sizes.size)


def _ribbon(start: float, end: float, width: float) -> tuple[Array, Array]:
    top = start + (end - start) * _EASED
    return np.append(_ACROSS, _ACROSS[::-1]), np.append(top, top[::-1] + width)


def _fill(chart: Chart, shapes: list[tuple[Array, Array]], colour: str) -> None:
    """All in one trace, as Plotly's time goes by the trace."""
    x, y = ([value for shape in shapes for value in [*values(shape[axis].round(4)), None]] for axis in (0, 1))
    chart.add("scatter", x, y, mode="none", fill="toself", fillcolor=colour)


def _side(
    chart: Chart, x: int, names: list[str], shades: list[str], tops: Array, sizes: Array, total: int
) -> None:
    """The posts at one end, each with its name and its patients a year."""
    for top, size, shade in zip(tops.tolist(), sizes.tolist(), shades, strict=False):
        corners = {"x0": x, "x1": abs(x - _POST), "y0": top, "y1": top + size}
        chart.shape("rect", **corners, fillcolor=shade, line={"width": 0})
    short = (name if len(name) <= _MOST_LETTERS else name[: _MOST_LETTERS - 1] + "…" for name in names)
    counts = map(chart.words.number, in_proportion(total, sizes.tolist()))
    labels = [f"{name}\u2002{count}" for name, count in zip(short, counts, strict=True)]
    anchor = {"x": x, "xanchor": "left" if x else "right", "xshift": 3 if x else -3}
    for label, middle in zip(labels, (tops + sizes / 2).tolist(), strict=True):
        font = {"color": colours.TOTAL, "size": 14}
        chart.layout["annotations"].append(
            {"text": text(label), "showarrow": False, "font": font, "y": middle, **anchor}
        )
    title = chart.words("region.flow.lands" if x else "region.flow.wants")
    chart.label(title, colours.TOTAL, y=1, yref="paper", yanchor="bottom", yshift=4, **anchor)
    chart.layout["margin"]["r" if x else "l"] = 14 + round(7.2 * max(map(len, [title, *labels])))
