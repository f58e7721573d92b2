"""What a reader must know before leaning on an advice."""

from display.reality import cannot_tell_sentence, contradiction_sentences
from display.words import Words
from engine.planning import advice
from engine.planning.case import Case
from engine.planning.decision import Decision
from engine.planning.split import Move
from engine.scenario import CareType
from engine.year import DAYS_PER_YEAR


def cautions(words: Words, case: Case, current_beds: int | None) -> list[str]:
    """Where the files are too few, or the comparison with today is missing or leans on the model's edge."""
    return [
        *filter(None, [cannot_tell_sentence(words, case)]),
        *_about_today(words, case.as_today, current_beds),
    ]


def _about_today(words: Words, case: Case, current_beds: int | None) -> list[str]:
    if current_beds is None:
        return [words("overview.caution.no_today")]
    if not advice.settles(case, current_beds):
        return [words("overview.caution.never_settles", beds=current_beds, load=float(case.intake.load))]
    now = advice.outcome(case, current_beds)
    if current_beds < case.load and now.share_never_admitted > 0.12:
        facts = {"beds": current_beds, "load": case.load, "wait": now.mean_wait_days}
        return [words("overview.caution.overloaded", **facts, share=now.share_never_admitted)]
    return []


def unchecked_warning(words: Words, case: Case, care_type: CareType) -> str:
    """For typed demand that overfills today's beds, with no figures on today to hold it against."""
    beds, load = care_type.current_beds, care_type.load
    if (
        beds is None
        or beds >= load
        or care_type.evidence
        or not care_type.is_own
        or cautions(words, case, beds)
    ):
        return ""
    blocked = advice.outcome(case.as_today, beds).blocked
    return words("overview.caution.unchecked", beds=beds, load=load, blocked=blocked)


def counted_sentence(words: Words, decided: Decision) -> str:
    """Why today's blocked beds are not those counted in the files. Empty when they read the same."""
    seen, model = decided.case.choice.evidence, decided.move.start.blocked
    if not (decided.from_today and seen and seen.estimated) or seen.blocked is None:
        return ""
    differs = round(seen.blocked, 1) != round(model, 1)
    return words("overview.counted", counted=seen.blocked, model=model) if differs else ""


def free_elsewhere_warning(words: Words, care_type: CareType, move: Move) -> str:
    """Fewer beds look cheap when turning patients away costs nothing."""
    gone = round(move.joint.elsewhere_per_day * DAYS_PER_YEAR)
    return words("overview.caution.free_elsewhere") if gone and not care_type.costs.elsewhere else ""


def contradiction_warning(words: Words, case: Case) -> str:
    """Above figures that are shown in spite of a contradiction. Empty without one."""
    said = contradiction_sentences(words, case)
    return words("app.contradicted.shown", name=case.name, cause=said[-1]) if said else ""
