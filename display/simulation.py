"""What the simulation says, in sentences, tiles and tables."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from display.blocks import Party, Table, Tile, table_of
from display.winter import block_sentence
from display.words import Words, joined, within_a_sentence
from engine.errors import Note
from engine.planning.beds.advice import Outcome
from engine.planning.case import Case
from engine.planning.schedule.plan import Plan
from engine.scenario import CareType
from engine.year import DAYS_PER_YEAR

# Not at run time: these load the compiler, which a page that only quotes a verdict does not need.
if TYPE_CHECKING:
    from engine.simulation.check import Verdict
    from engine.simulation.detail import Detail
    from engine.simulation.runs import Simulation
    from engine.simulation.search import Improvement
    from engine.simulation.week_check import WeekVerdict


def verdict_sentence(words: Words, verdict: "Verdict") -> str:
    said = _verdict(words, verdict)
    return words("simulation.held", verdict=within_a_sentence(said)) if verdict.is_held else said


def _verdict(words: Words, verdict: "Verdict") -> str:
    if not verdict.confirms:
        key = "differs_from_choice" if verdict.chosen else "differs"
        return words(
            f"simulation.{key}", beds=verdict.cheapest, advised=verdict.advised, loss=verdict.loss.mean
        )
    others = [words.number(beds) for beds in verdict.about_the_same if beds != verdict.advised]
    key = "confirms_with_ties" if others else "confirms"
    return words(f"simulation.{key}", beds=verdict.advised, others=others, count=len(others))


def method_sentence(words: Words, verdict: "Verdict") -> str:
    found = verdict.simulation
    elsewhere = found.results[Plan.flat(verdict.advised)].elsewhere_per_day.mean * DAYS_PER_YEAR
    is_imprecise = verdict.cost.half_width > 1.05 * verdict.precision
    return joined(
        words("simulation.lead", years=found.runs * found.horizon.measured / DAYS_PER_YEAR),
        words("simulation.elsewhere", beds=verdict.advised, patients=elsewhere) if elsewhere else "",
        block_sentence(words, verdict.block),
        levers_sentence(words, verdict.levers_left_out),
        words("simulation.imprecise", sought=verdict.precision) if is_imprecise else "",
    )


def levers_sentence(words: Words, left_out: Sequence[str]) -> str:
    levers = [words(f"simulation.lever.{key}") for key in left_out]
    return words("simulation.left_out", parts=levers) if levers else ""


def facts_sentence(words: Words, left_out: Sequence[str]) -> str:
    facts = [words(f"simulation.fact.{key}") for key in left_out]
    return words("simulation.not_exact", facts=facts) if facts else ""


def verdict_tiles(
    words: Words, verdict: "Verdict", formula: Outcome, advice: int | None = None
) -> list[Tile]:
    """`formula` is for the beds that were checked, and `advice` the beds that it finds best."""

    def tile(key: str, value: str, by_formula: str, party: Party = "total") -> Tile:
        label = words(f"simulation.tile.{key}", beds=formula.beds)
        return Tile(label, value, words("simulation.tile.formula", value=by_formula), party)

    cost, waiting = verdict.cost, verdict.simulation.results[Plan.flat(verdict.advised)].waiting
    cost_text = f"{words.euro(cost.mean)} ± {words.n(cost.half_width, 2)}"
    waiting_text = f"{words.number(waiting.mean, 2)} ± {words.number(waiting.half_width, 2)}"
    best = words.beds(formula.beds if advice is None else advice)
    return [
        tile("best_held" if verdict.is_held else "cheapest", words.beds(verdict.cheapest), best, "advice"),
        tile("cost", cost_text, words.euro(formula.cost_per_day)),
        tile("waiting", waiting_text, words.number(formula.waiting, 2), "hospital"),
    ]


def week_sentence(words: Words, verdict: "WeekVerdict") -> str:
    saving, key = verdict.saving, "flat"
    if verdict.names:
        key = "saves" if saving.low > 0 else "costs" if saving.high < 0 else "noise"
    return words(f"simulation.week.{key}", amount=abs(saving.mean), formula=verdict.by_formula)


def week_tiles(words: Words, verdict: "WeekVerdict") -> list[Tile]:
    def tile(key: str, value: str, party: Party = "total") -> Tile:
        detail = words(f"simulation.week.{key}.detail", margin=verdict.saving.half_width)
        return Tile(words(f"simulation.week.{key}.label"), value, detail, party)

    return [
        tile("simulated", words.year(verdict.saving.mean), "advice"),
        tile("formula", words.year(verdict.by_formula)),
        tile("overbeds", words.number(verdict.overbeds, 2), "vvt"),
    ]


def plans_table(
    words: Words,
    found: "Simulation",
    plans: Mapping[str, Plan],
    broken: Mapping[str, Sequence[Note]] | None = None,
) -> Table:
    """Against the plan named "chosen", or else "advice". It marks the cheapest that has no `broken` rule."""
    broken = broken or {}
    rows: list[list[object]] = []
    anchor = "chosen" if "chosen" in plans else "advice"
    for key, plan in plans.items():
        row: list[object] = [words(f"simulation.plan.{key}"), words.week(plan.beds)]
        if result := found.results.get(plan):
            extra = found.extra_cost(plan, plans[anchor])
            noise = words("simulation.noise") if extra.low < 0 < extra.high else ""
            row += [result.waiting.mean, result.overbeds.mean, result.cost_per_day.mean]
            row += [extra.mean * DAYS_PER_YEAR, extra.half_width * DAYS_PER_YEAR, noise]
        else:
            row += [*[None] * 5, words("simulation.unsettled")]
        if broken.get(key):
            row[-1] = words("simulation.breaks", rules=broken[key])
        rows.append(row)
    costs = {
        row: found.results[plan].cost_per_day.mean
        for row, (key, plan) in enumerate(plans.items())
        if plan in found.results and not broken.get(key)
    }
    columns = {
        "plan": "",
        "week": "",
        "waiting": "n2",
        "overbeds": "n2",
        "cost_per_day": "euro",
        f"against_{anchor}": "about",
        "margin": "about",
        "remark": "",
    }
    return table_of(words, columns, rows, min(costs, key=costs.__getitem__, default=None))


def results_table(words: Words, found: "Simulation", plan: Plan) -> Table:
    result = found.results[plan]
    keys = ("waiting", "empty", "overbeds", "cost_per_day")
    measures = {words(f"column.{key}"): getattr(result, key) for key in keys}
    if result.elsewhere_per_day.mean:
        measures[words("simulation.elsewhere_per_day")] = result.elsewhere_per_day
    rows = [[label, value.mean, value.low, value.high] for label, value in measures.items()]
    return table_of(words, {"measure": "", "mean": "n3", "low": "n3", "high": "n3"}, rows)


def run_sentence(words: Words, found: "Simulation", plan: Plan) -> str:
    result, horizon = found.results[plan], found.horizon
    counts = {"arrived": result.arrived, "left": result.left, "present": result.present}
    return words(
        "simulation.runs", runs=found.runs, warm_up=horizon.warm_up, measured=horizon.measured, **counts
    )


def improvement_sentence(words: Words, found: "Improvement") -> str:
    gain = found.gain
    facts = {"week": found.best.beds, "baseline": found.baseline.beds, "tried": found.weeks_tried}
    if gain.low <= 0:
        return words("simulation.no_better_week", **facts)
    return words(
        "simulation.better_week", **facts, gain=gain.mean, margin=gain.half_width, runs=found.fresh.runs
    )


def overbed_sentence(words: Words, found: "Improvement", care_type: CareType) -> str:
    """Says that the gain rests on overbeds if it is gone before they cost much more than waiting does."""
    limit, costs = found.overbed_limit(care_type), care_type.costs
    waiting = Case.of(care_type).cost_of_a_day_waited
    if limit is None:
        return ""
    key = "through_overbeds" if limit < 1.5 * max(waiting, costs.overbed) else "despite_overbeds"
    overbeds = found.fresh.results[found.best].overbeds.mean
    return words(f"simulation.{key}", overbeds=overbeds, price=costs.overbed, limit=limit)


def beta_sentence(words: Words, found: "Improvement") -> str:
    return words("simulation.beta", beta=found.beta, week=found.square_root.beds) if found.square_root else ""


def waits_sentence(words: Words, detail: "Detail", beds: int) -> str:
    """With a handover nobody gets a bed at once: then the first class of waits that holds half."""
    from engine.simulation.detail import WAIT_CLASSES

    if detail.wait_shares[0] > 0.01:
        return words("simulation.waits_text", share=float(detail.wait_shares[0]), beds=beds)
    shares = detail.wait_shares.cumsum()
    index = min(int(np.searchsorted(shares, 0.5)), len(WAIT_CLASSES) - 1)
    return words("simulation.waits_within", share=float(shares[index]), days=WAIT_CLASSES[index], beds=beds)


def year_sentence(words: Words, detail: "Detail") -> str:
    low, high = np.quantile(detail.years.total, [0.1, 0.9])
    return words("simulation.years_text", low=float(low), high=float(high))
