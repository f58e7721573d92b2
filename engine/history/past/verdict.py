"""Keep the agreed beds, raise them or lower them? Made to be asked every month."""

from dataclasses import dataclass
from typing import Literal

from engine.errors import Refusal
from engine.history.past.follow_up import FollowUp
from engine.history.past.saved import FEWEST_DAYS_OF_WAITING
from engine.planning.beds.decision import advice_for
from engine.scenario import Scenario

Next = Literal["keep", "raise", "lower", "too_early"]
# Demand is as agreed; it moved; it moved towards what the agreed beds suit; the full ward's queue is too
# long for that demand; the files hold too few days; or they hold no count at all.
Reason = Literal["steady", "demand", "beds_suit", "waiting", "few_days", "no_count"]


@dataclass(frozen=True)
class NextStep:
    next: Next
    reason: Reason
    # The beds that suit the demand that was seen, where that has moved.
    beds: int | None = None


def verdict(found: FollowUp, scenario: Scenario) -> NextStep:
    if not (test := found.test):
        return NextStep("too_early", "no_count")
    if test.moved:
        beds, agreed = _beds_for(scenario, found.agreed.name, test.factor), found.move.joint.beds
        if beds is not None and (beds <= agreed if test.moved == "up" else beds >= agreed):
            return NextStep("keep", "beds_suit", beds)
        return NextStep("raise" if test.moved == "up" else "lower", "demand", beds)
    if _is_overrun(found):
        return NextStep("raise", "waiting")
    if test.days < test.days_needed:
        return NextStep("too_early", "few_days")
    return NextStep("keep", "steady")


def _beds_for(scenario: Scenario, name: str, factor: float) -> int | None:
    """Whatever the limits, which the parties may want to look at too. None if there is no such advice."""
    agreed = scenario.care_type(name).unchosen.with_all_providers(most_beds=None, swing_beds=0)
    try:
        moved = agreed.with_mean_arrivals(agreed.mean_arrivals * factor).changed(evidence=None)
        return advice_for(Scenario(care_types=(moved,), method=scenario.method), name).beds
    except Refusal:
        return None


def _is_overrun(found: FollowUp) -> bool:
    """As with longer stays: the agreed beds were all there and taken, and still far too many waited."""
    is_long = found.saved is not None and found.saved.days.size >= FEWEST_DAYS_OF_WAITING
    all_there = found.delivery == "run" and not found.short
    all_taken = (found.seen.blocked_beside_a_free_bed or 0) < 0.5
    return is_long and all_there and all_taken and found.agreed.hospital_share > 0 and found.far_more_waited
