"""A Plotly figure that stays a plain dictionary until somebody looks inside it."""

from typing import Any

import plotly.graph_objects as go
from plotly.io.json import to_json_plotly


class PlainFigure(go.Figure):
    """Building Plotly's objects and taking them apart again costs more than the sums behind a chart."""

    def __init__(self, content: dict[str, Any]) -> None:
        self.__dict__["_content"] = content

    def __getattr__(self, name: str) -> Any:
        self._build()
        return object.__getattribute__(self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        self._build()
        super().__setattr__(name, value)

    def _build(self) -> None:
        if (content := self.__dict__.pop("_content", None)) is not None:
            super().__init__(content, _validate=False)


def json_and_height(figure: go.Figure) -> tuple[str, int]:
    content = vars(figure).get("_content") or figure.to_plotly_json()
    return to_json_plotly(content), content["layout"].get("height", 450)
