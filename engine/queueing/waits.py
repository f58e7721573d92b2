"""How long an arriving patient waits in the call-packing chain."""

import numpy as np

from engine.arrays import Array, Numbers
from engine.queueing.chain import NO_RECOVERY, full_house, solve_chain


def share_within(
    load: Numbers, beds: Numbers, recovery: float, stays: Numbers, giving_up: float = 0.0
) -> Array:
    """The share whose wait ends, by a bed or by recovery, within `stays` times the mean stay.

    The part `giving_up` of `recovery` thins the queue, but ends nobody's wait well.
    """
    beds = np.asarray(beds, dtype=float)
    must_wait = solve_chain(load, beds, recovery).wait_probability
    if recovery < NO_RECOVERY:
        return 1 - must_wait * np.exp(-np.maximum(beds - load, 0) * stays)
    not_recovered = np.exp(-recovery * stays)
    # Those ahead thin out by recovery, so what is left of the wait is that of a chain with less load.
    thinned, _ = full_house(np.maximum(load * not_recovered, 1e-200), beds, recovery)
    whole, _ = full_house(load, beds, recovery)
    log_no_bed_yet = -load * np.expm1(-recovery * stays) / recovery - beds * stays + thinned - whole
    return 1 - must_wait * np.exp(np.minimum(log_no_bed_yet, 0) - (recovery - giving_up) * stays)
