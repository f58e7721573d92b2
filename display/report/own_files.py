"""The report's chapter on what was observed: the files' conclusions and their means by month."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from math import isclose

import numpy as np

from display import colours, markup
from display.blocks import Table, table_of
from display.cautions import contradiction_warning
from display.charts.chart import Chart
from display.concluded import conclusion_sentence, effect_sentence
from display.reality import back_test_sentence
from display.report.pieces import Chapter, Markup, Picture, Section
from display.words import Words
from engine.errors import Refusal
from engine.history.past.happened import happened, with_beds_today
from engine.history.weighing import Conclusion, Reading
from engine.planning.beds.advice import today
from engine.planning.case import Case
from engine.scenario import CareType
from engine.simulation.dossier import Dossier

_SERIES = {"beds": colours.TOTAL, "in_bed": colours.VVT, "blocked": colours.HOSPITAL}


@dataclass(frozen=True)
class FromFiles:
    """All that a report may hold of one care type's files: no row, and no single day's count."""

    conclusions: list[Conclusion]
    advised: int
    is_changed: bool
    months: list[date]
    means: dict[str, list[float]]


# By care type.
Files = Mapping[str, FromFiles] | None


def from_files(care_type: CareType, reading: Reading) -> FromFiles | None:
    """None if these are not the files that the care type was fitted from."""
    read, own, seen = reading.care_type, care_type.evidence, reading.care_type.evidence
    counted = ("estimated", "in_bed", "blocked", "days")
    if not (own and seen) or any(getattr(own, key) != getattr(seen, key) for key in counted):
        return None
    pairs = (read.mean_arrivals, care_type.mean_arrivals), (read.stay.mean_days, care_type.stay.mean_days)
    is_changed = not all(isclose(*pair, rel_tol=1e-3) for pair in pairs)
    return FromFiles(reading.weighed, reading.beds, is_changed, *_by_month(reading, care_type.current_beds))


def _by_month(reading: Reading, beds: int | None) -> tuple[list[date], dict[str, list[float]]]:
    try:
        course = happened(with_beds_today(reading.conclusions, beds))
    except Refusal:
        return [], {}
    months, means = course.monthly_means(*_SERIES)
    return months, {key: each.round(1).tolist() for key, each in means.items() if not np.isnan(each).all()}


def observed(words: Words, dossier: Dossier, files: Mapping[str, FromFiles]) -> Iterator[Chapter]:
    """No chapter for a scenario that was only typed in."""
    parts = [
        part
        for each in dossier.scenario.care_types
        for part in _parts(words, dossier.agreed[each.name].case, files.get(each.name))
    ]
    if parts:
        yield Chapter(words("report.seen.title"), parts)


def _parts(words: Words, case: Case, files: FromFiles | None) -> Iterator[Section]:
    if (seen := case.choice.evidence) is None:
        return
    warning = contradiction_warning(words, case)
    pieces: list[str | Table | Markup] = [
        Markup(markup.notice(warning)) if warning else "",
        _beside_the_model(words, case) or "",
        words("report.seen.demand", share=seen.demand) if abs(seen.demand - 1) >= 0.02 else "",
        back_test_sentence(words, case),
        words("report.seen.no_files") if seen.estimated and not files else "",
    ]
    yield Section("seen", case.name, pieces)
    if files is None:
        return
    if files.months:
        title = words("report.seen.months", name=case.name)
        yield Section("seen", title, [_chart(words, files, title)], [(title, _months_table(words, files))])
    said = [
        f"{conclusion_sentence(words, each)} {effect_sentence(words, each, files.advised)}".strip()
        for each in files.conclusions
    ]
    title, changed = words("report.seen.concluded", name=case.name), words("report.seen.changed")
    listed = table_of(words, {"conclusion": ""}, [[each] for each in said])
    pieces = [Markup(markup.notice(changed)) if files.is_changed else "", Markup(markup.bullets(said))]
    yield Section("seen", title, pieces, [(title, listed)])


def _beside_the_model(words: Words, case: Case) -> Table | None:
    seen, now = case.choice.evidence, today(case, case.choice.current)
    if not (seen and now) or (seen.in_bed is None and seen.blocked is None):
        return None
    source = words("report.seen.files" if seen.estimated else "report.seen.figures", days=seen.days)
    rows: list[list[object]] = [
        [source, seen.in_bed, seen.blocked],
        [words("report.seen.model", beds=now.beds), now.beds - now.empty, now.blocked],
    ]
    return table_of(words, {"on_average": "", "seen_in_bed": "n1", "seen_blocked": "n1"}, rows)


def _months_table(words: Words, files: FromFiles) -> Table:
    rows = zip(map(words.month, files.months), *files.means.values(), strict=True)
    return table_of(words, {"seen_month": "", **{f"seen_{key}": "n1" for key in files.means}}, list(rows))


def _chart(words: Words, files: FromFiles, about: str) -> Picture:
    chart = Chart(words, "", words("column.beds"))
    # Counted through, so that a month that the files miss stays a gap.
    places = [12 * day.year + day.month for day in files.months]
    every = np.arange(places[0], places[-1] + 1)
    for key, means in files.means.items():
        line = np.full(every.size, np.nan)
        line[np.array(places) - places[0]] = means
        chart.line(every, line, words(f"column.seen_{key}"), _SERIES[key], 1 if key == "beds" else 3)
        if key != "beds":
            chart.data[-1] |= {"mode": "lines+markers", "marker": {"size": 4}}
    step = -(-len(places) // 6)
    chart.layout["xaxis"] |= {
        "tickvals": places[::step],
        "ticktext": list(map(words.month, files.months[::step])),
    }
    chart.y_range([0], *files.means.values())
    return Picture(chart.figure(), about)
