"""The inputs at which a simulation gives what was seen, and how sure they are.

Each round tries inputs around the belief so far, fits a line through what they give, and weighs that line
against the prior. The scatter around the line is the noise. (Iterated posterior linearisation.)
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.progress import Progress
from engine.simulation.threads import in_order

# The tries of each round. The last two are close enough together to share one line.
_ROUNDS = (160, 160, 160, 160, 240, 280)
_BATCH = 20
# A first line is drawn over too wide a field to be followed all the way.
_TRUST = (0.2, 0.6, 1.0, 1.0, 1.0, 1.0)
_WIDER = 1.5


class Belief(NamedTuple):
    """In units in which the prior is the standard normal."""

    mean: Array
    covariance: Array

    @property
    def spread(self) -> Array:
        return np.sqrt(self.covariance.diagonal().clip(0))

    def drawn(self, random: np.random.Generator, count: int, wider: float = 1.0) -> Array:
        """Never wider than the prior. By the symmetric root, as the axes' signs differ between processors."""
        values, axes = np.linalg.eigh(self.covariance)
        root = axes * np.sqrt((wider * values).clip(0, 1)) @ axes.T
        return self.mean + random.standard_normal((count, values.size)) @ root

    def given(self, places: Array, values: Array) -> "Belief":
        gain = self.covariance[:, places] @ np.linalg.pinv(self.covariance[np.ix_(places, places)])
        return Belief(
            self.mean + gain @ (values - self.mean[places]), self.covariance - gain @ self.covariance[places]
        )


@dataclass(frozen=True, eq=False)
class Regression:
    """signs = base + inputs @ slopes + noise of this covariance."""

    base: Array
    slopes: Array
    noise: Array

    @classmethod
    def through(cls, inputs: Array, signs: Array) -> "Regression":
        design = np.column_stack([np.ones(len(inputs)), inputs])
        fitted = np.linalg.lstsq(design, signs, rcond=None)[0]
        scatter = signs - design @ fitted
        noise = scatter.T @ scatter / (len(inputs) - design.shape[1])
        # So many signs from so few tries show some ties that are not there.
        chance = min(signs.shape[1] / len(inputs) / 4, 1)
        return cls(fitted[0], fitted[1:], (1 - chance) * noise + np.diag(chance * noise.diagonal() + 1e-8))

    def belief(self, seen: Array, trust: float = 1.0) -> Belief:
        """From the signs that are not NaN."""
        used = ~np.isnan(seen)
        weighed = trust * np.linalg.solve(self.noise[np.ix_(used, used)], self.slopes[:, used].T).T
        covariance = np.linalg.inv(np.eye(len(weighed)) + weighed @ self.slopes[:, used].T)
        return Belief(covariance @ weighed @ (seen - self.base)[used], covariance)

    def misfit(self, seen: Array) -> float:
        """About 1 where the simulation can tell the whole story, and far more where it cannot."""
        used, inputs = ~np.isnan(seen), self.belief(seen).mean
        off = (seen - self.base - inputs @ self.slopes)[used]
        return float(
            (off @ np.linalg.solve(self.noise[np.ix_(used, used)], off) + inputs @ inputs) / used.sum()
        )


def invert(
    simulate: Callable[[Array, np.random.Generator], Array], size: int, seen: Array, progress: Progress
) -> Regression:
    """Each batch of tries has its own fixed seed, so a busy machine changes nothing."""
    random, belief, earlier = np.random.default_rng(0), Belief(np.zeros(size), np.eye(size)), None
    for number, (count, trust) in enumerate(zip(_ROUNDS, _TRUST, strict=True)):
        inputs = belief.drawn(random, count, _WIDER)
        signs: list[Array] = []

        def batch(first: int, inputs: Array = inputs, number: int = number) -> list[Array]:
            own = np.random.default_rng([number, first])
            return [simulate(each, own) for each in inputs[first : first + _BATCH]]

        for found in in_order(batch, range(0, count, _BATCH)):
            signs += found
            progress.report((sum(_ROUNDS[:number]) + len(signs)) / sum(_ROUNDS))
        tried = inputs, np.array(signs)
        if earlier and number == len(_ROUNDS) - 1:
            tried = np.vstack([earlier[0], tried[0]]), np.vstack([earlier[1], tried[1]])
        line = Regression.through(*tried)
        # What the simulation cannot give must not be made up for with absurd inputs.
        belief, earlier = line.belief(seen, trust / max(line.misfit(seen) / 2, 1)), tried
    return line
