"""An agreement over one period of newer exports: every care type's follow-up and verdict."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from engine.data.cells.dates import date_of, day_number
from engine.errors import Refusal
from engine.history.adoption import Choices
from engine.history.past.agreed_files import AgreedFiles, agreed_files
from engine.history.past.follow_up import FollowUp, follow_up, name_in
from engine.history.past.verdict import NextStep, verdict
from engine.history.records import Records
from engine.planning.money.contracts import Contract, to_sign
from engine.planning.money.review_terms import period
from engine.scenario import Scenario


class Followed(NamedTuple):
    # As the files call it.
    name: str
    found: FollowUp
    verdict: NextStep
    files: AgreedFiles


@dataclass(frozen=True, eq=False)
class Statement:
    """`scenario` has its start. Care types go by their name in it."""

    scenario: Scenario
    followed: dict[str, Followed]
    # Why the files tell nothing of these. None if they do not have them.
    missing: dict[str, Refusal | None]
    # Empty where the agreement has no today to pay against.
    contracts: dict[str, Contract]

    @property
    def start(self) -> date:
        assert self.scenario.terms.start
        return self.scenario.terms.start

    @property
    def term_ends(self) -> date:
        return period(self.scenario.terms, self.start).last_day

    @property
    def span(self) -> tuple[date, date]:
        firsts, lasts = zip(*(each.found.span for each in self.followed.values()), strict=True)
        return date_of(min(firsts)), date_of(max(lasts))

    @property
    def paid_span(self) -> tuple[date, date] | None:
        """The part of the period within the term."""
        first, last = self.span
        return (first, min(last, self.term_ends)) if self.contracts and first <= self.term_ends else None


def statement(
    scenario: Scenario,
    records: Sequence[Records],
    choices: Mapping[str, Choices],
    since: date | None = None,
    until: date | None = None,
    unnamed: str = "",
) -> Statement:
    """`unnamed` is what the care type of files that name none is called."""
    if not (start := scenario.terms.start):
        raise Refusal("agreement_needs_start")
    names = {each.name: name_in(scenario, each.name, each.name == unnamed) for each in records}
    if not any(names.values()):
        raise Refusal("agreement_other_care_type", found=list(names), known=scenario.names)
    edges = [day_number(day) for day in (start, since, until) if day]
    followed, missing = {}, dict[str, Refusal | None](dict.fromkeys(scenario.names))
    for each in records:
        if not (name := names[each.name]):
            continue
        own = choices.get(each.name, Choices())
        try:
            files = agreed_files(each, scenario.care_type(name), own, scenario.terms.vvt, edges)
            found = follow_up(files.found, scenario, name, start, since, until, files.providers)
        except Refusal as refusal:
            # One small care type must not keep the others from being settled.
            missing[name] = refusal
            continue
        followed[name] = Followed(each.name, found, verdict(found, scenario), files)
        del missing[name]
    if not followed:
        raise next(filter(None, missing.values()))
    in_order = {name: followed[name] for name in scenario.names if name in followed}
    return Statement(scenario, in_order, missing, _contracts(scenario))


def _contracts(scenario: Scenario) -> dict[str, Contract]:
    try:
        return to_sign(scenario)
    except Refusal as refusal:
        if refusal.code.startswith("agreement_needs"):
            return {}
        raise


def reaches_past(scenario: Scenario, records: Iterable[Records]) -> bool:
    """Whether these files have rows from the agreement's start on."""
    files = [rows for each in records for rows in (each.stays, each.waits)]
    last = max((rows.window[1] for rows in files if rows and rows.window), default=0)
    return scenario.terms.start is not None and last >= day_number(scenario.terms.start)
