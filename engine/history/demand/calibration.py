"""A region from the hospital's file and today's beds. The waits tell how full it is, which gives the load."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.history.demand import process, signs
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.inversion import Belief, Regression, invert
from engine.history.demand.regional import Whose
from engine.history.demand.replica import Guess, Replica, compile_replica
from engine.history.demand.selection import find_period
from engine.history.demand.signs import SIGNS_OF_STAYS
from engine.history.demand.timeline import timeline_of
from engine.history.demand.unknowns import Unknowns
from engine.history.past.periods import by_month
from engine.history.records import Records, StayRows
from engine.progress import Progress
from engine.scenario import Stay
from engine.survival import Z_95

_FEWEST_DAYS, _GUESSES = 60, 200
# More rows than this add time and little else, so the latest are taken.
_MOST_PATIENTS, _MOST_BEDS = 12_000, 5_000
# A smaller difference between providers changes no bed, and would pass for a finding.
_LEAST_FACTOR, _LEAST_TURNAROUND = 0.02, 0.3


@dataclass(frozen=True, eq=False)
class Calibration:
    replica: Replica
    unknowns: Unknowns
    line: Regression
    seen: Array

    @cached_property
    def misfit(self) -> float:
        return self.line.misfit(self.seen)

    @cached_property
    def belief(self) -> Belief:
        return self._belief_from(self.seen)

    def _belief_from(self, seen: Array) -> Belief:
        """Less sure where the replica cannot tell the whole story."""
        return self.line.belief(seen, 1 / max(self.misfit / 1.5, 1))

    @cached_property
    def best(self) -> Guess:
        guess = self.unknowns.guess(self.belief.mean)
        sites = (
            replace(
                each,
                stay_factor=each.stay_factor if abs(each.stay_factor - 1) > _LEAST_FACTOR else 1.0,
                turnaround=each.turnaround if each.turnaround > _LEAST_TURNAROUND else 0.0,
            )
            for each in guess.sites
        )
        return guess._replace(sites=tuple(sites))

    @cached_property
    def guesses(self) -> list[Guess]:
        return self.guesses_by(self.belief)

    def guesses_by(self, belief: Belief) -> list[Guess]:
        return [self.unknowns.guess(each) for each in belief.drawn(np.random.default_rng(0), _GUESSES)]

    def with_stays_of(self, place: int) -> Belief:
        """How sure it would be with this provider's stays too, were they as expected."""
        seen = self.seen.copy()
        first = seen.size - SIGNS_OF_STAYS * (self.unknowns.beds.size - place)
        seen[first : first + SIGNS_OF_STAYS] = 0
        return self.belief._replace(covariance=self._belief_from(seen).covariance)


def calibrate(
    found: Conclusions,
    went: Array,
    beds: Array,
    whose: Whose,
    stays: list[StayRows | None],
    shape: Stay,
    entered: dict[str, float],
    progress: Progress,
) -> Calibration:
    """`went` is by transfer of `found`. `beds`, nought where unknown, and `stays` are by provider."""
    replica, rows = _replica(found)
    left, went = found.records.left[rows] - replica.first, went[rows]
    days, count, providers = replica.rates.size, replica.ready.size, beds.size
    shares = np.bincount(went[went >= 0], minlength=providers) + 1.0
    to_begin_with = np.where(beds > 0, beds, shares * beds.sum() / shares[beds > 0].sum())
    if to_begin_with.sum() > _MOST_BEDS:
        raise Refusal("region_too_large", load=to_begin_with.sum(), limit=_MOST_BEDS)
    covered = [_covered(each, replica) for each in stays]
    admits_on = (
        process.admission_days_seen(left[went == place] + replica.first, replica.ready + replica.first)
        for place in range(providers)
    )
    unknowns = Unknowns(
        per_day=count / max(replica.known.sum(), 1),
        stay=shape,
        recovery=(found.healing.value, float(np.ptp(found.healing.interval)) / 2 / Z_95),
        patience=whose.patience,
        shares=shares / shares.sum(),
        beds=to_begin_with,
        beds_known=beds > 0,
        has_stays=np.array([each is not None for each in covered]),
        admits_on=[each or (True,) * 7 for each in admits_on],
        told=entered,
    )

    compile_replica()
    patients, always = signs.asked(replica.ready, ~np.isnan(left)), np.ones((2, days), dtype=bool)
    whole, starts = np.array([known or always for known in covered]).swapaxes(0, 1).copy()
    in_files = np.full((providers, SIGNS_OF_STAYS), np.nan)
    for place, each in enumerate(stays):
        if each and each.start is not None and covered[place]:
            ward = np.full(each.start.size, place, np.int16)
            in_files[place] = signs.of_stays(
                each.start - replica.first, each.end - replica.first, ward, whole, starts
            )[place]

    def simulate(inputs: Array, random: np.random.Generator) -> Array:
        lives = replica.lives(unknowns.guess(inputs), random)
        noted = lives.ward[:count]
        if whose.unrecorded:
            noted = np.where(random.random(count) < whose.unrecorded, -1, noted)
        of_stays = signs.of_stays(lives.start, lives.leave, lives.ward, whole, starts)
        return np.append(signs.of_waits(patients, lives.start, noted, providers, days), of_stays)

    seen = np.append(signs.of_waits(patients, left, went.astype(np.int16), providers, days), in_files)
    return Calibration(replica, unknowns, invert(simulate, len(unknowns.keys), seen, progress), seen)


def _replica(found: Conclusions) -> tuple[Replica, Array]:
    """And which of the transfers are its own patients."""
    line, level, waits = found.timeline, found.level, found.records.waits
    assert line and level and waits
    rates = level.path * np.array(found.care_type.weekday_arrivals)[line.days % 7]
    rates = rates * by_month(level.season, line.days) if level.season else rates
    first = max(line.first, int(waits.ready[-_MOST_PATIENTS:][0]) + (waits.ready.size > _MOST_PATIENTS))
    rows, days = (waits.ready >= first) & (waits.ready < line.last + 1), line.days >= first
    ready = (np.floor(waits.ready[rows]) - first).astype(int)
    return Replica(first, ready, rates[days], line.ready_known[days]), rows


def _covered(stays: StayRows | None, replica: Replica) -> tuple[Array, Array] | None:
    """The replica's days on which these stays are everyone in bed, and all who came. None for too few."""
    if not (stays and stays.start is not None and stays.window):
        return None
    period = find_period(stays.start, stays.days, stays.finished, stays.window)
    line = timeline_of(Records("", stays, None), period, True)
    assert line
    days = replica.first + np.arange(replica.rates.size)
    whole, starts = line.at(line.in_bed_known, days), line.at(line.starts_known, days)
    return (whole, starts) if min(whole.sum(), starts.sum()) >= _FEWEST_DAYS else None
