"""The files' own patients, sent through other beds or another way of working."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of
from engine.errors import Refusal
from engine.history.census import census
from engine.history.demand.conclusions import Conclusions
from engine.history.past.happened import Course, mean
from engine.history.past.patients import OwnPatients, own_patients
from engine.history.past.periods import by_month
from engine.planning.case import Case
from engine.planning.winter.search import with_block
from engine.queueing.calendar import days_of_year
from engine.scenario import CareType
from engine.scenario.options import Levers

# What the files leave open is drawn so many times, as far as this many patients in all allow.
_MOST_DRAWS, _MOST_PATIENTS = 8, 8_000
# A file's day is a whole number. This keeps a rounding error from making it the day before.
_INTO_THE_DAY = 2**-10
_NO_LEVERS = Levers()
# Beyond these a replay with the beds that were run is no fair copy of the past: a share, or else beds.
_CLOSE_IN_BED, _CLOSE_BLOCKED, _CLOSE_BEDS = 0.03, 0.2, 0.15


class Replayer:
    """`seen` is what happened on the days that can be replayed: those on which the beds in use are known."""

    def __init__(self, found: Conclusions, happened: Course) -> None:
        counted = ~np.isnan(happened.in_bed)
        if not (found.timeline and found.ward and found.ward.beds is not None and counted.any()):
            code = "replay_needs_whole_days" if found.records.has_dates else "replay_needs_stays"
            raise Refusal(code, care_type=found.records.name)
        self.found, self.seen = found, happened.only(counted, counted)
        self._beds_run = found.ward.beds
        self._first_whole_day = int((found.timeline.in_bed_known | counted).argmax())

    @property
    def knows_waiting(self) -> bool:
        """Without the hospital's dates a replay shows only the waiting that it would add."""
        return mean(self.seen.blocked) is not None

    @cached_property
    def draws(self) -> list[OwnPatients]:
        assert self.found.records.stays
        count = min(max(_MOST_PATIENTS // self.found.records.stays.days.size, 1), _MOST_DRAWS)
        return [own_patients(self.found, np.random.default_rng(seed)) for seed in range(count)]

    def each_draw(self) -> Iterator[Self]:
        """With one draw each, to see how much the files leave open."""
        for draw in self.draws:
            one = copy(self)
            vars(one).pop("as_run", None)
            one.draws = [draw]
            yield one

    @cached_property
    def as_run(self) -> Course:
        return self.replay(None)

    @property
    def is_faithful(self) -> bool:
        """Whether the beds that were run give back what happened."""
        for key, share in (("in_bed", _CLOSE_IN_BED), ("blocked", _CLOSE_BLOCKED)):
            seen, again = (mean(getattr(course, key)) for course in (self.seen, self.as_run))
            if seen is not None and again is not None and abs(again - seen) > max(share * seen, _CLOSE_BEDS):
                return False
        return True

    def replay(self, beds: int | None, levers: Levers = _NO_LEVERS, since: int | None = None) -> Course:
        """None takes the beds that were run. Of the levers, the adopted ones count.

        Both hold from `since`, or else from the first day on which the files hold every patient.
        """
        seen, counted = self.seen, ~np.isnan(self.seen.beds)
        begin = self._first_whole_day if since is None else since - seen.first
        new = np.arange(counted.size) >= begin
        care_type = self.found.care_type.changed(levers=levers)
        all_year = care_type.current_beds if beds is None else beds
        case = Case.of(
            care_type.changed(chosen_beds=all_year) if "winter" in care_type.adopted else care_type
        )
        extras = with_block(case).extras
        regular = self._beds_run if beds is None else np.where(new, beds, self._beds_run)
        if any(extras.month_beds):
            regular = (regular + new * by_month(extras.month_beds, seen.days)).clip(0)
        if block := extras.block:
            regular = regular + new * block.beds * block.is_open(days_of_year(list(map(date_of, seen.days))))
        counts = self._counts(care_type, regular + new * extras.surge_beds, begin)
        in_bed, blocked = counts[:, 0], counts[:, 1]
        sheltered = np.minimum(blocked, extras.transfer_beds)
        course = Course(
            seen.first,
            in_bed.mean(axis=0),
            (blocked - sheltered).mean(axis=0),
            regular,
            (in_bed - regular).clip(0, extras.surge_beds + (block.beds if block else 0)).mean(axis=0),
            sheltered.mean(axis=0),
        )
        return course.only(counted, ~np.isnan(seen.blocked) if self.knows_waiting else counted)

    def _counts(self, care_type: CareType, beds: Array, begin: int) -> Array:
        """Those in bed and the blocked beds, for each draw and each day."""
        return np.array([_census(each, care_type, beds, self.seen.first, begin) for each in self.draws])


class PlacingReplayer(Replayer):
    """For a calibrated region. Its file has no stays, so `seen` has the blocked beds and today's beds."""

    def __init__(self, found: Conclusions, happened: Course) -> None:
        assert found.region
        counted = ~np.isnan(happened.blocked) & (happened.days >= found.region.calibration.replica.first)
        if not counted.any():
            raise Refusal("replay_needs_whole_days", care_type=found.records.name)
        beds = np.full(counted.size, found.care_type.current_beds)
        self.found, self.seen = found, replace(happened, beds=beds).only(counted, counted)
        self._beds_run, self._first_whole_day = beds, 0

    def _counts(self, care_type: CareType, beds: Array, begin: int) -> Array:
        from engine.history.past.placed import divided, replayed  # Loads numba.

        assert self.found.region
        replica = self.found.region.calibration.replica
        return replayed(replica, care_type, divided(care_type, beds), self.seen.first)


def _census(
    patients: OwnPatients, care_type: CareType, beds: Array, first: int, begin: int
) -> tuple[Array, Array]:
    # Loads numba, which only a replay needs.
    from engine.simulation.given_patients import send_through

    planned, ready = care_type.planned, patients.ready + _INTO_THE_DAY
    is_new = patients.ready >= begin
    faster = planned.handover_days / care_type.handover_days if care_type.handover_days else 1
    shorter = planned.stay.mean_days / care_type.stay.mean_days
    passage = send_through(
        ready,
        ready + patients.handover * np.where(is_new, faster, 1),
        patients.gives_up + 2 * _INTO_THE_DAY,
        patients.stay * np.where(is_new, shorter, 1),
        beds,
        planned.recovery_while_waiting,
        planned.turnaround_days,
        planned.admits_on,
        first % 7,
    )
    # A whole number stands for the middle of its day.
    start, leave, last = passage.start + 0.5, passage.leave + 0.5, beds.size - 1
    return census(start, leave, 0, last), census(patients.ready, start, 0, last, patients.blocks)
