"""Beds as steps over the week's demand and arrivals."""

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import Chart
from display.words import Words
from engine.planning.schedule.pricing import PricedBeds
from engine.scenario import CareType


def over_weekdays(words: Words, y_title: str, height: int = 340) -> Chart:
    chart = Chart(words, "", y_title, height)
    chart.layout["xaxis"] |= {"tickvals": list(range(7)), "ticktext": words.weekdays(), "range": [-0.5, 6.5]}
    # The margins fit these labels, and checking each costs a tenth of a redraw.
    for axis in ("xaxis", "yaxis"):
        chart.layout[axis]["ticklabeloverflow"] = "allow"
    return chart


def week_steps(words: Words, care_type: CareType, priced: PricedBeds) -> go.Figure:
    chart = over_weekdays(words, words("chart.beds_or_patients"), 350)
    days, beds, load = np.arange(-1, 8), np.array(priced.beds.total), priced.offered_load
    arrivals = np.array(care_type.weekday_arrivals)
    chart.bars(range(7), arrivals, words("column.arrivals"), colours.MUTED, width=0.4)
    chart.name_at_end(arrivals[-1], words("chart.arrivals"), colours.TODAY)
    # A day beyond each end, so that the lines run on into the next week.
    chart.line(days, load[days % 7], words("chart.demand"), colours.TOTAL, label=False, shape="spline")
    chart.name_at_end((load[6] + load[0]) / 2, words("chart.demand"), colours.TOTAL)
    chart.line(days, beds[days % 7], words("column.beds"), colours.VVT, 4, label=False, shape="hvh")
    chart.name_at_end(beds[6], words("column.beds"), colours.VVT)
    chart.labels_above(range(7), beds, [words.number(count) for count in beds.tolist()], colours.VVT)
    chart.layout["yaxis"]["range"] = [0, 1.12 * float(max(beds.max(), load.max(), arrivals.max()))]
    return chart.figure()
