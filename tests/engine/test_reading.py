"""One file, saved in many ways, always gives the same stays."""

import io
from datetime import date, datetime

import pandas as pd
import pytest
import xlwt

from tests.files import lines, stays, transfers, xlsx

HEADER = ["Cliëntnummer", "Zorgsoort", "Datum in zorg", "Datum uit zorg"]
ROWS = [
    [1, "GRZ", date(2024, 3, 1), date(2024, 3, 21)],
    [2, "GRZ", date(2024, 3, 2), date(2024, 4, 3)],
    [3, "ELV", date(2024, 3, 14), date(2024, 3, 14)],
    [4, "GRZ", date(2024, 3, 28), ""],
    [5, "ELV", date(2024, 4, 2), date(2024, 5, 7)],
]
DAYS, FINISHED = [20, 32, 0.5, 40, 35], [True, True, True, False, True]


def written(pattern="%d-%m-%Y"):
    show = pattern if callable(pattern) else lambda day: day.strftime(pattern)
    return [HEADER, *([show(cell) if isinstance(cell, date) else cell for cell in row] for row in ROWS)]


def assert_as_clean(content, **options):
    read = stays(content, **options)
    assert (read.days.tolist(), read.finished.tolist()) == (DAYS, FINISHED)
    assert (sorted(read.grouping.care_types.names), read.quality.skipped) == (["ELV", "GRZ"], 0)
    assert "patient" in read.quality.roles


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "cp850", "mac_roman"]
)
@pytest.mark.parametrize(("separator", "end"), [(";", "\r\n"), (",", "\n"), ("\t", "\r"), ("|", "\r\r\n")])
def test_encodings_separators_and_line_ends(encoding, separator, end):
    assert_as_clean(lines(written(), separator, end).encode(encoding))


@pytest.mark.parametrize(
    "pattern",
    [
        *("%Y-%m-%d", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y", "%Y%m%d", "%d%m%Y", "%Y/%m/%d", "%d-%b-%y"),
        *("%B %d, %Y", "%A %d %B %Y", "%d%b%Y", "%d-%m-%Y 00:00", "%m/%d/%Y 12:00:00 AM", "%Y%m%d000000"),
        *("%Y-%m-%dT00:00:00Z", "%Y-%m-%d 00:00:00+01:00", "%Y-%m-%d 00:00:00.0000000", " %d-%m-%Y\u00a0"),
        lambda day: (day - date(1899, 12, 30)).days,
        lambda day: f"{day.day} {['mrt.', 'april', 'MEI'][day.month - 3]} {day.year}",
        lambda day: f"{pd.Timestamp(day, tz='Europe/Amsterdam').tz_convert('UTC'):%Y-%m-%dT%H:%M:%SZ}",
    ],
)
def test_ways_to_write_a_date(pattern):
    assert_as_clean(lines(written(pattern)))


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("sep=;\n", ""),
        ("Overzicht, eerste kwartaal\nZorgsoort:;alle\nGemaakt op;01-06-2024\n\n", ""),
        (";;;\n" * 80, ";;;\n\n"),
        ("", "Totaal;5;;\n"),
        ("", ";Totaal GRZ;;\nGrand total;;;5"),
        ("", ";".join(HEADER)),
    ],
)
def test_titles_blanks_and_totals_are_no_patients(above, below):
    assert_as_clean(above + lines(written()) + below)


@pytest.mark.parametrize(
    "header",
    [
        [" CLIENTNUMMER ", "zorg_type", "OPNDAT", "ONTSLDAT"],
        ["Patient ID", "Care type", "Admission date", "Discharge date"],
        ["clientnr", "Zorgsoort", "dateBegin", "dateEnd"],
        ["Patiëntnr.", "Zorgsoort", "startdatum_in_zorg", "einddatum_in_zorg"],
        ["BSN", "Zorgsoort", "Opname DatumTijd", "Ontslag DatumTijd"],
        ["patient", "type", "admitted", "discharged"],
        ["Cliënt", "Zorgsoort", "Opnamedag", "Ontslagdag"],
        ["Cliënt", "Zorgsoort", "Startdatum verblijf", "Einddatum verblijf"],
        ["MRN", "CARE_TYPE", "ADMISSION_DTTM", "DISCHARGE_DTTM"],
    ],
)
def test_headers_in_either_language(header):
    assert_as_clean(lines([header, *written()[1:]]))


@pytest.mark.parametrize(
    "header",
    [
        "Klaar voor ontslag;Overgeplaatst",
        "ready;discharged",
        "Startdatum verkeerde bed;Einddatum verkeerde bed",
    ],
)
def test_headers_of_transfers(header):
    assert transfers(f"{header}\n2024-01-01;2024-01-04\n2024-01-02;2024-01-07\n").blocked_days.tolist() == [
        3,
        5,
    ]


def test_a_vague_header_counts_only_above_dates():
    read = stays(
        "Opnamedag;Binnenkomst;Ontslagen;Uit\nma;2024-01-01;ja;2024-01-04\ndi;2024-01-02;ja;2024-01-07\n"
    )
    assert (read.quality.roles, read.days.tolist()) == ({"start": "Binnenkomst", "end": "Uit"}, [3, 5])


@pytest.mark.parametrize("open_end", ["31-12-9999", "31-12-2099", "NULL", "-", "01-01-1900", "2958465"])
def test_ways_to_write_an_open_end(open_end):
    assert_as_clean(lines(written()).replace("28-03-2024;", f"28-03-2024;{open_end}"))


def test_a_stray_quote_swallows_no_rows():
    assert_as_clean(lines([*row, '"see note' if row[0] == 2 else "x"] for row in written()))


def test_one_care_type_spelt_several_ways():
    assert_as_clean(
        lines(written()).replace("2;GRZ", "2; g.r.z.").replace("4;GRZ", "4;Geriatrische revalidatiezorg")
    )


def test_xlsx_with_true_dates_among_other_sheets():
    assert_as_clean(xlsx(Notes=[["About"], ["this file"]], Data=[[], ["Title"], HEADER, *ROWS], Empty=[]))


def test_sheets_of_the_same_shape_can_be_read_together():
    assert_as_clean(xlsx(A=[HEADER, *ROWS[:2]], B=[HEADER, *ROWS[2:]]), sheet="*")


def test_old_excel():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for number, row in enumerate([HEADER, *ROWS]):
        for column, cell in enumerate(row):
            sheet.write(
                number, column, cell, xlwt.easyxf(num_format_str="D-M-YY" if column > 1 else "General")
            )
    book.save(file)
    assert_as_clean(file.getvalue())


def test_open_document():
    file = io.BytesIO()
    pd.DataFrame(ROWS, columns=HEADER).to_excel(file, engine="odf", index=False)
    assert_as_clean(file.getvalue())


@pytest.mark.parametrize(
    ("content", "days"),
    [
        ("ligduur\n12,5\n30,25\n41\n", [12.5, 30.25, 41]),
        ('nr,los\n1,"1,084.5"\n2,"1,200"\n3,7.5\n', [1084.5, 1200, 7.5]),
        ("nr;Ligduur (uren)\n1;36\n2;60\n", [1.5, 2.5]),
        ("nr;stay\n1;12 dagen\n2;2 weken\n", [12, 14]),
        ("nr;stay\n1;1\n2;2\n3;3\n4;4\n5;5\n;15\n", [1, 2, 3, 4, 5]),
        ("diagnosis;stay\nTotal hip;10\nTotal knee;20\nStroke;30\n", [10, 20, 30]),
    ],
)
def test_ways_to_write_a_length(content, days):
    assert stays(content).days.tolist() == days


@pytest.mark.parametrize(
    ("header", "gone", "still_in"),
    [
        ("censored", "0", "1"),
        ("Nog in zorg", "nee", "JA"),
        ("still_in", "", "x"),
        ("event", "TRUE", "false"),
        ("Status", "Ontslagen", "In zorg"),
    ],
)
def test_ways_to_write_a_flag(header, gone, still_in):
    assert stays(f"stay;{header}\n5;{gone}\n9;{still_in}\n7;{gone}\n").finished.tolist() == [
        True,
        False,
        True,
    ]


def test_clock_times_count_and_row_numbers_are_the_spreadsheets():
    rows = [
        [datetime(2024, 1, 1, 18), datetime(2024, 1, 3, 6)],
        [datetime(2024, 1, 5, 9), datetime(2024, 1, 4, 9)],
    ]
    read = stays(xlsx(Data=[[], [], ["", "start", "end"], *(["", *row] for row in rows)]))
    assert read.days.tolist() == [1.5]
    assert [read.quality.row_label(row) for row in read.quality.left_out["negative_stay"]] == ["5"]


def test_a_bare_end_date_does_not_make_a_morning_negative():
    assert stays("start;end\n2024-01-01 10:00;2024-01-01\n2024-01-02 10:00;2024-01-05\n").days.tolist() == [
        0.5,
        3,
    ]


def test_an_end_after_the_export_date_is_still_in_bed():
    read = stays(lines(written()), as_of=date(2024, 4, 2))
    assert read.days.tolist() == [20, 31, 0.5, 5, 0.5]
    assert read.finished.tolist() == [True, False, True, False, False]


def test_counting_both_days():
    assert stays(lines(written()), count_both_days=True).days.tolist() == [21, 33, 1, 41, 36]


@pytest.mark.parametrize("typo", ["2042-01-20;2042-01-25", "2024-01-20;2042-01-25", "2014-01-20;2024-01-25"])
def test_a_mistyped_year_moves_neither_the_export_date_nor_the_mean(typo):
    clean = (
        "start;end\n"
        + "".join(f"2024-01-{day:02};2024-02-{day:02}\n" for day in range(1, 20))
        + "2024-02-01;\n"
    )
    read = stays(clean + typo)
    assert (read.days.tolist(), read.quality.skipped) == (stays(clean).days.tolist(), 1)


def test_transfers_keep_an_arrival_whose_leaving_date_is_wrong():
    read = transfers(
        "ready;left\n2024-01-01;2024-01-04\n2024-01-02;\n2024-01-03;2024-01-01\n2024-01-04;2025-01-05\n"
    )
    assert read.ready.size == 4
    assert read.blocked_days.tolist() == pytest.approx([3, *[float("nan")] * 3], nan_ok=True)
    assert set(read.quality.flagged) == {"left_before_ready", "doubtful_left"}


def test_duplicates_are_pointed_out_and_dropped_on_request():
    twice = lines([*written(), written()[1]])
    assert stays(twice, join="off").quality.flagged["duplicate"].tolist() == [5]
    assert stays(twice, join="off", duplicates="drop").days.tolist() == DAYS
    assert stays(twice, columns={"patient": None}, duplicates="drop").days.tolist() == DAYS
