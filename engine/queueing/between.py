"""Several providers, as lying between one ward of all their beds and wards that have nothing in common.

Where between is measured by placing patients at a few numbers of beds. The two chains then carry that to
all other beds and inputs at once, which no simulation could do while a user types.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from engine.arrays import Array, Numbers
from engine.queueing.averages import Averages
from engine.queueing.chain import NO_RECOVERY, Chain, solve_chain
from engine.queueing.flow import Intake
from engine.queueing.long_run import LongRun
from engine.queueing.models import Queue

# By itself a provider may be overrun, and its queue must still have a length.
LEAST_LEAVING = 0.03
_TINY = 1e-200
# Beds, so that where the chains leave none free, those that were seen free still count.
_FEW = 0.02


class Measured(NamedTuple):
    """At each of `beds`, rising: what placement gave, less what the chains give by themselves."""

    beds: Array
    # 0 is one ward, and 1 separate wards.
    apartness: Array
    waiting: Array
    more_waiting: Array
    free: Array
    more_free: Array
    # A column for each provider: its empty beds over what `Ladder.spare` would give it.
    emptier: Array
    # The shift in the log odds of finding no bed, and for a wait in days, in those of being within it.
    no_bed: Array
    within: tuple[tuple[Array, Array], ...] = ()

    def at(self, values: Array, beds: Numbers) -> Numbers:
        return np.interp(beds, self.beds, values)


class Ladder(NamedTuple):
    """A row for each total of beds from 0, with a column for each provider."""

    beds: Array
    # Their empty beds, up to a factor.
    spare: Array
    # Whether every provider has whole units, or today's beds.
    is_whole: Array
    # For each provider, the most beds that it runs. Endless without a limit.
    ceilings: Array

    def rung(self, total: Numbers) -> Array:
        return np.minimum(np.asarray(total).astype(int), len(self.beds) - 1)

    def beds_at(self, total: Numbers) -> Array:
        beds = self.beds[self.rung(total)].copy()
        beds[..., 0] += np.asarray(total).astype(int) - self.rung(total)
        return beds


@dataclass(frozen=True, kw_only=True)
class Between(LongRun):
    """`apart` has each provider's own patients on a last axis, of whom `loyal` accept no other."""

    apart: Intake
    loyal: float
    ladder: Ladder
    measured: Measured

    def averages(self, transfer_beds: int, hospital_share: Numbers) -> Averages:
        found, beds_at = super().averages(transfer_beds, hospital_share), self.ladder.beds_at(self.beds)
        emptier = np.stack([self.measured.at(each, self.beds) for each in self.measured.emptier.T], axis=-1)
        spare = self.ladder.spare[self.ladder.rung(self.beds)] * emptier + _TINY
        return found._replace(beds_at=beds_at, empty_at=shared_out(found.empty, spare))

    @property
    def wait_probability(self) -> Array:
        shift = self.measured.at(self.measured.no_bed, self.beds)
        return expit(log_odds(self.as_one.wait_probability) + shift)

    def share_within(self, days: float) -> float:
        most = max(self.flow.most_within(days), _TINY)
        shifts = [
            log_odds(np.interp(days, *seen) / most)
            - log_odds(replace(self.as_one, beds=beds, surge=0).share_within(days) / most)
            for beds, seen in zip(self.measured.beds, self.measured.within, strict=False)
        ]
        shift = self.measured.at(np.array(shifts), self.beds) if shifts else 0
        share = min(self.as_one.share_within(days) / most, 1)
        return most * float(expit(logit(share) + shift))

    @cached_property
    def as_one(self) -> LongRun:
        return LongRun(*(getattr(self, each.name) for each in fields(LongRun)))

    @cached_property
    def _together(self) -> Array:
        return np.maximum(self._chain.waiting, _TINY)

    @property
    def by_season(self) -> Array:
        """What a season, or another model, adds to the queue of one ward."""
        with np.errstate(invalid="ignore"):
            return self.as_one.waiting_for_a_bed - self._together

    @cached_property
    def ends(self) -> tuple[Array, Array]:
        """The fewest and the most who can wait for a bed, both without a season."""
        beds_at, together = self.ladder.beds_at(self.beds + self.surge), self._together
        apart = each_alone(self.apart.load, beds_at, self.apart.leaving).waiting.sum(axis=-1)
        fewest = np.hypot(together, stuck(self.apart, self.loyal, self.ladder.ceilings))
        overrun = (
            (self.apart.leaving < NO_RECOVERY) & (self.loyal * self.apart.load >= np.maximum(beds_at, 1e-6))
        ).any(axis=-1)
        most = np.maximum(apart, together)
        return np.where(overrun, np.inf, np.minimum(fewest, most)), most

    @cached_property
    def _for_a_bed(self) -> Queue:
        seen, beds, one = self.measured, self.beds + self.surge, self.as_one._for_a_bed
        settles = np.isfinite(self.ends[0] + one.waiting)
        fewest, most, as_one, by_season = (
            np.where(settles, each, 1.0) for each in (*self.ends, one.waiting, self.by_season)
        )
        waiting = np.maximum(by_season + fewest * (most / fewest) ** seen.at(seen.apartness, beds), 0)
        # What was measured shrinks with a shorter queue, and grows only a little with a longer one.
        waiting += seen.at(seen.more_waiting, beds) * np.minimum(waiting / seen.at(seen.waiting, beds), 1.5)
        waiting = np.maximum(waiting, 0)
        free = np.maximum(one.empty + self.intake.leaving * (waiting - as_one), 0)
        free = free + seen.at(seen.more_free, beds) * np.minimum(
            (free + _FEW) / (seen.at(seen.free, beds) + _FEW), 1
        )
        return Queue(np.where(settles, waiting, np.inf), np.clip(free, 0, beds))

    @cached_property
    def _surge_held(self) -> Numbers:
        """Surge beds stand at the providers, so they fill sooner than in one ward."""
        if not self.surge:
            return 0.0
        one, without = self.as_one, replace(self, surge=0)
        regular = one._for_a_bed.empty - self.surge + one._surge_held
        regular = regular * without._for_a_bed.empty / np.maximum(without.as_one._for_a_bed.empty, 1e-9)
        return np.clip(self.surge - self._for_a_bed.empty + regular, 0, self.surge)


def shared_out(total: Numbers, weights: Array) -> Array:
    """Over the providers, on a last axis."""
    return np.asarray(total)[..., None] * weights / weights.sum(axis=-1, keepdims=True)


def each_alone(load: Array, beds: Array, leaving: Array) -> Chain:
    # A chain needs some patients, also at a provider that nobody asks for.
    return solve_chain(load + 1e-9, beds, np.maximum(leaving, LEAST_LEAVING))


def stuck(apart: Intake, loyal: float, ceilings: Array) -> Numbers:
    """Those who wait for a provider that cannot grow and accept no other, whatever beds the others have."""
    if not (loyal and (is_capped := np.isfinite(ceilings)).any()):
        return 0.0
    load, leaving = (each[..., is_capped] for each in (apart.load, apart.leaving))
    return each_alone(loyal * load, ceilings[is_capped], leaving).waiting.sum(axis=-1)


def log_odds(share: Numbers) -> Array:
    """No sample shows a share nearer to an end than this."""
    return logit(np.clip(share, 1e-4, 1 - 1e-4))
