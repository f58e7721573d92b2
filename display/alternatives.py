"""The proposal beside doing nothing and the other alternatives, over all care types."""

from collections.abc import Iterable
from typing import NamedTuple

from display.agreement import saving_as_printed
from display.blocks import Table, table_of
from display.ledger import ledger_of_all
from display.options import counts_as_free, lever_name
from display.span import beds_asked, beds_figure, beds_text, span_of
from display.words import Words, within_a_sentence
from engine.planning.beds.advice import Outcome
from engine.planning.measures.alternatives import Alternative, Alternatives

_IN_THE_CHART = {"proposal": "proposal", "advice": "advice", "fewer": "other", "more": "other"}


class Totals(NamedTuple):
    beds: int
    blocked: float
    empty: float


def beds_in_all(outcomes: Iterable[Outcome]) -> Totals:
    """They add up as each is printed."""
    printed = ((each.beds, round(each.blocked, 1), round(each.empty, 1)) for each in outcomes)
    return Totals(*map(sum, zip(*printed, strict=True)))


def _before(found: Alternatives) -> Totals:
    return beds_in_all(each.move.before for each in found.proposal.agreed.values())


def _after(alternative: Alternative) -> Totals:
    return beds_in_all(each.move.after for each in alternative.agreed.values())


def _changes_nothing(found: Alternatives) -> bool:
    return found.from_today and all(each.move.changes_nothing for each in found.proposal.agreed.values())


def _name(words: Words, found: Alternatives, each: Alternative) -> str:
    if each.added:
        name, key = each.added
        lever = within_a_sentence(lever_name(words, key, each.scenario.care_type(name)))
        kind = "lever_for" if len(each.agreed) > 1 else "lever"
        return words(f"board.alternative.{kind}", lever=lever, name=name)
    if each.kind == "proposal" and _changes_nothing(found):
        return words("board.alternative.nothing_proposed")
    return words(f"board.alternative.{each.kind}", change=abs(each.beds - found.proposal.beds))


def alternatives_table(words: Words, found: Alternatives) -> Table:
    """Without a today, each is held against the proposal."""
    span = span_of(found.proposal.agreed.values())

    def saving(each: Alternative) -> int:
        return span.of(ledger_of_all(each.agreed.values()).saving)

    def row(each: Alternative) -> list[object]:
        beds = beds_figure(words, *beds_asked(each.agreed.values()))
        start = [_name(words, found, each), beds, _after(each).blocked]
        if not found.from_today:
            return [*start, saving(found.proposal) - saving(each)]
        _, low, high = saving_as_printed(each.agreed)
        return [*start, saving(each), words("agreement.span", low=low, high=high) if low < high else ""]

    specs = {"alternative": "", "beds": "as_is", "blocked": "n1"}
    columns = [(words(f"column.{key}"), spec) for key, spec in specs.items()]
    if found.from_today:
        columns += [(words("term.saving", per=span.per(words)), "euro"), (words("column.likely"), "")]
        nothing = [words.number(_before(found).beds), _before(found).blocked, 0, ""]
    else:
        columns += [(words("column.above_proposal", per=span.per(words)), "euro")]
        today = [each.case.choice.current for each in found.proposal.agreed.values()]
        nothing = [None if None in today else words.number(sum(filter(None, today))), None, None]
    first = [] if _changes_nothing(found) else [[words("board.alternative.nothing"), *nothing]]
    return Table(columns, [*first, *map(row, [found.proposal, *found.others])], len(first))


def table_note(words: Words, found: Alternatives) -> str:
    said = [words("board.table.today" if found.from_today else "board.table.no_today")]
    said += [words("board.table.cut_short")] * (not found.is_complete)
    for name, key in (each.added for each in found.others if each.added):
        is_free = counts_as_free(key, found.proposal.scenario.care_type(name))
        said.append(words("board.table.unpriced" if is_free else "board.table.priced"))
    return " ".join(said)


def beds_by_alternative(words: Words, found: Alternatives) -> Table:
    """Today, and those that differ from the proposal in their beds alone. The fewest beds come first."""
    shown = [
        (beds_asked(each.agreed.values()), _IN_THE_CHART[each.kind], _after(each))
        for each in [found.proposal, *found.others]
        if each.kind in _IN_THE_CHART
    ]
    if found.from_today and not _changes_nothing(found):
        shown.append(((_before(found).beds,) * 2, "today", _before(found)))
    rows = [
        [f"{words(f'board.chart.{key}')}\n{beds_text(words, *beds)}", totals.blocked, totals.empty]
        for beds, key, totals in sorted(shown, key=lambda each: sum(each[0]))
    ]
    return table_of(words, {"alternative": "", "blocked_in_hospital": "n1", "empty_at_vvt": "n1"}, rows)
