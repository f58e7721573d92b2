"""The past through time, as means by week or month."""

from datetime import date

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import Chart, translucent
from display.past.back_test import per_unit
from display.past.by_provider import destination_name
from display.words import Words
from engine.arrays import Array
from engine.data.cells.dates import date_of, day_number
from engine.history.past.back_test import BackTest, Prediction
from engine.history.past.by_provider import ByProvider
from engine.history.past.follow_up import FollowUp
from engine.history.past.happened import Course, mean
from engine.history.past.periods import Length, Periods
from engine.history.receivers import ELSEWHERE, UNNAMED
from engine.scenario import CareType
from engine.year import DAYS_PER_YEAR

_MIDDLE: dict[Length, int] = {"week": 3, "month": 15, "quarter": 45}
_MONTHS_APART = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200)
_COLOUR = {"blocked": colours.HOSPITAL, "empty": colours.VVT, "in_bed": colours.VVT}
_NO_PROVIDER = {ELSEWHERE: colours.TODAY, UNNAMED: colours.MUTED}


class _Timeline(Chart):
    """Along the days that are `shown`, of all `days`."""

    def __init__(
        self,
        words: Words,
        title: str,
        days: Array,
        shown: Array,
        height: int,
        ticks: int = 8,
        coarse: bool = False,
        length: Length | None = None,
    ) -> None:
        first, last = np.flatnonzero(shown)[[0, -1]]
        self.part = slice(first, last + 1)
        self.periods = (
            Periods.of(days[self.part], length) if length else Periods.for_chart(days[self.part], coarse)
        )
        super().__init__(words, words(f"past.chart.{self.periods.length}"), title, height)
        self.x = [date_of(day + _MIDDLE[self.periods.length]).isoformat() for day in self.periods.starts]
        months = _ticks(date_of(days[first]), date_of(days[last]), ticks)
        by_year = len(months) > 1 and all(day.month == 1 for day in months)
        self.layout["xaxis"] |= {
            "type": "date",
            "hoverformat": "%d-%m-%Y" if self.periods.length == "week" else "%m-%Y",
            "tickvals": [day.isoformat() for day in months],
            "ticktext": [str(day.year) if by_year else words.month(day) for day in months],
            "ticks": "outside",
            "tickcolor": colours.MUTED,
            "tickangle": 0,
        }
        self.layout["yaxis"]["hoverformat"] = ",.1f"
        self.layout["showlegend"] = True
        self.layout["margin"] |= {"t": 36, "b": 62}
        self.highest = 0.0

    def means(self, values: Array) -> Array:
        found = self.periods.means(values[self.part])
        self.highest = max(self.highest, float(np.nan_to_num(found).max()))
        return found.round(2)

    def columns(self, values: Array, name: str, colour: str) -> None:
        self.bars(self.x, values, name, colour)
        self.data[-1]["marker"]["line"] = {"width": 0}
        self.layout |= {"barmode": "stack", "bargap": 0}

    def area(self, values: Array, name: str, colour: str) -> None:
        """One shape, which draws faster than a column for each period."""
        self.curve(values, name, colour, 1)
        self.data[-1] |= {"fill": "tozeroy", "fillcolor": translucent(colour, 0.3)}

    def curve(self, values: Array, name: str, colour: str, width: float = 3, **style: str) -> None:
        self.line(self.x, self.means(values), name, colour, width, False, **style)

    def drawn(self) -> go.Figure:
        self.layout["yaxis"]["range"] = [0, 1.05 * self.highest or 1]
        return self.figure()


def _ticks(first: date, last: date, most: int) -> list[date]:
    months = range(12 * first.year + first.month - (first.day == 1), 12 * last.year + last.month)
    apart = next((each for each in _MONTHS_APART if len(months) <= most * each), _MONTHS_APART[-1])
    return [date(month // 12, month % 12 + 1, 1) for month in months if month % apart == 0]


def happened(words: Words, course: Course, height: int = 330) -> go.Figure:
    """Blocked beds stand on top of those in use: together they are everyone who needed a bed."""
    chart = _Timeline(words, words("past.chart.beds"), course.days, course.known, height)
    for key, colour in (("in_bed", colours.VVT_LIGHT), ("blocked", colours.HOSPITAL)):
        if mean(getattr(course, key)) is not None:
            chart.columns(chart.means(getattr(course, key)), words(f"past.legend.{key}"), colour)
    chart.means(np.nan_to_num(course.in_bed) + np.nan_to_num(course.blocked))
    if mean(course.beds) is not None:
        chart.curve(course.beds, words("past.name.beds"), colours.TOTAL, 2.5, shape="hvh")
    return chart.drawn()


def by_provider(
    words: Words, counted: ByProvider, height: int = 330, of: CareType | None = None
) -> go.Figure:
    """Providers keep the colours that they have in the advice for `of`, if it has them all."""
    whole, names = counted.whole, [each.name for each in counted.providers]
    listed = [each.name for each in of.wards] if of else []
    order = listed if set(names) <= set(listed) else names
    chart = _Timeline(words, words("past.region.chart"), whole.days, whole.known, height, length="month")
    chart.layout["xaxis"]["title"]["text"] = ""
    chart.layout["yaxis"]["hoverformat"] = ",.0f"
    for each in counted.destinations:
        colour = colours.PROVIDERS[order.index(each.name)] if each.name else _NO_PROVIDER[each.place]
        chart.columns(chart.periods.totals(each.blocked[chart.part]), destination_name(words, each), colour)
    chart.highest = float(np.nan_to_num(chart.periods.totals(whole.blocked[chart.part])).max())
    chart.layout["bargap"] = 0.12
    return chart.drawn()


def what_if(words: Words, seen: Course, replay: Course, key: str, name: str) -> go.Figure:
    """`key` is "blocked" or "empty"."""
    chart = _Timeline(words, words(f"past.name.{key}"), replay.days, replay.known, 290, ticks=4)
    if mean(getattr(seen, key)) is not None:
        chart.area(getattr(seen, key), words("past.row.happened"), _COLOUR[key])
    chart.curve(getattr(replay, key), name, colours.ADVICE, 2.5)
    return chart.drawn()


def prediction(words: Words, test: BackTest, told: Prediction) -> go.Figure:
    days, unit = np.arange(test.first, test.last + 1), per_unit(told.measure)
    title = words(f"past.name.{told.measure}")
    chart = _Timeline(words, title, days, ~np.isnan(told.seen), 300, coarse=True)
    earlier = np.full(test.cut - test.first + 1, np.nan)
    futures = np.array([np.append(earlier, counts)[chart.part] for counts in told.futures.counts]) * unit
    expected, low, high = chart.periods.band(futures)
    later = ~np.isnan(expected)
    x = np.array(chart.x)[later]
    chart.band(x, low[later], high[later], colours.ADVICE)
    chart.curve(told.seen * unit, words("past.row.happened"), _COLOUR.get(told.measure, colours.TOTAL))
    chart.line(x, expected[later], words("past.legend.model"), colours.ADVICE, label=False)
    guess = np.full(x.size, told.plain_guess * unit)
    chart.line(x, guess, words("past.test.column.plain"), colours.TODAY, 2, False, dash="dash")
    chart.highest = max(chart.highest, *high[later], 0)
    _mark(chart, date_of(test.cut + 1), words("past.legend.cut"))
    return chart.drawn()


def shows_a_course(found: FollowUp) -> bool:
    """The few weekly means of a single month make no chart."""
    seen, whole = (
        ~np.isnan(each.blocked) & (each.days <= found.span[1]) for each in (found.seen, found.whole)
    )
    return bool(seen.sum() >= 14 and whole.sum() >= 56)


def since_agreement(words: Words, found: FollowUp) -> go.Figure:
    """With up to a year before the start, to show what changed."""
    whole, start = found.whole, day_number(found.start)
    shown = ~np.isnan(whole.blocked) & (whole.days >= start - DAYS_PER_YEAR) & (whole.days <= found.span[1])
    chart = _Timeline(words, words("past.name.blocked"), whole.days, shown, 270, ticks=5)
    chart.area(whole.blocked, words("past.row.happened"), colours.HOSPITAL)
    if found.effect:
        name = words("past.legend.old_beds", beds=found.move.start.beds)
        chart.curve(found.effect.before.blocked, name, colours.TODAY, 2.5)
    promised = np.where(np.isnan(found.seen.blocked), np.nan, found.expected.blocked)
    chart.curve(promised, words("past.legend.promised"), colours.ADVICE, 2.5, dash="dash")
    if whole.days[shown][0] < start:
        _mark(chart, found.start, words("past.legend.start"))
    return chart.drawn()


def _mark(chart: _Timeline, day: date, name: str) -> None:
    """Inside the plot, as the legend stands above it."""
    chart.highest *= 1.1
    x, line = day.isoformat(), {"color": colours.TODAY, "width": 1.5, "dash": "dot"}
    chart.layout["shapes"].append(
        {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper", "line": line}
    )
    chart.label(name, colours.TODAY, x=x, y=1, yref="paper", xanchor="left", yanchor="top", xshift=3)
