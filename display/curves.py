"""The cost curve in sentences, tiles and tables."""

from display.blocks import Table, Tile, table_by_column, table_of
from display.words import Words
from engine.planning.beds import advice
from engine.planning.beds.room import lowest_point, own_floor
from engine.planning.beds.second_look import unlimited
from engine.planning.case import Case
from engine.planning.money.costs import CostCurve
from engine.planning.ranges.sensitivity import advice_by_model, distinct_models, tracked_beds
from engine.scenario import MODELS
from engine.year import DAYS_PER_YEAR


def near_sentence(words: Words, case: Case) -> str:
    best, lowest = advice.advised(case).beds, lowest_point(case)
    if best != lowest:
        is_held = best != advice.advised(unlimited(case)).beds or not _providers_can_run(case, lowest)
        reason = "held" if is_held else "today" if best != tracked_beds(case) else "doubt"
        reason = "floor" if lowest < best <= own_floor(case) else reason
        return words(f"curves.off_lowest.{reason}", name=case.name, beds=best, lowest=lowest)
    low, high, extra = advice.near_optimal(case)
    key = "curves.near" if low < high else "curves.sharp"
    return words(key, name=case.name, beds=best, low=low, high=high, extra=extra)


def _providers_can_run(case: Case, beds: int) -> bool:
    if not case.region:
        return True
    (fewest, most), ladder = case.region.bounds, case.region.ladder
    return fewest <= beds <= (beds if most is None else most) and bool(ladder.is_whole[ladder.rung(beds)])


def neighbour_tiles(words: Words, case: Case) -> list[Tile]:
    """The advice, and the numbers beside it: a bed away, or a unit."""
    best, unit = advice.advised(case), case.choice.unit
    label = "curves.tile.cheapest" if best.beds == lowest_point(case) else "common.advice"
    cost = words("curves.tile.cost", amount=best.cost_per_day)
    found = [Tile(words(label), words.beds(best.beds), cost, "advice")]
    for key, beds in (("fewer", best.beds - unit), ("more", best.beds + unit)):
        if beds >= 0 and advice.settles(case, beds):
            extra = advice.outcome(case, beds).cost_per_day - best.cost_per_day
            name = words(f"curves.tile.{'one' if unit == 1 else 'unit'}_{key}", beds=beds)
            amount = "+" * (extra >= 0) + words.year(extra)
            found.append(Tile(name, amount, words("common.year_and_day", amount=extra)))
    load = Tile(
        words("curves.tile.load"), words.number(case.load, 1), words("curves.tile.load_detail"), "vvt"
    )
    return [*found, load]


def basis_sentence(words: Words, case: Case) -> str:
    """Why two points of the curve may not differ by the saving that the advice states."""
    reasons = [("levers", case.has_levers), ("estimated", case.choice.estimated)]
    return " ".join(words(f"curves.basis.{key}") for key, applies in reasons if applies)


def queue_sentence(words: Words, case: Case) -> str:
    best, said = advice.advised(case), [words("curves.queue_text")]
    if round(best.waiting_for_process, 1):
        said.append(words("curves.process", waiting=best.waiting_for_process))
    if case.flow.leave_rate:
        said.append(words("curves.elsewhere", beds=best.beds, count=best.elsewhere_per_day * DAYS_PER_YEAR))
    return " ".join(said)


def models_sentence(words: Words, case: Case) -> str:
    found = advice_by_model(case)
    beds = [best.beds for best in found.values() if best]
    key = "curves.models_differ" if len(set(beds)) > 1 else "curves.models_agree"
    said = [words(key, count=len(beds), low=min(beds), high=max(beds))] if len(beds) > 1 else []
    said += [words("curves.models_unsettled", count=len(found) - len(beds))] * (len(beds) < len(found))
    return " ".join([*said, *[words("curves.models_left_out")] * (len(found) < len(MODELS))])


def models_table(words: Words, case: Case) -> Table:
    rows = [
        [words(f"common.model.{model}"), words(f"common.model_idea.{model}")]
        + ([best.beds, best.cost_per_day] if best else [None, None])
        for model, best in advice_by_model(case).items()
    ]
    headings = {"model": "", "assumes": "", "beds_advised": "n0", "cost_per_day": "euro"}
    return table_of(words, headings, rows, list(distinct_models(case).values()).index(case))


def curve_table(words: Words, case: Case, curve: CostCurve) -> Table:
    elsewhere = curve.waiting * case.flow.leave_rate * DAYS_PER_YEAR
    columns = {
        "beds": ("n0", curve.beds),
        "waiting": ("n2", curve.waiting),
        "empty": ("n2", curve.empty),
        "mean_wait_days": ("n1", curve.waiting / case.arrivals),
        **({"going_elsewhere": ("n0", elsewhere)} if case.flow.leave_rate else {}),
        "cost_hospital": ("euro", curve.blocked_cost),
        **({"cost_home": ("euro", curve.home_cost)} if curve.home_cost.any() else {}),
        "cost_vvt": ("euro", curve.vvt),
        "cost_per_day": ("euro", curve.total),
        "cost_per_year": ("about", curve.total * DAYS_PER_YEAR),
    }
    return table_by_column(words, columns, curve.beds.tolist().index(advice.decided(case).beds))
