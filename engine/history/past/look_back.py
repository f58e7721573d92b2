"""One care type's past, of which each part is worked out once, when it is first asked for."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

from engine.history.adoption import Choices, afresh, concluded
from engine.history.analysis import Findings
from engine.history.demand.conclusions import Conclusions
from engine.history.past.back_test import BackTest, back_test
from engine.history.past.happened import Course, happened, with_beds_today
from engine.history.past.replay import Replayer
from engine.scenario import ENTERED, CareType


@dataclass(frozen=True, eq=False)
class LookBack:
    found: Conclusions
    # The care type before any fit.
    start: CareType
    since: date | None = None
    until: date | None = None

    @classmethod
    def of(
        cls,
        findings: Findings,
        start: CareType,
        choices: Choices,
        since: date | None = None,
        until: date | None = None,
    ) -> Self:
        entered = start.current_beds if start.origins.current_beds == ENTERED else None
        found = with_beds_today(concluded(findings, start, choices), choices.current_beds or entered)
        return cls(found, afresh(start), since, until)

    @cached_property
    def seen(self) -> Course:
        return happened(self.found, self.since, self.until)

    @cached_property
    def replayer(self) -> Replayer:
        return Replayer(self.found, self.seen)

    @cached_property
    def back_test(self) -> BackTest:
        return back_test(self.found, self.start)
