"""The statement of an agreement as one A4. It holds totals and means, and no patient's row."""

from datetime import date
from html import escape

from display import markup
from display.agreement import hospital_names
from display.blocks import Table
from display.clauses import rests_on_examples
from display.past import statement as wording
from display.past.due import due
from display.report.document import LOCAL_DASHBOARD, masthead, one_page, own_file, scenario_links, section
from display.words import Words
from engine.history.past.statement import Statement


def statement_html(words: Words, statement: Statement, today: date, address: str = LOCAL_DASHBOARD) -> bytes:
    """It carries the agreement, so that last month's statement can stand in for that."""
    scenario, followed = statement.scenario, statement.followed
    title = words("statement.title", period=wording.period_text(words, statement.span))
    is_one = len(followed) == 1

    def table(content: Table | None) -> str:
        return markup.table(content, words) if content else ""

    delivered = [
        section(
            words("statement.part.delivered") + f": {name}",
            "" if is_one else markup.paragraph(wording.reason_sentence(words, each)),
            table(wording.delivered_table(words, each.found)),
            table(wording.providers_table(words, each.found)),
        )
        for name, each in followed.items()
    ]
    reason = markup.paragraph(wording.reason_sentence(words, next(iter(followed.values())))) if is_one else ""
    answer = markup.as_html(wording.answer_sentence(words, statement))
    examples = [words("statement.note.examples")] * rests_on_examples(scenario.care_types)
    content = [
        masthead(scenario.name, words.date(today)),
        f"<h1>{escape(title)}</h1>",
        markup.paragraph(_about(words, statement)),
        f'<div class="ds-verdict"><p><b>{answer}</b></p>{reason}</div>',
        *map(markup.notice, [*examples, *wording.warnings(words, statement)]),
        section(
            words("statement.part.due"),
            table(wording.due_table(words, statement)),
            markup.paragraph(*wording.due_sentences(words, statement)),
        ),
        *delivered,
        section(words("statement.part.months"), table(wording.months_table(words, statement))),
        markup.aside(" ".join(wording.basis_sentences(words, statement))),
    ]
    links = scenario_links(words, scenario, address)
    return one_page(words, title, links, content, own_file("statement.css"))


def _about(words: Words, statement: Statement) -> str:
    terms, term = statement.scenario.terms, {"start": statement.start, "last": statement.term_ends}
    parties = [each.name for each in due(words, statement, (statement.start,) * 2) if each.role == "provider"]
    if not (terms.hospital or terms.hospitals) or parties in ([], [words("split.party.vvt")]):
        return words("statement.about", **term)
    return words("statement.about_parties", parties=[*hospital_names(words, terms), *parties], **term)
