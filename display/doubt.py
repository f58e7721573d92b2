"""How sure the advice is when everything is uncertain at once."""

from display.blocks import Party, Table, Tile, table_by_column, yearly
from display.sensitivity import as_entered
from display.words import Words
from engine.planning.beds.decision import Decision
from engine.planning.ranges.doubt import Doubt
from engine.year import DAYS_PER_YEAR


def certainty_sentence(words: Words, doubt: Doubt) -> str:
    low, high = doubt.likely
    return words("doubt.likely" if low < high else "doubt.certain", low=low, high=high)


def regret_sentence(words: Words, doubt: Doubt) -> str:
    regret = float(doubt.expected_regret[doubt.at(doubt.decided)])
    return words(
        "doubt.regret" if regret < float("inf") else "doubt.may_not_settle", beds=doubt.decided, regret=regret
    )


def saving_tile(words: Words, decided: Decision) -> list[Tile]:
    """The Advice page's saving with its range. None where the beds stay as they are, or without a today."""
    move = decided.move
    if move.changes_nothing or not decided.from_today:
        return []
    low, high = move.saving_range
    label = words("doubt.tile.saving", beds=decided.beds)
    return [
        Tile(label, words.year(move.gain_per_day), words("options.tile.likely", low=low, high=high), "advice")
    ]


def measuring_sentence(words: Words, worth: dict[str, float]) -> str:
    name, amount = next(iter(worth.items()))
    key = "measure" if amount * DAYS_PER_YEAR >= 1 else "nothing_to_measure"
    return words(f"doubt.{key}", name=name, amount=amount)


def doubt_tiles(words: Words, doubt: Doubt, worth: dict[str, float]) -> list[Tile]:
    def tile(key: str, value: str, party: Party = "total", **facts: float) -> Tile:
        return Tile(words(f"doubt.tile.{key}"), value, words(f"doubt.tile.{key}_detail", **facts), party)

    expected, safest = doubt.least_expected_cost, doubt.least_worst_regret
    regret, worst = doubt.expected_regret[doubt.at(expected)], doubt.worst_regret[doubt.at(safest)]
    name, amount = next(iter(worth.items()))
    return [
        tile("expected", words.beds(expected), "advice", regret=float(regret)),
        tile("safest", words.beds(safest), regret=float(worst)),
        tile("measure", words(f"doubt.short.{name}") if amount else "–", amount=amount),
    ]


def doubt_table(words: Words, doubt: Doubt) -> Table:
    columns = {
        "beds": ("n0", doubt.beds),
        "chance_best": ("pct", doubt.chance_best),
        "expected_regret": ("about", doubt.expected_regret * DAYS_PER_YEAR),
        "worst_regret": ("about", doubt.worst_regret * DAYS_PER_YEAR),
    }
    return table_by_column(words, columns, doubt.at(doubt.decided))


def ranges_table(words: Words, ends: dict[str, tuple[float, float]], worth: dict[str, float]) -> Table:
    columns = {
        "unknown": ("", [words(f"sensitivity.axis.{name}") for name in worth]),
        "lowest": ("n", [as_entered(name, ends[name][0]) for name in worth]),
        "highest": ("n", [as_entered(name, ends[name][1]) for name in worth]),
        "worth_knowing": ("about", yearly(worth.values())),
    }
    return table_by_column(words, columns)
