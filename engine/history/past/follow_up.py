"""One care type under an agreement: its promises held against the files of the time since it took effect."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from math import ceil
from typing import Literal

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of, day_number
from engine.data.cells.labels import label_key
from engine.errors import Refusal
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.sources import daily_demand
from engine.history.past.agreed_files import ProviderFiles
from engine.history.past.as_agreed import AsAgreed, Expected, agreed_beds, expected_in
from engine.history.past.count_test import Counts, CountTest, count_test, counts_in, rate_error
from engine.history.past.delivery import Delivered, Delivery, Undertaking, beds_before, delivered
from engine.history.past.difference import Difference
from engine.history.past.each_provider import AtOneProvider, by_each_provider
from engine.history.past.forecast import Futures, daily_rates, forecast, standing
from engine.history.past.happened import FEWEST_DAYS, Course, all_days, mean, timeline_for
from engine.history.past.saved import Saved, saved_by_model, saved_by_replay
from engine.planning.beds.decision import case_in
from engine.planning.money.review_terms import DemandBand, demand_band
from engine.planning.money.split import Move, starting_move
from engine.scenario import CareType, Scenario


@dataclass(frozen=True)
class Demand:
    """New patients from all sources, beside the range that the agreement was made for."""

    count: float
    days: int
    band: DemandBand

    @property
    def verdict(self) -> Literal["within", "above", "below"]:
        if self.band.holds(self.count):
            return "within"
        return "above" if self.count > self.band.high else "below"


@dataclass(frozen=True, eq=False)
class FollowUp:
    """`seen` has the days of the period; `whole` all that the files hold."""

    agreed: CareType
    move: Move
    start: date
    seen: Course
    whole: Course
    delivery: Delivery
    beds_run: int | None
    demand: Demand | None
    # The blocked beds that the agreement leads one to expect on these days, from the ward as it stood.
    promised: Futures | None
    # From the old beds to those that were run, with the patients who really came.
    effect: Difference | None
    is_faithful: bool
    # The first and the last day of the period.
    span: tuple[int, int] = (0, 0)
    # The agreed beds on each day of `seen`, and the days on which fewer were run.
    plan: Array | None = None
    short: tuple[int, ...] = ()
    saved: Saved | None = None
    counts: Counts | None = None
    test: CountTest | None = None
    providers: tuple[AtOneProvider, ...] = ()
    # By provider. A ward is its only one.
    kept: tuple[Delivered, ...] = ()
    has_stays: bool = False
    # For the days of the period, where a season makes them differ from those of `move`.
    in_season: Expected | None = None

    @property
    def expected(self) -> Expected:
        move = self.move
        return self.in_season or Expected(move.gain_per_day, move.after.blocked, move.before.blocked)

    @property
    def period_days(self) -> Array:
        return np.arange(self.span[0], self.span[1] + 1)

    @property
    def as_paid(self) -> Course:
        """What was seen, with no more beds than agreed: nobody undertook to pay for others."""
        assert self.plan is not None
        return replace(self.seen, beds=np.fmin(self.seen.beds, self.plan))

    @property
    def beds_agreed(self) -> Array:
        """On each day of the period."""
        assert self.plan is not None
        return self.plan[_within(self.seen.days, self.span)]

    @property
    def waiting(self) -> Literal["as_promised", "fewer", "more"] | None:
        blocked = mean(self.seen.blocked)
        if self.promised is None or blocked is None:
            return None
        band = self.promised.band
        return "as_promised" if band.holds(blocked) else "more" if blocked > band.high else "fewer"

    @property
    def far_more_waited(self) -> bool:
        blocked = mean(self.seen.blocked) or 0
        return bool(self.promised and self.waiting == "more" and self.promised.is_far(blocked))

    @property
    def from_demand(self) -> float | None:
        """Blocked beds at the old beds: those with the patients who came, less those that were expected."""
        if self.effect is None:
            return None
        return float(np.nanmean(self.effect.before.blocked)) - self.expected.blocked_before


def name_in(scenario: Scenario, name: str, is_unnamed: bool = False) -> str | None:
    """The scenario's name for a care type of the files. Files that name none go with a lone care type."""
    same = next((each for each in scenario.names if label_key(each) == label_key(name)), None)
    return same or (scenario.names[0] if is_unnamed and len(scenario.names) == 1 else None)


def follow_up(
    found: Conclusions,
    scenario: Scenario,
    name: str,
    start: date,
    since: date | None = None,
    until: date | None = None,
    providers: Sequence[ProviderFiles] = (),
) -> FollowUp:
    """`name` is the care type in the scenario that these files are about."""
    agreed, line, begun = scenario.care_type(name), found.timeline, day_number(start)
    span = _period_of(found, start, since, until)
    assert line
    old_beds = beds_before(found, begun) if agreed.current_beds is None else agreed.current_beds
    case = case_in(scenario, name)
    move, on = starting_move(case, old_beds), _within(line.days, span)
    plan = agreed_beds(case, move, line.days).sum(axis=1)
    readied = ceil(agreed.planned.turnaround_days * agreed.mean_arrivals)
    undertaking = Undertaking(move.start.beds, move.joint.beds, plan, case.extras.surge_beds, readied)
    kept = delivered(found, begun, undertaking, span)
    parts = by_each_provider(providers, agreed, case, move, begun, span, Delivered(found))
    by_provider = tuple(each.kept for each in parts) or (kept,)
    found, whole = kept.found, all_days(kept.found).only(line.in_bed_known, line.blocked_known)
    seen, promised, saved = whole.only(on, on), None, None
    if mean(seen.blocked) is not None:
        model, ahead = AsAgreed(found, agreed, move, begun), np.arange(begun, line.last + 1)
        as_planned = agreed_beds(case, move, ahead)
        blocked = _promised(found, agreed, plan, begun)
        blocked = model.promised(as_planned) if blocked is None else blocked
        promised = Futures("blocked", np.where(np.isnan(seen.blocked), np.nan, blocked))
        as_run = as_planned.copy()
        for place, each in enumerate(by_provider):
            as_run[:, place] = each.beds_on(ahead, as_planned[:, place])
        saved = saved_by_replay(found, agreed, move, begun, seen) if kept.beds_run is not None else None
        saved = saved or saved_by_model(model, move, as_run, seen)
    counts = counts_in(found, agreed, move, begun, span[1])
    return FollowUp(
        agreed,
        move,
        start,
        seen,
        whole,
        kept.verdict,
        kept.beds_run,
        _demand(found, agreed, on),
        promised,
        saved.effect if saved else None,
        saved is None or saved.is_faithful,
        span,
        plan,
        kept.short,
        saved,
        counts,
        count_test(counts, begun, rate_error(agreed)),
        parts,
        by_provider,
        found.records.has_dates,
        expected_in(case, move, begun, span) if case.flow.season else None,
    )


def _period_of(found: Conclusions, start: date, since: date | None, until: date | None) -> tuple[int, int]:
    """The days since the start that the hospital's file covers, or else the VVT's."""
    line = timeline_for(found, since, until)
    if line.last < day_number(start):
        raise Refusal("agreement_too_recent", start=start, last=date_of(line.last))
    asked = _within(line.days, (day_number(max(start, since or start)), day_number(until or date.max)))
    for covered in (line.ready_known, line.in_bed_known | (line.starts_seen > 0)):
        if (days := line.days[covered & asked]).size:
            return int(days[0]), int(days[-1])
    first = max(start, date_of(line.first))
    raise Refusal("past_no_such_days", care_type=found.records.name, first=first, last=date_of(line.last))


def _within(days: Array, span: tuple[int, int]) -> Array:
    return (days >= span[0]) & (days <= span[1])


def _promised(found: Conclusions, agreed: CareType, plan: Array, start: int) -> Array | None:
    """From the ward as it stood at the start. None if the files do not show that."""
    line = found.timeline
    assert line
    if not line.at(line.in_bed_known & line.blocked_known, np.array([start]))[0]:
        return None
    there = standing(found, start, np.random.default_rng(0))
    blocked = forecast(agreed, there, start, plan[line.days >= start])["blocked"]
    return np.pad(blocked, ((0, 0), (start - line.first, 0)), constant_values=np.nan)


def _demand(found: Conclusions, agreed: CareType, on: Array) -> Demand | None:
    line = found.timeline
    assert line
    counts, known = daily_demand(found.records, line, found.period, found.sources)
    known = known & on
    if (days := int(known.sum())) < FEWEST_DAYS:
        return None
    season = float(daily_rates(agreed, line.days[known]).mean()) / agreed.mean_arrivals
    return Demand(round(float(counts[known].sum())), days, demand_band(agreed, days, season))
