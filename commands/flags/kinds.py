"""The kinds of value that an option takes."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from datetime import date
from typing import Any

from engine.data.columns.headers import ALL_ROLES
from engine.scenario.options import MAX_SURGE
from engine.scenario.parts import MAX_BEDS

Verb = Callable[..., ArgumentParser]


def bounded(kind: Callable[[str], Any], low: float, high: float) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        try:
            if low <= (value := kind(text)) <= high:
                return value
        except ValueError:
            pass
        raise ArgumentTypeError(f"{text} is not a {'whole ' * (kind is int)}number from {low} to {high}")

    return parse


# Of beds, patients or weeks.
count = bounded(int, 0, MAX_BEDS)
surge_beds = bounded(int, 0, MAX_SURGE)


def share(text: str) -> float:
    value = bounded(float, 0, 1)(text)
    if value in (0, 1):
        raise ArgumentTypeError(f"{text} must lie between 0 and 1, such as 0.9")
    return value


def day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text} is not a date written as 2024-12-31") from None


def pair(text: str) -> tuple[str, str]:
    left, is_pair, right = text.partition("=")
    if not is_pair:
        raise ArgumentTypeError(f"{text} needs an = between its two parts")
    return left.strip(), right.strip()


def role_and_name(text: str) -> tuple[str, str]:
    role, name = pair(text)
    if role not in ALL_ROLES:
        raise ArgumentTypeError(f"{role} is not a role; choose from {', '.join(ALL_ROLES)}")
    return role, name
