"""Dates in a simulated year."""

from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.queueing.calendar import Block
from engine.year import DAYS_PER_YEAR

# Twelve equal months in whole weeks, from a Monday that is 1 January.
YEAR = 364


@lru_cache(16)
def year_of_rates(weekdays: tuple[float, ...], season: tuple[float, ...] | None, mean: float) -> Array:
    """The arrivals on each day. A day on the border of two months has a part of each."""
    by_month = np.repeat(season or (1.0,) * 12, YEAR).reshape(YEAR, 12).mean(axis=1)
    rates = by_month * np.resize(weekdays, YEAR)
    return rates * mean / rates.mean()


def in_simulated_year(day: int) -> int:
    """A simulated year is a day short, to hold whole weeks."""
    return round(day * YEAR / DAYS_PER_YEAR) % YEAR


def extra_beds(block: Block) -> Array:
    """A row for each day, and a column for each provider."""
    opens, closes = map(in_simulated_year, (block.opens, block.closes))
    return np.outer((np.arange(YEAR) - opens) % YEAR < (closes - opens) % YEAR, block.division or block.beds)
