"""A year of beds over the patients who need one."""

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import Chart
from display.months import day_name, month_names
from display.words import Words
from engine.planning.winter.plan import WINTERS, WinterPlan, with_busy_months
from engine.year import DAYS_PER_YEAR, MONTH_OF_DAY


def beds_through_the_year(words: Words, plan: WinterPlan) -> go.Figure:
    """It starts in the month that puts the extra beds in the middle."""
    case, block = plan.decision.case, plan.block
    assert block
    month = MONTH_OF_DAY[(block.opens + block.days // 2 + DAYS_PER_YEAR // 2) % DAYS_PER_YEAR]
    days = np.roll(np.arange(DAYS_PER_YEAR), -int(np.searchsorted(MONTH_OF_DAY, month)))
    names = [day_name(words, day) for day in days.tolist()]
    varied = (with_busy_months(case, factor) for factor in WINTERS.values())
    mild, usual, hard = ((each.calendar.load * each.intake.load)[days].round(1) for each in varied)
    beds = plan.decision.beds + case.calendar.added_beds[days]

    chart = Chart(words, "", words("chart.beds"), 270)
    chart.band(names, mild, hard, colours.HOSPITAL)
    chart.line(names, usual, words("winter.chart.needed"), colours.HOSPITAL, 2)
    flat = plan.flat.beds
    chart.line(names, 0 * beds + flat, words("winter.chart.flat", beds=flat), colours.TODAY, 2, dash="dot")
    chart.line(names, beds, words("winter.chart.beds"), colours.VVT, 4, shape="hv")
    firsts = np.flatnonzero(np.diff(MONTH_OF_DAY[days], prepend=-1))[::2]
    months = [month_names(words, "abbreviated")[each].rstrip(".") for each in MONTH_OF_DAY[days[firsts]]]
    ticks = {"tickvals": [names[day] for day in firsts], "ticktext": months}
    chart.layout["xaxis"] |= {"type": "category", "tickangle": 0, "ticks": "outside", **ticks}
    chart.layout["margin"] |= {"t": 8, "b": 62}
    chart.whole_ticks("y", [*mild, *hard, *beds])
    return chart.figure()
