"""What it would be worth to ask one more provider for its stays."""

from typing import NamedTuple

import numpy as np

from engine.history.demand.conclusions import Conclusions
from engine.history.demand.described import load_error
from engine.history.demand.load import range_of
from engine.planning.beds.choosing import best_beds
from engine.planning.case import Case
from engine.planning.ranges.draws import LIKELY
from engine.planning.ranges.promise import Promise, promise
from engine.scenario import Method


class OneMoreFile(NamedTuple):
    """Each pair has the figure now, and as it would be if that file showed what is expected."""

    provider: str
    # How far the stay probably lies from its estimate.
    stay_days: tuple[float, float]
    savings: tuple[Promise, Promise]

    @property
    def narrows_by(self) -> float:
        now, then = (each.high - each.low for each in self.savings)
        return max(1 - then / now, 0) if now > 0 else 0


def one_more_file(found: Conclusions, method: Method) -> OneMoreFile | None:
    """For the provider whose file would tell most. None where every provider's is there."""
    if not found.region or found.region.calibration.unknowns.has_stays.all():
        return None
    fit, own = found.region.calibration, found.care_type
    missing = np.flatnonzero(~fit.unknowns.has_stays).tolist()
    with_file = {place: fit.guesses_by(fit.with_stays_of(place)) for place in missing}
    place = min(missing, key=lambda each: load_error(with_file[each]))
    now, then = (
        float(np.ptp(np.quantile([each.demand.stay.mean_days for each in guesses], LIKELY))) / 2
        for guesses in (fit.guesses, with_file[place])
    )
    error = min(load_error(with_file[place]), load_error(fit.guesses))
    case = Case.of(own, method)
    surer = Case.of(own.changed(ranges=own.ranges.changed(mean_stay=range_of(error))), method)
    move = own.current_beds or 0, best_beds(case)
    savings = promise(case, *move), promise(surer, *move)
    return OneMoreFile(found.region.names[place], (now, min(then, now)), savings)
