"""How many of the hospital's waiting patients a transfer ward of a few beds holds on average."""

from functools import lru_cache
from math import ceil, sqrt

import numpy as np
from scipy.special import bdtr, pdtr

from engine.arrays import Array, Numbers
from engine.queueing.chain import chain_with, full_house

_LONGEST_QUEUE = 400
_MOST_CELLS = 2_000_000


def in_transfer_ward(
    load: Numbers, beds: Numbers, leaving: Numbers, in_process: Numbers, hospital_share: float, ward_beds: int
) -> tuple[Array, Array]:
    """E[min(waiting in hospital, ward beds)], and the mean number waiting in hospital.

    Those in the process are a Poisson number, and each who waits is in hospital with the same chance.
    """
    shaped = np.broadcast_arrays(load, beds, leaving, in_process)
    cases = np.array(shaped, dtype=float).reshape(4, -1, 1)
    thinned = _thinning(hospital_share, ward_beds)
    rows = max(_MOST_CELLS // len(thinned), 1)
    parts = [
        _sheltered(cases[:, first : first + rows], hospital_share, thinned)
        for first in range(0, shaped[0].size, rows)
    ]
    sheltered, in_hospital = np.concatenate(parts, axis=1).reshape(2, *shaped[0].shape)
    return sheltered, in_hospital


def _sheltered(cases: Array, share: float, thinned: Array) -> Array:
    load, beds, leaving, in_process = cases
    lengths, counts = np.arange(1, len(thinned)), np.arange(thinned.shape[1])
    log_full, queue_when_full = full_house(load, beds, leaving)
    chain = chain_with(load, beds, log_full, queue_when_full)
    with np.errstate(all="ignore"):
        log_weights = np.log(load / (beds + leaving * lengths)).cumsum(axis=1)
        log_chances = np.hstack([np.zeros_like(load), log_weights]) - log_full
        chances = np.nan_to_num(chain.wait_probability * np.exp(log_chances))
    chances[:, :1] += 1 - chain.wait_probability
    from_queue = chances @ thinned
    # With j of the ward's beds taken from the queue, the mean number that the process leaves free.
    left_free = pdtr(counts, share * in_process).cumsum(axis=1)[:, ::-1]
    in_hospital = share * (chain.waiting + in_process)[:, 0]
    sheltered = counts.size - (from_queue * left_free).sum(axis=1)
    return np.stack([np.clip(sheltered, 0, in_hospital), in_hospital])


@lru_cache(32)
def _thinning(share: float, ward_beds: int) -> Array:
    """For each length of the queue, the chance that 0, 1… of them are in hospital, short of a full ward."""
    longest = min(ceil((ward_beds + 6 * sqrt(ward_beds) + 8) / max(share, 1e-9)), _LONGEST_QUEUE)
    lengths, counts = np.arange(longest + 1)[:, None], np.arange(ward_beds)
    return np.diff(bdtr(np.minimum(counts, lengths), lengths, share), axis=1, prepend=0)
