"""What a reader must know before leaning on an advice. Every page, verb and paper takes this one list."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from display.contracts import capitalised
from display.reality import back_test_sentence, cannot_tell_sentence, contradiction_sentences
from display.tested_range import untested_sentences
from display.words import Words
from engine.errors import Refusal
from engine.planning.beds import advice
from engine.planning.beds.decision import Decision, broken_limits, case_in
from engine.planning.beds.room import lowest_point
from engine.planning.beds.second_look import unlimited
from engine.planning.case import Case
from engine.planning.money.split import Move, move_to
from engine.planning.ranges.promise import promise
from engine.planning.reality import counted_blocked
from engine.planning.schedule.rules import limit_rule
from engine.scenario import CareType, Scenario
from engine.scenario.providers import Provider, bounds_of, first_choices
from engine.year import DAYS_PER_YEAR

# More than this crowd out the answer, so then each kind gets one short line.
_MOST_IN_FULL = 3
# Without an advice there is none to warn of, but given beds can still be priced.
_NO_ADVICE = ("empty_beds_free", *advice.NO_STEADY_STATE, "no_solver")


class Caution(NamedTuple):
    care_type: str
    code: str
    text: str


def cautions_of(words: Words, scenario: Scenario, names: Iterable[str] | None = None) -> list[Caution]:
    """For these care types, by default all. Within each, the gravest come first."""
    return [
        Caution(name, code, text)
        for name in (scenario.names if names is None else names)
        for code, text in _about(words, scenario, scenario.care_type(name)).items()
        if text
    ]


def worded(
    words: Words, found: Sequence[Caution], named: bool, listed: Callable[[list[str]], str] | None = None
) -> list[str]:
    """Each once. `named` puts the care types in front, where an answer is about several."""
    is_short = named and len({each.text for each in found}) > _MOST_IN_FULL
    names: dict[str, list[str]] = {}
    for each in found:
        text = words(f"cautions.short.{each.code}") if is_short else each.text
        names.setdefault(text, []).append(each.care_type)
    listed = listed or words.listed
    return [f"{capitalised(listed(about))}: {text}" if named else text for text, about in names.items()]


def _about(words: Words, scenario: Scenario, care_type: CareType) -> dict[str, str]:
    case = Case.of(care_type, scenario.method)
    try:
        case = case_in(scenario, care_type.name)
        about_beds = _about_beds(words, scenario, case)
    except Refusal as refusal:
        if refusal.code not in _NO_ADVICE:
            raise
        about_beds = {}
    return {
        "contradicted": contradiction_warning(words, case),
        "unused_figures": words("cautions.unused_figures") * bool(care_type.unused_figures),
        **about_beds,
        **_about_inputs(words, case, care_type),
        "missed": missed_sentence(words, case),
        "untested": "".join(untested_sentences(words, [care_type])),
    }


def _about_beds(words: Words, scenario: Scenario, case: Case) -> dict[str, str]:
    found = {"cannot_tell": cannot_tell_sentence(words, case)}
    for limit in broken_limits(scenario, case.name):
        is_chosen = any(scenario.care_type(name).has_chosen_beds for name in limit.care_types)
        code = "limit_broken" if is_chosen else "limit_unmet"
        said = words(f"cautions.{code}", limit=[limit_rule(limit).note])
        found[code] = f"{found.get(code, '')} {said}".strip()
    if code := why_no_beds(case):
        found[code] = words(f"cautions.{code}", beds=advice.decided(case).beds)
    return found | {
        "uncounted": _uncounted_warning(words, case),
        "rough_saving": _rough_saving_warning(words, case),
    }


def why_no_beds(case: Case) -> str:
    """Empty unless the sums come to no beds at all, which is a question and never an advice."""
    if lowest_point(case) and advice.advised(case).beds:
        return ""
    return "no_room" if advice.advised(unlimited(case)).beds and lowest_point(case) else "no_bed_pays"


def limit_warning(words: Words, scenario: Scenario, name: str, beds: int) -> str:
    """For beds that were asked for in passing, surge beds included: the limits that only these break."""
    try:
        known = broken_limits(scenario, name)
        notes = [limit_rule(each).note for each in broken_limits(scenario, name, beds) if each not in known]
    except Refusal as refusal:
        if refusal.code not in _NO_ADVICE:
            raise
        return ""
    said = [words("cautions.limit_broken", limit=notes)] if notes else []
    return " ".join([*said, *_beyond_providers(words, scenario.care_type(name), beds)])


def _beyond_providers(words: Words, care_type: CareType, beds: int) -> list[str]:
    fewest, most = bounds_of(care_type.wards)
    if beds < fewest:
        return [words("region.beyond.chosen", total=fewest)]
    return [words("region.beyond.staff", total=most)] if most is not None and beds > most else []


def _about_inputs(words: Words, case: Case, care_type: CareType) -> dict[str, str]:
    only_of = care_type.evidence and not care_type.providers and care_type.evidence.only_of
    return {
        **_about_today(words, case.as_today, care_type.current_beds),
        "one_of_several": words("cautions.one_of_several", provider=only_of) if only_of else "",
        **_about_providers(words, care_type.providers or ()),
        "unchecked": unchecked_warning(words, case, care_type),
        "free_elsewhere": words("cautions.free_elsewhere") * case.elsewhere_is_free,
    }


def _about_providers(words: Words, providers: Sequence[Provider]) -> dict[str, str]:
    """Inputs that can be meant, but are more often a slip: how they are read."""
    short = [each for each in providers if each.most_beds is not None and each.most_beds < each.beds]
    parts = [
        words("cautions.staffs", provider=each.name, beds=each.beds, most=each.most_beds) for each in short
    ]
    shares = zip(providers, first_choices(providers), strict=True)
    unasked = [each.name for each, share in shares if each.beds and not share]
    return {
        "above_staff": words("cautions.above_staff", parts=parts) if parts else "",
        "no_share": words("cautions.no_share", names=unasked) if unasked else "",
    }


def _about_today(words: Words, case: Case, current_beds: int | None) -> dict[str, str]:
    if current_beds is None:
        return {"no_today": words("cautions.no_today")}
    if not advice.settles(case, current_beds):
        if overrun := case.region and case.overrun(case.region.beds_at(current_beds)):
            return {"never_settles": words("cautions.provider_overrun", **overrun)}
        load = float(case.intake.load)
        return {"never_settles": words("cautions.never_settles", beds=current_beds, load=load)}
    now = advice.outcome(case, current_beds)
    if current_beds < case.load and now.share_never_admitted > 0.12:
        facts = {"beds": current_beds, "load": case.load, "wait": now.mean_wait_days}
        return {"overloaded": words("cautions.overloaded", **facts, share=now.share_never_admitted)}
    return {}


def unchecked_warning(words: Words, case: Case, care_type: CareType) -> str:
    """For typed demand that overfills today's beds, with no figures on today to hold it against."""
    beds, load = care_type.current_beds, care_type.load
    if beds is None or beds >= load or care_type.evidence or not care_type.is_own:
        return ""
    if _about_today(words, case.as_today, beds):
        return ""
    return words(
        "cautions.unchecked", beds=beds, load=load, blocked=advice.outcome(case.as_today, beds).blocked
    )


def _uncounted_warning(words: Words, case: Case) -> str:
    """Where the saving prices more blocked beds than the count leaves to free."""
    now = advice.today(case, case.choice.current)
    if now is None or (counted := counted_blocked(case, now.beds)) is None or counted >= now.blocked:
        return ""
    move = move_to(case, now, advice.decided(case), with_range=False)
    priced = move.before.cost_hospital - move.after.cost_hospital + case.extras.hospital_cost
    seen = (counted - move.after.blocked) * (case.blocked_bed + case.flow.leave_rate * case.elsewhere)
    return (
        words("cautions.uncounted", counted=counted, model=now.blocked) if priced > max(seen, 0) + 1 else ""
    )


def _rough_saving_warning(words: Words, case: Case) -> str:
    now = advice.today(case, case.choice.current)
    if now is None or not case.choice.estimated:
        return ""
    return words("cautions.rough_saving") * promise(case, now.beds, advice.decided(case).beds).is_capped


def missed_sentence(words: Words, case: Case) -> str:
    seen = case.choice.evidence
    return back_test_sentence(words, case) if seen and seen.back_test == "missed" else ""


def contradiction_warning(words: Words, case: Case) -> str:
    """Above figures that are shown in spite of a contradiction. Empty without one."""
    said = contradiction_sentences(words, case)
    return words("app.contradicted.shown", name=case.name, cause=said[-1]) if said else ""


def counted_sentence(words: Words, decided: Decision) -> str:
    """Why the planner's pages have other blocked beds than were counted. Empty when they read the same."""
    counted, model = decided.move.counted, decided.move.start.blocked
    differs = counted is not None and round(counted, 1) != round(model, 1)
    return words("overview.counted", counted=counted, model=model) if differs else ""


# These two were released before there was one list, and give a part of it.
def cautions(words: Words, case: Case, current_beds: int | None) -> list[str]:
    about_today = _about_today(words, case.as_today, current_beds)
    return list(filter(None, [cannot_tell_sentence(words, case), *about_today.values()]))


def free_elsewhere_warning(words: Words, care_type: CareType, move: Move) -> str:
    gone = round(move.joint.elsewhere_per_day * DAYS_PER_YEAR)
    return words("cautions.free_elsewhere") if gone and not care_type.costs.elsewhere else ""
