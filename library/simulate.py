"""The price of a week by simulation, with the real stays."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from math import inf
from typing import Annotated, Any

from pydantic import Field, SkipValidation

from display.blocks import as_text
from display.cautions import limit_warning
from display.scope import Scope
from display.simulation import levers_sentence, results_table, run_sentence
from display.winter import block_sentence
from display.words import Words, words_in
from engine.planning.beds.by_provider import WardAlone, by_provider
from engine.planning.beds.decision import case_in
from engine.planning.schedule.plan import Plan, as_run, levers_left_out
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType
from engine.scenario.parts import Number, Whole
from engine.simulation.detail import observe
from engine.simulation.horizon import horizon_for, on_average
from engine.simulation.runs import Effort, Simulation
from engine.simulation.runs import simulate as simulate_plans
from library.advise import flow_figure
from library.answer import Answer
from library.cautions import Cautions
from library.scenarios import ScenarioSource, chosen, chosen_wards, load, plan_for, standing_for
from library.verbs import Language, SurgeBeds, verb
from library.winter import block_record

_USUAL_RUNS, _USUAL_PATIENTS = 500, 100_000_000


def simulation_record(found: Simulation, plan: Plan) -> dict[str, Any]:
    run = {"runs": found.runs, "warm_up_days": found.horizon.warm_up, "measured_days": found.horizon.measured}
    return {"beds": plan.beds, "surge": plan.surge, **asdict(found.results[plan]), **run}


def _figure(words: Words, care_type: CareType, plan: Plan) -> Any:
    from display.charts.simulation import weekdays

    return weekdays(words, plan, observe(care_type, [plan])[plan])


@verb
def simulate(
    scenario: ScenarioSource,
    *,
    care_type: str | None = None,
    beds: Annotated[int | Sequence[int] | str | None, SkipValidation] = None,
    surge: SurgeBeds = 0,
    runs: Annotated[Whole, Field(ge=2)] | None = None,
    precision: Annotated[Number, Field(ge=0.001)] | None = None,
    seed: Annotated[Whole, Field(ge=0)] = 0,
    progress: Callable[[float], None] = UNWATCHED.on_report,
    show_anyway: bool = False,
    language: Language = "en",
    provider: str | None = None,
) -> Answer:
    """One number of `beds` or seven, by default the decided ones. `progress` is told the share done.

    A region takes one number, for all its providers together, unless a `provider` is named.
    """
    words, loaded, answer = words_in(language), load(scenario), Answer(language=language)
    scope: Scope = "region" if provider is None else "by_provider"
    cautions = Cautions(
        "simulate", words, (scenario, loaded), care_type=care_type, show_anyway=show_anyway, scope=scope
    )
    if provider is None:
        wards = [WardAlone(each, each.name) for each in chosen(loaded, care_type, beds)]
    else:
        wards, loaded = chosen_wards(loaded, care_type, provider, beds), by_provider(loaded)
    for ward, watch in Progress(progress).each(wards):
        each = ward.alone
        case = case_in(loaded, each.name) if each.providers or "winter" in each.adopted else None
        plan = as_run(each, plan_for(loaded, each.name, beds, surge))
        left_out = levers_left_out(each, with_block=True)
        horizon, block = horizon_for(each, on_average([plan], case)), case.extras.block if case else None
        effort = Effort(runs or horizon.runs_for(_USUAL_PATIENTS, _USUAL_RUNS), precision)
        found = simulate_plans(each, [plan], effort, (seed,), watch, case)
        cost = found.results[plan].cost_per_day
        beyond = limit_warning(words, loaded, each.name, plan.most_beds + (block.beds if block else 0))
        record = {**standing_for(ward), **simulation_record(found, plan), "left_out": left_out}
        if block:
            record["winter"] = block_record(block)
        drawing = partial(_figure, words, each, plan)
        if case and case.region:
            drawing = partial(flow_figure, words, case, plan.beds[0])
            division = zip(each.wards, case.region.beds_at(plan.beds[0]), strict=True)
            record["providers"] = [{"name": at.name, "beds": count} for at, count in division]
        answer.add(
            each.name,
            {**record, "breaks_a_limit": bool(beyond)},
            words("cli.simulated", name=each.name, week=plan.beds, cost=cost.mean, margin=cost.half_width),
            block_sentence(words, block),
            beyond,
            words("simulation.imprecise", sought=precision) if cost.half_width > (precision or inf) else "",
            levers_sentence(words, left_out),
            as_text(results_table(words, found, plan), words),
            run_sentence(words, found, plan),
            drawing=drawing,
        )
    return cautions.around(answer)
