"""Means over runs with Student-t 95% intervals, in memory that does not grow with the runs."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from engine.arrays import Array


@dataclass(frozen=True)
class Interval:
    mean: float
    low: float
    high: float

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2


class Tally:
    """Takes batches whose first axis is the run."""

    def __init__(self) -> None:
        self.count = 0
        self.mean: Array = np.zeros(())
        self._squares: Array = np.zeros(())

    def add(self, batch: Array) -> None:
        mean, total = batch.mean(axis=0), self.count + len(batch)
        shift = mean - self.mean
        self._squares = (
            self._squares + ((batch - mean) ** 2).sum(axis=0) + shift**2 * self.count * len(batch) / total
        )
        self.mean, self.count = self.mean + shift * len(batch) / total, total

    def interval(self, *index: int) -> Interval:
        mean = float(self.mean[index])
        half = float(
            stdtrit(self.count - 1, 0.975) * np.sqrt(self._squares[index] / (self.count - 1) / self.count)
        )
        return Interval(mean, mean - half, mean + half)
