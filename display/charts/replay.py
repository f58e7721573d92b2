"""The replay: beds filling and the queue growing, day by day, for plans side by side."""

from collections.abc import Mapping
from math import ceil
from typing import Any

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import Chart
from display.charts.plain_figure import PlainFigure
from display.words import Words
from engine.simulation.replay import DAYS, Replay

_IN_A_ROW, _MOST_ROWS = 15, 5
_PANEL_WIDTH = _IN_A_ROW + 2


def patients_per_symbol(replays: Mapping[str, Replay]) -> int:
    most = max(max(*each.plan.beds, each.waiting.max()) for each in replays.values())
    return max(ceil(most / _IN_A_ROW / _MOST_ROWS), 1)


def replay_figure(words: Words, replays: Mapping[str, Replay]) -> go.Figure:
    """`replays` is by "today" and "advice"."""
    scale = patients_per_symbol(replays)
    bed_rows = max(ceil(max(max(each.plan.beds) for each in replays.values()) / scale / _IN_A_ROW), 1)
    queue_rows = max(ceil(max(each.waiting.max() for each in replays.values()) / scale / _IN_A_ROW), 1)
    pixels = 27 * (bed_rows + queue_rows + 3.4)
    chart = Chart(words, "", words("column.waiting"), round(pixels) + 270)
    days = np.arange(1, DAYS + 1)
    for key, each in replays.items():
        name, colour = words(f"common.{key}"), colours.OF_PARTY[key]
        chart.line(days, each.waiting, name, colour, 2.5, label=False, shape="hv")
    top = max(int(each.waiting.max()) for each in replays.values()) + 1

    def picture(day: int) -> list[dict[str, Any]]:
        traces: list[dict[str, Any]] = [{"x": [day + 1] * 2, "y": [0, top]}]
        for panel, (key, each) in enumerate(replays.items()):
            beds, full, waiting = each.plan.beds[day % 7], int(each.in_bed[day]), int(each.waiting[day])
            state = words("chart.replay_beds", beds=beds, empty=max(beds - full, 0))
            captions = [
                f"<b>{words(f'common.{key}')}: {state}</b>",
                words("chart.replay_waiting", waiting=waiting, total=int(each.waiting[: day + 1].sum())),
            ]
            traces += [
                _symbols(panel, 1, round(beds / scale)),
                _symbols(panel, 1, round(full / scale)),
                _symbols(panel, bed_rows + 2.3, round(waiting / scale)),
                {"x": [panel * _PANEL_WIDTH - 0.5] * 2, "y": [0, bed_rows + 1.3], "text": captions},
            ]
        return traces

    styles: list[dict[str, Any]] = [{"mode": "lines", "line": {"color": colours.TOTAL, "width": 2}}]
    styles += [style | {"xaxis": "x2", "yaxis": "y2"} for key in replays for style in _panel_styles(key)]
    moving = list(range(len(chart.data), len(chart.data) + len(styles)))
    chart.data += [
        {"type": "scatter", "hoverinfo": "skip", **style, **trace}
        for style, trace in zip(styles, picture(0), strict=True)
    ]
    hidden = {"visible": False, "fixedrange": True}
    chart.layout["xaxis2"] = {**hidden, "anchor": "y2", "range": [-0.6, len(replays) * _PANEL_WIDTH - 2]}
    chart.layout["yaxis2"] = {
        **hidden,
        "anchor": "x2",
        "range": [bed_rows + queue_rows + 2.2, -0.6],
        "domain": [150 / (pixels + 150), 1],
    }
    chart.layout["yaxis"] |= {"domain": [0, 135 / (pixels + 150)], "range": [0, top]}
    chart.layout["xaxis"] |= {"range": [1, DAYS], "showticklabels": False}
    chart.layout |= _controls(words)
    chart.layout["margin"] |= {"l": 70, "t": 5, "b": 100}
    frames = [{"name": str(day + 1), "data": picture(day), "traces": moving} for day in range(DAYS)]
    return PlainFigure({"data": chart.data, "layout": chart.layout, "frames": frames})


def _panel_styles(key: str) -> list[dict[str, Any]]:
    """Of the beds, the patients in them, those who wait, and the captions."""
    markers = [("square-open", colours.TODAY), ("square", colours.VVT), ("circle", colours.HOSPITAL)]
    # On a tablet the symbols touch, and the outline keeps them apart.
    outline = {"color": "white", "width": 1.5}
    symbols = [
        {"mode": "markers", "marker": {"symbol": symbol, "color": colour, "size": 18, "line": outline}}
        for symbol, colour in markers
    ]
    font = {"color": [colours.OF_PARTY[key], colours.HOSPITAL]}
    return [*symbols, {"mode": "text", "textposition": "middle right", "textfont": font}]


def _symbols(panel: int, row: float, count: int) -> dict[str, Any]:
    rows, columns = np.divmod(np.arange(count), _IN_A_ROW)
    # One more out of sight: an animation does not redraw a trace that has become empty.
    return {"x": [-99, *(columns + panel * _PANEL_WIDTH).tolist()], "y": [0, *(rows + row).tolist()]}


def _controls(words: Words) -> dict[str, Any]:
    def control(label: str, frames: list | None, milliseconds: int = 0, **more: Any) -> dict[str, Any]:
        frame = {"duration": milliseconds, "redraw": False}
        pace = {"frame": frame, "transition": {"duration": 0}, "mode": "immediate", **more}
        return {"label": label, "method": "animate", "args": [frames, pace]}

    play = control(words("chart.play"), None, 160, fromcurrent=True)
    pause = control(words("chart.pause"), [None])
    steps = [control(str(day), [str(day)]) for day in range(1, DAYS + 1)]
    place = {"x": 0, "y": 0, "xanchor": "left", "yanchor": "top"}
    buttons = {"type": "buttons", "direction": "left", "showactive": False, "buttons": [play, pause]}
    slider = {"steps": steps, "currentvalue": {"visible": False}, "minorticklen": 0, "ticklen": 3}
    return {
        "updatemenus": [{**buttons, **place, "pad": {"t": 60}}],
        "sliders": [{**slider, **place, "pad": {"t": 5}}],
    }
