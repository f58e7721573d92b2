"""The advice in sentences, tiles and tables."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from display.blocks import Party, Table, Tile, table_by_column
from display.cautions import cautions as cautions  # These seven were released under this module's name.
from display.cautions import why_no_beds
from display.contracts import capitalised
from display.curves import curve_table as curve_table
from display.curves import models_sentence as models_sentence
from display.curves import models_table as models_table
from display.curves import near_sentence as near_sentence
from display.curves import neighbour_tiles as neighbour_tiles
from display.ledger import summed
from display.options import lever_name
from display.region import beds_text, changes_of, region_sentences
from display.saving import beds_change_text, change_text, effect_text
from display.split import allowance_sentence as allowance_sentence
from display.ward_picture import blocked_by_cause
from display.winter import dates_text, division_sentence
from display.words import Words, within_a_sentence
from engine.planning.beds import advice
from engine.planning.beds.advice import Outcome
from engine.planning.beds.decision import Decision, advice_for, case_in
from engine.planning.beds.room import lowest_point, own_floor, regular_bounds
from engine.planning.beds.second_look import unlimited
from engine.planning.case import Case
from engine.planning.money.split import Move, from_today
from engine.scenario import ASSUMED, MAIN_COSTS, CareType, Costs, Scenario, Target
from engine.scenario.parts import MAX_BEDS
from engine.year import DAYS_PER_YEAR


def advice_sentence(words: Words, case: Case, current_beds: int | None) -> str:
    """The beds that are run, and what that saves."""
    move, chosen = from_today(case, current_beds), not follows_advice(case)
    facts = {"name": case.name, "beds": advice.decided(case).beds}
    if case.choice.chosen is None and why_no_beds(case):
        return words("overview.advice.no_beds", **facts)
    if move is None:
        key = "chosen.alone" if chosen else "advice.alone_held" if _is_held_back(case) else "advice.alone"
        return words(f"overview.{key}", **facts)
    if move.changes_nothing and not chosen:
        return words(f"overview.advice.{_why_unchanged(case)}", **facts)
    if changes_of(move):
        beds = _with_levers(words, beds_text(words, case.name, move, chosen), case)
        return f"{beds}. {capitalised(effect_text(words, move.gain_per_day, *move.saving_range))}."
    change = move.joint.beds - move.start.beds
    key = "more" if change > 0 else "fewer" if change < 0 else "keep"
    beds = words(f"overview.{'chosen' if chosen else 'advice'}.{key}", **facts, change=abs(change))
    beds = _with_levers(words, beds, case)
    if move.changes_nothing:
        return f"{beds}: {words('overview.effect.nothing')}."
    return f"{beds}: {effect_text(words, move.gain_per_day, *move.saving_range)}."


def _with_levers(words: Words, beds: str, case: Case) -> str:
    if block := case.extras.block:
        return words("winter.and_open", beds=beds, extra=block.beds, dates=dates_text(words, block))
    return words("overview.with_levers", beds=beds) if case.has_levers else beds


def _why_unchanged(case: Case) -> str:
    beds = advice.advised(case).beds
    if case.elsewhere_is_free and lowest_point(case) < beds <= own_floor(case):
        return "unpriced"
    if _is_held_back(case) or (case.region and case.region.bounds[1] == beds < lowest_point(case)):
        return "held"
    return "unsure" if case.choice.estimated or beds != lowest_point(case) else "same"


def range_beside_headline(words: Words, case: Case, move: Move) -> str:
    has_range = move.start.beds == case.choice.current and not move.changes_nothing
    return words("overview.range.stated" if has_range else "overview.range.none")


def range_sentence(words: Words, move: Move) -> str:
    low, high = move.saving_range
    if move.changes_nothing:
        return words("overview.range.none")
    key = "saves" if low >= 0 else "costs" if high <= 0 else "either"
    return words(f"overview.range.{key}", low=abs(low), high=abs(high))


def follows_advice(case: Case) -> bool:
    is_pinned = case.region and case.region.has_chosen_beds
    return not is_pinned and case.choice.chosen in (None, advice.advised(case).beds)


def _is_held_back(case: Case) -> bool:
    """By a bed limit or the size of a unit."""
    return advice.advised(case).beds != advice.advised(unlimited(case)).beds


def why_sentences(words: Words, move: Move) -> list[str]:
    """Waiting that beds do not remove, and patients who stop waiting. Empty where a full house is all."""
    start, end, said = move.before, move.after, []
    for_bed, for_process = blocked_by_cause(start)
    if for_process:
        key = "process" if for_bed else "only_process"
        facts = {"blocked": start.blocked, "for_bed": for_bed, "for_process": for_process, "beds": start.beds}
        said.append(words(f"overview.why.{key}", **facts, share=for_process / (for_bed + for_process)))
    before, after = (round(side.elsewhere_per_day * DAYS_PER_YEAR) for side in (start, end))
    if before or after:
        key = "elsewhere_same" if before == after else "elsewhere"
        said.append(words(f"overview.why.{key}", before=before, after=after))
    return said


def choice_sentence(words: Words, decided: Decision) -> str:
    """What the parties' choice costs against the advice. Empty when they follow it."""
    case, move, best = decided.case, decided.move, decided.advice
    if follows_advice(case):
        return ""
    saving = move.gain_per_day + decided.cost_of_choice
    # The difference of the two savings as they are printed.
    cost = summed([saving, -move.gain_per_day])
    key = "costs" if cost > 0 else "beats" if cost < 0 and _is_held_back(case) else "as_good"
    if key == "costs" and summed([saving]) <= 0:
        key = "costs_only"
    return words(f"overview.choice.{key}", beds=best.beds, saving=saving, cost=abs(cost))


def bounds_sentences(words: Words, scenario: Scenario, decided: Decision) -> list[str]:
    """What else the beds rest on: adopted levers, bed limits, whole units and a region's staff."""
    care_type, said = scenario.care_type(decided.case.name), []
    if care_type.adopted:
        names = [lever_name(words, key, care_type) for key in care_type.adopted]
        said.append(words("overview.bounds.levers", levers=list(map(within_a_sentence, names))))
    said += filter(None, [division_sentence(words, decided.case)])
    return [*said, *limits_sentences(words, scenario, decided)]


def limits_sentences(words: Words, scenario: Scenario, decided: Decision) -> list[str]:
    case, choice, said = decided.case, decided.case.choice, []
    if choice.chosen is not None and choice.chosen % choice.unit:
        said.append(words("overview.bounds.part_unit", beds=choice.chosen, unit=choice.unit))
    if _is_held_back(case):
        free, beds, (fewest, most) = decided.unlimited.beds, advice.advised(case).beds, regular_bounds(case)
        is_limited = case.region or not fewest <= free <= most
        key = "limit" if is_limited else "no_unit" if beds % choice.unit else "unit"
        said.append(words(f"overview.bounds.{key}", unit=choice.unit, beds=beds, free=free))
    if case.extras.peak_beds and choice.most < MAX_BEDS:
        said.append(words("overview.bounds.peak", beds=decided.beds + case.extras.peak_beds))
    return [*said, *region_sentences(words, scenario, decided)]


def end_name(words: Words, case: Case) -> str:
    return words("common.advice" if follows_advice(case) else "common.chosen")


def compared(words: Words, decided: Decision) -> list[tuple[str, Outcome]]:
    """Today if it is known, and where they go; and last the advice, if that is something else."""
    case, move = decided.case, decided.move
    rows = [(end_name(words, case), move.after)]
    if decided.from_today:
        rows.insert(0, (words("common.today"), move.before))
    if follows_advice(case):
        return rows
    best = decided.advised_move
    cost = move.before.cost_per_day - best.gain_per_day
    return [*rows, (words("common.advice"), replace(best.after, cost_per_day=cost))]


def start_name(words: Words, start: Outcome, current_beds: int | None) -> str:
    return words("common.today" if start.beds == current_beds else "common.alone")


def origin_sentence(words: Words, care_type: CareType) -> str:
    if care_type.is_example:
        said = words("overview.origin.all_example")
        is_invented = care_type.providers and care_type.origins.current_beds.kind == "example"
        return f"{said} {words('region.invented')}" if is_invented else said
    origins = {key: origin for key, origin in care_type.origins if origin and key not in Costs.model_fields}
    origins |= care_type.assumed_origins
    if len(assumed := care_type.origins.assumed_costs) < len(MAIN_COSTS):
        del origins["costs"]
        origins |= dict.fromkeys(assumed, ASSUMED)
    names = {key: words(f"common.input.{key}") for key in origins}
    files = dict.fromkeys(origin.file for origin in origins.values() if origin.file)
    parts = [words("overview.origin.files", files=files)] if files else []
    if care_type.evidence and not care_type.evidence.estimated:
        parts.append(words("overview.origin.figures"))
    for kind in ("example", "assumed"):
        if inputs := [names[key] for key, origin in origins.items() if origin.kind == kind]:
            parts.append(words(f"overview.origin.{kind}", inputs=inputs))
    return " ".join(parts)


def move_tiles(words: Words, move: Move, current_beds: int | None) -> list[Tile]:
    """Without a today there is no change to show, and no saving."""
    is_today, amount = move.start.beds == current_beds, move.gain_per_day
    sides = (move.before, move.after) if is_today and not move.changes_nothing else (move.after,)
    change = partial(change_text, words, sides)

    def tile(key: str, value: str, detail: str, party: Party = "total", **facts: str) -> Tile:
        return Tile(words(f"overview.tile.{key}"), value, words(f"overview.tile.{detail}", **facts), party)

    result = words(f"overview.tile.{'extra_cost' if amount < 0 else 'saving'}")
    saving = Tile(result, words.year(abs(amount)), words("common.a_day", amount=abs(amount)), "advice")
    return [
        tile("beds", beds_change_text(words, sides), "occupancy", "vvt", change=change("occupancy", "pct")),
        tile("blocked", change("blocked", "n1"), "average", "hospital"),
        tile("wait", change("mean_wait_days", "n1"), "must_wait", change=change("wait_probability", "pct")),
        *[saving] * is_today,
    ]


def outcome_table(words: Words, rows: Sequence[tuple[str, Outcome]], marked_row: int | None = None) -> Table:
    """A year's costs are rounded so that each differs from the first by its saving as that is printed."""
    measures = {"beds": "n0", "occupancy": "pct", "blocked": "n1", "empty": "n1", "mean_wait_days": "n1"}
    costs = [row.cost_per_day for _, row in rows]
    columns = {
        "situation": ("", [label for label, _ in rows]),
        **{key: (spec, [getattr(row, key) for _, row in rows]) for key, spec in measures.items()},
        "cost_per_day": ("euro", costs),
        "cost_per_year": ("euro", [summed([costs[0], cost - costs[0]]) for cost in costs]),
    }
    return table_by_column(words, columns, marked_row)


def target_sentence(words: Words, case: Case, target: Target) -> str:
    run, enough = advice.decided(case), advice.fewest_for(case, target)
    facts = {"share": target.share, "days": target.within_days, "beds": enough.beds, "best": run.beds}
    facts["reached"] = advice.served_within(case, run.beds, target.within_days)
    if beyond := out_of_reach_sentence(words, case, target):
        return f"{beyond} {words('overview.target.reached', **facts)}"
    extra = enough.cost_per_day - run.cost_per_day
    key = "met" if enough.beds <= run.beds else "missed" if extra > 0 else "missed_for_nothing"
    return words(f"overview.target.{key}", **facts, extra=extra)


def out_of_reach_sentence(words: Words, case: Case, target: Target) -> str:
    """Empty when enough beds reach the target."""
    most = advice.most_served_within(case, target.within_days)
    facts = {"share": target.share, "days": target.within_days, "most": most}
    return words("overview.target.out_of_reach", **facts) if most <= target.share else ""


def care_types_table(words: Words, scenario: Scenario, withheld: Collection[str] = ()) -> Table:
    """`withheld` names the care types whose beds and saving may not be shown."""
    rows: list[list] = []
    for care_type in scenario.care_types:
        case, name = case_in(scenario, care_type.name), care_type.name
        move = from_today(case, care_type.current_beds)
        saving = summed([move.gain_per_day]) if move else None
        answer = [advice_for(scenario, name).beds, advice.decided(case).beds, saving]
        if name in withheld:
            name, answer = words("overview.no_advice", name=name), [None] * 3
        elif care_type.is_example:
            name = f"{name} ({words('common.origin.example')})"
        rows.append([name, care_type.current_beds, *answer])
    names, *figures = zip(*rows, strict=True)
    today, advised, run, savings = ([*each, None if None in each else sum(each)] for each in figures)
    columns = {
        "care_type": ("", [*names, words("common.total")]),
        "beds_today": ("n0", today),
        "beds_advised": ("n0", advised),
        **({"beds_chosen": ("n0", run)} if run != advised else {}),
        "saving_year": ("euro", savings),
    }
    return table_by_column(words, columns, len(rows))
