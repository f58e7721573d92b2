"""What all charts share: the look, direct labels, and marks for today and the advice."""

from collections.abc import Sequence
from html import escape
from math import floor, log10
from typing import Any

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.plain_figure import PlainFigure
from display.words import Words

_FONT_SIZE = 15
_MARGIN = {"r": 20, "t": 28, "b": 54}
# Of a digit; an average letter is a little narrower.
_LETTER_WIDTH = 8
# For `bars` whose `text` stands at their ends.
TEXT_OUTSIDE: dict[str, Any] = {"textposition": "outside", "cliponaxis": False}
_DECORATION = {"hoverinfo": "skip", "showlegend": False}


def text(value: str) -> str:
    """Plotly reads tags, and %{…} in a hover text."""
    return escape(value, quote=False).replace("%{", "%\u2060{")


def values(numbers: Any) -> list[Any]:
    array = np.asarray(numbers)
    return (np.ma.masked_invalid(array) if array.dtype.kind == "f" else array).tolist()


class Chart:
    """Collects plain dictionaries, as validating them costs ten times more than the sums behind them."""

    def __init__(self, words: Words, x_title: str, y_title: str, height: int = 340, money: str = "") -> None:
        """`money` names the axis that is in euros."""
        self.words = words
        self.data: list[dict[str, Any]] = []
        self._end_labels: list[tuple[float, str, str]] = []
        self.layout: dict[str, Any] = {
            "template": {"layout": {}},
            "height": height,
            "margin": dict(_MARGIN),
            "font": {
                "family": "Source Sans, system-ui, sans-serif",
                "size": _FONT_SIZE,
                "color": colours.TOTAL,
            },
            "separators": words.decimal_mark + words.group_mark,
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "showlegend": False,
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "hovermode": "x unified",
            "dragmode": False,
            "xaxis": _axis(x_title, showgrid=False, zeroline=False, showline=True, linecolor=colours.MUTED),
            "yaxis": _axis(y_title, gridcolor=colours.GRID, zerolinecolor=colours.MUTED),
            "shapes": [],
            "annotations": [],
        }
        self.layout["xaxis"]["separatethousands"] = self.layout["yaxis"]["separatethousands"] = True
        if money:
            self.layout[f"{money}axis"] |= {"tickformat": ",.0f", "hoverformat": ",.0f"}

    def add(self, kind: str, x: Any, y: Any, **more: Any) -> None:
        """A trace of Plotly's type `kind`."""
        self.data.append({"type": kind, "x": values(x), "y": values(y), **more})

    def shape(self, kind: str, **more: Any) -> None:
        self.layout["shapes"].append({"type": kind, **more})

    def line(
        self, x: Any, y: Any, name: str, colour: str, width: float = 3, label: bool = True, **style: Any
    ) -> None:
        line = {"color": colour, "width": width, **style}
        self.add("scatter", x, y, mode="lines", name=text(name), line=line)
        if label and (known := [value for value in self.data[-1]["y"] if value is not None]):
            self.name_at_end(known[-1], name, colour)

    def name_at_end(self, y: float, name: str, colour: str) -> None:
        self._end_labels.append((float(y), name, colour))

    def bars(self, x: Any, y: Any, name: str, colour: Any, **more: Any) -> None:
        self.add("bar", x, y, **{"name": text(name), "marker": {"color": colour}, **more})

    def band(self, x: Any, low: Any, high: Any, colour: str, shape: str = "linear") -> None:
        for edge, fill in ((low, "none"), (high, "tonexty")):
            style = {"line": {"width": 0, "shape": shape}, "fill": fill, "fillcolor": translucent(colour)}
            self.add("scatter", x, edge, mode="lines", **style, **_DECORATION)

    def marks(self, marks: Sequence[tuple[float, str, str]]) -> None:
        """Vertical lines with their names on top. Names lean outwards, so that they do not collide."""
        merged: dict[float, tuple[str, str]] = {}
        for x, name, colour in marks:
            merged[x] = (f"{merged[x][0]} = {name}" if x in merged else name), colour
        for rank, (x, (name, colour)) in enumerate(sorted(merged.items())):
            anchor = "center" if len(merged) == 1 else "left" if rank == len(merged) - 1 else "right"
            level = 18 if len(merged) == 3 and rank == 0 else 0
            line = {"color": colour, "width": 2, "dash": "solid" if colour == colours.ADVICE else "dot"}
            self.shape("line", x0=x, x1=x, y0=0, y1=1, yref="paper", line=line)
            shift = {"center": 0, "left": -10, "right": 10}[anchor]
            place = {"x": x, "y": 1, "yref": "paper", "yanchor": "bottom", "xanchor": anchor}
            self.label(name, colour, **place, xshift=shift, yshift=level)
            self.layout["margin"]["t"] = max(self.layout["margin"]["t"], _MARGIN["t"] + level)

    def label(self, name: str, colour: str, **place: Any) -> None:
        font = {"color": colour, "size": _FONT_SIZE - 1}
        bold = {"text": f"<b>{text(name)}</b>", "showarrow": False, "font": font}
        self.layout["annotations"].append(bold | place)

    def labels_above(self, x: Any, y: Any, names: Sequence[str], colour: str) -> None:
        """One trace draws much faster than as many loose labels."""
        style = {
            "text": [f"<b>{text(name)}</b>" for name in names],
            "textposition": "top center",
            "textfont": {"color": colour, "size": _FONT_SIZE - 1},
            # An unseen marker lifts the text off the line.
            "marker": {"size": 8, "color": "rgba(0,0,0,0)"},
        }
        self.add("scatter", x, y, mode="markers+text", cliponaxis=False, **style, **_DECORATION)

    def whole_ticks(self, axis: str, numbers: Any, narrow: bool = False) -> None:
        """Beds come whole. A narrow axis, like an upright one, has room for few of them."""
        self.layout[f"{axis}axis"]["tickformat"] = ",d"
        if np.ptp(numbers) <= (8 if narrow or axis == "y" else 24):
            self.layout[f"{axis}axis"]["dtick"] = 1 if np.ptp(numbers) <= 14 else 2

    def y_range(self, *series: Any, most: float | None = None) -> None:
        known = np.concatenate([np.ravel(part) for part in series]).astype(float)
        known = known[np.isfinite(known)]
        low, high = known.min(), known.max() if most is None else min(known.max(), most)
        room = 0.06 * (high - low) or 1
        self.layout["yaxis"]["range"] = [float(low - room), float(high + room)]

    def figure(self) -> go.Figure:
        if self._end_labels:
            self._place_end_labels()
        self._make_room()
        return PlainFigure({"data": self.data, "layout": self.layout})

    def _make_room(self) -> None:
        """Plotly's own margins take it a second and third drawing, a quarter of the wait for a page."""
        margin, axis = self.layout["margin"], self.layout["yaxis"]
        shown = axis.get("range") or [y for trace in self.data for y in trace["y"] if y is not None] or [0]
        if isinstance(shown[0], str):
            letters = round(0.88 * max(map(len, shown)))
        else:
            span = max(*shown, 0) - min(*shown, 0) or 1
            decimals = max(-floor(log10(min(span, (max(shown) - min(shown)) or span) / 8)), 0)
            digits = max(len(f"{1.2 * end:,.{decimals}f}") for end in (min(shown), max(shown)))
            letters = 4 if "%" in axis.get("tickformat", "") else min(digits, 11)
        margin["l"] = 14 + letters * _LETTER_WIDTH + (28 if axis["title"]["text"] else 0)
        if not self.layout["xaxis"]["title"]["text"]:
            margin["b"] = max(margin["b"] - 24, 30)

    def _place_end_labels(self) -> None:
        """Names at the ends of their lines, pushed apart where lines end together."""
        if "range" not in self.layout["yaxis"]:
            self.y_range(*([y for y in trace["y"] if y is not None] for trace in self.data))
        low, high = self.layout["yaxis"]["range"]
        labels = sorted(self._end_labels, key=lambda label: label[0])
        gap = 19 / (self.layout["height"] - self.layout["margin"]["t"] - 60)
        heights: list[float] = []
        for y, _, _ in labels:
            heights.append(max(min((y - low) / (high - low), 1), heights[-1] + gap if heights else 0.02))
        for index in reversed(range(len(heights))):
            heights[index] = min(
                heights[index], heights[index + 1] - gap if index + 1 < len(heights) else 0.98
            )
        beside = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "middle", "xshift": 4}
        for height, (_, name, colour) in zip(heights, labels, strict=True):
            self.label(name, colour, x=1, y=height, **beside)
        self.layout["margin"]["r"] = 20 + round(7.2 * max(len(name) for _, name, _ in labels))


def translucent(colour: str, opacity: float = 0.15) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def _axis(title: str, **style: Any) -> dict[str, Any]:
    title_style = {"text": text(title), "standoff": 8, "font": {"size": _FONT_SIZE}}
    return {
        "title": title_style,
        "ticklabelstandoff": 4,
        "fixedrange": True,
        "hoverformat": ",.2~f",
        **style,
    }
