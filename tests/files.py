"""Builds files in memory and reads them as the product does."""

import io
from datetime import date, timedelta
from random import Random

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


def figures(read):
    """Each stay's start, length, end and care type, in an order of their own."""
    starts = [0] * read.days.size if read.start is None else read.start.tolist()
    names = [read.grouping.care_types.names[code] for code in read.care_type]
    return sorted(zip(starts, read.days.tolist(), read.finished.tolist(), names, strict=True))


def notes(read):
    return [note.code for note in read.quality.notes]


def invented_stays(seed, patients=40):
    """Rows of patient, care type, start, end and ward in 2024, with readmissions and open ends."""
    random, rows = Random(seed), []
    for patient in range(1000, 1000 + patients):
        start = date(2024, 1, 1) + timedelta(random.randrange(365))
        while start.year == 2024:
            end = start + timedelta(random.randrange(60))
            rows.append([patient, random.choice(["GRZ", "ELV"]), start, end if end.year == 2024 else "", "A"])
            start = end + timedelta(random.choice([2, 40, 400, 400, 400]))
    return sorted(rows, key=lambda row: row[2])


def cut_into_wards(rows, random, overlap=False):
    """Up to three rows for each stay. With `overlap` a row may also stop a day early or run on."""
    cut = []
    for patient, care_type, start, end, _ in rows:
        days = ((end or date(2024, 12, 31)) - start).days
        moves = sorted(random.sample(range(1, days), min(random.randrange(3), max(days - 1, 0))))
        starts = [start + timedelta(move) for move in (0, *moves)]
        ends = [day + timedelta(random.choice([-1, 0, 1]) * overlap) for day in starts[1:]]
        cut += [[patient, care_type, *row] for row in zip(starts, [*ends, end], "ABC", strict=False)]
    return cut
