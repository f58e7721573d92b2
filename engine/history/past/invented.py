"""The records of a ward that never existed, for the example of an agreement that has run for a year."""

from datetime import date

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import day_number
from engine.history.pairing import NONE
from engine.history.past.forecast import daily_rates
from engine.history.past.patients import stays_beyond
from engine.history.records import Records, StayRows, WaitRows
from engine.scenario import CareType


def invented_records(care_type: CareType, first_day: date, beds: Array) -> Records:
    """From an empty ward, with these beds by day, and nothing but a full house to wait for."""
    from engine.simulation.given_patients import ADMITTED, send_through  # Loads numba.

    random, first, days = np.random.default_rng(0), day_number(first_day), np.arange(beds.size)
    came = days.repeat(random.poisson(daily_rates(care_type, first + days)))
    ready = came + random.random(came.size)
    stay = stays_beyond(care_type.stay, np.zeros(ready.size), random)
    never = np.full(ready.size, np.inf)
    start, leave, fate = send_through(ready, ready, never, stay, beds, care_type.recovery_while_waiting)
    ready, start, leave = (first + np.floor(times) for times in (ready, start, leave))
    admitted, referred = fate == ADMITTED, random.random(ready.size) < care_type.hospital_share
    window = first, (last := first + beds.size - 1)
    lengths = (np.minimum(leave, last)[admitted] - start[admitted]).clip(0.5)
    return Records(
        care_type.name,
        StayRows("", lengths, leave[admitted] <= last, start[admitted], window, last),
        WaitRows("", ready[referred], start[referred], window),
        np.where(referred, np.cumsum(referred) - 1, NONE)[admitted],
    )
