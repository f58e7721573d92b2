"""A visitor's files and what was read from them. Patient rows live here, in the session, and nowhere else."""

from collections import Counter
from dataclasses import dataclass, field, replace

import streamlit as st

from engine.data.columns.headers import Side
from engine.data.files import choose_table, read_tables
from engine.data.linking import slimmed
from engine.data.options import FileOptions, Selection
from engine.data.stays import Stays, read_stays
from engine.data.table import Table
from engine.data.transfers import Transfers, read_transfers
from engine.errors import Refusal
from engine.history.adoption import Choices
from engine.history.analysis import Analysis, analyse


@dataclass
class Upload:
    tables: list[Table]
    options: FileOptions = field(default_factory=FileOptions)
    is_slim: bool = False
    # Set by `read`: the table in use, and its rows or the reason that there are none.
    table: Table | None = None
    rows: Stays | Transfers | None = None
    problem: Refusal | None = None

    def read(self, side: Side, selection: Selection) -> None:
        self.table = self.rows = self.problem = None
        try:
            self.table = choose_table(self.tables, side, self.options)
            reader = read_stays if side == "stays" else read_transfers
            self.rows = reader(self.table, self.options, selection)
        except Refusal as refusal:
            self.problem = refusal


@dataclass
class Uploads:
    files: dict[Side, Upload] = field(default_factory=dict)
    selection: Selection = field(default_factory=Selection)
    choices: dict[str, Choices] = field(default_factory=dict)
    # Counts uploads, to give each uploader a new key: Streamlit then lets go of the raw file.
    turns: Counter[Side] = field(default_factory=Counter)
    stale: bool = False
    analysis: Analysis | None = None
    problem: Refusal | None = None
    # Kept from the last good reading, so that a filter that leaves no rows can still be undone.
    care_types_found: tuple[str, ...] = ()

    def add(self, side: Side, name: str, content: bytes) -> None:
        self.turns[side] += 1
        self.files[side] = Upload(read_tables(content, name))
        self.choices.clear()
        self.stale = True

    def remove(self, side: Side) -> None:
        self.files.pop(side, None)
        self.choices.clear()
        if not self.files:
            self.selection, self.care_types_found = Selection(), ()
        self.stale = True

    def set_options(self, side: Side, **changes: object) -> None:
        self.files[side].options = replace(self.files[side].options, **changes)  # type: ignore[arg-type]
        self.stale = True

    def select(self, **changes: object) -> None:
        self.selection = replace(self.selection, **changes)  # type: ignore[arg-type]
        self.stale = True

    def refresh(self, unnamed: str) -> None:
        self.analysis = self.problem = None
        for side, upload in self.files.items():
            upload.read(side, replace(self.selection, unnamed=unnamed))
        read = [upload.rows for upload in self.files.values() if upload.rows]
        if read and len(read) == len(self.files):
            self.care_types_found = tuple(
                dict.fromkeys(n for rows in read for n in rows.grouping.care_types_found)
            )
            stays = next((rows for rows in read if isinstance(rows, Stays)), None)
            transfers = next((rows for rows in read if isinstance(rows, Transfers)), None)
            try:
                self.analysis = analyse(stays, transfers)
            except Refusal as refusal:
                self.problem = refusal
        self.stale = False

    def slim(self) -> None:
        """Once the columns are settled, forget the other columns and the patient numbers."""
        ready = [
            (upload, upload.table, upload.rows)
            for upload in self.files.values()
            if upload.table and upload.rows
        ]
        tables = slimmed(*((table, rows.quality.roles) for _, table, rows in ready))
        for (upload, _, rows), table in zip(ready, tables, strict=True):
            upload.tables, upload.table, upload.is_slim = [table], table, True
            upload.options = replace(upload.options, sheet=None)
            upload.rows = replace(rows, patients=None)


def current_uploads() -> Uploads:
    return st.session_state.setdefault("uploads", Uploads())
