"""The patients who came, in the ward or region that the agreement describes. Nothing is fitted again."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of
from engine.history.demand.conclusions import Conclusions
from engine.history.past.forecast import daily_rates, futures_of
from engine.planning.case import Case
from engine.planning.money.split import Move
from engine.planning.money.term import move_over, provider_beds_on
from engine.queueing.calendar import Term
from engine.scenario import CareType

# Before the start, so many days of the files' own patients are enough to build the queue of that day.
_LEAD_DAYS = 365
_MOST_DOUBTS = 80


def agreed_beds(case: Case, move: Move, days: Array) -> Array:
    """A row for each day and a column for each provider."""
    return provider_beds_on(case, move.joint.beds, list(map(date_of, days))).astype(int)


class Expected(NamedTuple):
    """Means a day, as the agreement has them."""

    saving: float
    blocked: float
    blocked_before: float


def expected_in(case: Case, move: Move, start: int, span: tuple[int, int]) -> Expected:
    """On these very days: with a season, a July is no twelfth of the year."""

    def totals(days: int) -> Array:
        if not days:
            return np.zeros(3)
        over = move_over(case, move, Term(date_of(start), days, move.start.beds), False)
        return days * np.array([over.gain_per_day, over.after.blocked, over.before.blocked])

    first, beyond = span[0] - start, span[1] + 1 - start
    return Expected(*((totals(beyond) - totals(first)) / (beyond - first)).tolist())


class AsAgreed:
    """Stays are drawn, and so are the patients from home and those of days that the files lack.

    So the old beds build their queue from the start on, also where the export is of one later month.
    `beds` are arrays as `agreed_beds` gives them, and results have the days of the files' timeline.
    """

    def __init__(self, found: Conclusions, agreed: CareType, move: Move, start: int) -> None:
        # Loads numba.
        from engine.history.demand.replica import Replica

        line, waits, ours = found.timeline, found.records.waits, found.sources.ours
        assert line and waits and ours is not None
        self.agreed, self.start, self.line = agreed, start, line
        self.old = np.array(move.start.division or [move.start.beds])
        first = min(max(line.first, start - _LEAD_DAYS), start - 1)
        self.days = np.arange(first, line.last + 1)
        known = line.at(line.ready_known, self.days)
        rows = line.at(line.ready_known, waits.ready) & (waits.ready >= first)
        rows &= np.random.default_rng(0).random(rows.size) < ours
        rates = daily_rates(agreed, self.days) * max(agreed.hospital_share, 0.01)
        self.replica = Replica(first, (np.floor(waits.ready[rows]) - first).astype(int), rates, known)

    def _calendar(self, beds: Array) -> Array:
        """`beds` has the days from the start on."""
        return np.vstack([np.tile(self.old, (self.start - self.replica.first, 1)), self._with_surge(beds)])

    def _with_surge(self, beds: Array) -> Array:
        return beds + Case.of(self.agreed).extras.surge_beds * (np.arange(self.old.size) == self.old.argmax())

    def on_the_timeline(self, counts: Array) -> Array:
        """Along the last axis, which ends on the timeline's last day."""
        missing = max(self.line.days.size - counts.shape[-1], 0)
        padded = np.pad(1.0 * counts, [(0, 0)] * (counts.ndim - 1) + [(missing, 0)], constant_values=np.nan)
        return padded[..., -self.line.days.size :]

    def _replayed(self, care_type: CareType, calendar: Array) -> Array:
        from engine.history.past.placed import replayed

        return self.on_the_timeline(replayed(self.replica, care_type, calendar, self.replica.first).mean(0))

    @cached_property
    def without(self) -> Array:
        """Those in bed and the blocked beds, had the old beds and the old way of working stayed."""
        return self._replayed(self.agreed.adopting(()), np.tile(self.old, (self.days.size, 1)))

    def with_beds(self, beds: Array) -> Array:
        """The same under the agreement."""
        return self._replayed(self.agreed, self._calendar(beds))

    def doubts(self, beds: Array) -> Array:
        """For each draw from the agreement's ranges: in bed and blocked without it, and in bed with it."""
        from engine.history.past.placed import counts_of, guess_of

        today, replica, rows = self.agreed.adopting(()), self.replica, []
        old, new = np.tile(self.old, (self.days.size, 1)), self._calendar(beds)
        draws = list(futures_of(today, replica.first, self.days.size, 1.0, np.random.default_rng(0)))
        guesses = guess_of(today), guess_of(self.agreed)
        for run, (busier, mean_stay, recovery) in enumerate(draws[:: -(-len(draws) // _MOST_DOUBTS)]):
            unseen, counts = replace(replica, rates=replica.rates * busier), list[Array]()
            for guess, calendar in zip(guesses, (old, new), strict=True):
                stay = guess.demand.stay.mean_days * mean_stay / today.stay.mean_days
                lives = unseen.lives(guess.with_stay(stay, recovery), np.random.default_rng(run), calendar)
                counts += counts_of(lives, 0, self.days.size - 1)
            rows.append(counts[:3])
        return self.on_the_timeline(np.array(rows))

    def promised(self, beds: Array) -> Array:
        """The blocked beds of each future that the agreement allows for."""
        from engine.history.past.placed import forecast_placed

        futures = forecast_placed(self.agreed, self.replica, self.old, self.start, self._with_surge(beds))
        return self.on_the_timeline(futures["blocked"])
