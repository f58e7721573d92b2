"""The past that a visitor looks back on: that of their own files, or else the synthetic example's."""

from datetime import date
from functools import cache, lru_cache, partial

import numpy as np

from dashboard.files.uploads import Uploads, current_uploads
from dashboard.shell.state import Visit
from display.examples import example_file, example_region_file
from display.words import words_in
from engine.data.columns.headers import ROLES
from engine.history.adoption import FLOW_FACTS, Choices, afresh, starting_point
from engine.history.analysis import Findings
from engine.history.demand.regional import Given
from engine.history.past.invented import invented_records
from engine.history.past.look_back import LookBack
from engine.history.past.statement import Statement, statement
from engine.planning.beds.decision import decision
from engine.presets import EXAMPLE_SCENARIO, REGIONAL_GRZ
from engine.scenario import Scenario

# What the files leave to the scenario. A change in the rest of it, such as a price, changes no past.
_SUPPLIED = ("recovery_while_waiting", "hospital_share", "current_beds", *FLOW_FACTS)
_EXAMPLE_FIRST, _EXAMPLE_START, _EXAMPLE_LAST = date(2023, 1, 2), date(2025, 1, 1), date(2025, 9, 30)


def chosen_period() -> dict[str, date | None]:
    return current_uploads().views.setdefault("period", {"since": None, "until": None})


def own_past(visit: Visit, uploads: Uploads, findings: Findings) -> LookBack:
    """Kept with the files, so that it is forgotten with them."""
    start, choices = starting_point(findings.name, visit.scenario), uploads.choices_for(findings.name)
    fresh = afresh(start)
    supplied = [(getattr(fresh, key), getattr(fresh.origins, key)) for key in _SUPPLIED]
    since, until = chosen_period().values()
    made_from = supplied, fresh.providers, choices, since, until
    make = partial(LookBack.of, findings, start, choices, since, until)
    return uploads.kept(uploads.pasts, findings, made_from, make)


@cache
def example_uploads(of_region: bool) -> Uploads:
    uploads, words = Uploads(), words_in("en")
    if of_region:
        uploads.add("transfers", *example_region_file(words))
        beds = tuple((each.name, each.beds) for each in REGIONAL_GRZ.wards)
        uploads.choices[REGIONAL_GRZ.name] = Choices(region=Given(beds))
    else:
        for side in ROLES:
            uploads.add(side, *example_file(words, side))
    uploads.refresh("")
    return uploads


def example_findings(of_region: bool = False) -> dict[str, Findings]:
    analysis = example_uploads(of_region).analysis
    assert analysis
    return {each.name: each for each in analysis.care_types}


@lru_cache(8)
def example_past(name: str, since: date | None, until: date | None, of_region: bool = False) -> LookBack:
    findings, choices = example_findings(of_region)[name], example_uploads(of_region).choices_for(name)
    return LookBack.of(findings, starting_point(name, None), choices, since, until)


def own_statement(
    visit: Visit, uploads: Uploads, signed: Scenario, since: date | None, until: date | None
) -> Statement:
    """Kept with the files, so that it is forgotten with them."""
    assert uploads.analysis
    findings, choices = uploads.analysis.care_types, dict(uploads.choices)
    make = partial(
        statement, signed, [*uploads.records.values()], choices, since, until, visit.words("common.unnamed")
    )
    return uploads.kept(uploads.statements, findings[0], (signed, choices, since, until), make)


@cache
def example_statement() -> Statement:
    """The example ward two years with today's beds, and then three quarters with those that are advised."""
    (care_type,) = EXAMPLE_SCENARIO.care_types
    days = np.arange((_EXAMPLE_LAST - _EXAMPLE_FIRST).days + 1)
    agreed = decision(EXAMPLE_SCENARIO, care_type.name).beds
    beds = np.where(days < (_EXAMPLE_START - _EXAMPLE_FIRST).days, care_type.current_beds or 0, agreed)
    signed = EXAMPLE_SCENARIO.changed(terms=EXAMPLE_SCENARIO.terms.changed(start=_EXAMPLE_START))
    return statement(signed, [invented_records(care_type, _EXAMPLE_FIRST, beds)], {})
