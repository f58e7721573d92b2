"""doorstroom report"""

from argparse import Namespace
from collections.abc import Callable
from datetime import date
from pathlib import Path

from commands.common import Answer, given, load_scenario, narrowed, write_file
from commands.exports import analysed_exports, overrules_for
from display.report.own_files import Files, from_files
from display.report.page import report_html
from display.report.workbook import report_workbook
from display.words import Words
from engine.errors import Refusal
from engine.history.adoption import Choices
from engine.history.weighing import read_files
from engine.scenario import Scenario
from engine.simulation.dossier import gather

_FORMS: dict[str, Callable[..., bytes]] = {
    ".html": report_html,
    ".htm": report_html,
    ".xlsx": report_workbook,
}


def _from_exports(arguments: Namespace, words: Words, scenario: Scenario) -> Files:
    files = {}
    for found in analysed_exports(arguments, words, by_care_type=False).care_types:
        if found.name in scenario.names:
            care_type, choices = (
                scenario.care_type(found.name),
                Choices(overrules=overrules_for(arguments, found.name)),
            )
            if each := from_files(care_type, read_files(found, care_type, choices, scenario.method)):
                files[found.name] = each
    if not files:
        raise Refusal("other_files", file=arguments.scenario)
    return files


def run(arguments: Namespace, words: Words) -> Answer:
    write = _FORMS.get(Path(arguments.out).suffix.lower())
    if write is None:
        raise Refusal("report_form", file=arguments.out)
    scenario = narrowed(load_scenario(arguments), arguments)
    files = _from_exports(arguments, words, scenario) if given(arguments, "stays", "transfers") else None
    dossier = gather(scenario)
    write_file(arguments.out, write(words, dossier, date.today(), files=files))
    left_out = list(dict.fromkeys(map(words.refusal, dossier.left_out)))
    return Answer(
        {"file": arguments.out, "left_out": left_out},
        [
            words("cli.report", file=arguments.out),
            *(words("report.left_out", reason=reason) for reason in left_out),
        ],
    )
