"""Organisations with the same care type share one queue, and divide the gain by Shapley value."""

from dataclasses import dataclass, replace
from math import comb

import numpy as np

from engine.arrays import Array
from engine.planning.beds.advice import Outcome, outcome
from engine.planning.beds.room import lowest_point
from engine.planning.beds.search import cheapest
from engine.planning.case import Case
from engine.scenario import CareType
from engine.scenario.providers import Provider, first_choices


@dataclass(frozen=True)
class Pool:
    """Each member first runs its own best number of beds. Euros a day."""

    arrivals: tuple[float, ...]
    apart: tuple[Outcome, ...]
    together: Outcome
    shares: Array

    @property
    def gain_per_day(self) -> float:
        return sum(each.cost_per_day for each in self.apart) - self.together.cost_per_day


def pool(case: Case, arrivals: tuple[float, ...]) -> Pool:
    """`arrivals` has a rate for each member; all else is as in `case`."""
    case, count = case.unbound, len(arrivals)
    groups = np.arange(2**count)
    members = groups[:, None] >> np.arange(count) & 1
    cost = np.concatenate([[0], cheapest(replace(case, arrivals=(members[1:] @ arrivals)[:, None])).cost])
    gain = members @ cost[2 ** np.arange(count)] - cost
    shares = np.zeros(count)
    for member in range(count):
        others = groups[members[:, member] == 0]
        weights = [1 / count / comb(count - 1, size) for size in members[others].sum(axis=1)]
        shares[member] = (gain[others + 2**member] - gain[others]) @ weights
    cases = (replace(case, arrivals=rate) for rate in (*arrivals, sum(arrivals)))
    *apart, together = (outcome(each, lowest_point(each)) for each in cases)
    return Pool(arrivals, tuple(apart), together, shares)


def as_one_region(care_type: CareType, own_name: str) -> CareType:
    """Its partners as providers, with the beds that suit each alone. From a ward, each keeps its list."""
    case = replace(Case.of(care_type).as_today.unbound, region=None)
    partners = care_type.levers.partners or ()
    beds = lowest_point(case) if care_type.current_beds is None else care_type.current_beds
    own = care_type.providers or (Provider(name=own_name, beds=beds, first_choice=1),)
    total = care_type.mean_arrivals + sum(each.arrivals_per_day for each in partners)
    providers = [
        each.changed(first_choice=share * care_type.mean_arrivals / total)
        for each, share in zip(own, first_choices(own), strict=True)
    ]
    for partner in partners:
        beds = lowest_point(replace(case, arrivals=partner.arrivals_per_day))
        share = partner.arrivals_per_day / total
        providers.append(Provider(name=partner.name, beds=beds, first_choice=share, beds_estimated=True))
    # What was known about today was about fewer patients.
    region = care_type.with_mean_arrivals(total).changed(
        levers=care_type.levers.changed(partners=None),
        open_share=care_type.open_share if care_type.providers else 0,
        **dict.fromkeys(("chosen_beds", "evidence", "unused_figures")),
    )
    return region.with_providers(providers)
