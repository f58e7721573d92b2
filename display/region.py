"""A region's advice in sentences and a table: which provider changes, and what is in the way."""

from display import span
from display.blocks import Table, table_of
from display.ledger import summed
from display.words import Words
from engine.planning.beds.advice import Outcome
from engine.planning.beds.choosing import NEAR_SHARE
from engine.planning.beds.decision import Decision
from engine.planning.beds.staff import staff_limits
from engine.planning.case import Case
from engine.planning.money.split import Move
from engine.scenario import Scenario
from engine.scenario.providers import Provider

# More than this crowd a headline, and the table has them all.
_MOST_NAMED = 4
# Half of what the cost curves call "little more".
_HARDLY_MATTERS = NEAR_SHARE / 2


def changes_of(move: Move) -> dict[str, int]:
    """By provider, the largest opening first."""
    pairs = zip(move.start.providers, move.joint.providers, strict=True)
    changes = {new.name: new.beds - old.beds for old, new in pairs if new.beds != old.beds}
    return dict(sorted(changes.items(), key=lambda item: (item[1] < 0, -abs(item[1]))))


def beds_text(words: Words, name: str, move: Move, is_chosen: bool) -> str:
    """The start of the headline, for a move in which some provider changes."""
    changes, total = changes_of(move), move.joint.beds - move.start.beds
    is_mixed = min(changes.values()) < 0 < max(changes.values())
    way = "more" if total > 0 else "fewer" if total < 0 else "moved"
    beds = words(f"region.{'chosen' if is_chosen else 'advice'}.{way}", name=name, change=abs(total))
    if len(changes) == 1:
        return words("region.where.one", beds=beds, provider=next(iter(changes)))
    if len(changes) > _MOST_NAMED:
        return words("region.where.many", beds=beds, count=len(changes))
    parts = []
    for provider, change in changes.items():
        key = "plain" if not is_mixed else "more" if change > 0 else "fewer"
        parts.append(words(f"region.at.{key}", change=abs(change), provider=provider))
    return words("region.where.each", beds=beds, parts=parts)


def hardly_matters_where(decided: Decision) -> bool:
    """Only of an advice that opens beds or closes them, at providers that could as well be others."""
    region, move = decided.case.region, decided.move
    if not (region and decided.from_today) or region.has_chosen_beds or move.start.beds == move.joint.beds:
        return False
    lost = region.most_lost_elsewhere(decided.beds)
    return lost is not None and lost < _HARDLY_MATTERS and not region.moves_beds(decided.beds)


def region_sentences(words: Words, scenario: Scenario, decided: Decision) -> list[str]:
    """That it hardly matters where the beds go, and what a limit on staff costs."""
    said = []
    if hardly_matters_where(decided):
        said.append(words(f"region.hardly.{'open' if decided.beds > decided.move.start.beds else 'close'}"))
    if limits := staff_limits(scenario, decided.case.name):
        most = {each.name: each.most_beds for each in scenario.care_type(decided.case.name).wards}
        cost = summed([limits.saving_without, -limits.saving])
        key = "wanted" if cost > 0 else "at"
        held = [
            words(f"region.staff.{key}", provider=at, most=most[at], beds=n)
            for at, n in limits.wanted.items()
        ]
        said.append(words(f"region.staff.{'costs' if cost > 0 else 'free'}", limits=held, cost=cost))
    return said


def providers_table(
    words: Words, decided: Decision, with_advice: bool = False, heading: str = "beds_advised"
) -> Table:
    """`with_advice` sets the advice beside the parties' choice. `heading` is for beds that are neither."""
    assert decided.case.region
    providers, end = decided.case.region.providers, decided.move.joint
    sides = [decided.move.start] * decided.from_today + [end]
    advised = [decided.advice.division] if with_advice else []
    extra = [block.division] if (block := decided.case.extras.block) else []

    def row(name: str, places: slice) -> list[object]:
        today, beds = sum(each.beds for each in providers[places]), sum(end.division[places])
        counts = (sum(division[places]) for division in advised)
        occupancy = " → ".join(words.format_field(_occupancy(side, places), "pct") for side in sides)
        return [name, today, *counts, beds, beds - today, *(sum(each[places]) for each in extra), occupancy]

    rows = [
        row(_marked(words, each, end.division[place]), slice(place, place + 1))
        for place, each in enumerate(providers)
    ]
    columns = {"provider": "", "beds_today": "n0", heading: "n0"}
    columns |= {"beds_chosen": "n0"} if with_advice else {}
    columns |= {"change": "signed", **({"extra_beds": "signed"} if extra else {}), "occupancy": "as_is"}
    return table_of(words, columns, [*rows, row(words("common.total"), slice(None))], len(rows))


def _occupancy(outcome: Outcome, places: slice) -> float | None:
    beds = sum(each.beds + each.added_beds for each in outcome.providers[places])
    return sum(each.in_bed for each in outcome.providers[places]) / beds if beds else None


def _marked(words: Words, provider: Provider, beds: int) -> str:
    applies = {
        "estimated": provider.beds_estimated,
        "at_most": beds == provider.most_beds,
        "part_unit": beds % (provider.unit_beds or 1) and beds != provider.beds,
    }
    marks = ", ".join(words(f"region.remark.{key}") for key, is_so in applies.items() if is_so)
    return f"{provider.name} ({marks})" if marks else provider.name


def openness_table(words: Words, found: dict[float, Outcome], own: float) -> Table:
    """The row of the scenario's own share is marked."""
    names = [each.name for outcome in found.values() for each in outcome.providers]
    columns = [
        (words("column.open_share"), "pct"),
        *((name, "n0") for name in (*dict.fromkeys(names), words("common.total"))),
        (words("column.blocked"), "n1"),
    ]
    rows = [[share, *each.division, each.beds, each.blocked] for share, each in found.items()]
    return Table(columns, rows, list(found).index(own) if own in found else None)


def flow_sentence(words: Words, case: Case, beds: int) -> str:
    assert case.region
    flows = case.region.placed(case.region.beds_at(beds), case.extras.block).flows
    first, nowhere = (float(each / (flows.sum() or 1)) for each in (flows.trace(), flows[:, -1].sum()))
    first, nowhere = round(first, 2), round(nowhere, 2)
    key, block = "some_without" if nowhere else "all_placed", case.extras.block
    run = span.beds_text(words, beds, beds + (block.beds if block else 0))
    return words(
        f"region.flow.{key}", beds=run, first=first, other=max(1 - first - nowhere, 0), nowhere=nowhere
    )
