"""The steps for a region, or for one provider of which only the hospital's file is there."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.history.demand import regional
from engine.history.demand.conclusions import Conclusions, conclude, healing_of, stay_like
from engine.history.demand.described import described
from engine.history.demand.overrules import Overrules
from engine.history.demand.regional import Given, Whose
from engine.history.receivers import ELSEWHERE, UNNAMED, Receivers
from engine.history.records import Records, StayRows
from engine.progress import UNWATCHED, Progress
from engine.scenario import ENTERED, CareType, Stay
from engine.scenario.providers import MAX_PROVIDERS
from engine.survival import Survival
from engine.time_limit import off_the_clock

if TYPE_CHECKING:
    from engine.history.demand.calibration import Calibration

FEWEST_PATIENTS, _FEWEST_DAYS = 40, 90
# After a provider has opened or closed, the queue takes about this long to settle.
_SETTLING_DAYS = 60
_TOO_EARLY = UNNAMED - 1
_TOLD = ("hospital_share", "recovery", "handover_days", "open_share", "open_after_days")


@dataclass(frozen=True, eq=False)
class RegionFound:
    """`open_now` has the places among the receivers' providers of those that are calibrated."""

    given: Given
    told: Overrules
    # As the files have them. Those of the conclusions are the region's own patients.
    records: Records
    receivers: Receivers
    open_now: list[int]
    changes: dict[int, tuple[bool, int]]
    whose: Whose
    stays_of: dict[str, tuple[int | None, str]]
    calibration: "Calibration"

    @property
    def names(self) -> list[str]:
        return [self.receivers.providers[place] for place in self.open_now]


def conclude_region(
    records: Records, start: CareType, told: Overrules, given: Given, progress: Progress = UNWATCHED
) -> Conclusions:
    """Reports progress only if it has to calibrate."""
    receivers = regional.receivers_of(records, given)
    if not (receivers and records.waits):
        raise Refusal("providers_need_transfers", care_type=records.name)
    if len(receivers.providers) > MAX_PROVIDERS:
        raise Refusal("too_many_providers", count=len(receivers.providers), limit=MAX_PROVIDERS)
    changes, said = regional.changes_of_provider(records, receivers), dict(given.beds)
    # The user's word on its beds today wins over a silence in the file.
    open_now = [
        at
        for at, name in enumerate(receivers.providers)
        if said.get(name) or (said.get(name) is None and changes.get(at, (True,))[0])
    ]
    beds = np.array([said.get(receivers.providers[at]) or 0 for at in open_now])
    (begin, last), healing = records.waits.window, healing_of(records, start, told)
    first = max([begin, *(min(day + _SETTLING_DAYS, last - _FEWEST_DAYS) for _, day in changes.values())])
    places = [open_now.index(at) if at in open_now else ELSEWHERE for at in range(len(receivers.providers))]
    went = np.array([*places, UNNAMED, ELSEWHERE])[receivers.of_row]
    went[records.waits.ready < first] = _TOO_EARLY
    if (placed := int(((went >= 0) & np.isfinite(records.left)).sum())) < FEWEST_PATIENTS:
        raise Refusal("too_few_placed", care_type=records.name, count=placed, least=FEWEST_PATIENTS)
    rough_stay = beds.sum() * (last - first + 1) / max(np.isin(went, np.flatnonzero(beds)).sum(), 1)
    whose = regional.whose(records, went, 0.85 * rough_stay, healing.value, told.unmatched)
    rows = np.flatnonzero(whose.ours & (went != _TOO_EARLY))
    rows = rows[np.argsort(records.waits.ready[rows], kind="stable")]
    found = replace(_hospital_alone(records, rows, first, start, told), told=told, healing=healing)

    stays_of = regional.stays_by_provider(records, receivers, given)
    sources = tuple(tuple(name for name, (own, _) in stays_of.items() if own == at) for at in open_now)
    shape, entered = _shape(records.stays, start), _entered(start, told)
    key = went.tobytes(), beds.tobytes(), sources, told, healing, shape, tuple(entered.items())
    if key not in records.calibrations:
        progress.report(0)
        stays = [records.stays and regional.own_stays(records.stays, each) for each in sources]
        with off_the_clock():
            from engine.history.demand.calibration import calibrate  # Loads numba.

            made = calibrate(found, went[rows], beds, whose, stays, shape, entered, progress)
        records.calibrations[key] = made
    region = RegionFound(
        given, told, records, receivers, open_now, changes, whose, stays_of, records.calibrations[key]
    )
    found = replace(found, region=region)
    care_type = described(found, start)
    return replace(
        found, care_type=care_type, sources=replace(found.sources, hospital_share=care_type.hospital_share)
    )


def from_waits_alone(found: Conclusions, start: CareType, beds: int, progress: Progress) -> Conclusions:
    """One ward, of which today's beds and the hospital's file are there. `found` knows its name in that."""
    records, names, told = found.records, found.sources.receivers, found.told
    if names and records.waits and (labels := records.waits.receivers):
        merges = tuple((name, names[0] if name in names else "") for name in labels.names if name)
        given, told = Given(((names[0], beds),), merges), told.changed(unmatched=told.unmatched or "others")
    else:
        given, records = Given(((records.name, beds),)), records.without_receivers
    region = as_one_ward(conclude_region(records, start, told, given, progress))
    return replace(region, told=found.told, sources=replace(region.sources, receivers=names))


def as_one_ward(found: Conclusions) -> Conclusions:
    own, (ward,) = found.care_type.changed(providers=None), found.care_type.wards
    own = own.set_from(own.origins.stay, admission_days=ward.admission_days) if ward.admission_days else own
    return replace(found, care_type=own)


def _hospital_alone(
    records: Records, rows: Array, first: int, start: CareType, told: Overrules
) -> Conclusions:
    """The demand in these transfers, its seasons and its gaps, read as for a ward."""
    assert records.waits
    window = first, records.waits.window[1]
    waits = replace(records.waits, left=records.left, window=window, receivers=None).only(rows)
    plain = start.changed(providers=None, open_share=None, open_after_days=None, hospital_share=1.0)
    about_demand = Overrules(gaps=told.gaps, season=told.season, trend=told.trend)
    return conclude(Records(records.name, None, waits), plain, about_demand)


def _shape(stays: StayRows | None, start: CareType) -> Stay:
    if stays and stays.finished.sum() >= FEWEST_PATIENTS:
        return stay_like(1.0, Survival.of(stays.days, stays.finished))
    return start.stay.changed(mean_days=1.0)


def _entered(start: CareType, told: Overrules) -> dict[str, float]:
    """What need not be calibrated, as the user has said it."""
    fields = {"hospital_share": "", "recovery": "recovery_while_waiting", "handover_days": ""}
    said = {
        key: getattr(start, field or key)
        for key, field in fields.items()
        if getattr(start.origins, field or key) == ENTERED
    }
    said |= {key: value for key in _TOLD if (value := getattr(told, key)) is not None}
    return {key: max(said[key], 0.01 * (key == "hospital_share")) for key in _TOLD if key in said}
