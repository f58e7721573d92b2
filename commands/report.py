"""doorstroom report"""

from argparse import Namespace
from datetime import date
from pathlib import Path

from commands.common import Answer, load_scenario, narrowed, write_file
from display.report.page import report_html
from display.report.workbook import report_workbook
from display.words import Words
from engine.errors import Refusal
from engine.simulation.dossier import gather

_FORMS = {".html": report_html, ".htm": report_html, ".xlsx": report_workbook}


def run(arguments: Namespace, words: Words) -> Answer:
    write = _FORMS.get(Path(arguments.out).suffix.lower())
    if write is None:
        raise Refusal("report_form", file=arguments.out)
    dossier = gather(narrowed(load_scenario(arguments), arguments))
    write_file(arguments.out, write(words, dossier, date.today()))
    left_out = list(dict.fromkeys(map(words.refusal, dossier.left_out)))
    return Answer(
        {"file": arguments.out, "left_out": left_out},
        [
            words("cli.report", file=arguments.out),
            *(words("report.left_out", reason=reason) for reason in left_out),
        ],
    )
