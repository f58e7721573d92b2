"""What the report and the agreement share: one HTML file that needs no network and holds its scenario."""

from contextlib import suppress
from html import escape
from pathlib import Path

from display import markup
from display.words import Words
from engine.errors import Refusal
from engine.scenario import Scenario
from engine.scenario.file import to_embed, to_link

LOCAL_DASHBOARD = "http://localhost:8501/"
_NO_NETWORK = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


def own_file(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def document(words: Words, title: str, styles: str, body: str, *scripts: str) -> bytes:
    return (
        f'<!doctype html><html lang="{words.language}"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_NO_NETWORK}">'
        f'<meta name="viewport" content="width=740"><title>{escape(title)}</title>'
        f"<style>{markup.stylesheet()}{styles}</style></head>"
        f"<body>{body}{''.join(f'<script>{script}</script>' for script in scripts)}</body></html>"
    ).encode()


def one_page(words: Words, title: str, links: str, content: list[str], styles: str = "") -> bytes:
    """An A4, under a button to print it. `styles` come on top of the agreement's."""
    button = f'<button onclick="print()">{escape(words("agreement.print"))}</button>'
    body = f"<nav>{button}{links}</nav><main>{''.join(content)}</main>"
    return document(words, title, own_file("agreement.css") + styles, body, own_file("one_page.js"))


def section(title: str, *pieces: str) -> str:
    return f"<section>{markup.section(title)}{''.join(pieces)}</section>" if any(pieces) else ""


def masthead(*parts: str) -> str:
    return f'<p class="ds-masthead">{escape(" · ".join(filter(None, ["Doorstroom", *parts])))}</p>'


def scenario_links(words: Words, scenario: Scenario, address: str) -> str:
    """`address` is the dashboard in which the scenario reopens."""
    links = [
        f'<a download="scenario.json" href="{to_embed(scenario)}">{escape(words("report.save_scenario"))}</a>'
    ]
    with suppress(Refusal):
        link = f"{address}?lang={words.language}&s={to_link(scenario)}"
        links.append(f'<a href="{escape(link)}">{escape(words("report.open_scenario"))}</a>')
    return f'<p class="ds-links">{" · ".join(links)}</p>'
