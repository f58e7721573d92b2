"""The agreement as one A4 to sign."""

from datetime import date
from html import escape
from math import ceil

from display import agreement as deal
from display import clauses, markup
from display.agreement import Agreed
from display.report.document import LOCAL_DASHBOARD, masthead, one_page, scenario_links, section
from display.words import Words
from engine.planning.money.contracts import to_sign
from engine.planning.money.review_terms import dated
from engine.scenario import Scenario


def agreement_html(words: Words, scenario: Scenario, today: date, address: str = LOCAL_DASHBOARD) -> bytes:
    agreed, title = to_sign(scenario, today), words("agreement.title")
    # With the start and the amounts as printed, so that this file opens as it was signed.
    terms = dated(scenario, today).terms.changed(agreed=deal.as_settled(agreed))
    scenario = scenario.changed(terms=terms)
    sections = {
        "beds": [
            markup.paragraph(clauses.beds_sentence(words, agreed)),
            markup.table(clauses.beds_table(words, scenario, agreed), words),
            markup.paragraph(clauses.levers_sentence(words, scenario, agreed)),
        ],
        "payment": [markup.paragraph(*clauses.payment_clauses(words, agreed))],
        "gains": [
            markup.table(deal.gains_table(words, agreed), words),
            markup.aside(f"{words('agreement.likely_text')} {deal.risk_sentence(words, agreed)}"),
        ],
        "review": [markup.bullets(clauses.review_clauses(words, terms, today))],
        "assumptions": [markup.paragraph(*clauses.assumption_clauses(words, scenario, agreed))],
    }
    content = [
        masthead(scenario.name, words.date(today)),
        f"<h1>{escape(title)}</h1>",
        _parties(words, agreed),
        markup.paragraph(clauses.term_sentence(words, terms, today), clauses.term_note(words, agreed, today)),
        *map(markup.notice, warnings(words, scenario, agreed)),
        *(
            section(f"{number}. {words(f'agreement.part.{key}')}", *pieces)
            for number, (key, pieces) in enumerate(sections.items(), 1)
        ),
        _signatures(words, agreed),
        markup.aside(words("agreement.not_legal")),
    ]
    return one_page(words, title, scenario_links(words, scenario, address), content)


def warnings(words: Words, scenario: Scenario, agreed: Agreed) -> list[str]:
    """What a signer must read before the amounts."""
    found = [*deal.deal_cautions(words, scenario, agreed), *warnings_about_the_deal(words, scenario, agreed)]
    return list(dict.fromkeys(found))


def warnings_about_the_deal(words: Words, scenario: Scenario, agreed: Agreed) -> list[str]:
    """Those that the scenario's cautions do not hold."""
    examples = words("agreement.has_examples") * clauses.rests_on_examples(scenario.care_types)
    found = [examples, *deal.loss_cautions(words, agreed), clauses.wlz_caution(words, scenario, agreed)]
    return list(filter(None, found))


def _parties(words: Words, agreed: Agreed) -> str:
    terms = deal.terms_of(agreed)
    hospitals, providers = terms.all_hospitals, [each.name for each in deal.provider_rows(words, agreed)]
    if len(hospitals) > 1:
        names = {"hospitals": words.listed(deal.hospital_names(words, terms))}
    else:
        names = {"hospital": hospitals[0].name}
    if len(providers) > 1:
        names["providers"] = ", ".join(providers)
    else:
        names["vvt"] = providers[0] if deal.has_region(agreed) else terms.vvt
    rows = (
        f"<dt>{escape(words(f'agreement.role.{role}'))}</dt><dd>{escape(name)}</dd>"
        for role, name in names.items()
    )
    return f"<dl>{''.join(rows)}</dl>"


def _signatures(words: Words, agreed: Agreed) -> str:
    terms = deal.terms_of(agreed)
    names = [*deal.hospital_names(words, terms), *(each.name for each in deal.provider_rows(words, agreed))]
    names += [words("split.party.insurer")] * bool(terms.insurer_share)
    boxes = (
        f"<div><b>{escape(name)}</b><span>{escape(words('agreement.sign_here'))}</span></div>"
        for name in names
    )
    columns = len(names) if len(names) <= 5 else ceil(len(names) / max(ceil(len(names) / 7), 2))
    return f'<div class="ds-signatures" style="--columns:{columns}">{"".join(boxes)}</div>'
