"""The levers on one scale, and the chance of each number of beds."""

import numpy as np
import plotly.graph_objects as go

from display import colours
from display.charts.chart import TEXT_OUTSIDE, Chart, text
from display.charts.outlook import coming_weeks as coming_weeks  # These three were released here.
from display.charts.outlook import coming_years as coming_years
from display.charts.outlook import lost_referrals as lost_referrals
from display.options import lever_name
from display.words import Words
from engine.planning.measures.levers import Options
from engine.planning.ranges.doubt import Doubt
from engine.scenario import CareType
from engine.year import DAYS_PER_YEAR


def chance_best(words: Words, doubt: Doubt) -> go.Figure:
    chart = Chart(words, words("chart.beds"), words("column.chance_best"), 330)
    low, high = doubt.likely
    shades = [colours.VVT if low <= beds <= high else colours.VVT_LIGHT for beds in doubt.beds]
    chart.bars(doubt.beds, doubt.chance_best, words("column.chance_best"), shades)
    chart.whole_ticks("x", doubt.beds)
    chart.layout["yaxis"] |= {"tickformat": ".0%", "hoverformat": ".0%"}
    chosen = [] if doubt.chosen is None else [(doubt.chosen, words("common.chosen"), colours.TOTAL)]
    chart.marks([(doubt.advised, words("common.advice"), colours.ADVICE), *chosen])
    return chart.figure()


def ranking(words: Words, found: Options, care_type: CareType, measure: str) -> go.Figure:
    """`measure` is "euros" or "blocked". The grey part is what the right number of beds gives anyway."""
    in_euros = measure == "euros"
    chart = Chart(
        words, words("chart.saving" if in_euros else "column.blocked_days_fewer"), "", 320, money="x"
    )
    levers = found.open_to(care_type).ranked_by(measure)[::-1]
    names = [text(lever_name(words, lever.key, care_type)) for lever in levers]
    amounts = np.array([getattr(lever.saving, measure) for lever in levers]) * DAYS_PER_YEAR
    common = np.clip(amounts, 0, max(getattr(found.levers["beds"].saving, measure) * DAYS_PER_YEAR, 0))
    labels = [words.about(amount) if in_euros else words.number(amount) for amount in amounts.tolist()]
    shown = {"text": labels, **TEXT_OUTSIDE}
    chart.bars(amounts, names, words("chart.from_lever"), colours.ADVICE, orientation="h", **shown)
    chart.bars(common, names, words("chart.from_beds"), colours.MUTED, orientation="h")
    chart.layout |= {"barmode": "overlay", "showlegend": True, "hovermode": False}
    chart.layout["legend"]["traceorder"] = "reversed"
    chart.layout["margin"]["r"] = 80
    chart.layout["yaxis"]["showgrid"] = False
    # Each bar carries its amount, and on a tablet an axis has no room.
    chart.layout["xaxis"]["showticklabels"] = False
    chart.layout["margin"]["b"] = 34
    return chart.figure()
