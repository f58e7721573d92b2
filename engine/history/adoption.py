"""From what the files say to the care types of a scenario."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from engine.data.cells.labels import label_key
from engine.distributions import Family
from engine.errors import Refusal
from engine.history.analysis import Findings, StayFindings
from engine.history.demand.conclusions import Conclusions, conclude
from engine.history.demand.overrules import NO_OVERRULES, Overrules
from engine.history.demand.providers import conclude_region, from_waits_alone
from engine.history.demand.regional import NOTHING_GIVEN, Given, part_of_region
from engine.history.estimates.mean_stay import equally_likely_lengths
from engine.history.receivers import likeliest
from engine.history.records import Records
from engine.presets import GRZ, PRESETS
from engine.progress import UNWATCHED, Progress
from engine.scenario import (
    ASSUMED,
    ENTERED,
    EXAMPLE,
    MAX_CV,
    THESIS_CV,
    THESIS_SHIFT,
    CareType,
    Distribution,
    Origin,
    Scenario,
    Stay,
)
from engine.scenario.parts import MAX_NAME_LENGTH

FLOW_FACTS = ("handover_days", "turnaround_days", "admission_days", "patience_days", "season")
_SHARES = ("recovery_while_waiting", "hospital_share")
_FROM_FILES = ("arrivals_per_day", "stay", "current_beds", *_SHARES, *FLOW_FACTS)
# The usual stay is then assumed, and said to be.
_TOO_LITTLE_TO_CALIBRATE = ("providers_need_transfers", "too_few_placed", "region_too_large")


@dataclass(frozen=True)
class Choices:
    """What the user decides about one care type. None takes what the data suggests."""

    distribution: Distribution | None = None
    mean_from: Family | None = None
    arrivals_per_day: float | None = None
    current_beds: int | None = None
    # The files' own κ, not pulled towards the usual one.
    use_recovery: bool = False
    # Recovery in hospital is added to the stay unless `overrules` says no; this wins over that.
    correct_stays: bool = False
    overrules: Overrules = NO_OVERRULES
    # As recorded; for where the files hold no stay.
    stay_days: float | None = None
    region: Given = NOTHING_GIVEN


def starting_point(name: str, scenario: Scenario | None) -> CareType:
    """The care type that supplies whatever the files do not: the user's own if there is one."""
    own = scenario.care_types if scenario else ()
    for known in (*own, *PRESETS.values()):
        if label_key(known.name) == label_key(name):
            return known.changed(name=name)
    other = preset_like(name) or (own[0] if own else GRZ)
    # Another care type's beds say nothing about this one.
    return other.adopting(()).changed(name=name, current_beds=None, chosen_beds=None, evidence=None)


def preset_like(name: str) -> CareType | None:
    return next((preset for key, preset in PRESETS.items() if label_key(name).startswith(key.lower())), None)


def afresh(start: CareType) -> CareType:
    """Without what was worked out before, so that the same input gives the same answer again."""
    usual, origins = preset_like(start.name) or GRZ, start.origins
    stale: dict[str, Origin | None] = {
        key: None for key in FLOW_FACTS if getattr(origins, key) not in (None, ENTERED)
    }
    worked_out = ("file", "assumed") if start.evidence and start.evidence.from_waits else ("file",)
    stale |= {key: ASSUMED for key in _SHARES if getattr(origins, key).kind in worked_out}
    fresh = start.changed(**{key: getattr(usual, key) for key in stale}, origins=origins.changed(**stale))
    if start.evidence:
        fresh = fresh.changed(ranges=fresh.ranges.changed(arrivals=None, mean_stay=None, recovery=None))
    # What was decided for an example was not decided for this ward.
    fresh = fresh if start.is_own else fresh.adopting(()).changed(chosen_beds=None)
    return fresh.changed(evidence=None, unused_figures=None)


def forgetting(care_type: CareType, keys: Iterable[str]) -> CareType:
    """These values go back to what is taken when nothing is known."""
    usual = preset_like(care_type.name) or GRZ
    keys = [key for key in keys if key in _FROM_FILES]
    values = {key: None if key == "current_beds" else getattr(usual, key) for key in keys}
    origins = care_type.origins.changed(**{key: getattr(usual.origins, key) for key in keys})
    return care_type.changed(**values, origins=origins)


def of_another_kind(care_type: CareType, name: str) -> CareType:
    """Under a new name, with that kind's usual values wherever nothing was entered."""
    renamed, usual = care_type.changed(name=name), preset_like(name) or care_type
    origins = {key: getattr(care_type.origins, key) for key in _FROM_FILES}
    keys = [key for key, origin in origins.items() if origin in (ASSUMED, EXAMPLE) and key not in FLOW_FACTS]
    return renamed.changed(**{key: getattr(usual, key) for key in keys})


def files_behind(care_type: CareType) -> set[str]:
    origins = (getattr(care_type.origins, key) for key in _FROM_FILES)
    return {origin.file for origin in origins if origin and origin.file}


def without_file(scenario: Scenario, file: str) -> Scenario:
    """What came from a file leaves with it, and so do the beds chosen on it. What was typed stays."""
    for old in [each for each in scenario.care_types if file in files_behind(each)]:
        keys = [key for key in _FROM_FILES if (origin := getattr(old.origins, key)) and origin.file == file]
        new = forgetting(old, keys).changed(chosen_beds=None, evidence=None)
        new = new.changed(ranges=new.ranges.changed(arrivals=None, mean_stay=None, recovery=None))
        if new.is_example and new.current_beds is None:
            new = new.changed(current_beds=(preset_like(new.name) or GRZ).current_beds)
        scenario = scenario.replacing(old.name, new)
    return scenario


def given_beds(start: CareType, choices: Choices) -> int | None:
    """Today's beds as the user gave them, which no file changes."""
    entered = start.current_beds if start.origins.current_beds == ENTERED else None
    return entered if choices.current_beds is None else choices.current_beds


def given_region(records: Records, start: CareType, choices: Choices) -> Given:
    """With the beds of the scenario's own providers, where the file has those and the user said no other."""
    said = dict(choices.region.beds)
    if not start.providers or start.origins.current_beds != ENTERED:
        return choices.region
    own = [(each.name, each.beds) for each in start.providers if not each.beds_estimated]
    beds = (*choices.region.beds, *(each for each in own if not likeliest(each[0], said)))
    return replace(choices.region, beds=beds).within(records)


def concluded(
    found: Findings, start: CareType, choices: Choices, progress: Progress = UNWATCHED
) -> Conclusions:
    """The conclusions from the files, with the user's choices in their care type."""
    start, told, records = afresh(start), choices.overrules, found.records or Records(found.name, None, None)
    if not told.receiver and (region := given_region(records, start, choices)).has_beds:
        return conclude_region(records, start, told, region, progress)
    conclusions = _one_ward(found, records, without_providers(start), choices, progress)
    own, named = conclusions.care_type, conclusions.sources.receivers
    if named and own.evidence and (only_of := part_of_region(records, choices.region, named)):
        own = own.changed(evidence=own.evidence.changed(only_of=only_of[:MAX_NAME_LENGTH]))
    return replace(conclusions, care_type=own)


def without_providers(start: CareType) -> CareType:
    """A region's beds say nothing about one ward in it."""
    if not start.providers:
        return start
    regional = ("providers", "open_share", "open_after_days", "current_beds", "chosen_beds")
    return start.adopting(()).changed(**dict.fromkeys(regional))


def _one_ward(
    found: Findings, records: Records, start: CareType, choices: Choices, progress: Progress
) -> Conclusions:
    told = choices.overrules
    own_recovery = found.recovery.estimate if found.recovery and choices.use_recovery else None
    if own_recovery is not None and told.recovery is None:
        told = told.changed(recovery=own_recovery)
    if choices.correct_stays:
        told = told.changed(full_stay=None)
    fits = found.stays.fits if found.stays else {}
    recorded = fits[choices.mean_from].curve.mean if choices.mean_from in fits else None
    recorded = recorded if fits else choices.stay_days
    conclusions = conclude(records, start, told, recorded)
    if (beds := given_beds(start, choices)) and not (records.stays or recorded):
        try:
            return from_waits_alone(conclusions, start, beds, progress)
        except Refusal as refusal:
            if refusal.code not in _TOO_LITTLE_TO_CALIBRATE:
                raise
    care_type = conclusions.care_type
    if found.stays and conclusions.recorded:
        care_type = care_type.changed(stay=_shaped(conclusions, found.stays, choices.distribution))
        of_stays = care_type.origins.stay
        if told.recovery != choices.overrules.recovery:
            care_type = care_type.set_from(of_stays, recovery_while_waiting=own_recovery)
        if found.stays.peak and not (conclusions.ward and conclusions.ward.beds is not None):
            care_type = care_type.set_from(of_stays, current_beds=told.beds_run or found.stays.peak)
    if not conclusions.level and choices.arrivals_per_day is not None:
        care_type = care_type.set_from(ENTERED, arrivals_per_day=choices.arrivals_per_day)
    if start.origins.arrivals_per_day not in (care_type.origins.arrivals_per_day, ENTERED):
        # Those were chosen on other files.
        care_type = care_type.changed(chosen_beds=None)
    if beds is not None or care_type.origins.current_beds.kind == "example":
        care_type = care_type.set_from(ENTERED, current_beds=beds)
    return replace(conclusions, care_type=care_type)


def adopt(found: Findings, start: CareType, choices: Choices) -> CareType:
    return concluded(found, start, choices).care_type


def with_care_types(scenario: Scenario | None, adopted: list[CareType]) -> Scenario:
    """The adopted care types first. Those that the user made and the files do not mention are kept."""
    if scenario is None:
        return Scenario.of({"care_types": adopted})
    names = {label_key(care_type.name): care_type.name for care_type in adopted}
    rules, terms, kept = scenario.rules, scenario.terms, []
    for old in scenario.care_types:
        if label_key(old.name) in names or old.is_example:
            new = names.get(label_key(old.name))
            rules, terms = rules.renamed(old.name, new), terms.renamed(old.name, new)
        else:
            kept.append(old)
    return scenario.changed(care_types=[*adopted, *kept], rules=rules, terms=terms)


def from_other_files(scenario: Scenario, names: Iterable[str]) -> list[str]:
    """The care types that earlier files gave, and that are not among these."""
    keys = set(map(label_key, names))
    return [
        each.name for each in scenario.care_types if files_behind(each) and label_key(each.name) not in keys
    ]


def _shaped(conclusions: Conclusions, found: StayFindings, distribution: Distribution | None) -> Stay:
    stay, period = conclusions.care_type.stay, conclusions.period
    shape = distribution or next(iter(found.fits))
    values = {"distribution": shape, "mean_days": stay.mean_days}
    if shape == "empirical":
        lengths = equally_likely_lengths(period.survival if period else found.survival)
        return Stay.of({**values, "lengths": lengths})
    if shape == "shifted-lognormal":
        return Stay.of({**values, "cv": THESIS_CV, "shift": THESIS_SHIFT})
    # A fit to the rows as they stand has the wrong spread where the export favours long or short stays.
    is_fair = period is None or period.kind in ("started", "ended")
    cv = found.fits[shape].curve.cv if shape in found.fits and is_fair else stay.cv
    return Stay.of({**values, "cv": 1.0 if shape == "exponential" else min(max(round(cv, 4), 0.01), MAX_CV)})
