"""What the user has said about how to read the files. None means: work it out, or ask."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

ALL_SHEETS = "*"
DAYS_PER_UNIT = {
    "minutes": 1 / 1440,
    "hours": 1 / 24,
    "days": 1.0,
    "weeks": 7.0,
    "months": 30.4375,
    "years": 365.25,
}
CHOICES = {
    "date_order": ("day-first", "month-first", "year-first"),
    "swapped_dates": ("repair", "keep"),
    "decimal": ("comma", "point"),
    "unit": tuple(DAYS_PER_UNIT),
    "flag": ("still-in", "finished", "ignore"),
    "blank_end": ("still-in", "skip", "skip-old"),
    "duplicates": ("keep", "drop"),
    "join": ("on", "off"),
    "proposal": ("accept",),
}


@dataclass(frozen=True)
class FileOptions:
    # Role → header; None switches a role off.
    columns: Mapping[str, str | None] = field(default_factory=dict)
    sheet: str | None = None
    date_order: str | None = None
    swapped_dates: str | None = None
    decimal: str | None = None
    unit: str | None = None
    flag: str | None = None
    blank_end: str | None = None
    duplicates: str | None = None
    as_of: date | None = None
    count_both_days: bool = False
    # Empty keeps every department.
    departments: tuple[str, ...] = ()
    join: str | None = None
    # Takes the columns that were proposed for their contents.
    proposal: str | None = None


@dataclass(frozen=True)
class Selection:
    """Which rows of both files count, and as which care type."""

    first_day: date | None = None
    last_day: date | None = None
    # Empty keeps every care type. These are names after merging.
    care_types: tuple[str, ...] = ()
    merge: Mapping[str, str] = field(default_factory=dict)
    # The name for rows without a care type.
    unnamed: str = "Aftercare"
