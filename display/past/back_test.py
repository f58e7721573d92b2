"""Whether the model, fitted on the first part of the files, foresaw the rest."""

from display.blocks import Table
from display.words import Words
from engine.data.cells.dates import date_of
from engine.history.past.back_test import FEWEST_DAYS_IN_ALL, BackTest, Prediction
from engine.history.past.forecast import Measure


def per_unit(measure: Measure) -> int:
    """Patients are counted by the week, beds as they stand."""
    return 7 if measure in ("referrals", "admissions") else 1


def verdict_sentences(words: Words, test: BackTest) -> tuple[str, str]:
    """The verdict, and how it was reached."""
    if not test.last:
        return words("past.test.no_dates"), ""
    if not test.predictions:
        days = test.last - test.first + 1
        why = "few_days" if days < FEWEST_DAYS_IN_ALL else "few_patients"
        return words("past.test.too_short"), words(f"past.test.{why}", days=days, needed=FEWEST_DAYS_IN_ALL)
    facts = {"cut": date_of(test.cut), "days": test.last - test.cut}
    # A change in demand explains the other misses, so it is named first.
    told = test.misses[-1] if test.misses and per_unit(test.misses[-1].measure) > 1 else None
    outside = [each for each in test.predictions if not each.band.holds(each.actual)]
    told = told or (test.misses or outside or test.predictions)[0]
    unit = per_unit(told.measure)
    figures = {"what": told.measure, "expected": told.band.expected * unit, "actual": told.actual * unit}
    figures |= {"low": told.band.low * unit, "high": told.band.high * unit}
    key = "missed" if test.misses else "demand_only" if test.verdict is None else "held"
    if key == "held" and outside:
        key = "roughly"
    more = [words("past.test.method", **facts), words("past.test.figures", **figures)]
    return words(f"past.test.{key}", **figures), " ".join(more)


def consequence_sentence(words: Words, test: BackTest) -> str:
    if not test.misses:
        return words("past.test.needs_stays") if test.predictions and test.verdict is None else ""
    demand = any(per_unit(each.measure) > 1 for each in test.misses)
    return words("past.test.demand_moved" if demand else "past.test.ward_differs")


def plain_guess_sentence(words: Words, test: BackTest) -> str:
    better = sum(each.beats_plain_guess for each in test.predictions)
    return words("past.test.plain_guess", better=better, count=len(test.predictions))


def predictions_table(words: Words, test: BackTest) -> Table:
    def row(each: Prediction) -> list[str | float]:
        unit, band = per_unit(each.measure), each.band
        place = "miss" if each.is_miss else "inside" if band.holds(each.actual) else "outside"
        return [
            words(f"past.name.{each.measure}"),
            each.actual * unit,
            band.expected * unit,
            words("past.from_to", low=band.low * unit, high=band.high * unit),
            each.plain_guess * unit,
            words(f"past.test.place.{place}"),
        ]

    formats = {"measure": "", "actual": "n1", "model": "n1", "band": "whole", "plain": "n1", "verdict": ""}
    columns = [(words(f"past.test.column.{key}"), spec) for key, spec in formats.items()]
    return Table(columns, [row(each) for each in test.predictions])
