"""The cheapest number of beds, or what a given number leads to."""

from dataclasses import asdict
from functools import partial
from typing import Annotated, Any

from pydantic import Field

from display import advice as wording
from display import region
from display.blocks import as_text
from display.cautions import counted_sentence, limit_warning, missed_sentence
from display.reality import back_test_sentence
from display.words import Words, words_in
from engine.errors import Refusal
from engine.planning.beds import advice
from engine.planning.beds.advice import Outcome
from engine.planning.beds.decision import Decision, advice_for, case_in, decision
from engine.planning.beds.staff import staff_limits
from engine.planning.case import Case
from engine.planning.measures.surge import Surge
from engine.planning.money.split import move_to
from engine.scenario import MAX_STAY_DAYS, Model, Scenario, Target
from engine.scenario.parts import Beds, Number
from library.answer import Answer
from library.cautions import Cautions
from library.scenarios import ScenarioSource, chosen, load, with_method
from library.verbs import Language, SurgeBeds, verb


def outcome_record(case: Case, outcome: Outcome, within_days: float) -> dict[str, Any]:
    return {
        **{key: value for key, value in asdict(outcome).items() if value != ()},
        "occupancy": outcome.occupancy,
        "within_days": within_days,
        "share_within": advice.served_within(case, outcome.beds, within_days),
    }


def _providers_record(case: Case, now: Outcome | None, outcome: Outcome) -> list[dict[str, Any]]:
    """Today's beds are known even where its queue never settles."""
    assert case.region
    in_bed = [each.in_bed for each in now.providers] if now else [None] * len(outcome.providers)
    return [
        {**asdict(after), "today": {"beds": own.beds, "in_bed": before}}
        for own, before, after in zip(case.region.providers, in_bed, outcome.providers, strict=True)
    ]


def _region_record(scenario: Scenario, decided: Decision) -> dict[str, Any]:
    limits = staff_limits(scenario, decided.case.name)
    return {
        "hardly_matters_where": region.hardly_matters_where(decided),
        "cost_of_staff_limits_per_day": max(limits.saving_without - limits.saving, 0.0) if limits else 0.0,
    }


def _advice_text(words: Words, scenario: Scenario, decided: Decision) -> list[str]:
    case = decided.case
    return [
        wording.advice_sentence(words, case, case.choice.current),
        " ".join(wording.why_sentences(words, decided.move)),
        words("overview.range.stated") if decided.from_today and not decided.move.changes_nothing else "",
        wording.choice_sentence(words, decided),
        *wording.bounds_sentences(words, scenario, decided),
        counted_sentence(words, decided),
        "" if missed_sentence(words, case) else back_test_sentence(words, case),
    ]


def cost_figure(words: Words, case: Case, beds: int | None = None) -> Any:
    from display.charts.costs import cost_parts

    today = case.choice.current
    return cost_parts(words, case, advice.curve_around(case, today, beds), today)


def flow_figure(words: Words, case: Case, beds: int) -> Any:
    from display.charts.region import flows

    return flows(words, case, beds)


@verb
def advise(
    scenario: ScenarioSource,
    *,
    care_type: str | None = None,
    beds: Beds | None = None,
    within: Annotated[Number, Field(ge=0, le=MAX_STAY_DAYS)] | None = None,
    share: Annotated[Number, Field(gt=0, lt=1)] | None = None,
    surge: SurgeBeds = 0,
    model: Model | None = None,
    allen_cunneen: bool = False,
    show_anyway: bool = False,
    language: Language = "en",
) -> Answer:
    """The advice, the price of `beds`, or the fewest beds at which `share` waits at most `within` days."""
    words, answer = words_in(language), Answer(language=language)
    loaded = with_method(load(scenario), model=model, allen_cunneen=allen_cunneen)
    cautions = Cautions("advise", words, (scenario, loaded), care_type=care_type, show_anyway=show_anyway)
    if share is not None and (within is None or beds is not None):
        raise Refusal("share_needs_within")
    within = loaded.target.within_days if within is None else within
    for each in chosen(loaded, care_type, beds):
        case = case_in(loaded, each.name)
        _add(answer, words, loaded, Surge(case, surge, each.costs.overbed), beds, within, share)
    return cautions.around(answer)


def _advised_beds(scenario: Scenario, surge: Surge) -> int | None:
    if not surge.case.empty_bed:
        return None
    return (surge.advised() if surge.beds else advice_for(scenario, surge.case.name)).beds


def _add(
    answer: Answer,
    words: Words,
    scenario: Scenario,
    surge: Surge,
    beds: int | None,
    within: float,
    share: float | None,
) -> None:
    case, is_advice = surge.case, beds is None and share is None and not surge.beds
    care_type, run_as = scenario.care_type(case.name), surge.applied if surge.beds else case
    label, beyond = words("cli.given"), ""
    if share is not None:
        target = Target(within_days=within, share=share)
        label, beds = words("cli.goal"), max(advice.fewest_for(case, target).beds - surge.beds, 0)
        beyond = wording.out_of_reach_sentence(words, case, target)
    elif beds is None:
        label, beds = wording.end_name(words, run_as), advice.decided(run_as).beds
    found = advice.outcome(run_as, beds)
    record = outcome_record(run_as, found, within) | {
        "advised_beds": _advised_beds(scenario, surge),
        "model": case.model,
        "offered_load": case.load,
    }
    if surge.beds:
        record |= {"surge": surge.beds, "surge_in_use": surge.in_use(beds)}
    if share is not None:
        record["goal_within_reach"] = not beyond
    rows, table = [(label, found)], ""
    if now := advice.today(case, care_type.current_beds):
        record["today"] = outcome_record(case.as_today, now, within)
        move = move_to(run_as, now, found)
        record["saving_per_day"] = move.gain_at_best_guess
        record |= {"expected_saving_per_day": move.gain_per_day, "saving_range": move.saving_range}
        record["blocked_change"] = move.before.blocked, move.after.blocked
        rows = [(words("common.today"), move.before), (label, move.after)]
    if case.region:
        record["providers"] = _providers_record(case, now, found)
        shown = Decision(run_as, move if now else move_to(run_as, advice.alone(run_as), found), scenario)
        is_own = is_advice and not wording.follows_advice(case)
        heading = "beds_advised" if is_advice else "beds"
        table = as_text(region.providers_table(words, shown, is_own, heading), words)
    if is_advice:
        decided = decision(scenario, case.name)
        opening = _advice_text(words, scenario, decided)
        record |= _region_record(scenario, decided) if case.region else {}
        if care_type.has_chosen_beds:
            record["cost_of_choice_per_day"] = decided.cost_of_choice
    else:
        warning = limit_warning(words, scenario, case.name, beds + run_as.extras.peak_beds)
        record["breaks_a_limit"] = bool(warning)
        priced = words("cli.fixed", name=case.name, beds=found.beds, cost=found.cost_per_day)
        opening = [beyond, priced, warning]
    answer.add(
        case.name,
        record,
        *opening,
        words("cli.surge", beds=surge.beds, used=record["surge_in_use"]) if surge.beds else "",
        table,
        region.flow_sentence(words, run_as, beds) if case.region else "",
        as_text(wording.outcome_table(words, rows), words),
        wording.allowance_sentence(words, decided.move) if is_advice else "",
        words("cli.within", share=record["share_within"], days=within),
        drawing=partial(flow_figure if case.region else cost_figure, words, run_as, beds),
    )
