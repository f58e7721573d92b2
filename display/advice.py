"""The advice in sentences, tiles and tables."""

from collections.abc import Sequence

from display.blocks import Table, Tile, table_of
from display.reality import contradiction_sentences
from display.words import Words
from engine.planning import advice
from engine.planning.advice import Outcome
from engine.planning.case import Case
from engine.planning.costs import CostCurve
from engine.planning.decision import case_in
from engine.planning.split import Move, from_today
from engine.scenario import ASSUMED, MAIN_COSTS, CareType, Costs, Scenario, Target
from engine.year import DAYS_PER_YEAR


def advice_sentence(words: Words, case: Case, current_beds: int | None) -> str:
    best, move = advice.advised(case), from_today(case, current_beds)
    facts = {"name": case.name, "beds": best.beds}
    if move is None:
        return words("overview.advice.alone", **facts)
    change = best.beds - move.start.beds
    key = "more" if change > 0 else "fewer" if change < 0 else "same"
    return words(f"overview.advice.{key}", **facts, change=abs(change), saving=move.gain_per_day)


def start_name(words: Words, start: Outcome, current_beds: int | None) -> str:
    return words("common.today" if start.beds == current_beds else "common.alone")


def cautions(words: Words, case: Case, current_beds: int | None) -> list[str]:
    """Where the comparison with today is missing, or leans on the edge of the model."""
    if current_beds is None:
        return [words("overview.caution.no_today")]
    if not advice.settles(case, current_beds):
        return [words("overview.caution.never_settles", beds=current_beds, load=case.load)]
    now = advice.outcome(case, current_beds)
    if current_beds < case.load and now.share_never_admitted > 0.12:
        facts = {"beds": current_beds, "load": case.load, "wait": now.mean_wait_days}
        return [words("overview.caution.overloaded", **facts, share=now.share_never_admitted)]
    return []


def contradiction_warning(words: Words, case: Case) -> str:
    """Above figures that are shown in spite of a contradiction. Empty without one."""
    said = contradiction_sentences(words, case)
    return words("app.contradicted.shown", name=case.name, cause=said[-1]) if said else ""


def origin_sentence(words: Words, care_type: CareType) -> str:
    if care_type.is_example:
        return words("overview.origin.all_example")
    origins = {key: origin for key, origin in care_type.origins if origin and key not in Costs.model_fields}
    if len(assumed := care_type.origins.assumed_costs) < len(MAIN_COSTS):
        del origins["costs"]
        origins |= dict.fromkeys(assumed, ASSUMED)
    names = {key: words(f"common.input.{key}") for key in origins}
    files = dict.fromkeys(origin.file for origin in origins.values() if origin.file)
    parts = [words("overview.origin.files", files=files)] if files else []
    for kind in ("example", "assumed"):
        if inputs := [names[key] for key, origin in origins.items() if origin.kind == kind]:
            parts.append(words(f"overview.origin.{kind}", inputs=inputs))
    return " ".join(parts)


def move_tiles(words: Words, move: Move, current_beds: int | None) -> list[Tile]:
    start, best = move.start, move.joint

    def change(spec: str, measure: str) -> str:
        return " → ".join(words.format_field(getattr(side, measure), spec) for side in (start, best))

    return [
        Tile(
            words("overview.tile.beds"),
            change("n0", "beds"),
            words("overview.tile.occupancy", change=change("pct", "occupancy")),
            "vvt",
        ),
        Tile(
            words("overview.tile.blocked"),
            change("n1", "blocked"),
            words("overview.tile.average"),
            "hospital",
        ),
        Tile(
            words("overview.tile.wait"),
            change("n1", "mean_wait_days"),
            words("overview.tile.must_wait", change=change("pct", "wait_probability")),
        ),
        Tile(
            words("overview.tile.saving" if start.beds == current_beds else "overview.tile.over_alone"),
            words.year(move.gain_per_day),
            words("common.a_day", amount=move.gain_per_day),
            "advice",
        ),
    ]


def outcome_table(words: Words, rows: Sequence[tuple[str, Outcome]], marked_row: int | None = None) -> Table:
    measures = {"beds": "n0", "occupancy": "pct", "blocked": "n1", "empty": "n1", "mean_wait_days": "n1"}
    headings = {**measures, "cost_per_day": "euro", "cost_per_year": "about"}
    return table_of(
        words,
        {"situation": "", **headings},
        [
            [
                label,
                *(getattr(row, key) for key in measures),
                row.cost_per_day,
                row.cost_per_day * DAYS_PER_YEAR,
            ]
            for label, row in rows
        ],
        marked_row,
    )


def target_sentence(words: Words, case: Case, target: Target) -> str:
    best, enough = advice.advised(case), advice.fewest_for(case, target)
    facts = {"share": target.share, "days": target.within_days, "beds": enough.beds, "best": best.beds}
    reached = advice.served_within(case, best.beds, target.within_days)
    key = "missed" if enough.beds > best.beds else "met"
    return words(
        f"overview.target.{key}", **facts, reached=reached, extra=enough.cost_per_day - best.cost_per_day
    )


def care_types_table(words: Words, scenario: Scenario) -> Table:
    rows: list[list] = []
    for care_type in scenario.care_types:
        case = case_in(scenario, care_type.name)
        move = from_today(case, care_type.current_beds)
        saving = move.gain_per_day if move else None
        yearly = move.gain_per_day * DAYS_PER_YEAR if move else None
        rows.append([care_type.name, care_type.current_beds, advice.advised(case).beds, saving, yearly])
    totals = [None if None in column else sum(column) for column in list(zip(*rows, strict=True))[1:]]
    headings = {
        "care_type": "",
        "beds_today": "n0",
        "beds_advised": "n0",
        "saving_day": "euro",
        "saving_year": "about",
    }
    return table_of(
        words,
        headings,
        [*rows, [words("common.total"), *totals]],
        len(rows),
    )


def near_sentence(words: Words, case: Case) -> str:
    low, high, extra = advice.near_optimal(case)
    best = advice.advised(case).beds
    key = "curves.near" if low < high else "curves.sharp"
    return words(key, name=case.name, beds=best, low=low, high=high, extra=extra)


def neighbour_tiles(words: Words, case: Case) -> list[Tile]:
    best = advice.advised(case)
    cost = words("curves.tile.cost", amount=best.cost_per_day)
    found = [Tile(words("curves.tile.cheapest"), words.beds(best.beds), cost, "advice")]
    for key, beds in (("one_fewer", best.beds - 1), ("one_more", best.beds + 1)):
        if beds >= 0 and advice.settles(case, beds):
            extra = advice.outcome(case, beds).cost_per_day - best.cost_per_day
            found.append(
                Tile(
                    words(f"curves.tile.{key}"),
                    f"+{words.year(extra)}",
                    words("common.year_and_day", amount=extra),
                )
            )
    found.append(
        Tile(words("curves.tile.load"), words.number(case.load, 1), words("curves.tile.load_detail"), "vvt")
    )
    return found


def models_sentence(words: Words, case: Case) -> str:
    beds = [advice.advised(variant).beds for variant in advice.by_model(case).values()]
    return words(
        "curves.models_differ" if len(set(beds)) > 1 else "curves.models_agree", low=min(beds), high=max(beds)
    )


def models_table(words: Words, case: Case) -> Table:
    variants = advice.by_model(case)
    rows = [
        [words(f"common.model.{model}"), words(f"common.model_idea.{model}"), best.beds, best.cost_per_day]
        for model, best in ((model, advice.advised(variant)) for model, variant in variants.items())
    ]
    headings = {"model": "", "assumes": "", "beds_advised": "n0", "cost_per_day": "euro"}
    return table_of(words, headings, rows, list(variants).index(case.model))


def curve_table(words: Words, case: Case, curve: CostCurve) -> Table:
    columns = [
        ("beds", "n0", curve.beds),
        ("waiting", "n2", curve.waiting),
        ("empty", "n2", curve.empty),
        ("mean_wait_days", "n1", curve.waiting / case.arrivals),
        ("cost_hospital", "euro", curve.blocked_cost),
        *([("cost_home", "euro", curve.home_cost)] if curve.home_cost.any() else []),
        ("cost_vvt", "euro", curve.vvt),
        ("cost_per_day", "euro", curve.total),
        ("cost_per_year", "about", curve.total * DAYS_PER_YEAR),
    ]
    return table_of(
        words,
        {key: spec for key, spec, _ in columns},
        list(zip(*(values.tolist() for _, _, values in columns), strict=True)),
        curve.beds.tolist().index(advice.advised(case).beds),
    )
