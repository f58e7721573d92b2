"""Demand on the export date: its season, and its trend or a sudden step, each believed as far as shown."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array
from engine.year import DAYS_PER_YEAR

Change = Literal["steady", "trend", "step"]
# Before any data: how likely each kind of change is, and how large it tends to be.
_DRIFT, _TREND, _STEP = 0.008, 0.07, 0.25
_CHANCE = {"steady": 0.6, "trend": 0.34, "step": 0.06}
_SEASON_CHANCE, _SEASON_SPREADS = 0.4, np.array([0.13, 0.13, 0.03, 0.03])
_SURE_OF_A_SEASON = 0.75
_MOST_BINS, _MOST_STEPS, _SHORTEST_STEP_DAYS = 300, 48, 42
_MID_MONTHS = (np.arange(12) + 0.5) * DAYS_PER_YEAR / 12


@dataclass(frozen=True)
class Level:
    """Rates are per day and leave the season out. `error` is today's standard error, as a share."""

    mean: float
    today: float
    error: float
    change: Change
    # For a trend, a year; for a step, at once. As a share of the level before.
    size: float
    step_day: int | None
    season: tuple[float, ...] | None
    # The fitted level on each day, over today's.
    path: Array


def find_level(
    demand: Array, covered: Array, first: int, seasonal: bool | None = None, changing: bool = True
) -> Level:
    """Today's level is the mean over all readings, each weighed by how well it explains the counts."""
    day = first + np.arange(demand.size)
    weekday = day % 7
    rates = np.bincount(weekday, demand * covered, 7) / np.bincount(weekday, covered, 7).clip(1)
    mean = float(demand[covered].mean())
    _, bins = np.unique(
        (day[covered] - first) // (7 * (demand.size // (7 * _MOST_BINS) + 1)), return_inverse=True
    )
    expected = np.bincount(bins, rates[weekday[covered]])
    used = expected > 0
    middle = (np.bincount(bins, day[covered]) / np.bincount(bins))[used]
    excess, expected = np.bincount(bins, demand[covered])[used] / expected[used] - 1, expected[used]
    weights = expected / _dispersion(excess, expected)

    last = int(day[-1])
    steps = np.unique(
        np.linspace(first + _SHORTEST_STEP_DAYS, last - _SHORTEST_STEP_DAYS, _MOST_STEPS).round()
    )
    steps = steps if changing and demand.size >= 4 * _SHORTEST_STEP_DAYS else steps[:0]
    changes: list[tuple[Change, float]] = [("steady", 0), ("trend", 0)] if changing else [("steady", 0)]
    changes += [("step", step) for step in steps]
    seasons = [False, True] if seasonal is None else [seasonal]
    readings = [(has_season, *change) for has_season in seasons for change in changes]

    def columns(days: Array, step: float) -> Array:
        """All but the first and the season are nought on the last day, so the first is today's level."""
        years = (days - last) / DAYS_PER_YEAR
        return np.column_stack([np.ones(days.size), years, -1.0 * (days < step), _waves(days)])

    fits = []
    for has_season, kind, step in readings:
        slope = _TREND if kind == "trend" else _DRIFT * changing
        spreads = np.concatenate([[10, slope, _STEP * (kind == "step")], _SEASON_SPREADS * has_season])
        prior = _CHANCE[kind] / (steps.size if kind == "step" else 1)
        prior *= _SEASON_CHANCE if has_season else 1 - _SEASON_CHANCE
        values, variance, evidence = _posterior(columns(middle, step), excess, weights, spreads)
        fits.append((*values, variance, evidence + np.log(prior)))
    table = np.array(fits)
    belief = np.exp(table[:, -1] - table[:, -1].max())
    belief /= belief.sum()
    values = belief @ table[:, :-2]
    today = max(1 + values[0], 0.1)
    variance = belief @ (table[:, -2] + (table[:, 0] - values[0]) ** 2)

    kinds = np.array([kind for _, kind, _ in readings])
    change = max(_CHANCE, key=lambda kind: belief[kinds == kind].sum())
    if belief[kinds == "steady"].sum() > 0.4:
        change = "steady"
    likeliest = int(np.argmax(belief * (kinds == change)))
    step_day = int(readings[likeliest][2]) if change == "step" else None
    path = 1 + values[1] * (day - last) / DAYS_PER_YEAR / today
    for share, (*_, step), size in zip(belief, readings, table[:, 2], strict=True):
        path[: max(int(step) - first, 0)] -= share * size / today
    path = path.clip(0.05)
    size = 1 / path[0] - 1 if change == "step" else path[0] ** (-DAYS_PER_YEAR / demand.size) - 1
    season_shown = belief @ [has_season for has_season, *_ in readings] > _SURE_OF_A_SEASON
    season = None
    if seasonal or (season_shown and covered.sum() >= 0.9 * DAYS_PER_YEAR):
        factors = (1 + _waves(_MID_MONTHS) @ values[3:]).clip(0.1)
        season = tuple(np.round(factors / factors.mean(), 3).tolist())
    error = float(np.sqrt(variance) / today)
    return Level(mean, mean * today, error, change, float(size), step_day, season, path)  # type: ignore[arg-type]


def _waves(days: Array) -> Array:
    # Day numbers count from a first of January, in years of 365.2425 days.
    angle = 2 * np.pi * days / 365.2425
    return np.column_stack([np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)])


def _dispersion(excess: Array, expected: Array) -> float:
    """From the differences between neighbouring weeks, which a slow change does not touch."""
    if excess.size < 8:
        return 1.0
    seen = float(np.mean(np.diff(excess) ** 2 / (1 / expected[1:] + 1 / expected[:-1])))
    return max(seen, 1.0)


def _posterior(columns: Array, excess: Array, weights: Array, spreads: Array) -> tuple[Array, float, float]:
    """A regression with normal priors: the values, the first one's variance, and the log evidence."""
    scaled = columns * spreads
    precision = scaled.T @ (scaled * weights[:, None]) + np.eye(spreads.size)
    covariance, score = np.linalg.inv(precision), scaled.T @ (weights * excess)
    values = covariance @ score
    evidence = (score @ values - np.linalg.slogdet(precision)[1]) / 2
    return values * spreads, float(covariance[0, 0] * spreads[0] ** 2), float(evidence)
