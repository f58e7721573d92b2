"""A care type from the few figures that a manager knows by heart, such that today comes out as they said."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from math import atan, exp, hypot, inf, log

from scipy.optimize import brentq

from engine.errors import Refusal
from engine.history.adoption import afresh
from engine.history.calibration import FULLEST, demand_for
from engine.history.demand.load import range_of
from engine.planning.beds.swing import today_in
from engine.planning.case import Case
from engine.planning.providers import Region
from engine.scenario import ASSUMED, ENTERED, MAX_STAY_DAYS, CareType, Scenario
from engine.scenario.evidence import Evidence
from engine.scenario.evidence import Figures as Figures
from engine.scenario.flow import MAX_DELAY_DAYS
from engine.year import DAYS_PER_YEAR

# How far the occupancy may lie from what admissions and stay give, before the three cannot all be true.
_AGREES = 0.05
# Figures known by heart are rounded: by this share of the beds, and by this many who wait.
_ROUNDED_OCCUPANCY, _ROUNDED_WAITING = 0.01, 0.3
# They are taken to rest on this many years, and to be off by this much on top of chance.
_YEARS_BEHIND, _ROUNDED_FIGURE = 2, 0.02
# From the mean of those years to that of the coming one, real demand wanders by about this much.
_WANDERS = 0.05
_LEAST_PATIENCE_DAYS, _MOST_PATIENCE_DAYS = 1.5, 36_500.0
# Each try places a region's patients, so it ends within so many who wait of what was typed.
_NEAR_ENOUGH = 0.02


def from_figures(figures: Figures, start: CareType, tied: Sequence[CareType] = ()) -> CareType:
    """`start` supplies the rest: recovery, the hospital's share, costs, providers, and entered facts.

    `tied` are the care types with which a region may share swing beds.
    """
    figures = _with_providers_beds(figures, start)
    beds, admitted, in_bed = _agreed(figures)
    if figures.changed(blocked=None) != figures_of(start.changed(unused_figures=None)).changed(blocked=None):
        # Those were chosen for another ward.
        start = start.changed(chosen_beds=None)
    start = afresh(start)
    recovery, share = start.recovery_while_waiting, start.hospital_share
    if figures.blocked and not share:
        raise Refusal("transfers_without_hospital", care_type=start.name)
    leave_rate = 1 / start.patience_days if start.patience_days else 0.0
    near, factor = _NEAR_ENOUGH * bool(start.providers), _stay_factor(start)

    def ward(in_use: float, waiting: float, leaving: float = leave_rate, **facts: float) -> CareType:
        # Whoever waits recovers a little, so the full stay is longer than the recorded one.
        stay = start.stay.changed(mean_days=float(f"{(in_use / factor + recovery * waiting) / admitted:.6g}"))
        patience = float(f"{1 / leaving:.4g}") if leaving else None
        # The load is checked at every change, and the new demand may be far too high for the old stay.
        typed = start.changed(stay=stay) if stay.mean_days < start.stay.mean_days else start
        typed = typed.with_mean_arrivals(float(f"{admitted + leaving * waiting:.7g}"))
        typed = typed if start.providers else typed.set_from(ENTERED, current_beds=beds)
        return typed.set_from(ENTERED, stay=stay).changed(patience_days=patience, **facts)

    def today(care_type: CareType) -> Case:
        return today_in(Scenario(care_types=(care_type, *tied)), care_type.name)

    def queue(care_type: CareType) -> float:
        return float(today(care_type).queue(beds).waiting)

    if len({each.stay_factor for each in start.wards}) > 1:
        factor = _stay_factor_as_placed(today(ward(in_bed, (figures.blocked or 0) / (share or 1))), beds)
    if figures.blocked is None or not share:
        waiting = demand_for(today(ward(in_bed, 0)), beds, in_bed)[1]
        if start.providers:
            # Its patients were placed for the demand without any waiting, which is too low.
            waiting = demand_for(today(ward(in_bed, waiting)), beds, in_bed)[1]
        found = ward(in_bed, waiting)
    else:
        waiting, slack = figures.blocked / share, _ROUNDED_OCCUPANCY * beds
        least, most = max(in_bed - slack, in_bed / 2), min(in_bed + slack, beds)
        if queue(ward(most, waiting)) < waiting - _ROUNDED_WAITING / 3:

            def with_handover(days: float) -> float:
                return queue(ward(in_bed, waiting, handover_days=round(days, 2) if near else days))

            days = _solve(with_handover, waiting, 0.01, MAX_DELAY_DAYS, near)
            if days > 0.99 * MAX_DELAY_DAYS or days > 0.9 * in_bed / admitted / max(recovery, 0.01):
                raise Refusal("figures_too_many_wait", **_facts(figures, admitted), days=waiting / admitted)
            found = ward(in_bed, waiting).set_from(ASSUMED, handover_days=round(days, 2))
        elif queue(ward(least, waiting)) > waiting + _ROUNDED_WAITING:
            ends = 1 / _MOST_PATIENCE_DAYS, 1 / _LEAST_PATIENCE_DAYS
            rate = _solve(lambda rate: -queue(ward(in_bed, waiting, rate)), -waiting, *ends, near)
            if rate > 0.99 / _LEAST_PATIENCE_DAYS:
                expected = share * demand_for(today(ward(in_bed, 0)), beds, in_bed)[1]
                facts = _facts(figures, admitted) | {"occupancy": in_bed / beds}
                raise Refusal("figures_too_few_wait", **facts, expected=expected)
            leaving = ward(in_bed, waiting, rate)
            found = leaving.set_from(ASSUMED, patience_days=leaving.patience_days)
        else:
            in_use, exact = in_bed, abs(queue(ward(in_bed, waiting)) - waiting) < 0.04 / share
            if not exact:
                in_use = _solve(lambda each: queue(ward(each, waiting)), waiting, least, most, near)
            found = ward(in_use, waiting)
    evidence = Evidence(
        estimated=False,
        in_bed=round(in_bed, 3),
        blocked=figures.blocked,
        figures=figures,
        waited_days=round(min(waiting / admitted, 36_500), 3),
    )
    by_chance = (_YEARS_BEHIND * admitted * DAYS_PER_YEAR) ** -0.5
    ranges = found.ranges.changed(
        arrivals=range_of(hypot(by_chance, _ROUNDED_FIGURE, _WANDERS)),
        mean_stay=range_of(hypot(by_chance * found.stay.spread, _ROUNDED_FIGURE)),
    )
    return found.changed(evidence=evidence, ranges=ranges)


def _with_providers_beds(figures: Figures, care_type: CareType) -> Figures:
    return figures.changed(beds=care_type.current_beds or None) if care_type.providers else figures


def _stay_factor(care_type: CareType) -> float:
    """The recorded stay over the care type's own, if everyone gets their first choice."""
    return Region.of(care_type).stay_factor if care_type.providers else 1.0


def _stay_factor_as_placed(today: Case, beds: int) -> float:
    assert today.region
    region = today.region
    admitted = region.placed(region.beds_at(beds)).flows.sum(axis=0)[: len(region.providers)] + 1e-9
    return float(admitted @ [each.stay_factor for each in region.providers] / admitted.sum())


def figures_of(care_type: CareType) -> Figures:
    """What was typed to make this care type; nothing if it was made in another way."""
    seen = care_type.evidence
    if typed := care_type.unused_figures or (seen and seen.figures):
        return _with_providers_beds(typed, care_type)
    # Older scenarios kept only what followed from the figures.
    if seen is None or seen.estimated or not (seen.in_bed and care_type.current_beds):
        return Figures()
    admitted = care_type.mean_arrivals / (1 + seen.waited_days / (care_type.patience_days or inf))
    return Figures(
        beds=care_type.current_beds,
        admissions_per_year=min(max(round(admitted * DAYS_PER_YEAR), 1), 10_000_000),
        stay_days=min(max(round(seen.in_bed / admitted, 1), 0.1), MAX_STAY_DAYS),
        blocked=seen.blocked,
    )


def with_figures(figures: Figures, start: CareType, tied: Sequence[CareType] = ()) -> CareType:
    """Figures that make no care type yet are kept beside the earlier values."""
    with suppress(Refusal):
        return from_figures(figures, start, tied)
    is_empty = figures == Figures() or (start.providers and figures.changed(beds=None) == Figures())
    return start.changed(unused_figures=None if is_empty else _with_providers_beds(figures, start))


def following_edit(old: CareType, new: CareType, tied: Sequence[CareType] = ()) -> CareType:
    """A change to the beds, the demand or the stay is a change to the figure that was typed for it.

    With other providers, or patients who choose otherwise, the same figures are worked back anew.
    """
    is_typed = new.unused_figures or (new.evidence and new.evidence.figures)
    if is_typed and _placing(old) != _placing(new):
        return with_figures(figures_of(new).changed(beds=new.current_beds or None), new, tied)
    if not (old.evidence and (typed := old.evidence.figures) and new.evidence == old.evidence):
        return new
    waited, changes = old.evidence.waited_days, dict[str, float | None]()
    before, after = (each.stay.mean_days - each.recovery_while_waiting * waited for each in (old, new))
    if new.current_beds != old.current_beds:
        changes["beds"] = new.current_beds or None
    if new.mean_arrivals != old.mean_arrivals:
        per_year = new.mean_arrivals * DAYS_PER_YEAR / (1 + waited / (new.patience_days or inf))
        changes["admissions_per_year"] = min(max(round(per_year), 1), 10_000_000)
    if abs(after - before) > 1e-6:
        changes["stay_days"] = min(max(round(after * _stay_factor(new), 1), 0.1), MAX_STAY_DAYS)
    edited = typed.changed(**changes)
    if changes and edited.changed(occupancy=None).suffice:
        edited = edited.changed(occupancy=None)
    unused = new.unused_figures and new.unused_figures.changed(**changes)
    return new.changed(evidence=old.evidence.changed(figures=edited), unused_figures=unused)


def _placing(care_type: CareType) -> object:
    """All that says who gets which bed today."""
    unrelated = {"name", "costs", "unit_beds", "most_beds", "chosen_beds", "beds_estimated"}
    providers = [each.model_dump(exclude=unrelated) for each in care_type.providers or ()]
    return providers, care_type.share_open, care_type.open_after_days or 0


def _agreed(figures: Figures) -> tuple[int, float, float]:
    """The beds, the admissions a day and the beds in use."""
    beds, days, occupancy = figures.beds, figures.stay_days, figures.occupancy
    if beds is None or not figures.suffice:
        raise Refusal("figures_missing")
    admitted = figures.admissions_per_year and figures.admissions_per_year / DAYS_PER_YEAR
    if admitted and days:
        needed = admitted * days
        facts = _facts(figures, admitted) | {"needed": needed, "implied": needed / beds}
        if occupancy is None and needed > beds:
            raise Refusal("figures_overfull", **facts)
        if occupancy is not None and abs(needed / beds - occupancy) > _AGREES:
            raise Refusal("figures_overfull" if needed > beds else "figures_disagree", **facts)
        occupancy = occupancy or needed / beds
    assert occupancy
    in_bed = min(occupancy, FULLEST) * beds
    return beds, admitted or in_bed / (days or 1), in_bed


def _facts(figures: Figures, admitted: float) -> dict[str, float | None]:
    return figures.model_dump() | {"admissions_per_year": admitted * DAYS_PER_YEAR}


def _solve(
    rising: Callable[[float], float], target: float, low: float, high: float, near: float = 0
) -> float:
    """The nearer end where the target lies beyond both. Within `near` of the target will do."""

    @cache
    def excess(power: float) -> float:
        over = rising(float(f"{exp(power):.5g}") if near else exp(power)) - target
        # Squashed, as a queue can be endless.
        return 0.0 if abs(over) < near else atan(over)

    if excess(log(low)) >= 0 or excess(log(high)) <= 0:
        return low if excess(log(low)) >= 0 else high
    return float(f"{exp(brentq(excess, log(low), log(high), xtol=2e-4 if near else 1e-7)):.5g}")
