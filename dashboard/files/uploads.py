"""A visitor's files and what was read from them. Patient rows live here, in the session, and nowhere else."""

import secrets
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import wraps
from threading import RLock
from typing import Any, Concatenate, ParamSpec, TypeVar

import streamlit as st

from engine.data.cells.labels import Labels
from engine.data.columns.headers import Side
from engine.data.files import joint_name, one_table, read_tables
from engine.data.linking import pseudonym, slimmed
from engine.data.options import FileOptions, Selection
from engine.data.stays import Stays, read_stays
from engine.data.table import Sheet
from engine.data.transfers import Transfers, read_transfers
from engine.errors import Refusal
from engine.history.adoption import Choices, afresh, starting_point
from engine.history.analysis import Analysis, Findings, analyse
from engine.history.past.look_back import LookBack
from engine.history.past.statement import Statement
from engine.history.records import Records
from engine.history.weighing import Reading, read_files
from engine.progress import AT_ONCE, UNWATCHED, Progress, Stopped
from engine.scenario import CareType, Method, Scenario

P = ParamSpec("P")
T = TypeVar("T")
_OTHER: dict[Side, Side] = {"stays": "transfers", "transfers": "stays"}
_ABOUT_THE_FILE = {"stays": ("selection",), "transfers": ("receiver", "unmatched")}


def _in_turn(method: Callable[Concatenate["Uploads", P], T]) -> Callable[Concatenate["Uploads", P], T]:
    """Streamlit starts a visitor's next run while the one that it stopped may still be reading files."""

    @wraps(method)
    def waiting(uploads: "Uploads", /, *arguments: P.args, **options: P.kwargs) -> T:
        with uploads.lock:
            return method(uploads, *arguments, **options)

    return waiting


@dataclass
class Upload:
    # The sheets of each file, by its name.
    files: dict[str, list[Sheet]] = field(default_factory=dict)
    options: FileOptions = field(default_factory=FileOptions)
    is_slim: bool = False
    # Set by `read`: the table in use, and its rows or the reason that there are none.
    table: Sheet | None = None
    rows: Stays | Transfers | None = None
    problem: Refusal | None = None
    # Whether `rows` has codes in place of patient numbers.
    is_disguised: bool = False

    @property
    def tables(self) -> list[Sheet]:
        return [table for sheets in self.files.values() for table in sheets]

    @property
    def name(self) -> str:
        """As the origins in a scenario have it."""
        return joint_name([sheets[0].file for sheets in self.files.values()])

    def read(self, side: Side, selection: Selection) -> None:
        self.table = self.rows = self.problem = None
        self.is_disguised = self.is_slim
        try:
            self.table = one_table(list(self.files.values()), side, self.options)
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
    # Turns patient numbers into codes, so that a file that comes later can still be linked to a slim one.
    secret: bytes = field(default_factory=secrets.token_bytes, repr=False)
    # For each care type: what its last reading was made from, and that reading.
    readings: dict[str, tuple[object, Reading]] = field(default_factory=dict)
    # The same for Looking back.
    pasts: dict[str, tuple[object, LookBack]] = field(default_factory=dict)
    # And for an agreement's statement, which is about all care types and stands under the first.
    statements: dict[str, tuple[object, Statement]] = field(default_factory=dict)
    # What the scenario's figures were last taken from. Once they are, every later change reaches it too.
    used: object = None
    # What the visitor chose to look at in these files, such as a period.
    views: dict[str, Any] = field(default_factory=dict)
    # Tells one reading of the files from the next.
    edition: str = ""
    lock: RLock = field(default_factory=RLock, repr=False, compare=False)

    @property
    def records(self) -> dict[str, Records]:
        """The dates and links of each care type, without patient numbers."""
        found = self.analysis.care_types if self.analysis else ()
        return {each.name: each.records for each in found if each.records}

    @property
    def said(self) -> object:
        """All that a reading rests on, beside the scenario."""
        files = {side: (self.turns[side], each.name, each.options) for side, each in self.files.items()}
        return files, self.selection, dict(self.choices)

    def choices_for(self, name: str) -> Choices:
        return self.choices.get(name, Choices())

    @_in_turn
    def kept(
        self, store: dict[str, tuple[object, T]], found: Findings, made_from: object, make: Callable[[], T]
    ) -> T:
        """A run that is behind may ask about files that have changed since. Nothing of that is kept."""
        if not (self.analysis and any(found is each for each in self.analysis.care_types)):
            return make()
        if found.name not in store or store[found.name][0] != made_from:
            store[found.name] = made_from, make()
        return store[found.name][1]

    def made_from(self, found: Findings, scenario: Scenario) -> tuple[CareType, Choices, Method]:
        return afresh(starting_point(found.name, scenario)), self.choices_for(found.name), scenario.method

    def has_reading(self, found: Findings, scenario: Scenario) -> bool:
        return self.readings.get(found.name, (None,))[0] == self.made_from(found, scenario)

    @_in_turn
    def reading(
        self,
        found: Findings,
        scenario: Scenario,
        choices: Choices | None = None,
        progress: Progress = UNWATCHED,
    ) -> Reading:
        """Choices are kept once they have given a reading; those that are refused change nothing."""
        start, own, method = self.made_from(found, scenario)
        made_from = start, choices or own, method
        reading = self.kept(self.readings, found, made_from, lambda: read_files(found, *made_from, progress))
        if choices:
            self.choices[found.name] = choices
        return reading

    @_in_turn
    def choose(self, found: Findings, scenario: Scenario, choices: Choices) -> None:
        """Leaves a calibration to the page, which can show its progress."""
        with suppress(Stopped):
            self.reading(found, scenario, choices, AT_ONCE)
        self.choices[found.name] = choices

    @_in_turn
    def forget(self) -> None:
        """Every row and date. The scenario keeps what was concluded from them."""
        for side in tuple(self.files):
            self.remove(side)
        self.refresh("")

    @_in_turn
    def add(self, side: Side, name: str, content: bytes) -> None:
        """Beside the files that this side has, or in place of one of the same name."""
        self.turns[side] += 1
        tables = read_tables(content, name)
        if not self.files:
            # Those were about the example.
            self.views = {}
        if side not in self.files or self.files[side].is_slim:
            self.files[side] = Upload()
        self.files[side].files[name] = tables
        self.stale = True

    @_in_turn
    def remove(self, side: Side, name: str | None = None) -> None:
        """One of this side's files, or all. What the user said stays, unless it was about those files."""
        if side in self.files and name and len(self.files[side].files) > 1:
            self.files[side].files.pop(name, None)
        else:
            self.files.pop(side, None)
            unsaid = dict.fromkeys(_ABOUT_THE_FILE[side])
            self.choices = {
                care_type: replace(each, overrules=each.overrules.changed(**unsaid))
                for care_type, each in self.choices.items()
            }
        if not self.files:
            self.selection, self.care_types_found, self.choices = Selection(), (), {}
            self.used, self.views = None, {}
        self.stale = True

    @_in_turn
    def swap(self) -> None:
        """For files in each other's card."""
        self.files = {_OTHER[side]: Upload(upload.files) for side, upload in self.files.items()}
        self.stale = True

    @_in_turn
    def set_options(self, side: Side, **changes: object) -> None:
        self.files[side].options = replace(self.files[side].options, **changes)  # type: ignore[arg-type]
        self.stale = True

    @_in_turn
    def select(self, **changes: object) -> None:
        self.selection = replace(self.selection, **changes)  # type: ignore[arg-type]
        self.stale = True

    @_in_turn
    def catch_up(self, unnamed: str) -> None:
        if self.stale:
            self.refresh(unnamed)

    @_in_turn
    def refresh(self, unnamed: str) -> None:
        self.analysis = self.problem = None
        self.edition = secrets.token_hex()
        self.readings.clear()
        self.pasts.clear()
        self.statements.clear()
        for side, upload in self.files.items():
            upload.read(side, replace(self.selection, unnamed=unnamed))
            if any(other.is_slim for other in self.files.values()):
                self._disguise(upload)
        read = [upload.rows for upload in self.files.values() if upload.rows]
        if read and len(read) == len(self.files):
            self.care_types_found = tuple(
                dict.fromkeys(n for rows in read for n in rows.grouping.care_types_found)
            )
            stays = next((rows for rows in read if isinstance(rows, Stays)), None)
            transfers = next((rows for rows in read if isinstance(rows, Transfers)), None)
            try:
                self.analysis = analyse(stays, transfers)
                self._keep_what_applies(self.analysis)
            except Refusal as refusal:
                self.problem = refusal
        self.stale = False

    def _keep_what_applies(self, analysis: Analysis) -> None:
        """Other files, or a shorter period, may lack a provider that the user spoke of."""
        for found in analysis.care_types:
            if found.records and (choices := self.choices.get(found.name)):
                self.choices[found.name] = replace(choices, region=choices.region.within(found.records))

    @_in_turn
    def slim(self) -> None:
        """Once the columns are settled, forget the other columns and the patient numbers."""
        for upload in self.files.values():
            if upload.is_slim or not (upload.table and upload.rows):
                continue
            roles = upload.rows.quality.roles
            (table,) = slimmed((upload.table, roles), secret=self.secret)
            switched_off = {role: None for role, name in upload.options.columns.items() if name is None}
            upload.options = replace(upload.options, sheet=None, columns={**switched_off, **roles})
            upload.files, upload.table, upload.is_slim = {table.file: [table]}, table, True
            self._disguise(upload)

    def _disguise(self, upload: Upload) -> None:
        if upload.rows and (patients := upload.rows.patients) and not upload.is_disguised:
            names = tuple(pseudonym(name, self.secret) for name in patients.names)
            upload.rows = replace(upload.rows, patients=Labels(names, patients.codes))
            upload.is_disguised = True


def current_uploads() -> Uploads:
    return st.session_state.setdefault("uploads", Uploads())
