"""The loop of dated.py. It also runs uncompiled, so that a plain ward's term does without the compiler."""

from collections.abc import Callable
from functools import cache
from math import erfc, exp, expm1, pi, sqrt

import numpy as np

from engine.arrays import Array
from engine.time_limit import off_the_clock

Walk = Callable[[Array, Array, Array, Array, Array, bool], Array]
# The rows of a state: the mean and variance of all patients, the same of those who were in bed at the last
# closing and still are, the beds, and how much of a difference in the mean is left since the walk began.
STATE_ROWS = 6
MEAN, VARIANCE, BEDS, LEFT = 0, 1, 4, 5
# The rows of what a walk gives, each a mean over its days.
WAITING, ENDING, OVERBEDS, SURGE, FULL = range(5)


def walk(houses: Array, state: Array, days: Array, demand: Array, added: Array, settling: bool) -> Array:
    """Moves `state` through the steps, taking the number of patients as normal. A house is a column.

    Nobody is admitted while there are overbeds, so those are simply who is left of the day of closing.
    With `settling`, each step goes half the way to the steady state, however long that would take.
    """

    def above(mean: float, variance: float, level: float) -> tuple[float, float, float]:
        """The mean excess over that level, its chance, and its mean square."""
        spread, excess = sqrt(max(variance, 1e-12)), mean - level
        place = excess / spread
        chance = erfc(-place / sqrt(2)) / 2
        over = max(excess * chance + spread * exp(-place * place / 2) / sqrt(2 * pi), 0.0)
        return over, chance, excess * over + variance * chance

    found, whole = np.zeros((5, houses.shape[1])), sum(days)
    for each in range(houses.shape[1]):
        load, kept, held_days, share_in_bed, regular, part, surge = houses[:, each]
        mean, variance, stayers, spread, before, _ = state[:, each]
        memory = 1.0
        waiting = ended = overbeds = in_surge = refused = 0.0
        for step in range(days.size):
            beds, length = max(regular + part * added[step], 0.0) + surge, days[step] / held_days
            if beds < before:
                queue, _, square = above(mean, variance, before)
                still = min(above(stayers, spread, before)[0], queue)
                spread = max(variance - square + queue * queue + 2 * queue * (mean - before - queue), 0.0)
                stayers = mean - queue + still
            excess, full, _ = above(mean, variance, beds)
            before, over, in_bed = beds, 0.0, 0.0
            if stayers > 0:
                stay = exp(-length / 2)
                stayers, spread = stayers * stay, stay * (spread * stay + stayers * (1 - stay))
                over = min(above(stayers, spread, beds)[0], excess)
                in_bed = min(above(stayers * share_in_bed, spread * share_in_bed, beds)[0], over)
                stayers, spread = stayers * stay, stay * (spread * stay + stayers * (1 - stay))
                stayers *= over > 1e-4
            offered, ending = load * demand[step], mean - kept * (excess - over)
            # Exact for a constant pull, so that a step may be longer than a stay.
            pull = max(1 - kept * full, 1e-3 if settling else 1e-9)
            gone = 0.5 if settling else -expm1(-length * pull)
            change = (offered - ending) * gone / pull
            wider = ((offered + ending) / pull / 2 - variance) * gone * (2 - gone)
            # How much of the change there is on average during the step.
            along = 0.5 if length * pull < 1e-3 else 1 / gone - 1 / (length * pull)
            middle, breadth = mean + along * change, variance + along * wider
            excess, full, _ = above(middle, breadth, beds)
            queue = max(excess - over, 0.0)
            waiting += days[step] * queue
            ended += days[step] * (middle - kept * queue)
            overbeds += days[step] * in_bed
            refused += days[step] * full * demand[step]
            if surge > 0:
                in_surge += days[step] * (above(middle, breadth, beds - surge)[0] - excess)
            mean, variance, memory = mean + change, variance + wider, memory * (1 - gone)
        state[0, each], state[1, each], state[2, each], state[3, each] = mean, variance, stayers, spread
        state[4, each], state[5, each] = before, memory
        found[0, each], found[1, each], found[2, each] = waiting / whole, ended / whole, overbeds / whole
        found[3, each], found[4, each] = in_surge / whole, refused / whole
    return found


@cache
@off_the_clock()
def compiled_walk() -> Walk:
    """It compiles once after installing."""
    from engine.compiling import compiled

    fast: Walk = compiled()(walk)
    fast(np.ones((7, 1)), np.ones((STATE_ROWS, 1)), np.ones(1), np.ones(1), np.ones(1), False)
    return fast
