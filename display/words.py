"""Phrases, numbers and dates in the reader's language. Everything that comes out is plain text.

A phrase lives in phrases/TOPIC.toml or TOPIC.PART.toml, in both languages side by side. Its fields take a
format: `{cost:euro}`, a plural such as `{count:row|rows}`, or a further phrase: `{model:@common.model}`.
"""

import datetime
import json
import tomllib
from functools import cache
from math import floor, isfinite, log10
from pathlib import Path
from string import Formatter
from typing import Any

from babel import Locale

from engine.errors import Note, Question, Refusal
from engine.year import DAYS_PER_YEAR

LANGUAGES = ("nl", "en")
_MOST_LISTED = 12


@cache
def phrase_book(topic: str) -> dict[str, Any]:
    folder = Path(__file__).parent / "phrases"
    files = [*folder.glob(f"{topic}.toml"), *sorted(folder.glob(f"{topic}.*.toml"))]
    # Read as one text, so that a key that stands in two files is an error.
    return tomllib.loads("\n".join(file.read_text(encoding="utf-8") for file in files))


def language_of(locale: str | None) -> str:
    return "nl" if (locale or "").lower().startswith("nl") else "en"


def joined(*sentences: str) -> str:
    """Those that are not empty, as one paragraph."""
    return " ".join(filter(None, sentences))


def within_a_sentence(text: str) -> str:
    return text[:1].lower() + text[1:]


class Words(Formatter):
    def __init__(self, language: str) -> None:
        self.language = language
        self._locale = Locale.parse({"nl": "nl_NL", "en": "en_GB"}[language])
        symbols = self._locale.number_symbols["latn"]
        self.decimal_mark: str = symbols["decimal"]
        self.group_mark: str = symbols["group"]
        self._marks = str.maketrans({".": self.decimal_mark, ",": self.group_mark})
        self.euro_sign = "€\u00a0" if language == "nl" else "€"

    def __call__(self, key: str, /, **facts: Any) -> str:
        entry = self._entry(key)
        if entry is None:
            raise KeyError(key)
        phrase = entry[self.language]
        return self.vformat(phrase, (), facts) if "{" in phrase else phrase

    def knows(self, key: str) -> bool:
        return self._entry(key) is not None

    def _entry(self, key: str) -> dict[str, str] | None:
        topic, *path = key.split(".")
        entry = phrase_book(topic)
        for step in path:
            entry = entry.get(step, {})
        return entry if self.language in entry else None

    def format_field(self, value: Any, format_spec: str) -> str:
        spec = format_spec
        if spec != "raw" and (value is None or (isinstance(value, float) and not isfinite(value))):
            return "–"
        if isinstance(value, Refusal):
            return self.refusal(value)
        if "|" in spec:
            one, more = spec.split("|")
            return one if value == 1 else more
        if spec.startswith("@"):
            return self(f"{spec[1:]}.{value}")
        if spec[:1] == "n" and spec[1:].isdigit():
            return self.number(value, int(spec[1:]))
        return getattr(self, spec)(value) if spec else str(value)

    def number(self, value: float, decimals: int = 0) -> str:
        rounded = round(float(value), decimals)
        return ("−" if rounded < 0 else "") + f"{abs(rounded):,.{decimals}f}".translate(self._marks)

    def n(self, value: float, digits: int = 3) -> str:
        """About three significant digits, without trailing zeros."""
        decimals = min(max(digits - 1 - floor(log10(abs(value))), 0), 6) if value else 0
        text = self.number(value, decimals)
        return text.rstrip("0").rstrip(self.decimal_mark) if decimals else text

    def precise(self, value: float) -> str:
        return self.n(value, 4)

    def entered(self, value: float) -> str:
        """An input: whole if it has at most two decimals, as a typed one does."""
        return self.n(value, 10) if round(value, 2) == round(value, 9) else self.precise(value)

    def exact(self, value: float) -> str:
        return self.n(value, 6)

    def whole(self, value: int) -> str:
        """Without a mark between thousands, as for a year."""
        return str(value)

    def signed(self, change: int) -> str:
        return "+" * (change > 0) + self.number(change)

    def as_is(self, text: str) -> str:
        """For text in a table that lines up as figures do."""
        return text

    def raw(self, value: Any) -> str:
        """A value as the user gave it."""
        is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15
        text = self.n(value, 10) if is_number else json.dumps(value, ensure_ascii=False, default=str)
        return text if len(text) <= 60 else text[:59] + "…"

    def euro(self, value: float) -> str:
        return self.price(value if 0.005 < abs(value) < 10 else round(value))

    def price(self, value: float) -> str:
        """Euros as someone typed them: with the cents, if there are any."""
        amount = self.number(value, 2 if round(value, 2) != round(value) else 0)
        return "−" + self.euro_sign + amount[1:] if amount.startswith("−") else self.euro_sign + amount

    def cents(self, value: float) -> str:
        """Euros to be paid, in a column."""
        return "−" * (value < 0) + self.euro_sign + self.number(abs(value), 2)

    def about(self, value: float) -> str:
        """Euros to three significant digits: the model is no more exact than that."""
        return self.euro(round(value, min(2 - floor(log10(abs(value))), 0)) if value else 0)

    def year(self, per_day: float) -> str:
        return self.about(per_day * DAYS_PER_YEAR)

    def pct(self, share: float) -> str:
        near_an_end = 0.0005 <= share < 0.01 or 0.99 < share < 0.9995
        return self.number(100 * share, 1 if near_an_end else 0) + "%"

    def pct1(self, share: float) -> str:
        return self.n(100 * share) + "%"

    def p(self, p_value: float) -> str:
        return "< " + self.number(0.001, 3) if p_value < 0.001 else self.number(p_value, 3)

    def beds(self, count: int) -> str:
        return self("common.beds_count", count=count)

    def days(self, days: float) -> str:
        rounded = round(days, 0 if days >= 100 else 1 if days >= 0.1 else 2)
        return self("common.days_count", count=rounded)

    def date(self, day: datetime.date) -> str:
        return f"{day.day} {self.month(day)}"

    def month(self, day: datetime.date) -> str:
        return f"{self._locale.months['format']['abbreviated'][day.month]} {day.year}"

    def month_in_full(self, day: datetime.date) -> str:
        return f"{self._locale.months['format']['wide'][day.month]} {day.year}"

    def weekdays(self, width: str = "abbreviated") -> list[str]:
        return [self._locale.days["format"][width][day] for day in range(7)]

    def week(self, beds: Any) -> str:
        return (
            self("common.every_day", beds=beds[0])
            if len(set(beds)) == 1
            else " · ".join(map(self.number, beds))
        )

    def day_names(self, days: Any) -> str:
        return self.listed(self.weekdays("wide")[day] for day in days) or self("common.no_day")

    def notes(self, notes: Any) -> str:
        return "; ".join(map(self.note, notes))

    def listed(self, items: Any) -> str:
        texts = [str(item) for item in items]
        if len(texts) > _MOST_LISTED:
            return ", ".join(texts[:_MOST_LISTED]) + ", …"
        if len(texts) < 2:
            return "".join(texts)
        return self("common.and", first=", ".join(texts[:-1]), last=texts[-1])

    def note(self, note: Note) -> str:
        return self(f"notes.{note.code}", **note.facts)

    def refusal(self, refusal: Refusal, label: str | None = None) -> str:
        """`label` names the input on a page, in place of its key in the file."""
        facts = refusal.facts
        if refusal.code == "invalid_value":
            kind = facts["kind"] if self.knows(f"invalid.{facts['kind']}") else "other"
            return self(f"invalid.{kind}", **{**facts, "key": label or facts["key"]})
        topic = "questions" if isinstance(refusal, Question) else "refusals"
        return self(f"{topic}.{refusal.code}", **facts)


@cache
def words_in(language: str) -> Words:
    return Words(language)
