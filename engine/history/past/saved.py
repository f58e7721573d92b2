"""What an agreement saved in a period: what there was, against what the old beds would have given."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import hypot
from typing import Literal

import numpy as np

from engine.arrays import Array
from engine.history.demand.conclusions import Conclusions
from engine.history.past.as_agreed import AsAgreed
from engine.history.past.difference import Difference, difference
from engine.history.past.happened import Course
from engine.history.past.patients import OwnPatients, stays_beyond
from engine.history.past.replay import Replayer
from engine.planning.case import Case
from engine.planning.money.split import Move
from engine.planning.ranges.draws import LIKELY
from engine.scenario import CareType
from engine.survival import Z_95

# Eight times in ten: in deviations, and as a part of a range of 19 times in 20.
_LIKELY = 1.2816
_LIKELY_PART = _LIKELY / Z_95
# Of the days whose waiting is known, the stays must cover this share to stand for the period.
_NEARLY_ALL = 0.9
# A queue takes months to build and to clear, so that fewer days of it say little.
FEWEST_DAYS_OF_WAITING = 150
_MOSTLY = 2 / 3
_A_WEEK, _STAYS_TO_DRAW_FROM = 7, 2_000


@dataclass(frozen=True, eq=False)
class Saved:
    """Euros a day, on `days` days. From `low` to `high` is eight times in ten."""

    effect: Difference
    low: float
    high: float
    # With the patients' own stays, or with stays drawn as the agreement describes them.
    by: Literal["replay", "model"]
    is_faithful: bool = True
    # The counted waiting lies far nearer to what the old beds would give than to what the agreed ones would.
    is_like_before: bool = False

    @property
    def days(self) -> Array:
        return self.effect.after.days[~np.isnan(self.effect.after.blocked)]


class _FromAFullWard(Replayer):
    """For an export of new patients only. Those who were in bed as it began are drawn."""

    def __init__(self, found: Conclusions, happened: Course, in_bed: float) -> None:
        super().__init__(found, happened)
        self.in_bed = round(in_bed)

    @cached_property
    def draws(self) -> list[OwnPatients]:
        stay, random = self.found.care_type.stay, np.random.default_rng(0)

        def with_those_in_bed(own: OwnPatients) -> OwnPatients:
            # A bed is more likely to hold a long stay, and at any point of it.
            stays, zeros = stays_beyond(stay, np.zeros(_STAYS_TO_DRAW_FROM), random), np.zeros(self.in_bed)
            rest = random.choice(stays, self.in_bed, p=stays / stays.sum()) * random.random(self.in_bed)
            there = OwnPatients(zeros, zeros, zeros + np.inf, rest, zeros)
            return OwnPatients(*map(np.concatenate, zip(there, own, strict=True)))

        return list(map(with_those_in_bed, super().draws))


def saved_by_replay(
    found: Conclusions, agreed: CareType, move: Move, start: int, seen: Course
) -> Saved | None:
    """None unless the files hold all who came since the start, and only beds have to be turned back."""
    line, ward, period, waited = found.timeline, found.ward, found.period, ~np.isnan(seen.blocked)
    assert line and ward and ward.beds is not None and period
    is_whole = bool(line.at(line.in_bed_known, np.array([start]))[0])
    is_of_new = period.kind == "started" and period.first - _A_WEEK <= min(start, line.first)
    days = waited & (line.in_bed_known if is_whole else line.starts_known)
    if _changes_the_work(agreed) or not (is_whole or is_of_new) or days.sum() < _NEARLY_ALL * waited.sum():
        return None
    prices = found.care_type.adopting(()).changed(costs=agreed.costs)
    course = Course(seen.first, ward.in_bed, seen.blocked, ward.beds).only(days, days)

    def replayer_at(recovery: float) -> Replayer:
        own = replace(found, care_type=found.care_type.changed(recovery_while_waiting=recovery))
        in_bed = move.start.beds - move.start.empty
        return Replayer(own, course) if is_whole else _FromAFullWard(own, course, in_bed)

    def effect_in(replayer: Replayer) -> Difference:
        # From the agreed day, also where the first days do not count: the old beds' queue grew on those.
        return difference(prices, replayer.replay(move.start.beds, since=start), replayer.as_run)

    recovery = found.care_type.recovery_while_waiting
    effect = effect_in(replayer := replayer_at(recovery))
    # How long the old beds' queue would have grown rests on how much patients recover in it.
    ends = [replayer_at(recovery + _LIKELY_PART * (end - recovery)) for end in found.healing.interval]
    reach = np.array([0, *(effect_in(each).saving - effect.saving for each in ends)])
    drawn = _LIKELY * np.std([effect_in(each).saving for each in replayer.each_draw()])
    low, high = effect.saving - hypot(reach.min(), drawn), effect.saving + hypot(reach.max(), drawn)
    return Saved(effect, low, high, "replay", not is_whole or replayer.is_faithful)


def _changes_the_work(agreed: CareType) -> bool:
    """A replay cannot take a measure out again, unless that only moved beds by date."""
    extras = Case.of(agreed).extras
    adds = extras.surge_beds, extras.transfer_beds, extras.vvt_cost, extras.hospital_cost
    return any(adds) or agreed.planned.adopting(()) != agreed.adopting(())


def saved_by_model(model: AsAgreed, move: Move, beds: Array, seen: Course) -> Saved:
    """`beds` were run, with a row for each day from the start. The blocked beds are the counted ones."""
    known, prices = ~np.isnan(seen.blocked), _at_mean_prices(model.agreed, move)
    run = model.on_the_timeline(beds.sum(axis=1).astype(float))
    old, is_alike = np.full(run.size, move.start.beds), not _changes_the_work(model.agreed)
    never_fewer, never_more = (run >= old)[known].all(), (run <= old)[known].all()
    # Waiting that was not counted before the agreement cannot have been saved on.
    counted = min(move.before.blocked / move.start.blocked, 1) if move.start.blocked else 1

    def effect(in_bed_before: Array, blocked: Array, in_bed: Array) -> Difference:
        blocked = blocked * counted
        gained = (blocked - seen.blocked)[known].mean()
        # Fewer beds never give less waiting, nor more beds more.
        if (never_fewer and gained < 0) or (is_alike and never_more and gained > 0):
            blocked = seen.blocked
        before = Course(seen.first, in_bed_before, blocked, old)
        surge = (in_bed - run).clip(0, Case.of(prices).extras.surge_beds)
        after = Course(seen.first, in_bed, seen.blocked, run, surge)
        if is_alike and (beds == model.old).all():
            before = after
        return difference(prices, before.only(known, known), after.only(known, known))

    in_bed, blocked = model.with_beds(beds)
    best = effect(model.without[0], model.without[1], in_bed)
    before, to_expect, there = (
        each[known].mean() for each in (counted * model.without[1], blocked, seen.blocked)
    )
    is_like_before = known.sum() >= FEWEST_DAYS_OF_WAITING and before - to_expect > 1
    is_like_before &= there - to_expect > _MOSTLY * (before - to_expect)
    low, high = np.quantile([effect(*each).saving for each in model.doubts(beds)], LIKELY)
    low, high = min(float(low), best.saving), max(float(high), best.saving)
    return Saved(best, low, high, "model", is_like_before=bool(is_like_before))


def _at_mean_prices(agreed: CareType, move: Move) -> CareType:
    """Which provider's beds stood empty is not known, so each one's prices count by its beds."""
    if not agreed.providers:
        return agreed
    weights = np.array(move.joint.division) + 1e-9
    costs = {
        key: float(np.average([getattr(each.costs, key) for each in agreed.wards], weights=weights))
        for key in ("empty_bed", "used_bed")
    }
    return agreed.changed(costs=agreed.costs.changed(**costs))
