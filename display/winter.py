"""A block of extra beds for the winter, in sentences and a table."""

from typing import TYPE_CHECKING

from display.blocks import Table
from display.ledger import summed
from display.months import day_name
from display.words import Words
from engine.planning.case import Case
from engine.planning.winter.plan import WINTERS, WinterPlan
from engine.queueing.calendar import Block
from engine.year import DAYS_PER_YEAR

if TYPE_CHECKING:
    from engine.simulation.early_opening import EarlyOpening


def dates_text(words: Words, block: Block) -> str:
    return words("winter.dates", opens=day_name(words, block.opens), closes=day_name(words, block.closes))


def extra_text(words: Words, block: Block) -> str:
    return words("winter.more", extra=block.beds, dates=dates_text(words, block))


def block_detail(words: Words, block: Block) -> str:
    opens, closes = (day_name(words, day, "abbreviated") for day in (block.opens, block.closes))
    return words("winter.detail", extra=block.beds, opens=opens, closes=closes)


def block_sentence(words: Words, block: Block | None) -> str:
    """Beside numbers of beds that are those of all year."""
    return words("winter.on_top", extra=extra_text(words, block)) if block else ""


def run_text(words: Words, beds: int, block: Block) -> str:
    return words("winter.run", beds=beds, extra=extra_text(words, block))


def plan_sentence(words: Words, plan: WinterPlan) -> str:
    """The beds and dates, and what they gain on one number for all year."""
    beds = plan.decision.beds
    if not plan.block:
        return words(f"winter.none.{'chosen' if plan.is_own_choice else 'advised'}", beds=beds)
    gain = _over_flat(plan)
    key = "better" if gain > 0 else "worse" if gain < 0 else "same"
    effect = words(f"winter.gain.{key}", amount=abs(gain), flat=plan.flat.beds)
    return f"{run_text(words, beds, plan.block)}. {effect}"


def _over_flat(plan: WinterPlan) -> int:
    """The difference of the two savings as they are printed."""
    return summed([plan.decision.move.gain_per_day, -plan.flat.move.gain_per_day])


def division_sentence(words: Words, case: Case) -> str:
    block, wish = case.extras.block, case.extras.winter
    if not (block and wish and case.region):
        return ""
    pairs = zip(case.region.providers, block.division, strict=True)
    parts = [words("winter.part", provider=each.name, beds=beds) for each, beds in pairs if beds]
    said = [words("winter.division", parts=parts)]
    if block.beds < (wish.extra_beds or 0):
        said.append(words("winter.cut", wanted=wish.extra_beds, extra=block.beds))
    return " ".join(said)


def choice_sentence(words: Words, plan: WinterPlan) -> str:
    if not plan.is_own_choice:
        return ""
    advised = plan.advised.decision
    cost = summed([advised.move.gain_per_day, -plan.decision.move.gain_per_day])
    advice = words.beds(advised.beds)
    if block := advised.case.extras.block:
        advice = words("winter.with_block", beds=advice, extra=extra_text(words, block))
    return words(f"winter.choice.{'costs' if cost > 0 else 'free'}", amount=cost, advice=advice)


def closing_sentence(words: Words, plan: WinterPlan) -> str:
    days = round(plan.decision.move.joint.overbeds * DAYS_PER_YEAR)
    return words("winter.closing", days=days, cost=plan.decision.case.extras.surge_bed_cost) if days else ""


def winters_table(words: Words, plan: WinterPlan) -> Table:
    rows = []
    for key, factor in WINTERS.items():
        name, found = words(f"winter.kind.{key}", change=abs(factor - 1)), plan.in_winter(factor)
        if found is None:
            rows.append([name, words("winter.endless"), "–"])
            continue
        gain = words.euro(_over_flat(plan)) if factor == 1 else words.year(found.gain_per_day)
        rows.append([name, f"{words.number(found.blocked_flat, 1)} → {words.number(found.blocked, 1)}", gain])
    heads = {"kind": "", "blocked": "as_is", "gain": "as_is"}
    return Table([(words(f"winter.head.{key}"), spec) for key, spec in heads.items()], rows, 1)


def table_note(words: Words, plan: WinterPlan) -> str:
    return words("winter.table_text", flat=plan.flat.beds, change=WINTERS["hard"] - 1)


def trigger_sentence(words: Words, found: "EarlyOpening") -> str:
    if not (trigger := found.trigger):
        return words("winter.trigger.never") if found.years else ""
    # To the digit that the simulation can still vouch for.
    unit = 10 ** (len(str(int(trigger.margin_per_day * DAYS_PER_YEAR))) - 1)
    return words(
        "winter.trigger.pays",
        watch=day_name(words, trigger.watch_from),
        when=words(f"winter.trigger.when.{'some' if trigger.waiting else 'any'}", waiting=trigger.waiting),
        years=max(round(10 * trigger.share_of_years), 1),
        amount=round(trigger.gain_per_day * DAYS_PER_YEAR / unit) * unit,
    )
