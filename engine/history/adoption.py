"""From what the files say to the care types of a scenario."""

from dataclasses import dataclass

from engine.data.cells.labels import label_key
from engine.distributions import Family
from engine.errors import Refusal
from engine.history.analysis import Findings, StayFindings
from engine.history.estimates.mean_stay import equally_likely_lengths
from engine.presets import GRZ, PRESETS
from engine.scenario import (
    ENTERED,
    MAX_CV,
    MAX_STAY_DAYS,
    THESIS_CV,
    THESIS_SHIFT,
    CareType,
    Distribution,
    Origin,
    Scenario,
    Stay,
)


@dataclass(frozen=True)
class Choices:
    """What the user decides about one care type. None takes what the data suggests."""

    distribution: Distribution | None = None
    mean_from: Family | None = None
    arrivals_per_day: float | None = None
    current_beds: int | None = None
    use_recovery: bool = False
    correct_stays: bool = False


def starting_point(name: str, scenario: Scenario | None) -> CareType:
    """The care type that supplies whatever the files do not: the user's own if there is one."""
    own = scenario.care_types if scenario else ()
    for known in (*own, *PRESETS.values()):
        if label_key(known.name) == label_key(name):
            return known.changed(name=name)
    like = next((preset for key, preset in PRESETS.items() if label_key(name).startswith(key.lower())), None)
    other = like or (own[0] if own else GRZ)
    # Another care type's beds say nothing about this one.
    return other.changed(name=name, current_beds=None)


def adopt(found: Findings, start: CareType, choices: Choices) -> CareType:
    changes: dict[str, tuple[object, Origin]] = {}
    recovery, mean_stay = start.recovery_while_waiting, start.stay.mean_days
    if found.stays and found.stays.mean:
        origin = Origin(kind="file", file=found.stays.file[-255:])
        if choices.use_recovery and found.recovery and found.recovery.estimate is not None:
            recovery = found.recovery.estimate
            changes["recovery_while_waiting"] = recovery, origin
        fits = found.stays.fits
        mean = fits[choices.mean_from].curve.mean if choices.mean_from in fits else found.stays.mean.days
        mean_stay = mean
        if choices.correct_stays and found.blocked:
            mean += recovery * found.blocked.mean_days
        changes["stay"] = _stay(found.stays, choices.distribution, mean), origin
        if found.stays.peak:
            changes["current_beds"] = found.stays.peak, origin
    if found.arrivals and found.arrivals_file:
        if found.hospital_only and start.hospital_share == 0:
            raise Refusal("transfers_without_hospital", care_type=found.name)
        share = start.hospital_share if found.hospital_only else 1
        rates = tuple(float(f"{rate / share:.7g}") for rate in found.arrivals.per_weekday)
        changes["arrivals_per_day"] = rates, Origin(kind="file", file=found.arrivals_file[-255:])
    elif choices.arrivals_per_day is not None:
        changes["arrivals_per_day"] = choices.arrivals_per_day, ENTERED
    if choices.current_beds is not None:
        changes["current_beds"] = choices.current_beds, ENTERED
    elif "current_beds" not in changes and start.origins.current_beds.kind == "example":
        changes["current_beds"] = None, ENTERED
    return start.changed(
        ranges=start.ranges.changed(**_ranges(found, mean_stay)),
        **{key: value for key, (value, _) in changes.items()},
        origins=start.origins.changed(**{key: origin for key, (_, origin) in changes.items()}),
    )


def _ranges(found: Findings, mean_stay: float) -> dict[str, tuple[float, float]]:
    def factors(interval: tuple[float, float], value: float) -> tuple[float, float]:
        low, high = (round(end / value, 3) for end in interval)
        return min(max(low, 0.001), 1), min(max(high, 1), 1000)

    ranges = {}
    if found.stays and found.stays.mean:
        ranges["mean_stay"] = factors(found.stays.mean.interval, mean_stay)
    if found.arrivals and found.arrivals.per_day:
        ranges["arrivals"] = factors(found.arrivals.interval, found.arrivals.per_day)
    if found.recovery and found.recovery.estimate is not None:
        ranges["recovery"] = found.recovery.interval
    return ranges


def with_care_types(scenario: Scenario | None, adopted: list[CareType]) -> Scenario:
    """The adopted care types first. Those that the user made and the files do not mention are kept."""
    if scenario is None:
        return Scenario.of({"care_types": adopted})
    names = {label_key(care_type.name): care_type.name for care_type in adopted}
    rules, kept = scenario.rules, []
    for old in scenario.care_types:
        is_example = old.origins.arrivals_per_day.kind == old.origins.stay.kind == "example"
        if label_key(old.name) in names or is_example:
            rules = rules.renamed(old.name, names.get(label_key(old.name)))
        else:
            kept.append(old)
    return scenario.changed(care_types=[*adopted, *kept], rules=rules)


def _stay(found: StayFindings, distribution: Distribution | None, mean: float) -> Stay:
    values = {"distribution": distribution or next(iter(found.fits)), "mean_days": float(f"{mean:.6g}")}
    if mean > MAX_STAY_DAYS:
        raise Refusal("mean_stay_unknown", file=found.file)
    if distribution == "empirical":
        return Stay.of({**values, "lengths": equally_likely_lengths(found.survival)})
    if distribution == "shifted-lognormal":
        return Stay.of({**values, "cv": THESIS_CV, "shift": THESIS_SHIFT})
    fit = next((fit for family, fit in found.fits.items() if family == values["distribution"]), None)
    cv = fit.curve.cv if fit else 1.0
    return Stay.of({**values, "cv": min(max(round(cv, 4), 0.01), MAX_CV)})
