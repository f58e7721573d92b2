"""What makes a function a verb: its arguments are held to their annotations, and it refuses in words."""

from collections.abc import Callable
from functools import lru_cache, wraps
from inspect import signature
from typing import Annotated, Any, Literal, ParamSpec, TypeVar, get_args, get_type_hints

import numpy as np
from pydantic import Field, create_model

from display.words import LANGUAGES
from engine.errors import Refusal
from engine.scenario.options import MAX_SURGE
from engine.scenario.parts import Part, Whole
from library.refusals import refusing_in

Language = Literal["nl", "en"]
SurgeBeds = Annotated[Whole, Field(ge=0, le=MAX_SURGE)]
P = ParamSpec("P")
T = TypeVar("T")


class _Keywords(Part, arbitrary_types_allowed=True):
    """Such as a DataFrame."""


def keywords_of(function: Callable[..., Any]) -> dict[str, Any]:
    """Each with its annotation, those of `**reading` included."""
    hints = get_type_hints(function, include_extras=True)
    del hints["return"]
    for more in get_args(hints.pop("reading", None)):
        hints |= get_type_hints(more, include_extras=True)
    return hints


def verb(function: Callable[P, T]) -> Callable[P, T]:
    @wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> T:
        given = signature(function).bind(*args, **kwargs).arguments
        given |= given.pop("reading", {})
        with refusing_in(given["language"] if given.get("language") in LANGUAGES else "en"):
            call: Callable[..., T] = function
            return call(**_valid(function, given))

    return checked


@lru_cache(maxsize=128)
def _model_of(function: Callable[..., Any], keys: tuple[str, ...]) -> type[Part]:
    hints = keywords_of(function)
    fields: dict[str, Any] = {key: (hints[key], ...) for key in keys if key in hints}
    return create_model("Keywords", __base__=_Keywords, **fields)


def _valid(function: Callable[..., Any], given: dict[str, Any]) -> dict[str, Any]:
    # A number that comes out of a DataFrame is NumPy's.
    plain = {key: each.item() if isinstance(each, np.generic) else each for key, each in given.items()}
    try:
        return dict(_model_of(function, tuple(given)).of(plain))
    except Refusal as refusal:
        key, kind = refusal.facts["key"].split(".")[0], refusal.facts["kind"]
        if kind.startswith(("less_", "greater_", "literal_", "extra_", "int_", "finite_")):
            raise
        # The other phrases are about a scenario file.
        raise Refusal(
            "wrong_keyword", key=key, value=refusal.facts["value"], verb=function.__name__
        ) from None
