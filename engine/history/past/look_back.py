"""One care type's past, of which each part is worked out once, when it is first asked for."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

import numpy as np

from engine.errors import Refusal
from engine.history.adoption import Choices, afresh, concluded, given_beds, given_region
from engine.history.analysis import Findings
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.regional import NOTHING_GIVEN, Given, providers_in
from engine.history.demand.sources import ALL_RECEIVERS
from engine.history.past.back_test import BackTest, back_test
from engine.history.past.by_provider import ByProvider, by_provider
from engine.history.past.happened import Course, happened, with_beds_today
from engine.history.past.replay import PlacingReplayer, Replayer
from engine.history.past.whole_months import in_whole_months, is_a_few_months
from engine.history.records import Records
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType


@dataclass(frozen=True, eq=False)
class LookBack:
    found: Conclusions
    # The care type before any fit.
    start: CareType
    since: date | None = None
    until: date | None = None
    # As the files have them, with every provider's patients.
    records: Records | None = None
    given: Given = NOTHING_GIVEN

    @classmethod
    def of(
        cls,
        findings: Findings,
        start: CareType,
        choices: Choices,
        since: date | None = None,
        until: date | None = None,
        progress: Progress = UNWATCHED,
    ) -> Self:
        records = findings.records or Records(findings.name, None, None)
        given, told = given_region(records, start, choices), choices.overrules
        if not (records.stays or told.receiver or given.has_beds) and len(providers_in(records, given)) > 1:
            # Nothing singles one of them out, so the past is that of all.
            choices = replace(choices, overrules=told.changed(receiver=ALL_RECEIVERS), current_beds=None)
            start = start.changed(current_beds=None) if not start.providers else start
        # A longer export loses little by its edges, and a calibration is kept with the rows as read.
        calibrates = given.has_beds or (given_beds(start, choices) and not records.stays)
        if not calibrates and is_a_few_months(records):
            records = in_whole_months(records, start.stay)
            findings = replace(findings, records=records)
        found = with_beds_today(concluded(findings, start, choices, progress), given_beds(start, choices))
        return cls(found, afresh(start), since, until, records, given)

    @cached_property
    def by_provider(self) -> ByProvider | None:
        records = self.records or self.found.records
        return by_provider(records, self.given, self.found.told, self.since, self.until)

    @property
    def only_of(self) -> str | None:
        """The one provider that everything but `by_provider` is about, where the file names several."""
        return seen.only_of if (seen := self.found.care_type.evidence) else None

    @cached_property
    def seen(self) -> Course:
        return happened(self.found, self.since, self.until)

    @cached_property
    def at_least(self) -> Course:
        """The beds in use on every day, also where the files miss patients. No more is known of those."""
        line, ward = self.found.timeline, self.found.ward
        assert line and ward
        unknown = np.full(line.days.size, np.nan)
        return Course(line.first, ward.in_bed if self.found.period else unknown, unknown, unknown)

    @cached_property
    def replayer(self) -> Replayer:
        if self.by_provider and not (self.found.region or self.found.period):
            raise Refusal("replay_needs_beds", care_type=self.found.records.name)
        return (PlacingReplayer if self.found.region else Replayer)(self.found, self.seen)

    @cached_property
    def back_test(self) -> BackTest:
        return back_test(self.found, self.start)
