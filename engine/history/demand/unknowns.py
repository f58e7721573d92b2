"""What a hospital's file does not say about its region, and what is believed of that beforehand."""

from dataclasses import dataclass
from functools import cached_property
from math import exp, inf, log

import numpy as np
from scipy.special import expit, logit

from engine.arrays import Array
from engine.history.demand.replica import Guess
from engine.planning.ranges.draws import LEAST_RECOVERY
from engine.scenario import MAX_STAY_DAYS, Stay
from engine.simulation.placement.patients import Population
from engine.simulation.placement.runs import Site

# The middle and the spread of each, on the scale that `guess` undoes.
_SHARED = {
    "load": (log(0.95), 0.15),
    "hospital_share": (logit(0.9), 1.0),
    "open_share": (0.55, 0.4),
    "open_after_days": (0.5, 3.0),
    "handover_days": (log(1.5), 1.0),
    "recovery": (0.0, 1.0),
    "patience_days": (0.0, 0.5),
}
_OF_EACH = {"first_choice": 0.25, "stay_factor": 0.05, "turnaround_days": 1.2, "beds": 0.2}


@dataclass(frozen=True, eq=False)
class Unknowns:
    """Arrays are by provider. `beds` has a first estimate where `beds_known` is false."""

    per_day: float
    stay: Stay
    recovery: tuple[float, float]
    # A first estimate; None if nobody is seen to give up.
    patience: float | None
    shares: Array
    beds: Array
    beds_known: Array
    has_stays: Array
    admits_on: list[tuple[bool, ...]]
    # What the user has said, by the keys above.
    told: dict[str, float]

    @cached_property
    def keys(self) -> list[tuple[str, int | None]]:
        several, each = self.beds.size > 1, np.arange(self.beds.size)
        unused = {
            *self.told,
            *["open_share", "open_after_days"] * (not several),
            *["patience_days"] * (not self.patience),
        }
        by_provider = {
            "first_choice": each[: each.size * several],
            "stay_factor": each[: each.size * several],
            "turnaround_days": each[self.has_stays],
            "beds": each[~self.beds_known],
        }
        shared: list[tuple[str, int | None]] = [(key, None) for key in _SHARED if key not in unused]
        return shared + [(key, place) for key, places in by_provider.items() for place in places.tolist()]

    def places(self, key: str) -> Array:
        return np.array([at for at, (own, _) in enumerate(self.keys) if own == key], dtype=int)

    def guess(self, inputs: Array) -> Guess:
        shared = {key: middle for key, (middle, _) in _SHARED.items()}
        each = {key: np.zeros(self.beds.size) for key in _OF_EACH}
        for (key, place), value in zip(self.keys, inputs.clip(-6, 6).tolist(), strict=True):
            if place is None:
                shared[key] += _SHARED[key][1] * value
            else:
                each[key][place] = _OF_EACH[key] * value
        recovery = self.recovery[0] + self.recovery[1] * shared["recovery"]
        # The shares in whole percents, as the papers print them and no file tells them more closely.
        value_of = {
            "hospital_share": round(max(float(expit(shared["hospital_share"])), 0.1), 2),
            "open_share": min(max(shared["open_share"], 0), 1),
            "open_after_days": max(shared["open_after_days"], 0),
            "handover_days": min(exp(shared["handover_days"]), 60),
            "recovery": round(min(max(recovery, LEAST_RECOVERY), 1), 2),
        } | self.told
        beds = (self.beds * np.exp(each["beds"])).round().astype(int).clip(1)
        asked = self.shares * np.exp(each["first_choice"])
        # Most providers are much alike, and a few far off, such as one that serves another hospital too.
        factors = np.exp(
            _OF_EACH["stay_factor"] * np.sinh(each["stay_factor"].clip(-0.2, 0.2) / _OF_EACH["stay_factor"])
        )
        factors /= beds.sum() / (beds / factors).sum()
        days = exp(shared["load"]) * beds.sum() * value_of["hospital_share"] / self.per_day
        demand = Population(
            (0.0,) * 7,
            None,
            self.stay.model_copy(update={"mean_days": min(days, MAX_STAY_DAYS)}),
            value_of["recovery"],
            value_of["handover_days"],
            self.patience * exp(shared["patience_days"]) if self.patience else inf,
            value_of["open_share"],
            value_of["open_after_days"],
            tuple((asked / asked.sum()).tolist()),
        )
        sites = tuple(
            Site(
                str(place), float(factors[place]), max(float(each["turnaround_days"][place]), 0), admits_on, 0
            )
            for place, admits_on in enumerate(self.admits_on)
        )
        return Guess(demand, sites, beds, value_of["hospital_share"])
