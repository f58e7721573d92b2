"""Builds files in memory and reads them as the product does."""

import io

import xlsxwriter

from engine.data.files import choose_table, read_tables
from engine.data.options import FileOptions, Selection
from engine.data.stays import read_stays
from engine.data.transfers import read_transfers
from engine.history.analysis import analyse


def _inputs(content, side, selection, options):
    content = content.encode() if isinstance(content, str) else content
    options = FileOptions(**options)
    return choose_table(read_tables(content, f"{side}.csv"), side, options), options, selection or Selection()


def stays(content, selection=None, **options):
    return read_stays(*_inputs(content, "stays", selection, options))


def transfers(content, selection=None, **options):
    return read_transfers(*_inputs(content, "transfers", selection, options))


def findings(stay_file=None, transfer_file=None, **options):
    both = stay_file and stays(stay_file, **options), transfer_file and transfers(transfer_file, **options)
    return analyse(*both).care_types


def lines(rows, separator=";", end="\n"):
    return "".join(separator.join(map(str, row)) + end for row in rows)


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "dd-mm-yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()
