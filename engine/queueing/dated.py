"""Averages where the date matters: a year with a block of extra beds, or a term that starts from today.

The patients are walked through those days, and through a plain year with about as many beds. The long run
knows that year better, and so gives the walk's own error, which is taken off.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from engine.arrays import Array, Numbers
from engine.queueing import dated_steps as rows
from engine.queueing.averages import Averages
from engine.queueing.between import LEAST_LEAVING, Between, log_odds, shared_out
from engine.queueing.calendar import Calendar, Steps, Term, steps_of
from engine.queueing.chain import NO_RECOVERY
from engine.queueing.flow import Intake
from engine.queueing.long_run import LongRun
from engine.queueing.models import Queue
from engine.year import day_of_year

_SETTLING_STEPS = 12
# For more houses, loading the compiler is soon won back.
_MOST_UNCOMPILED = 8
_TINY = 1e-12
_A_DAY = Steps(np.ones(1), np.ones(1), np.zeros(1))


class Run(NamedTuple):
    """A ward or a region, and the days that it goes through. Its beds are those of all year."""

    long_run: LongRun
    calendar: Calendar


class _Walked(NamedTuple):
    waiting: Array
    # Beds held, and those in the queue by how fast they leave it: over a year, the load.
    ending: Array
    overbeds: Array
    surge: Array
    full: Array
    # By provider, if each had only its own patients.
    free_at: Numbers = 1.0


@dataclass(frozen=True)
class Dated:
    """Answers as a `LongRun` does. A term needs `today`, which says how the ward stands at its start."""

    run: Run
    term: Term | None = None
    today: Run | None = None

    @cached_property
    def queue(self) -> Queue:
        level, intake = self._level, self._level.intake
        settles = np.isfinite(self.waiting_for_a_bed)
        with np.errstate(invalid="ignore"):
            longer = np.where(settles, self.waiting_for_a_bed - level.waiting_for_a_bed, 0)
        more_held = self._walked.ending - self._walked_level.ending - intake.leaving * longer
        in_bed = level.beds - level.queue.empty + level.surge_in_use + more_held * intake.share_in_bed
        beds = np.maximum(self.run.long_run.beds + self._added, 0)
        empty = np.clip(beds - in_bed + self.surge_in_use + self._walked.overbeds, 0, beds)
        return Queue(self.waiting_for_a_bed + intake.waiting_for_process * self.demand, empty)

    def averages(self, transfer_beds: int, hospital_share: Numbers) -> Averages:
        own, (waiting, empty) = self.run.long_run, self.queue
        level, sheltered = self._level.averages(transfer_beds, hospital_share), np.zeros(())
        if transfer_beds:
            now, usual = (np.nan_to_num(each, posinf=0) for each in (waiting, level.waiting))
            unused = (1 - level.in_transfer_ward / transfer_beds) ** (now / (usual + _TINY))
            sheltered = np.minimum(transfer_beds * (1 - unused), hospital_share * now)
        found = Averages(own.beds, waiting, empty, self.surge_in_use, sheltered)
        found = found._replace(added_beds=self._added, overbeds=self._walked.overbeds)
        if not isinstance(own, Between):
            return found
        assert level.empty_at is not None
        # Patients who accept another provider even the empty beds out.
        spare = (level.empty_at + _TINY) * np.sqrt(self._walked.free_at / self._walked_level.free_at)
        beds_at = own.ladder.beds_at(own.beds) + self._added * _parts(self.run)
        return found._replace(beds_at=beds_at, empty_at=shared_out(empty, spare))

    @cached_property
    def waiting_for_a_bed(self) -> Array:
        walked, usual = self._walked.waiting, self._walked_level.waiting
        shorter = np.minimum((walked + _TINY) / (usual + _TINY), 1)
        error = self._level.waiting_for_a_bed - usual
        # What the walk misses is the long tail, which outlasts the rest of a queue and does not grow with it.
        waiting = walked + error * np.where(error > 0, np.sqrt(shorter), shorter)
        own, block = self.run.long_run, self.run.calendar.block
        if block and np.any(own.intake.leaving < NO_RECOVERY):
            on_average = replace(own, beds=own.beds + int(block.mean_beds))
            return np.where(np.isfinite(on_average.waiting_for_a_bed), waiting, np.inf)
        return waiting

    @cached_property
    def surge_in_use(self) -> Numbers:
        if not (level := self._level).surge:
            return 0.0
        more = (self._walked.surge + _TINY) / (self._walked_level.surge + _TINY)
        return np.minimum(level.surge_in_use * more, level.surge * level.intake.share_in_bed)

    @property
    def wait_probability(self) -> Array:
        shift = log_odds(self._walked.full / self.demand) - log_odds(self._walked_level.full)
        return expit(log_odds(self._level.wait_probability) + shift)

    def share_within(self, days: float) -> float:
        """Long waits for a bed are taken to fall as the queue does."""
        level = self._level
        most = level.flow.most_within(days)
        change = float((self.waiting_for_a_bed + _TINY) / (level.waiting_for_a_bed + _TINY))
        late = min((most - level.share_within(days)) * change, most * float(self.wait_probability))
        return most - max(late, 0)

    @cached_property
    def demand(self) -> float:
        """The arrivals on these days, as a factor on those of the year."""
        calendar, term = self.run.calendar, self.term
        return max(float(calendar.arrivals[term.days_of_year].mean()), _TINY) if term else 1

    @cached_property
    def _added(self) -> float:
        added = self.run.calendar.added_beds
        return float((added[self.term.days_of_year] if self.term else added).mean())

    @cached_property
    def _level(self) -> LongRun:
        """Without the block, and with enough of its beds all year to leave about as long a queue."""
        own, block = self.run.long_run, self.run.calendar.block
        return replace(own, beds=own.beds + block.worth) if block else own

    @cached_property
    def _walked(self) -> _Walked:
        return self._walk(self.run, self.term, self.today)

    @cached_property
    def _walked_level(self) -> _Walked:
        return self._walk(Run(self._level, replace(self.run.calendar, block=None)))

    def _walk(self, run: Run, term: Term | None = None, today: Run | None = None) -> _Walked:
        """A region lies between one ward of all its beds and wards that have nothing in common."""
        together = _Walked(*_through(run, term, today or run, is_apart=False))
        if not isinstance(level := self._level, Between):
            return together
        each_own = _through(run, term, today or run, is_apart=True)
        apart, apartness = each_own.sum(axis=-1), level.measured.at(level.measured.apartness, level.beds)
        fewest = together.waiting + _TINY
        beds_at = level.ladder.beds_at(run.long_run.beds)
        beds_at = beds_at + (self._added if run is self.run else 0) * _parts(run)
        held = each_own[rows.ENDING] - np.maximum(level.apart.leaving, LEAST_LEAVING) * each_own[rows.WAITING]
        return together._replace(
            waiting=fewest * np.maximum(apart[rows.WAITING] / fewest, 1) ** apartness,
            free_at=np.maximum(beds_at - held + each_own[rows.OVERBEDS] + each_own[rows.SURGE], 0.01),
        )


def _parts(run: Run) -> Array:
    """Each provider's part of the beds that are added."""
    own, block = run.long_run, run.calendar.block
    assert isinstance(own, Between)
    weights = np.array(block.division) if block else own.ladder.beds_at(own.beds) + _TINY
    return weights / weights.sum(axis=-1, keepdims=True)


def _houses(run: Run, is_apart: bool) -> list[Numbers]:
    """The rows that `walk` takes."""
    own = run.long_run

    def patients(intake: Intake, least_leaving: float) -> list[Numbers]:
        kept = 1 - np.maximum(intake.leaving, least_leaving)
        return [intake.load + 1e-9, kept, intake.held_days, intake.share_in_bed]

    if not (is_apart and isinstance(own, Between)):
        return [*patients(own.intake, 0), own.beds, 1.0, own.surge]
    beds = own.ladder.beds_at(own.beds)
    surge = own.ladder.beds_at(own.beds + own.surge) - beds
    return [*patients(own.apart, LEAST_LEAVING), beds, _parts(run), surge]


def _through(run: Run, term: Term | None, today: Run, is_apart: bool) -> Array:
    """What `walk` gives for the term or the year, after the years before it have gone as `today` does."""
    both = np.array(np.broadcast_arrays(*_houses(today, is_apart), *_houses(run, is_apart)), float)
    before, houses = both.reshape(2, len(both) // 2, -1)
    is_plain = not (run.calendar.season or isinstance(run.long_run, Between))
    walk = rows.walk if is_plain and houses.shape[1] <= _MOST_UNCOMPILED else rows.compiled_walk()
    first = day_of_year(term.start) if term else 0
    year = steps_of(today.calendar, first)

    state, ones = np.zeros((rows.STATE_ROWS, houses.shape[1])), np.ones(_SETTLING_STEPS)
    state[[rows.MEAN, rows.VARIANCE]] = before[0]
    walk(before, state, ones, ones, ones * np.average(year.added_beds, weights=year.days), True)
    if today.calendar.season:
        # A slow ward forgets little in a year, so go on to where many more years would leave it.
        began, state[rows.BEDS] = state[rows.MEAN].copy(), 0
        walk(before, state, *year, False)
        state[rows.MEAN] = (began + (state[rows.MEAN] - began) / (1 - state[rows.LEFT]).clip(0.2)).clip(0)
    steps = steps_of(run.calendar, first, term) if term or run.calendar.season else _A_DAY
    return walk(houses, state, *steps, False).reshape(-1, *both.shape[1:])
