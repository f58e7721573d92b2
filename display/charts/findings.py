"""Arrivals and stays as the files show them."""

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import Chart
from display.words import Words
from engine.history.analysis import StayFindings
from engine.history.estimates.arrivals import Arrivals
from engine.history.estimates.fits import FAMILIES

_MOST_POINTS = 500


def by_weekday(words: Words, arrivals: Arrivals) -> go.Figure:
    name, rates = words("column.arrivals"), arrivals.per_weekday
    chart = Chart(words, "", name, height=280)
    shown = {"text": [words.n(rate, 2) for rate in rates], "textposition": "outside", "cliponaxis": False}
    chart.bars(words.weekdays(), rates, name, colours.TODAY, **shown)
    return chart.figure()


def by_month(words: Words, arrivals: Arrivals) -> go.Figure:
    chart = Chart(words, "", words("column.arrivals"), height=260)
    months = [words.month(month) for month in arrivals.months]
    chart.bars(months, arrivals.per_month, words("column.arrivals"), colours.MUTED)
    chart.line(months, [arrivals.per_day] * len(months), words("chart.mean"), colours.TOTAL, 2)
    chart.layout["xaxis"] |= {"type": "category", "nticks": 10, "tickangle": 0}
    chart.y_range(0, arrivals.per_month)
    return chart.figure()


def against_poisson(words: Words, arrivals: Arrivals) -> go.Figure:
    test = arrivals.given_weekday
    chart = Chart(words, words("chart.arrivals_on_a_day"), words("chart.days"), height=280)
    counts = np.arange(test.observed.size)
    chart.bars(counts, test.observed, words("chart.observed"), colours.TODAY)
    chart.bars(counts, test.expected, words("chart.by_chance"), colours.MUTED)
    chart.whole_ticks("x", counts)
    chart.layout["showlegend"] = True
    return chart.figure()


def kaplan_meier(words: Words, stays: StayFindings) -> go.Figure:
    survival = stays.survival
    chart = Chart(words, words("chart.days_since_start"), words("chart.still_in"), height=360)
    shown = np.unique(np.linspace(0, survival.days.size - 1, _MOST_POINTS).astype(int))
    days = np.append(0, survival.days[shown])
    low, high, share = (np.append(1, part[shown]) for part in (*survival.band, survival.share))
    chart.band(days, low, high, colours.VVT, "hv")
    smooth = np.linspace(0, days[-1], 120)
    for family, fit in stays.fits.items():
        name, colour = words(f"common.distribution.{family}"), colours.OTHERS[FAMILIES.index(family)]
        chart.line(smooth, fit.curve.survival(smooth), name, colour, 2, dash="dash")
    chart.line(days, share, words("chart.your_data"), colours.VVT, shape="hv")
    chart.layout["yaxis"] |= {"tickformat": ".0%", "hoverformat": ".1%", "range": [0, 1.02]}
    return chart.figure()
