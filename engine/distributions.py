"""The shapes that a stay can have, each set by its mean and coefficient of variation (cv)."""

from dataclasses import dataclass
from math import exp, expm1, lgamma, log, log1p, pi, sqrt
from typing import Literal, Self

import numpy as np
from scipy.special import gammaincc, gammainccinv, log_ndtr, ndtr, ndtri

from engine.arrays import Array, Numbers
from engine.scenario import Stay

Family = Literal["exponential", "lognormal", "gamma", "weibull"]


@dataclass(frozen=True)
class Curve:
    """A member of a family, by its scale in days and its shape (σ for the lognormal)."""

    family: Family
    scale: float
    shape: float

    @classmethod
    def of(cls, family: Family, mean: float, cv: float) -> Self:
        match family:
            case "exponential":
                shape = 1.0
            case "lognormal":
                shape = sqrt(log1p(cv**2))
            case "gamma":
                shape = cv**-2
            case "weibull":
                from scipy.optimize import brentq

                shape = brentq(lambda shape: cls(family, 1, shape).cv - cv, 0.05, 500, xtol=1e-14)
        return cls(family, mean / cls(family, 1, shape).mean, shape)

    @property
    def mean(self) -> float:
        match self.family:
            case "lognormal":
                return self.scale * exp(self.shape**2 / 2)
            case "weibull":
                return self.scale * exp(lgamma(1 + 1 / self.shape))
        return self.scale * self.shape

    @property
    def cv(self) -> float:
        match self.family:
            case "lognormal":
                return sqrt(expm1(self.shape**2))
            case "weibull":
                return sqrt(expm1(lgamma(1 + 2 / self.shape) - 2 * lgamma(1 + 1 / self.shape)))
        return self.shape**-0.5

    def log_density(self, days: Array) -> Array:
        x, shape = days / self.scale, self.shape
        match self.family:
            case "lognormal":
                return -0.5 * (np.log(x) / shape) ** 2 - np.log(days * shape * sqrt(2 * pi))
            case "gamma":
                return (shape - 1) * np.log(x) - x - lgamma(shape) - log(self.scale)
        return (shape - 1) * np.log(x) - x**shape + log(shape / self.scale)

    def log_survival(self, days: Numbers) -> Array:
        x, shape = np.maximum(days, 0) / self.scale, self.shape
        with np.errstate(divide="ignore", over="ignore"):
            match self.family:
                case "lognormal":
                    return log_ndtr(-np.log(x) / shape)
                case "gamma":
                    tail = gammaincc(shape, x)
                    far = (shape - 1) * np.log(np.maximum(x, 1)) - x - lgamma(shape)
                    return np.where(tail > 1e-300, np.log(tail), far)
            return -(x**shape)

    def survival(self, days: Numbers) -> Array:
        return np.exp(self.log_survival(days))

    def exceeded_by(self, share: Numbers) -> Array:
        """The length that this share of stays exceeds."""
        match self.family:
            case "lognormal":
                return self.scale * np.exp(-self.shape * ndtri(share))
            case "gamma":
                return self.scale * gammainccinv(self.shape, share)
        return self.scale * (-np.log(share)) ** (1 / self.shape)

    def days_beyond(self, days: Numbers) -> Array:
        """The mean of max(S − days, 0)."""
        x, shape = np.maximum(days, 0) / self.scale, self.shape
        with np.errstate(divide="ignore", over="ignore"):
            match self.family:
                case "lognormal":
                    part_of_mean = ndtr(shape - np.log(x) / shape)
                case "weibull":
                    part_of_mean = gammaincc(1 + 1 / shape, x**shape)
                case _:
                    part_of_mean = gammaincc(shape + 1, x)
        return self.mean * part_of_mean - days * self.survival(days)


@dataclass(frozen=True)
class Shifted:
    """max(offset + a curve, 0). The plain families have no offset."""

    curve: Curve
    offset: float = 0.0

    def survival(self, days: Numbers) -> Array:
        return self.curve.survival(days - self.offset)

    def exceeded_by(self, share: Numbers) -> Array:
        return np.maximum(self.offset + self.curve.exceeded_by(share), 0)

    def days_beyond(self, days: Numbers) -> Array:
        return self.curve.days_beyond(days - self.offset)


@dataclass(frozen=True)
class Empirical:
    """Equally likely lengths, sorted."""

    lengths: Array

    def survival(self, days: Numbers) -> Array:
        return 1 - np.searchsorted(self.lengths, np.asarray(days), side="right") / self.lengths.size

    def exceeded_by(self, share: Numbers) -> Array:
        rank = ((1 - np.asarray(share)) * self.lengths.size).astype(int)
        return self.lengths[np.minimum(rank, self.lengths.size - 1)]

    def days_beyond(self, days: Numbers) -> Array:
        return np.maximum(self.lengths - np.asarray(days)[..., None], 0).mean(axis=-1)


def distribution(stay: Stay) -> Shifted | Empirical:
    """The distribution of a scenario's stay, with exactly its mean."""
    if stay.distribution == "empirical":
        lengths = np.sort(np.array(stay.lengths, dtype=float))
        return Empirical(lengths * stay.mean_days / lengths.mean())
    if stay.distribution != "shifted-lognormal":
        return Shifted(Curve.of(stay.distribution, stay.mean_days, stay.cv))
    shift = stay.shift or 0.0
    unit = Curve.of("lognormal", 1 - shift, stay.cv / (1 - shift))
    # Counting negative stays as none adds a little to the mean, which the scale takes off again.
    scale = stay.mean_days / float(unit.days_beyond(-shift))
    return Shifted(Curve("lognormal", unit.scale * scale, unit.shape), shift * scale)
