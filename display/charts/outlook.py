"""The coming weeks, the coming years and the hospital's ward."""

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import Chart, translucent
from display.outlook import plan_name
from display.words import Words
from engine.planning.outlook import WardCurve, Weeks, Years
from engine.year import DAYS_PER_YEAR


def coming_weeks(words: Words, found: Weeks, measure: str, only: str = "") -> go.Figure:
    """`measure` is "waiting" or "in_bed". Bands that overlap cannot be read, so `only` picks one plan.

    The scale is that of all plans, so that their charts can stand side by side.
    """
    chart = Chart(words, words("chart.weeks_ahead"), words(f"column.{measure}"), 330)
    courses = getattr(found, measure)
    for key in [only] if only else courses:
        course, colour = courses[key], colours.OF_PARTY[key]
        weeks = np.arange(course.mean[::7].size)
        chart.band(weeks, course.low[::7], course.high[::7], colour)
        if only:
            for edge, days in (("high", course.high), ("low", course.low)):
                name = words(f"outlook.edge.{edge}")
                chart.line(weeks, days[::7], name, colour, 1, label=False, dash="dot")
                chart.name_at_end(days[-1], f"{name}: {words.number(days[-1])}", colour)
        name = words("outlook.edge.mean") if only else plan_name(words, key, found.chosen)
        chart.line(np.arange(course.mean.size) / 7, course.mean, name, colour, label=False)
        chart.name_at_end(course.mean[-1], f"{name}: {words.number(course.mean[-1], 1)}", colour)
    chart.y_range(
        *([0] if measure == "waiting" else []), *(days for each in courses.values() for days in each)
    )
    chart.whole_ticks("x", weeks)
    chart.layout["margin"]["t"] = 8
    return chart.figure()


def coming_years(words: Words, found: Years, this_year: int) -> go.Figure:
    chart = Chart(words, "", words("column.beds"), 300)
    years = [str(this_year + year) for year in range(found.beds.size)]
    shown = {
        "text": [words.number(beds) for beds in found.beds],
        "textposition": "inside",
        "insidetextanchor": "start",
        "textangle": 0,
    }
    chart.bars(years, found.beds, words("chart.advised_beds"), translucent(colours.VVT, 0.55), **shown)
    chart.line(years, found.load, words("chart.demand"), colours.TOTAL)
    if found.chosen is not None:
        chart.line(years, [found.chosen] * len(years), words("common.chosen"), colours.ADVICE, 2, dash="dash")
    chart.layout["xaxis"]["type"] = "category"
    highest = float(max(found.beds.max(), found.load.max(), found.chosen or 0))
    chart.layout["yaxis"]["range"] = [0, 1.1 * highest]
    return chart.figure()


def lost_referrals(
    words: Words, found: WardCurve, today: int, advice: int, chosen: bool = False
) -> go.Figure:
    chart = Chart(words, words("chart.beds"), words("column.referrals_lost"))
    lost = np.array(list(found.lost.values())) * DAYS_PER_YEAR
    chart.line(list(found.lost), lost, words("column.referrals_lost"), colours.HOSPITAL, label=False)
    chart.whole_ticks("x", list(found.lost))
    chart.y_range([0], lost)
    # With levers, today is no point of this curve.
    marks = {"today": today, "advice": advice} if found.lost_today is None else {"advice": advice}
    chart.marks([(beds, plan_name(words, key, chosen), colours.OF_PARTY[key]) for key, beds in marks.items()])
    return chart.figure()
