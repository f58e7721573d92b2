"""Errors, merged cells and hidden rows mean the same in every kind of workbook."""

import io
from datetime import date

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from engine.data.formats import workbook
from engine.errors import Refusal
from tests.files import figures, lines, notes, stays, xlsx

HEADER = ["Zorgsoort", "Opname", "Ontslag"]
ERROR, UNSAVED = "#N/A", "=B2+1"
ROWS = [
    ["GRZ", "2024-03-01", "2024-03-21"],
    ["", "2024-03-02", ERROR],
    ["", "2024-03-03", "2024-03-09"],
    ["ELV", "2024-03-04", UNSAVED],
    ["", "2024-03-05", ""],
    ["", "2024-03-06", "2024-03-08"],
]
# Rows 1 to 3 and 4 to 6 of the first column are merged, and row 3 is hidden.
MERGED, HIDDEN = (1, 4), 3
CLEAN = lines(
    [HEADER, *([name, *ROWS[row][1:]] for name, row in (("GRZ", 0), ("GRZ", 2), ("ELV", 4), ("ELV", 5)))]
)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def by_openpyxl():
    book = openpyxl.Workbook()
    for row in [[], *(["", "", *row] for row in [HEADER, *ROWS])]:
        book.active.append([cell or None for cell in row])
    for first in MERGED:
        book.active.merge_cells(f"C{first + 2}:C{first + 4}")
    book.active.row_dimensions[HIDDEN + 2].hidden = True
    return saved(book)


def by_xlsxwriter():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, *ROWS]):
            sheet.write_row(number, 0, row)
        sheet.write_formula(2, 2, "=NA()", None, ERROR)
        for first in MERGED:
            sheet.merge_range(first, 0, first + 2, 0, ROWS[first - 1][0])
        sheet.set_row(HIDDEN, options={"hidden": True})
    return file.getvalue()


def old_excel():
    book = xlwt.Workbook()
    book.add_sheet("Empty")
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for number, row in enumerate([HEADER, *ROWS]):
        for column, cell in enumerate(row):
            sheet.write(number, column, xlwt.Formula(cell[1:]) if cell == UNSAVED else cell)
    sheet.row(2).set_cell_error(2, "#N/A!")
    for first in MERGED:
        sheet.merge(first, first + 2, 0, 0)
    sheet.row(HIDDEN).hidden = True
    return saved(book)


def open_document():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for number, cells in enumerate([HEADER, *ROWS]):
        row = table.TableRow(visibility="filter" if number == HIDDEN else "visible")
        for column, value in enumerate(cells):
            cell = table.TableCell(numberrowsspanned=3 if number in MERGED and not column else 1)
            if value in (ERROR, UNSAVED):
                cell.setAttribute("formula", "of:=NA()")
            if value not in ("", UNSAVED):
                cell.setAttribute("valuetype", "string")
                cell.setAttribute("stringvalue", "" if value == ERROR else value)
                cell.addElement(text.P(text=value))
            row.addElement(cell if value or column else table.CoveredTableCell())
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    return saved(book)


def web_page():
    rows = ["<tr>" + "".join(f"<th>{name}" for name in HEADER)]
    for number, (name, start, end) in enumerate(ROWS, start=1):
        rows += ['<tr style="display: none">' if number == HIDDEN else "<TR>"]
        rows += [
            f"<td rowspan=3><b>{name}</b></td>" * bool(name),
            f"<td>{start}<script>go('x')</script><td>{end}&nbsp;",
        ]
    return f"<meta charset=utf-8><table><tr><td>Logo<tr><td><table>{''.join(rows)}</table></table>".encode()


def web_archive():
    return b"MIME-Version: 1.0\nContent-Type: text/html\n\n" + web_page()


def xml_2003(doctype=""):
    def cell(value, more=""):
        kind = "Error" if value == ERROR else "DateTime" if value[:1] == "2" else "String"
        data = f'<Data ss:Type="{kind}">{value}</Data><Comment><ss:Data>R&D</ss:Data></Comment>'
        return (
            '<Cell ss:Formula="=RC[-1]"/>'
            if value == UNSAVED
            else f"<Cell {more}>{data * bool(value)}</Cell>"
        )

    rows = [f"<Row>{''.join(map(cell, HEADER))}</Row>"]
    for number, (name, start, end) in enumerate(ROWS, start=1):
        first = cell(name, 'ss:MergeDown="2"') + cell(start) if name else cell(start, 'ss:Index="2"')
        rows.append(f'<Row ss:Hidden="{int(number == HIDDEN)}">{first}{cell(end)}</Row>')
    sheet = f'<Worksheet ss:Name="Data"><Table>{"".join(rows)}</Table></Worksheet>'
    return f'<?xml version="1.0" encoding="UTF-16"?>{doctype}<Workbook>{sheet}</Workbook>'.encode("utf-16")


WORKBOOKS = [by_openpyxl, by_xlsxwriter, old_excel, open_document]


@pytest.mark.parametrize("make", [*WORKBOOKS, web_page, web_archive, xml_2003])
def test_errors_are_skipped_merged_cells_filled_and_hidden_rows_read(make):
    read = stays(make())
    assert figures(read) == figures(stays(CLEAN))
    assert (read.quality.left_out["error_cell"].tolist(), notes(read)) == ([1, 3], ["hidden_rows"])


@pytest.mark.parametrize(
    "error", ["#N/A", "#N/B", "#REF!", "#WAARDE!", "#NAAM?", "#DEEL/0!", "########", "Err:502"]
)
def test_an_error_in_a_text_file_is_no_open_end(error):
    read = stays(f"{CLEAN}GRZ;2024-03-07;{error}\n")
    assert (read.days.size, list(read.quality.left_out)) == (4, ["error_cell"])


def test_a_column_of_formulas_without_values_is_refused_with_the_repair():
    with pytest.raises(Refusal, match="cells_are_errors"):
        stays(xlsx(Data=[HEADER, *(["GRZ", date(2024, 3, day), UNSAVED] for day in (1, 2, 3))]))


def test_a_formula_that_gives_an_empty_text_is_a_blank():
    content = xml_2003().decode("utf-16")
    empty = content.replace('RC[-1]"/>', 'RC[-1]"><Data ss:Type="String"></Data></Cell>')
    assert (~stays(empty.encode("utf-16")).finished).sum() == 2


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (xml_2003('<!DOCTYPE Workbook [<!ENTITY ward "A">]>'), "markup_with_entities"),
        (xml_2003()[:-200], "broken_markup"),
        (web_page()[:-60], "broken_markup"),
        (b"<table><tr><td>" * 200, "nested_too_deep"),
        (b"<Workbook>" + b"<a>" * 200, "nested_too_deep"),
        (b'<Workbook><Worksheet><Row Index="2000000000"/>', "too_many_rows"),
        (b"<table><tr>" + b"<td colspan=900>x" * 3, "too_many_columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_markup_is_held_to_limits(content, code):
    with pytest.raises(Refusal, match=code):
        stays(content)


@pytest.mark.parametrize("make", WORKBOOKS)
def test_without_a_cap_on_memory_a_workbook_is_weighed_before_it_is_opened(make, monkeypatch):
    monkeypatch.setattr(workbook, "memory_is_capped", lambda: False)
    assert len(workbook._read_sheets(make(), "f")[0]) == len(ROWS)
    monkeypatch.setattr(workbook, "MEMORY_LIMIT", 500)
    with pytest.raises(Refusal, match="workbook_too_heavy"):
        workbook._read_sheets(make(), "f")


def test_a_far_cell_is_weighed_by_the_rectangle_around_it(monkeypatch):
    monkeypatch.setattr(workbook, "memory_is_capped", lambda: False)
    book = openpyxl.Workbook()
    book.active["A1"], book.active["AN900000"] = "stay", 1
    with pytest.raises(Refusal, match="workbook_too_heavy"):
        workbook._read_sheets(saved(book), "f")
