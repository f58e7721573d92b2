"""Who pays whom, in sentences and tiles."""

from math import ceil, floor, log10

from display.blocks import Party, Table, Tile, table_of
from display.words import Words
from engine.planning.advice import Outcome
from engine.planning.split import Move
from engine.year import DAYS_PER_YEAR


def payer(move: Move) -> str:
    return "hospital" if move.even_payment >= 0 else "vvt"


def payment_range(move: Move) -> tuple[float, float]:
    """What the payer pays, lowest first."""
    low, high = move.payment_min, move.payment_max
    return (max(low, 0), high) if payer(move) == "hospital" else (max(-high, 0), -low)


def payment_sentence(words: Words, move: Move) -> str:
    facts = {"start": move.start.beds, "beds": move.joint.beds}
    if move.start.beds == move.joint.beds:
        return words("split.nothing_to_move", **facts)
    if not move.has_deal:
        return words("split.no_deal", **facts, gap=move.payment_min - move.payment_max)
    low, high = payment_range(move)
    return words(f"split.{payer(move)}_pays", **facts, low=low, high=high)


def effect_sentence(words: Words, move: Move) -> str:
    if move.start.beds == move.joint.beds:
        return ""
    key = "split.effect.more" if move.joint.beds > move.start.beds else "split.effect.fewer"
    return words(
        key,
        vvt=abs(move.payment_min),
        hospital=abs(move.payment_max),
        before=move.start.mean_wait_days,
        after=move.joint.mean_wait_days,
    )


def split_tiles(words: Words, move: Move) -> list[Tile]:
    def tile(key: str, amount: float, party: Party) -> Tile:
        return Tile(
            words(f"split.tile.{key}"), words.year(amount), words("common.year_and_day", amount=amount), party
        )

    vvt, hospital = move.payment_min, move.payment_max
    found = [
        tile("vvt_loses" if vvt >= 0 else "vvt_saves", abs(vvt), "vvt"),
        tile("hospital_saves" if hospital >= 0 else "hospital_loses", abs(hospital), "hospital"),
        tile("gain", move.gain_per_day, "advice"),
    ]
    return [*found, tile("even", abs(move.even_payment), "total")] if move.has_deal else found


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
    measures = {
        "beds": "n0",
        "mean_wait_days": "n1",
        "cost_vvt": "euro",
        "cost_hospital": "euro",
        "cost_per_day": "euro",
    }
    return table_of(
        words,
        {"situation": "", **measures},
        [[label, *(getattr(row, key) for key in measures)] for label, row in rows],
        len(rows) - 1,
    )
