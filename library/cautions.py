"""What stands around every verb: the scenario's cautions, and no answer from a today that is contradicted."""

import os
from dataclasses import asdict
from typing import TypeVar

from display.cautions import Caution, cautions_of, worded
from display.reality import contradiction_sentences
from display.scope import Scope, scope_sentence
from display.words import Words
from engine.errors import Refusal
from engine.planning.beds.swing import today_in
from engine.planning.reality import contradiction
from engine.queueing.tested_range import untested
from engine.scenario import CareType, Scenario
from library.answer import Answer, care_type_of
from library.scenarios import ScenarioSource

# These follow the patients themselves, and need no tested range.
_WITHOUT_THE_QUICK_SUM = ("simulate", "improve", "evaluate")
_ON_PAPER = ("agreement", "report")
# What the planner's verbs make of a region. The meeting's show its providers.
_SCOPES: dict[str, Scope] = {
    **dict.fromkeys(("doubt", "simulate"), "region"),
    **dict.fromkeys(("schedule", "evaluate", "improve"), "by_provider"),
    **dict.fromkeys(("outlook", "ward"), "one_ward"),
    **dict.fromkeys(("split", "contracts"), "one_party"),
}
A = TypeVar("A", bound=Answer)


class Cautions:
    """Made before the verb's work, which it may refuse, and put around its answer.

    Text is withheld and no file written until `show_anyway`. The record stays whole, with the contradiction.
    """

    def __init__(
        self,
        verb: str,
        words: Words,
        *loaded: tuple[ScenarioSource, Scenario],
        care_type: str | None,
        show_anyway: bool,
        out: object = None,
        scope: Scope | None = None,
    ) -> None:
        self._scope = scope or _SCOPES.get(verb)
        self._verb, self._words, self._care_type, self._loaded = verb, words, care_type, loaded
        cases = (today_in(each, one.name) for _, each in loaded for one in self._asked(each) if one.evidence)
        self._cases = [case for case in cases if contradiction(case)]
        self._said = [" ".join(contradiction_sentences(words, case)) for case in self._cases]
        self._withholds = bool(self._said) and not show_anyway
        if self._withholds and out:
            raise Refusal("contradicted", said=" ".join(self._said))
        self._cautions = [self._of(each) for _, each in loaded]

    def _asked(self, scenario: Scenario) -> list[CareType]:
        return [each for each in scenario.care_types if self._care_type in (None, each.name)]

    def _of(self, scenario: Scenario) -> list[Caution]:
        names = [each.name for each in self._asked(scenario)]
        found = cautions_of(self._words, scenario, names)
        unmet = [each.text for each in found if each.code == "limit_unmet"]
        if unmet and self._verb in _ON_PAPER and len(names) < len(scenario.names):
            raise Refusal("limit_unmet_for_one", said=unmet[0])
        return [each for each in found if each.code != "untested" or self._verb not in _WITHOUT_THE_QUICK_SUM]

    def around(self, answer: A) -> A:
        found = {case.name: asdict(each) for case in self._cases if (each := contradiction(case))}
        answer.record |= {"contradictions": found, "cautions": []}
        for (source, scenario), listed in reversed([*zip(self._loaded, self._cautions, strict=True)]):
            file = os.fspath(source) if isinstance(source, str | os.PathLike) else None
            answer.record["cautions"][:0] = [{**each._asdict(), "file": file} for each in listed]
            prefix = f"{file}: " * (len(self._loaded) > 1)
            _put_under_the_answer(answer, self._words, listed, prefix, len(self._asked(scenario)) > 1)
        asked = self._asked(self._loaded[0][1])
        if self._verb not in _WITHOUT_THE_QUICK_SUM:
            answer.record["untested"] = {each.name: list(keys) for each in asked if (keys := untested(each))}
        if self._scope and (said := scope_sentence(self._words, self._scope, asked)):
            answer.record["regions_as"] = self._scope
            answer.text.append(said)
        answer.contradiction, answer.withheld = " ".join(self._said), self._withholds
        if self._withholds:
            # What belongs to no one care type may be a total.
            shown = [
                row["name"] for row in answer.record.get("care_types", ()) if care_type_of(row) not in found
            ]
            others = [text for name, texts in answer.text_of.items() if name in shown for text in texts]
            answer.text = [*self._said, self._words("app.contradicted.flag"), *others]
        return answer


def _put_under_the_answer(
    answer: Answer, words: Words, cautions: list[Caution], prefix: str, named: bool
) -> None:
    """After each care type's first paragraph, or else after the first of all. A contradiction goes on top."""
    on_top = [prefix + each.text for each in cautions if each.code == "contradicted"]
    others = [each for each in cautions if each.code != "contradicted"]
    place = 0
    for name, texts in answer.text_of.items():
        if texts:
            own = [each.text for each in others if each.care_type == name]
            place = answer.text.index(texts[0], place) + 1
            answer.text[place:place] = texts[1:1] = own
    rest = [each for each in others if not answer.text_of.get(each.care_type)]
    answer.text[1:1] = [prefix + text for text in worded(words, rest, named)]
    answer.text[:0] = on_top
