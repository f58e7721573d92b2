"""A file that can be read in two ways raises a question, and one that cannot be read a refusal."""

import io
import zipfile
from datetime import date, timedelta

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from display.words import LANGUAGES, words_in
from engine.data.options import Selection
from engine.errors import Question, Refusal
from engine.history.adoption import Choices, adopt, starting_point
from tests.files import findings, lines, stays, xlsx

STARTS = [date(2024, 1, 1) + timedelta(days) for days in range(0, 200, 2)]
FORGOTTEN = lines([["start", "end"], [STARTS[0], ""], *([day, day + timedelta(10)] for day in STARTS[1:])])
SWAPPED = xlsx(Data=[["start", "end"], [date(2024, 1, 3), "21-03-2024"], ["14-03-2024", "20-03-2024"]])
TWO_SHEETS = xlsx(A=[["stay"], [3]], B=[["stay"], [8]])


@pytest.mark.parametrize(
    ("content", "option", "answer", "days"),
    [
        ("start;end\n01-03-2024;02-03-2024\n", "date_order", "month-first", [31]),
        ("start;end\n13-01-2024;15-01-2024\n01-20-2024;01-22-2024\n", "date_order", "day-first", [2]),
        ("start;end\n24-03-01;24-03-21\n24-03-29;24-04-02\n", "date_order", "year-first", [20, 4]),
        ("stay;status\n5;1\n9;0\n", "flag", "finished", [5, 9]),
        ("stay;censor\n5;1\n9;1\n3;0\n", "flag", "finished", [5, 9, 3]),
        ("stay\n48\n240\n72\n", "unit", "hours", [2, 10, 3]),
        ("nr;stay\n1;1.084\n2;37\n", "decimal", "comma", [1084, 37]),
        (FORGOTTEN, "blank_end", "skip-old", [10] * 99),
        (SWAPPED, "swapped_dates", "repair", [20, 6]),
        (TWO_SHEETS, "sheet", "B", [8]),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 15 else "",
)
def test_a_doubt_is_asked_and_its_option_settles_it(content, option, answer, days):
    with pytest.raises(Question) as asked:
        stays(content)
    assert asked.value.option == option
    assert answer in asked.value.choices
    assert all("stays.csv" in words_in(language).refusal(asked.value) for language in LANGUAGES)
    assert stays(content, **{option: answer}).days.tolist() == days


def _bomb():
    file = io.BytesIO()
    with (
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("x", "w") as member,
    ):
        for _ in range(501):
            member.write(bytes(2**20))
    return file.getvalue()


def _far_cell(cell):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "stay")
        sheet.write(cell, 1)
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: b"", "empty_file"),
        (lambda: b"start;end\n", "empty_file"),
        (lambda: b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "not_text"),
        (lambda: b"<html><table>", "markup_file"),
        (lambda: TWO_SHEETS[:900], "broken_workbook"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "broken_workbook"),
        (lambda: b"a;b\n1;2\n", "no_stay_columns"),
        (lambda: b"stay;censored\n4;1\n", "nobody_left"),
        (lambda: b"stay\n-4\n", "no_usable_rows"),
        (lambda: b"nr,stay\n1,12,5\n2,30,5\n3,7\n", "rows_too_long"),
        (lambda: b"start;end\nsoon;later\n2024-01-01;x\nx;y\n", "column_bad_date"),
        (lambda: b"1" * (50 * 2**20 + 1), "file_too_large"),
        (lambda: b"stay\n" + b"1\n" * 1_000_001, "too_many_rows"),
        (_bomb, "workbook_too_large"),
        (lambda: _far_cell("XFD1048576"), "workbook_too_heavy"),
        (lambda: _far_cell("CA900000"), "workbook_too_heavy"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(make, code):
    with pytest.raises(Refusal, match=code) as refused:
        stays(make())
    assert "stays.csv" in words_in("en").refusal(refused.value)


def test_a_single_finished_stay_gets_no_shape_and_a_warning():
    (found,) = findings("stay;censored\n4;0\n9;1\n")
    assert list(found.stays.fits) == ["exponential"]
    assert [note.code for note in found.notes] == ["thin_stays"]


def test_filters_and_merging():
    content = "start;end;Zorgsoort;Afdeling\n" + "".join(
        f"2024-0{month}-01;2024-0{month}-1{month};{name};{ward}\n"
        for month, (name, ward) in enumerate(
            [("ELV hoog", "A"), ("ELV laag", "A"), ("GRZ", "B"), ("GRZ", "A")], 1
        )
    )
    merged = Selection(merge={"elv hoog": "ELV", "ELV laag": "ELV"}, care_types=("ELV",))
    assert stays(content, merged).days.tolist() == [10, 11]
    assert stays(content, Selection(first_day=date(2024, 2, 1), last_day=date(2024, 3, 1))).days.tolist() == [
        11,
        12,
    ]
    assert stays(content, departments=("b",)).days.tolist() == [12]


def result_or_worded_refusal(*files):
    try:
        for found in findings(*files):
            assert adopt(found, starting_point(found.name, None), Choices()).load > 0
    except Refusal as refusal:
        assert all(words_in(language).refusal(refusal) for language in LANGUAGES)


@given(st.binary(min_size=1, max_size=300))
def test_any_bytes_give_a_result_or_a_worded_refusal(content):
    result_or_worded_refusal(content)
    result_or_worded_refusal(None, content)


ODD_CELLS = [
    "",
    "0",
    "-1",
    "1e400",
    "1e300",
    "1e-300",
    "12,5",
    "1.234",
    '"',
    "GRZ",
    "ja",
    "Totaal",
    "²",
    "31-02-2024",
]
ODD_DATES = ["31-12-9999", "0001-01-02", "13-01-24", "01-13-2024", "45000.5", "9999-12-31T23:59:59-12:00"]
CELLS = st.one_of(
    st.sampled_from(ODD_CELLS + ODD_DATES),
    st.dates(date(2024, 1, 1), date(2024, 6, 1)),
    st.integers(0, 90),
    st.text(st.characters(), max_size=4),
)
HEADERS = ["start;end;Zorgsoort", "stay;censored;patient", "start;stay;patient", "start;end;patient"]


@settings(max_examples=300)
@given(st.sampled_from(HEADERS), st.lists(st.lists(CELLS, min_size=2, max_size=3), max_size=9))
def test_any_cells_under_known_headers_give_a_result_or_a_worded_refusal(header, rows):
    body = lines(rows).encode("utf-8", "replace")
    result_or_worded_refusal(f"{header}\n".encode() + body)
    result_or_worded_refusal(None, b"ready;left;patient\n" + body)
    result_or_worded_refusal(f"{header}\n".encode() + body, b"ready;left;patient\n" + body)


@settings(max_examples=15)
@given(st.integers(4, len(SWAPPED) - 1), st.integers(0, 255))
def test_a_damaged_workbook_gives_a_result_or_a_worded_refusal(position, byte):
    result_or_worded_refusal(SWAPPED[:position] + bytes([byte]) + SWAPPED[position + 1 :])
