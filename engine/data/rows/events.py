"""An event log, with a row for each admission, move and discharge, as rows with a start and an end."""

from itertools import groupby, pairwise

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import Dates
from engine.data.cells.event_cells import ADMISSION, DISCHARGE, MOVE, OTHER, event_kind
from engine.data.cells.labels import Labels
from engine.data.rows.sieve import Sieve
from engine.errors import Refusal


def read_events(sieve: Sieve) -> Array:
    """The kind of each row's event. Rows about anything else are left out."""
    header, file = sieve.roles["event"], sieve.table.file
    kinds = sieve.per_row(header, event_kind, int)
    if "patient" not in sieve.roles:
        raise Refusal("log_without_patient", file=file, column=header)
    if ADMISSION not in kinds[sieve.kept]:
        raise Refusal("log_without_admissions", file=file, column=header)
    if DISCHARGE not in kinds[sieve.kept]:
        raise Refusal("log_without_discharges", file=file, column=header)
    sieve.drop(kinds == OTHER, "other_event")
    sieve.note("event_log", column=header)
    return kinds


def ends_of_events(sieve: Sieve, kinds: Array, moment: Array, patients: Labels) -> Dates:
    """An admission or a move lasts until the patient's next event; a discharge joins the row before."""
    sieve.drop(patients.codes == 0, "no_patient")
    size = len(sieve.table)
    rows = np.flatnonzero(sieve.kept)
    rows = rows[np.lexsort((kinds[rows], moment[rows], patients.codes[rows]))]
    stays, strays = _walk(rows.tolist(), kinds.tolist(), moment.tolist(), patients.codes.tolist())
    if not any(kinds[stay[-1]] == DISCHARGE for stay in stays):
        raise Refusal("log_without_stays", file=sieve.table.file, column=sieve.roles["event"])
    sieve.drop(np.isin(np.arange(size), strays), "no_admission")

    end, head, labelled = np.full(size, np.nan), np.arange(size), np.arange(size)
    unended, unsure = np.zeros(size, dtype=bool), np.zeros(size, dtype=bool)
    header = sieve.roles.get("care_type")
    untyped = sieve.per_row(header, lambda value: value == "") if header else np.zeros(size, dtype=bool)
    # The event that could not be read may have been the discharge.
    damaged = set(patients.codes[sieve.damaged() & (kinds != ADMISSION)].tolist())
    for stay, following in zip(stays, [*stays[1:], None], strict=False):
        for row, after in pairwise(stay):
            end[row] = moment[after]
            if untyped[after]:
                labelled[after] = labelled[row]
        patient = patients.codes[stay[0]]
        if kinds[stay[-1]] == DISCHARGE:
            head[stay[-1]] = stay[-2]
        elif following and patients.codes[following[0]] == patient:
            unended[stay] = True
        elif patient in damaged:
            unsure[stay] = True
    sieve.drop(unended, "no_discharge")
    sieve.drop(unsure, "part_unreadable")
    sieve.take_from(labelled, "care_type")
    sieve.fold(head)
    return Dates(end, np.isnan(end))


def ends_in_own_rows(sieve: Sieve, start: Dates, end: Dates, patients: Labels) -> Dates:
    """A log without a word for the event: one row has only the start, the patient's next only the end."""
    closes = start.blank & end.readable
    rows = np.flatnonzero(sieve.kept & (patients.codes > 0) & (closes | start.readable))
    if not closes[rows].any():
        return end
    rows = rows[
        np.lexsort((closes[rows], np.where(closes, end.days, start.days)[rows], patients.codes[rows]))
    ]
    first, second = rows[:-1], rows[1:]
    pairs = end.blank[first] & closes[second] & (patients.codes[first] == patients.codes[second])
    head, source = np.arange(closes.size), np.arange(closes.size)
    head[second[pairs]], source[first[pairs]] = first[pairs], second[pairs]
    sieve.fold(head)
    return Dates(end.days[source], end.blank[source])


def _walk(
    rows: list[int], kinds: list[int], moment: list[float], patient: list[int]
) -> tuple[list[list[int]], list[int]]:
    """The rows of each stay in their order, and the rows that follow no admission."""
    stays: list[list[int]] = []
    strays: list[int] = []
    for _, own in groupby(rows, patient.__getitem__):
        in_bed = False
        for _, group in groupby(own, moment.__getitem__):
            at_once = list(group)
            if in_bed:
                # Whoever is in bed leaves before coming back.
                at_once.sort(key=lambda row: (MOVE, DISCHARGE, ADMISSION).index(kinds[row]))
            for row in at_once:
                again = in_bed and moment[stays[-1][-1]] == moment[row]
                if kinds[row] == ADMISSION and not again:
                    stays.append([row])
                    in_bed = True
                elif in_bed:
                    stays[-1].append(row)
                    in_bed = kinds[row] != DISCHARGE
                else:
                    strays.append(row)
    return stays, strays
