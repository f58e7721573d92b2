import pytest
from babel.numbers import format_decimal
from hypothesis import given, settings
from hypothesis import strategies as some

from display.blocks import Table, as_csv
from display.typed_numbers import as_typed, meanings, readings
from display.words import LANGUAGES, words_in

PLAIN = {
    "1.200,50": 1200.5,
    "1,200.50": 1200.5,
    "1.200.000": 1_200_000,
    "1 200": 1200,
    "1\u00a0200,5": 1200.5,
    "0,3": 0.3,
    "0.300": 0.3,
    ",5": 0.5,
    "12.": 12,
    "1200,125": 1200.125,
    "€ 400": 400,
    "EUR 400,-": 400,
    "400 euro": 400,
    "−€ 4,50": -4.5,
    "€ -4.5": -4.5,
    " 80 % ": 80,
    "1e-5": 0.00001,
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_either_notation_is_read_in_either_language(language):
    found = {text: meanings(text, words_in(language), 400, 10.0) for text in PLAIN}
    assert found == {text: [number] for text, number in PLAIN.items()}


@pytest.mark.parametrize(
    "text", ["", "abc", "€", "-", ",", "1.2.3", "1,20,0", "12 34", "4o0", "3-4", "nan", "inf", "1e999", "--1"]
)
def test_what_is_no_number_has_no_reading(text):
    assert readings(text) == {}


@pytest.mark.parametrize(
    ("text", "language", "present", "step", "meant"),
    [
        ("1.200", "nl", 400, 10.0, [1200]),
        ("1,200", "en", 400, 10.0, [1200]),
        ("1.200", "nl", 0, 10.0, [1200]),
        ("1.200", "en", 400, 10.0, [1200, 1.2]),
        ("1,200", "nl", 5, 10.0, [1200, 1.2]),
        ("1,125", "nl", 0.6, 0.01, [1.125]),
        ("1.125", "nl", 0.6, 0.01, [1125, 1.125]),
        ("39.790", "nl", 40, 1.0, [39790, 39.79]),
        ("1.200", "en", None, 1, [1200]),
        ("24.000", "nl", 24, 1, [24000, 24]),
    ],
)
def test_three_digits_behind_a_mark_need_language_and_field_to_agree(text, language, present, step, meant):
    assert meanings(text, words_in(language), present, step) == meant


@settings(derandomize=True, deadline=None)
@given(some.decimals(-(10**7), 10**7, places=3), some.sampled_from(LANGUAGES))
def test_reading_against_babels_writing_and_our_own(number, language):
    words = words_in(language)
    for text in (format_decimal(number, locale=language), as_typed(float(number), words)):
        assert readings(text)[words.decimal_mark] == float(number)


def test_a_field_shows_no_powers_and_rounds_no_units_away():
    shown = [as_typed(value, words_in("nl"), 3) for value in (1234.5678, 0.00001, 0.38129, 0, None)]
    assert shown == ["1235", "0,00001", "0,381", "0", ""]


def test_a_downloaded_table_has_the_figures_of_the_page():
    specs = ("about", "euro", "n1", "pct", "days", "beds", "year", "")
    row = [412_887.123, -1234.567, 8.6231, 0.87654, 12.3456, 1200, 1131.2, 1 / 3]
    table = Table([(spec, spec) for spec in specs], [row])
    english, dutch = (as_csv(table, words_in(name)).decode().splitlines()[1] for name in ("en", "nl"))
    assert english == "413000,-1235,8.6,88%,12.3,1200,413000,0.3333"
    assert dutch == "413000;-1235;8,6;88%;12,3;1200;413000;0,3333"
