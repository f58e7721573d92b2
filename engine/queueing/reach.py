"""How far a Poisson number strays from its mean: the states and beds beyond that can be left out."""

from math import ceil, sqrt


def never_above(mean: float) -> int:
    """The chance of more is below 10⁻¹⁸."""
    return ceil(mean + 9 * sqrt(mean) + 20)


def never_below(mean: float) -> int:
    """The chance of fewer is below 10⁻¹³."""
    return max(int(mean - 8 * sqrt(max(mean, 0))), 0)
