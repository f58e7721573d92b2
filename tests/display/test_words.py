import re
from pathlib import Path
from string import Formatter

import pytest

from display import markup
from display.blocks import Table, as_csv
from display.words import LANGUAGES, phrase_book, words_in

ROOT = Path(__file__).parents[2]
SOURCE = "\n".join(
    path.read_text()
    for folder in ("commands", "dashboard", "display", "engine", "library", "pages")
    for path in (ROOT / folder).rglob("*.py")
)


def entries(tree, path):
    if any(isinstance(value, str) for value in tree.values()):
        yield path, tree
    else:
        for key, branch in tree.items():
            yield from entries(branch, f"{path}.{key}")


PHRASES = dict(
    entry
    for topic in {file.name.split(".")[0] for file in (ROOT / "display/phrases").glob("*.toml")}
    for entry in entries(phrase_book(topic), topic)
)


def test_every_phrase_is_in_both_languages_with_the_same_facts():
    for key, texts in PHRASES.items():
        assert set(texts) == set(LANGUAGES), key
        english, dutch = (
            {field for _, field, _, _ in Formatter().parse(texts[name]) if field} for name in LANGUAGES
        )
        assert english == dutch, key


def test_no_sentence_is_left_untranslated():
    same = [
        key
        for key, texts in PHRASES.items()
        if texts["en"] == texts["nl"] and len(re.sub(r"{.*?}", "", texts["en"])) > 12
    ]
    assert same == []


@pytest.mark.parametrize(
    ("pattern", "topic"),
    [
        (r'words\(\s*"([\w.-]+)"', ""),
        (r'Refusal\(\s*"(\w+)"', "refusals."),
        (r'(?:Question|\.question)\(\s*"(\w+)"', "questions."),
        (r'(?:Note|\.note)\(\s*"(\w+)"', "notes."),
    ],
)
def test_every_phrase_that_the_source_names_exists(pattern, topic):
    named = {topic + key for key in re.findall(pattern, SOURCE)} - {"refusals.invalid_value"}
    assert named
    assert named - set(PHRASES) == set()


@pytest.mark.parametrize(
    ("spec", "value", "english", "dutch"),
    [
        ("n1", -1234.56, "−1,234.6", "−1.234,6"),
        ("n1", -0.01, "0.0", "0,0"),
        ("euro", -1234.5, "−€1,234", "−€\u00a01.234"),
        ("year", 1131.2, "€413,000", "€\u00a0413.000"),
        ("pct", 0.996, "99.6%", "99,6%"),
        ("beds", 1, "1 bed", "1 bed"),
        ("days", 1.04, "1 day", "1 dag"),
        ("days", 8.62, "8.6 days", "8,6 dagen"),
        ("listed", "abc", "a, b and c", "a, b en c"),
    ],
)
def test_numbers_follow_the_language(spec, value, english, dutch):
    assert [words_in(name).format_field(value, spec) for name in ("en", "nl")] == [english, dutch]


def test_a_users_text_stays_text_in_tables_and_downloads():
    table = Table([("name", ""), ("cost", "euro")], [["=1+1", -1.5], ["<b>x</b>", None]])
    assert as_csv(table, words_in("nl")).decode("utf-8-sig") == "name;cost\r\n'=1+1;-1,5\r\n<b>x</b>;\r\n"
    assert ">&lt;b&gt;x&lt;/b&gt;</td>" in markup.table(table, words_in("en"))
