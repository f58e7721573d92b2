"""What the files say, in sentences, tiles and tables."""

from collections.abc import Sequence
from dataclasses import replace

from display.blocks import Table, Tile, table_of
from display.words import Words
from engine.history.analysis import Findings, StayFindings
from engine.history.estimates.arrivals import Arrivals, PoissonTest
from engine.history.estimates.recovery import Recovery
from engine.planning.beds.advice import advised
from engine.planning.beds.decision import case_in
from engine.planning.case import Case
from engine.planning.reality import RealityCheck
from engine.scenario import MAX_LOAD, CareType, Method, Scenario
from engine.year import DAYS_PER_YEAR


def findings_sentence(words: Words, found: Findings) -> str:
    mean = found.stays.mean if found.stays else None
    key = (
        "both" if mean and found.arrivals else "stay" if mean else "arrivals" if found.arrivals else "nothing"
    )
    rate, days = found.arrivals and found.arrivals.per_day, mean and mean.days
    source = "hospital" if found.hospital_only else "all"
    return words(f"findings.headline.{key}", name=found.name, rate=rate, days=days, source=source)


def findings_tiles(words: Words, found: Findings) -> list[Tile]:
    tiles = []
    if found.arrivals:
        low, high = found.arrivals.interval
        label = words("findings.tile.from_hospital" if found.hospital_only else "findings.tile.arrivals")
        tiles.append(
            Tile(label, words.n(found.arrivals.per_day), words("findings.tile.likely", low=low, high=high))
        )
    if found.stays and (mean := found.stays.mean):
        low, high = mean.interval
        detail = words("findings.tile.likely", low=low, high=high)
        if not mean.covered:
            detail = words("findings.tile.at_least", days=mean.at_least)
        tiles.append(Tile(words("findings.tile.stay"), words.days(mean.days), detail, "vvt"))
    if found.stays:
        detail = words("findings.tile.still_in", count=found.stays.still_in)
        tiles.append(Tile(words("findings.tile.stays"), words.number(found.stays.count), detail, "vvt"))
    if found.blocked:
        detail = words("findings.tile.over", count=found.blocked.count)
        tiles.append(
            Tile(words("findings.tile.blocked"), words.days(found.blocked.mean_days), detail, "hospital")
        )
    return tiles


def poisson_sentence(words: Words, arrivals: Arrivals) -> str:
    test = arrivals.given_weekday if arrivals.given_weekday.p_value is not None else arrivals.pooled
    if test.p_value is None:
        return words("findings.poisson.too_few")
    if test.rejected:
        key = "bunched" if arrivals.dispersion > 1.1 else "even" if arrivals.dispersion < 0.9 else "other"
        return words(f"findings.poisson.{key}")
    return words("findings.poisson.by_weekday" if arrivals.pooled.rejected else "findings.poisson.holds")


def poisson_table(words: Words, arrivals: Arrivals) -> Table:
    tests = [
        *zip(words.weekdays("wide"), arrivals.per_weekday, arrivals.by_weekday, strict=True),
        (words("findings.poisson.own_rates"), None, arrivals.given_weekday),
        (words("findings.poisson.one_rate"), arrivals.per_day, arrivals.pooled),
    ]
    headings = {"day": "", "arrivals": "n2", "p_value": "p", "by_chance": "@findings.verdict"}
    rows = [[day, rate, test.p_value, _verdict(test)] for day, rate, test in tests]
    return table_of(words, headings, rows)


def _verdict(test: PoissonTest) -> str:
    return "unknown" if test.p_value is None else "no" if test.rejected else "yes"


def stay_sentence(words: Words, stays: StayFindings) -> str:
    if stays.mean is None:
        return ""
    mean, median = stays.mean, stays.survival.median
    half = words("findings.stay.no_median") if median is None else words("findings.stay.median", days=median)
    if mean.covered:
        return f"{half} {words('findings.stay.covered', days=mean.days, family=next(iter(stays.fits)))}"
    return f"{half} {uncovered_sentence(words, stays)}"


def uncovered_sentence(words: Words, stays: StayFindings) -> str:
    """The warning for a mean that rests on what happens after follow-up ends; empty if it does not."""
    if stays.mean is None or stays.mean.covered:
        return ""
    means = [stays.mean.days, *(fit.curve.mean for fit in stays.fits.values())]
    return words(
        "findings.stay.uncovered",
        share=stays.mean.share_beyond,
        followed=stays.mean.followed_days,
        low=max(min(means), stays.mean.at_least),
        high=max(means),
        days=stays.mean.days,
    )


def fits_table(words: Words, stays: StayFindings, case: Case | None = None) -> Table:
    """With a case, also the beds that each mean would lead to."""
    assert stays.mean is not None
    best = min(fit.aic for fit in stays.fits.values())
    rows: list[list] = [[words("findings.stay.from_data"), stays.mean.days, None, None, None]]
    for family, fit in stays.fits.items():
        name = words(f"common.distribution.{family}")
        rows.append([name, fit.curve.mean, fit.curve.cv, fit.aic - best, fit.p_value])
    headings = {"shape": "", "mean_stay": "n1", "cv": "n2", "aic": "n1", "p_value": "p"}
    if case:
        headings["beds_advised"] = "n0"
        for row in rows:
            row.append(
                advised(replace(case, mean_stay=row[1])).beds if row[1] * case.arrivals <= MAX_LOAD else None
            )
    return table_of(words, headings, rows, 0)


def reality_sentence(words: Words, check: RealityCheck) -> str:
    return words(
        f"findings.reality.{check.verdict}",
        beds=check.beds,
        predicted=check.predicted_days,
        observed=check.observed_days,
        unexplained=check.unexplained_days,
    )


def recovery_sentence(words: Words, recovery: Recovery | None) -> str:
    if recovery is None:
        return words("findings.recovery.unlinked")
    low, high = recovery.interval
    key = "cannot_tell" if recovery.estimate is None else "estimate"
    facts = {"linked": recovery.linked, "waited": recovery.waited, "low": low, "high": high}
    return words(f"findings.recovery.{key}", **facts, estimate=recovery.estimate)


def adopted_table(
    words: Words, adopted: Sequence[CareType], method: Method, scenario: Scenario | None = None
) -> Table:
    """`scenario` holds these care types, and brings its limits."""
    headings = {
        "care_type": "",
        "referrals_year": "n0",
        "mean_stay": "n1",
        "recovery": "n2",
        "beds_today": "n0",
        "beds_advised": "n0",
    }
    rows = []
    for each in adopted:
        beds = advised(case_in(scenario, each.name) if scenario else Case.of(each, method)).beds
        demand = each.mean_arrivals * DAYS_PER_YEAR, each.stay.mean_days, each.recovery_while_waiting
        rows.append([each.name, *demand, each.current_beds, beds])
    return table_of(words, headings, rows)
