"""More beds beside the other levers."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from display import options as wording
from display.blocks import as_text
from display.words import Words, words_in
from engine.errors import Refusal
from engine.planning.measures.levers import Lever, Options, Package, Saving, adopting, open_levers, package
from engine.planning.measures.levers import options as options_for
from engine.scenario import CareType, Scenario
from engine.scenario.file import write_scenario
from engine.scenario.options import ExtraBeds, LeverKey, Winter
from engine.scenario.parts import Beds
from library.answer import Answer, AnswerWithScenario
from library.cautions import Cautions
from library.files import File, protect, write_file
from library.scenarios import ScenarioSource, chosen, load
from library.verbs import Language, verb
from library.winter import block_record, winter_answer


def _record(saving: Saving) -> dict[str, Any]:
    return {"saving_per_day": saving.euros, "blocked_beds_fewer": saving.blocked}


def _lever_record(lever: Lever) -> dict[str, Any]:
    return {
        "option": lever.key,
        "beds": lever.beds,
        **_record(lever.saving),
        "by_itself": lever.by_itself and _record(lever.by_itself),
        "own_cost_per_day": lever.own_cost,
        "may_cost_per_day": lever.worth and max(lever.worth, 0),
        "month_beds": lever.month_beds,
        **({"for_other_care_types_per_day": lever.for_others} if lever.key == "swing" else {}),
        **(_winter_keys(lever) if lever.key == "winter" else {}),
    }


def _winter_keys(lever: Lever) -> dict[str, Any]:
    return block_record(lever.block) | {"gain_over_flat_per_day": (lever.worth or 0) - (lever.own_cost or 0)}


def _package_record(picked: Package) -> dict[str, Any]:
    move = picked.decision.move
    return {
        "levers": picked.keys,
        "beds": picked.decision.beds,
        **_record(Saving(move.gain_per_day, move.before.blocked - move.after.blocked)),
        "saving_range": move.saving_range,
        "over_beds_alone_per_day": picked.over_beds_alone,
        "unpriced": picked.unpriced,
        "month_beds": picked.month_beds,
        **(block_record(picked.decision.case.extras.block) if "winter" in picked.keys else {}),
    }


def _add_care_type(
    answer: Answer, words: Words, scenario: Scenario, care_type: CareType, picked: Package
) -> None:
    found = options_for(scenario, care_type.name)
    pool, partners = found.pool, care_type.levers.partners
    record = {
        "start_beds": found.start.beds,
        "options": list(map(_lever_record, found.ranked)),
        "pool": pool
        and {
            "beds": pool.together.beds,
            "gain_per_day": pool.gain_per_day,
            "shares": pool.shares.tolist(),
            "partners": [each.name for each in partners or ()],
        },
        "adopted": care_type.adopted,
        "together": _package_record(picked),
    }
    text = [
        f"{care_type.name}: {wording.options_sentence(words, found, care_type)}",
        wording.context_sentence(words, found, care_type),
        as_text(wording.options_table(words, found, care_type), words),
        *wording.package_sentences(words, picked, care_type),
        wording.choice_sentence(words, picked, care_type),
    ]
    if "winter" in found.levers:
        assert picked.decision.scenario
        record["winter"], said = winter_answer(words, picked.decision.scenario, care_type.name)
        text += said
    if care_type.providers:
        text += [wording.unused_partners_sentence(words, care_type), words("options.week_by_provider")]
    if pool and partners:
        text += [
            wording.pooling_sentence(words, pool),
            as_text(wording.pooling_table(words, pool, care_type), words),
        ]
    answer.add(care_type.name, record, *text, drawing=partial(_figure, words, found, care_type))


def _with_winter(
    scenario: Scenario, name: str, keys: Sequence[str], beds: int | None, wish: dict[str, Any]
) -> Scenario:
    if scenario.care_type(name).usable_among(keys) != scenario.care_type(name).adopted:
        scenario = adopting(scenario, name, keys)
    own = scenario.care_type(name)
    levers = own.levers.changed(winter=(own.levers.winter or Winter()).changed(**wish))
    return scenario.replacing(
        name, own.changed(levers=levers, chosen_beds=own.chosen_beds if beds is None else beds)
    )


def _figure(words: Words, found: Options, care_type: CareType) -> Any:
    from display.charts.options import ranking

    return ranking(words, found, care_type, "euros")


@verb
def options(
    scenario: ScenarioSource,
    *,
    care_type: str | None = None,
    levers: Sequence[LeverKey] | None = None,
    beds: Beds | None = None,
    extra_beds: ExtraBeds | None = None,
    opens: str | None = None,
    closes: str | None = None,
    out: File | None = None,
    show_anyway: bool = False,
    language: Language = "en",
) -> AnswerWithScenario:
    """Each lever by itself, and `levers` (by default the adopted ones) together. `.scenario` adopts them.

    `beds` (all year), `extra_beds`, `opens` and `closes` (MM-DD) adopt a winter block of your own choice.
    """
    protect([scenario], out)
    words, answer = words_in(language), AnswerWithScenario(language=language)
    adopted = loaded = load(scenario)
    cautions = Cautions(
        "options", words, (scenario, loaded), care_type=care_type, show_anyway=show_anyway, out=out
    )
    wish = {"extra_beds": extra_beds, "opens": opens, "closes": closes}
    wish = {key: value for key, value in wish.items() if value is not None}
    has_own_winter = bool(wish) or beds is not None
    for each in chosen(loaded, care_type):
        name, usable = each.name, open_levers(loaded, each.name)
        keys = [*(each.adopted if levers is None else levers), *["winter"] * has_own_winter]
        # Beds by the month are no longer on offer, but can still be asked for.
        if idle := [key for key in keys if ("winter" if key == "season" else key) not in usable]:
            raise Refusal("lever_does_not_apply", care_type=name, levers=idle, usable=usable)
        if has_own_winter:
            loaded, adopted = (_with_winter(old, name, keys, beds, wish) for old in (loaded, adopted))
        picked = package(loaded, name, keys)
        _add_care_type(answer, words, loaded, loaded.care_type(name), picked)
        adopted = adopted if picked.is_adopted else adopting(adopted, name, picked.keys)
    answer.make_scenario = partial(load, adopted)
    if out:
        write_file(out, write_scenario(adopted).encode())
    return cautions.around(answer)
