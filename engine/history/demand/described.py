"""The care type that a calibrated region describes: its providers, its demand, and how sure those are."""

from math import hypot
from typing import TYPE_CHECKING

import numpy as np

from engine.history.demand.conclusions import Conclusions
from engine.history.demand.load import range_of
from engine.scenario import ASSUMED, ENTERED, CareType, Origin
from engine.scenario.providers import Provider, organisation
from engine.scenario.rules import WEEKDAYS

if TYPE_CHECKING:
    from engine.history.demand.replica import Guess


def described(found: Conclusions, start: CareType) -> CareType:
    """`found` has the hospital's own demand as its care type."""
    assert found.region and found.level and found.care_type.evidence
    fit, hospital = found.region.calibration, found.care_type
    guesses, demand, share = fit.guesses, fit.best.demand, fit.best.hospital_share
    recoveries = np.quantile([*(each.demand.recovery for each in guesses), demand.recovery], [0.025, 0.975])
    several = len(fit.best.sites) > 1
    return hospital.changed(
        arrivals_per_day=[float(f"{rate / share:.6g}") for rate in hospital.weekday_arrivals],
        stay=demand.stay.changed(mean_days=float(f"{demand.stay.mean_days:.5g}")),
        hospital_share=round(share, 4),
        recovery_while_waiting=round(demand.recovery, 3),
        handover_days=round(demand.handover, 2),
        patience_days=min(max(round(demand.patience, 1), 0.1), 36_500.0) if fit.unknowns.patience else None,
        admission_days=None,
        providers=_providers(found, start),
        current_beds=None,
        open_share=round(demand.open_share, 2) if several else None,
        open_after_days=round(demand.open_after, 1) if several else None,
        origins=hospital.origins.changed(**_origins(found)),
        ranges=hospital.ranges.changed(
            arrivals=range_of(hypot(found.level.error, found.level.drift)),
            mean_stay=range_of(load_error(guesses)),
            recovery=[round(float(end), 3) for end in recoveries],
        ),
        evidence=found.care_type.evidence.changed(
            waited_days=round(found.records.mean_wait(), 3), from_waits=True
        ),
    )


def load_error(guesses: list["Guess"]) -> float:
    """Of the load on the beds, as a share; without what goes with recovery, which has a range of its own."""
    loads = np.log([each.demand.stay.mean_days / each.hospital_share / each.beds.sum() for each in guesses])
    design = np.column_stack([np.ones(loads.size), [each.demand.recovery for each in guesses]])
    scatter = loads - design @ np.linalg.lstsq(design, loads, rcond=None)[0]
    # Beds that nobody knows leave it open how large the region is, and so what a bed more does.
    return hypot(scatter.std(), np.log([each.beds.sum() for each in guesses]).std() / 2)


def _providers(found: Conclusions, start: CareType) -> list[Provider]:
    """What the user entered about a provider, such as the most that it can staff, stays."""
    assert found.region
    fit = found.region.calibration
    earlier = {organisation(each.name): each for each in start.providers or ()} if start.is_own else {}
    providers = []
    for place, (name, site) in enumerate(zip(found.region.names, fit.best.sites, strict=True)):
        days = [day for day, admits in zip(WEEKDAYS, site.admits_on, strict=True) if admits]
        values = {
            "name": name,
            "beds": int(fit.best.beds[place]),
            "beds_estimated": None if fit.unknowns.beds_known[place] else True,
            "first_choice": round(fit.best.demand.first_choices[place], 4),
            "stay_factor": round(site.stay_factor, 3),
            "turnaround_days": round(site.turnaround, 2) or None,
            "admission_days": days if len(days) < 7 else None,
        }
        own = earlier.get(organisation(name))
        providers.append(own.changed(**values) if own else Provider.of(values))
    return providers


def _origins(found: Conclusions) -> dict[str, Origin | None]:
    assert found.region
    unknowns, stays = found.region.calibration.unknowns, found.region.records.stays
    waits = found.care_type.origins.arrivals_per_day
    of_stays = Origin(kind="file", file=stays.file[-255:]) if stays else ASSUMED

    def unless_told(key: str, origin: Origin) -> Origin:
        return ENTERED if key in unknowns.told else origin

    return {
        "stay": waits,
        "current_beds": ENTERED,
        "handover_days": unless_told("handover_days", waits),
        "patience_days": waits if unknowns.patience else None,
        "admission_days": None,
        "hospital_share": unless_told("hospital_share", of_stays if unknowns.has_stays.any() else ASSUMED),
        "recovery_while_waiting": unless_told("recovery", of_stays if found.healing.from_files else ASSUMED),
    }
