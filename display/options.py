"""The levers in sentences and tables."""

from functools import partial

from display.blocks import Table, Tile, table_by_column, yearly
from display.ledger import summed
from display.months import month_names
from display.saving import beds_change_text, change_text, effect_text
from display.span import beds_figure, beds_text
from display.winter import run_text
from display.words import Words, within_a_sentence
from engine.planning.beds.decision import decision
from engine.planning.beds.swing import SWING_SHARE
from engine.planning.measures.levers import Lever, Package, Ranking
from engine.planning.measures.pooling import Pool
from engine.scenario import CareType
from engine.scenario.flow import peak_of
from engine.scenario.options import LEVER_KEYS
from engine.year import DAYS_PER_YEAR

# November to March.
_WINTER_MONTHS = (10, 11, 0, 1, 2)


def lever_name(words: Words, key: str, care_type: CareType) -> str:
    """With its size."""
    levers, partners = care_type.levers, _partner_names(words, care_type)
    slowest = max(each.stay_factor for each in care_type.wards)
    slow = [each.name for each in care_type.wards if each.stay_factor == slowest]
    if key == "winter" and care_type.season and peak_of(care_type.season).month not in _WINTER_MONTHS:
        key = "busy_months"
    return words(f"options.lever.{key}", **{**dict(levers), "partners": partners, "slowest": slow})


def _partner_names(words: Words, care_type: CareType) -> list[str]:
    return [each.name for each in care_type.levers.partners or ()] or [words("options.twin")]


def longest_turnaround(care_type: CareType) -> float:
    return max(each.turnaround_days or 0.0 for each in care_type.wards)


def lever_detail(words: Words, key: str, care_type: CareType) -> str:
    """What that size comes to in days, for a lever that shortens something."""
    levers = care_type.levers
    shortened = {
        "handover": (care_type.handover_days, levers.faster_handover),
        "turnaround": (longest_turnaround(care_type), levers.faster_turnaround),
        "stay": (care_type.stay.mean_days, levers.shorter_stay),
    }
    if key == "slowest_stay":
        pairs = zip(care_type.wards, care_type.adopting([key]).planned.wards, strict=True)
        slowest = max(pairs, key=lambda pair: pair[0].stay_factor)
        before, after = (care_type.stay.mean_days * each.stay_factor for each in slowest)
        return words("options.from_to", before=round(before, 1), after=after)
    if key in ("one_list", "swing"):
        return words(f"options.detail.{key}", share=SWING_SHARE)
    if key not in shortened:
        return ""
    days, share = shortened[key]
    return words("options.from_to", before=round(days, 1), after=days * (1 - share))


def lever_beds(words: Words, lever: Lever) -> str:
    if len(set(lever.beds)) > 1:
        return words.week(lever.beds)
    beds = lever.month_beds or lever.beds
    return beds_figure(words, min(beds), max(beds) + (lever.block.beds if lever.block else 0))


def over_beds_alone(lever: Lever) -> int:
    """A year, after its own cost: the difference of the two savings as they are printed."""
    extra = (lever.worth or 0) - (lever.own_cost or 0)
    return summed([lever.saving.euros, extra - lever.saving.euros])


def _may_cost(lever: Lever) -> int | None:
    own_cost = round((lever.own_cost or 0) * DAYS_PER_YEAR)
    return None if lever.worth is None else max(over_beds_alone(lever) + own_cost, 0)


def cost_text(words: Words, lever: Lever) -> str:
    """Its own cost a year, or else the most that it may cost."""
    if lever.own_cost is not None:
        return words.euro(round(lever.own_cost * DAYS_PER_YEAR))
    if (most := _may_cost(lever)) is None:
        return ""
    if abs(lever.worth or 0) < lever.noise:
        return words("region.hardly.lever")
    return words("options.may_cost" if most else "options.never_pays", amount=most)


def days_text(words: Words, blocked_fewer: float) -> str:
    days = round(blocked_fewer * DAYS_PER_YEAR)
    return words(f"options.days.{'fewer' if days > 0 else 'more' if days else 'same'}", days=abs(days))


def options_sentence(words: Words, found: Ranking, care_type: CareType) -> str:
    best = found.open_to(care_type).ranked[0]
    if (extra := over_beds_alone(best)) <= best.noise * DAYS_PER_YEAR:
        return words("options.nothing_pays", beds=found.levers["beds"].beds[0])
    key = "best_unpriced" if counts_as_free(best.key, care_type) else "best"
    name = within_a_sentence(lever_name(words, best.key, care_type))
    return words(f"options.{key}", lever=name, extra=extra)


def counts_as_free(key: str, care_type: CareType) -> bool:
    """Surge beds and a transfer ward have a price a day of their own."""
    needs_price = key in LEVER_KEYS and key not in ("surge", "transfer_ward")
    return needs_price and getattr(care_type.levers.yearly_costs, key) is None


def context_sentence(words: Words, found: Ranking, care_type: CareType) -> str:
    start = "today" if found.start.beds == care_type.current_beds else "alone"
    return words(f"options.against.{start}", start=found.start.beds)


def package_sentences(words: Words, package: Package, care_type: CareType) -> list[str]:
    """None without a lever."""
    if not package.keys:
        return []
    what = package_sentence(words, package, care_type)
    return [what, price_sentence(words, package), swing_sentence(words, package)]


def package_sentence(words: Words, package: Package, care_type: CareType) -> str:
    keys, move = package.keys, package.decision.move
    what = (
        lever_name(words, keys[0], care_type) if len(keys) == 1 else words("options.several", count=len(keys))
    )
    what = words("options.package.with_beds", what=what, beds=beds_text(words, *move.joint.beds_run))
    if keys == ("winter",) and (block := package.decision.case.extras.block):
        what = run_text(words, package.decision.beds, block)
    if not package.decision.from_today:
        return f"{what}."
    return words(
        "options.package.effect", what=what, effect=effect_text(words, move.gain_per_day, *move.saving_range)
    )


def price_sentence(words: Words, package: Package) -> str:
    """Whether the levers beat the right beds alone, and what they may still cost."""
    extra, unpriced = over_beds_alone(package.joint), package.unpriced
    key = "worse" if extra < 0 else "no_better" if not extra else "open" if unpriced else "priced"
    sentence, suited = words(f"options.price.{key}", amount=abs(extra)), package.joint.beds[0]
    if package.decision.beds == suited:
        return sentence
    block = package.joint.block
    beds = beds_text(words, suited, suited + (block.beds if block else 0))
    return f"{words('options.price.suited', beds=beds, amount=package.joint.saving.euros)} {sentence}"


def swing_sentence(words: Words, package: Package) -> str:
    """The list counts what the other care types gain by swing beds, and the headline does not."""
    scenario, name = package.decision.scenario, package.decision.case.name
    if "swing" not in package.keys or not (
        scenario and (others := [each.name for each in scenario.tied_to(name)])
    ):
        return ""
    joint = package.joint
    extra = summed([joint.saving.euros, joint.for_others - joint.saving.euros])
    said = words(f"options.swing.{'gain' if extra >= 0 else 'lose'}", others=others, amount=abs(extra))
    found = [decision(scenario, each) for each in (name, *others)]
    if not all(each.from_today for each in found):
        return said
    total = summed(each.move.gain_per_day for each in found)
    return f"{said} {words('options.swing.in_all', names=[name, *others], amount=total)}"


def adoption_sentence(words: Words, package: Package, care_type: CareType) -> str:
    """What the other pages count on, if that is something else than what is ticked."""
    if package.is_adopted or not care_type.adopted:
        return ""
    names = [within_a_sentence(lever_name(words, key, care_type)) for key in care_type.adopted]
    return words("options.not_yet_adopted", levers=names)


def list_note(words: Words, found: Ranking, care_type: CareType) -> str:
    parts = [
        context_sentence(words, found, care_type),
        words("options.bar_text"),
        words("options.table_text"),
    ]
    if any(each.chosen_beds is not None for each in care_type.providers or ()):
        parts.append(words("region.scope.chosen_stay"))
    if not care_type.flow_facts:
        parts.append(words("options.more_with_facts", title=words("flow.title")))
    return " ".join(parts)


def choice_sentence(words: Words, package: Package, care_type: CareType) -> str:
    """Where the parties' own number of beds differs from the one that the options are priced with."""
    chosen, suited = care_type.chosen_beds, package.joint.beds[0]
    if chosen in (None, suited):
        return ""
    return words(f"options.choice.{'kept' if package.is_adopted else 'replaced'}", chosen=chosen, beds=suited)


def package_tiles(words: Words, package: Package) -> list[Tile]:
    move, is_today = package.decision.move, package.decision.from_today
    start = words("options.tile.today" if is_today else "options.tile.alone")
    sides, (low, high) = (move.before, move.after), move.saving_range
    change = partial(change_text, words, sides)
    blocked = words("options.tile.days", days=days_text(words, move.before.blocked - move.after.blocked))
    last = Tile(words("options.tile.wait"), change("mean_wait_days", "n1"), words("options.tile.average"))
    if move.start.elsewhere_per_day:
        elsewhere = change("elsewhere_per_day", "n0", DAYS_PER_YEAR)
        last = Tile(words("options.tile.elsewhere"), elsewhere, words("options.tile.a_year"))
    likely = words("options.tile.likely", low=low, high=high) if is_today and not move.changes_nothing else ""
    saving = words("options.tile.saving" if is_today else "overview.tile.over_alone")
    return [
        Tile(words("options.tile.beds"), beds_change_text(words, sides), start, "vvt"),
        Tile(words("options.tile.blocked"), change("blocked", "n1"), blocked, "hospital"),
        last,
        Tile(saving, words.year(move.gain_per_day), likely, "advice"),
    ]


def months_table(words: Words, month_beds: tuple[int, ...]) -> Table:
    columns = [(words("options.month"), ""), *((name, "n0") for name in month_names(words, "abbreviated"))]
    return Table(columns, [[words("column.beds"), *month_beds]])


def _lever_columns(words: Words, levers: list[Lever], care_type: CareType) -> dict[str, tuple[str, list]]:
    return {
        "lever": ("", [lever_name(words, each.key, care_type) for each in levers]),
        "regular_beds": ("", [lever_beds(words, each) for each in levers]),
    }


def options_table(words: Words, found: Ranking, care_type: CareType) -> Table:
    ranked = found.open_to(care_type).ranked
    columns = _lever_columns(words, ranked, care_type) | {
        "saving_year": ("about", yearly(each.saving.euros for each in ranked)),
        "blocked_days_fewer": ("n0", yearly(each.saving.blocked for each in ranked)),
        "own_cost": ("euro", yearly(each.own_cost for each in ranked)),
        "may_cost": ("euro", [_may_cost(each) for each in ranked]),
    }
    if any(alone := [each.by_itself for each in ranked]):
        columns["saving_by_itself"] = ("about", yearly(each and each.euros for each in alone))
        columns["days_by_itself"] = ("n0", yearly(each and each.blocked for each in alone))
    return table_by_column(words, columns, 0)


def week_table(words: Words, found: Ranking, care_type: CareType) -> Table:
    """The weekly plan and even arrivals, against the right beds alone."""
    beds, shown = found.levers["beds"].saving, [each for each in found.ranked if each.key in ("even", "week")]
    columns = _lever_columns(words, shown, care_type) | {
        "extra_saving": ("about", yearly(each.saving.euros - beds.euros for each in shown)),
        "blocked_days_fewer": ("n0", yearly(each.saving.blocked - beds.blocked for each in shown)),
    }
    return table_by_column(words, columns)


def unused_partners_sentence(words: Words, care_type: CareType) -> str:
    names = [each.name for each in care_type.levers.partners or ()]
    is_unused = names and care_type.providers
    return words("options.partners_unused", names=names, count=len(names)) if is_unused else ""


def member_names(words: Words, care_type: CareType) -> list[str]:
    return [words("options.you"), *_partner_names(words, care_type)]


def pooling_sentence(words: Words, pool: Pool) -> str:
    beds = {"together": pool.together.beds, "apart": sum(each.beds for each in pool.apart)}
    return words("options.pooling", **beds, gain=pool.gain_per_day, share=float(pool.shares[0]))


def pooling_table(words: Words, pool: Pool, care_type: CareType) -> Table:
    """A row for each member, and one for all together."""
    outcomes = [*pool.apart, pool.together]
    columns = {
        "organisation": ("", [*member_names(words, care_type), words("options.together")]),
        "referrals_year": ("n0", yearly([*pool.arrivals, sum(pool.arrivals)])),
        "beds_advised": ("n0", [each.beds for each in outcomes]),
        "mean_wait_days": ("n1", [each.mean_wait_days for each in outcomes]),
        "share_of_gain": ("about", yearly([*pool.shares.tolist(), pool.gain_per_day])),
    }
    return table_by_column(words, columns, len(pool.apart))
