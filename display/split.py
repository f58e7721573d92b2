"""Who pays whom, in sentences and tiles."""

from math import ceil, floor, log10

from display.blocks import Party, Table, Tile, table_of
from display.ledger import adding_up, before_payment, payment_at, rounded, unit_for
from display.span import beds_text
from display.words import Words
from engine.planning.beds.advice import Outcome
from engine.planning.money.split import Move
from engine.year import DAYS_PER_YEAR


def payer(move: Move) -> str:
    return "hospital" if move.even_payment >= 0 else "vvt"


def payment_range(move: Move) -> tuple[float, float]:
    """What the payer pays, lowest first."""
    low, high = move.payment_min, move.payment_max
    return (max(low, 0), high) if payer(move) == "hospital" else (max(-high, 0), -low)


def payment_sentence(words: Words, move: Move) -> str:
    beds, own = beds_text(words, *move.joint.beds_run), before_payment(move)
    if move.changes_nothing:
        return words("split.nothing_to_move", beds=move.joint.beds)
    if not move.has_deal:
        key = "no_deal" if own.saving > 0 else "no_saving"
        return words(f"split.{key}", beds=beds, gap=-own.vvt - own.hospital)
    low, high = (-own.vvt, own.hospital) if payer(move) == "hospital" else (-own.hospital, own.vvt)
    return words(f"split.{payer(move)}_pays", beds=beds, low=max(low, 0), high=high)


def effect_sentence(words: Words, move: Move) -> str:
    if move.changes_nothing:
        return ""
    own = before_payment(move)
    effects = [
        words(f"split.effect.{party}.{'saves' if amount >= 0 else 'costs'}", amount=abs(amount))
        for party in ("vvt", "hospital", "care_office", "home")
        if (amount := getattr(own, party)) or party in ("vvt", "hospital")
    ]
    waits = {"before": move.before.mean_wait_days, "after": move.after.mean_wait_days}
    return words("split.effect.sentence", effects=effects, **waits)


def split_tiles(words: Words, move: Move) -> list[Tile]:
    def tile(key: str, amount: float, party: Party) -> Tile:
        return Tile(words(f"split.tile.{key}"), words.euro(amount), words("split.tile.a_year"), party)

    own = before_payment(move)
    found = [
        tile("vvt_loses" if own.vvt <= 0 else "vvt_saves", abs(own.vvt), "vvt"),
        tile("hospital_saves" if own.hospital >= 0 else "hospital_loses", abs(own.hospital), "hospital"),
        tile("gain", own.saving, "advice"),
    ]
    return [*found, tile("even", abs(payment_at(move, 0.5)), "total")] if move.has_deal else found


def saving_table(words: Words, move: Move) -> Table:
    """From each party's costs a year to the saving to expect. It adds up in both directions."""
    own, unit = before_payment(move), unit_for(move)
    expected = {"vvt": own.vvt, "hospital": own.hospital + own.care_office, "home": own.home}
    if not (move.start.cost_home or move.joint.cost_home):
        del expected["home"]

    parts = [getattr(move.joint, f"cost_{party}") * DAYS_PER_YEAR for party in expected]
    after, saved = adding_up(parts, rounded(sum(parts), unit), unit), list(expected.values())
    lines = {"before": list(map(sum, zip(after, saved, strict=True))), "after": after, "expected": saved}
    facts = {"start": move.start.beds, "beds": move.joint.beds}
    rows = [[words(f"split.line.{key}", **facts), *line, sum(line)] for key, line in lines.items()]
    keys = {"hospital": "split.hospital_and_care_office"} if own.care_office else {}
    names = [words(keys.get(party, f"split.party.{party}")) for party in (*expected, "together")]
    return Table([(words("split.line.title"), ""), *((name, "euro") for name in names)], rows, len(rows) - 1)


def allowance_sentence(words: Words, move: Move) -> str:
    """Why today costs less here than on the cost curve. Empty when it does not."""
    return words("split.allowance") if move.allowance else ""


def payment_steps(move: Move) -> tuple[list[float], float]:
    """Round yearly payments by the payer for a slider, from none to too much, and the even split."""
    high = 1.2 * payment_range(move)[1] * DAYS_PER_YEAR
    unit = 10.0 ** floor(log10(max(high / 60, 1)))
    step = next(unit * factor for factor in (1, 2, 5, 10) if high / (unit * factor) <= 120)
    even = round(abs(move.even_payment) * DAYS_PER_YEAR / step * 10) * step / 10
    return sorted({*(step * index for index in range(ceil(high / step) + 1)), even}), even


def results_at(move: Move, yearly_payment: float) -> dict[Party, float]:
    """Each party's result a day, when the payer pays this much a year."""
    payment = yearly_payment / DAYS_PER_YEAR * (1 if payer(move) == "hospital" else -1)
    return {"vvt": move.vvt_result(payment), "hospital": move.hospital_result(payment)}


def result_sentence(words: Words, results: dict[Party, float]) -> tuple[str, str]:
    """The sentence, and the kind of notice that it is."""
    loser = next((party for party, result in results.items() if result < 0), None)
    if loser:
        return words(f"split.result.{loser}_loses", amount=-results[loser]), "warning"
    return words("split.result.both_gain", vvt=results["vvt"], hospital=results["hospital"]), "good"


def parties_table(words: Words, rows: list[tuple[str, Outcome]]) -> Table:
    """Costs a day."""
    costs = ["cost_vvt", "cost_hospital", *["cost_home"] * any(row.cost_home for _, row in rows)]

    def cells(row: Outcome) -> list[float]:
        total = round(row.cost_per_day)
        return [row.beds, row.mean_wait_days, *adding_up([getattr(row, key) for key in costs], total), total]

    columns = {
        "situation": "",
        "beds": "n0",
        "mean_wait_days": "n1",
        **dict.fromkeys([*costs, "cost_per_day"], "euro"),
    }
    return table_of(words, columns, [[label, *cells(row)] for label, row in rows], len(rows) - 1)
