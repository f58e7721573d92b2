import copy
import json
import pickle

import plotly.graph_objects as go
import pytest

from display.charts.plain_figure import PlainFigure, json_and_height


def content():
    return {"data": [{"type": "bar", "x": [1, 2], "y": [3, 4]}], "layout": {"height": 200}}


def set_layout(figure):
    figure.layout = {"height": 300}
    return figure


USES = {
    "left alone": lambda figure: figure,
    "updated": lambda figure: figure.update_layout(height=300).update_traces(name="beds"),
    "extended": lambda figure: figure.add_scatter(y=[1]),
    "assigned to": set_layout,
    "copied": copy.deepcopy,
    "pickled": lambda figure: pickle.loads(pickle.dumps(figure)),
    "wrapped": go.Figure,
}


@pytest.mark.parametrize("use", USES)
def test_a_plain_figure_behaves_as_plotlys_own(use):
    text, height = json_and_height(USES[use](PlainFigure(content())))
    ours, theirs = json.loads(text), json.loads(USES[use](go.Figure(content())).to_json())
    assert ours["data"] == theirs["data"]
    assert height == ours["layout"]["height"] == theirs["layout"]["height"]
