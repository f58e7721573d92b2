"""The inputs of an agreement: the payment, the parties, the term and the finer points."""

from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from dashboard import inputs, show
from dashboard.state import Visit
from display.agreement import Agreed, payment_choices
from display.clauses import perhaps_wlz, wlz_caution
from engine.planning.review_terms import period
from engine.scenario_options import INSTALMENTS, MAX_HOSPITALS, Hospital
from engine.year import DAYS_PER_YEAR

# The higher tariff less a nursing home day, so that the hospital does not offer more than it saves.
USUAL_WLZ_REFUND = 236.0


def _setter(visit: Visit, key: str) -> Any:
    return partial(visit.change_setting, "terms", key)


def payment_slider(visit: Visit, agreed: Agreed) -> None:
    """It sets the VVT's share of the gain, which is how the scenario holds a payment."""
    words, choices = visit.words, payment_choices(agreed)
    if not choices or any(each.form == "standby" for each in agreed.values()):
        return
    sign = 1 if max(choices.values()) + min(choices.values()) >= 0 else -1
    shares = {sign * payment: share for share, payment in choices.items()}
    # A key for each scale, as the browser keeps a slider's place and not its value.
    key = f"payment_{visit.language}_{abs(hash(tuple(shares)))}"
    inputs.bound(
        st.select_slider,
        words("agreement.slider.hospital" if sign > 0 else "agreement.slider.vvt"),
        key,
        sign * choices[visit.scenario.terms.vvt_share_of_gain],
        lambda amount: visit.change_setting("terms", "vvt_share_of_gain", shares[amount]),
        options=sorted(shares),
        format_func=words.euro,
        help=words("agreement.slider.help"),
    )


def parties_and_term(visit: Visit, today: date) -> None:
    words, terms = visit.words, visit.scenario.terms
    with st.container(horizontal=True, wrap=False):
        for party in ("vvt",) if terms.hospitals else ("hospital", "vvt"):
            change = _setter(visit, party)
            _name(words(f"agreement.field.{party}"), f"{party}_name", getattr(terms, party), change)
    start, months = st.columns(2)
    with start:
        inputs.day(
            words("agreement.field.start"), "start", period(terms, today).start, _setter(visit, "start")
        )
    with months:
        inputs.number(words("agreement.field.months"), "months", terms.months, _setter(visit, "months"), 1)


def _name(label: str, key: str, name: str, change: Any) -> None:
    inputs.bound(st.text_input, label, key, name, lambda new: change(new.strip()))


def more_terms(visit: Visit) -> None:
    words, terms = visit.words, visit.scenario.terms
    paid, review, insurer = st.columns(3)
    with paid:
        names = {key: words(f"agreement.period.{key}") for key in INSTALMENTS}
        label = words("agreement.field.paid_every")
        inputs.choice(
            st.selectbox, label, "paid_every", terms.paid_every, _setter(visit, "paid_every"), names
        )
    with review:
        label = words("agreement.field.review_months")
        inputs.number(label, "review_months", terms.review_months, _setter(visit, "review_months"), 1)
    with insurer:
        label, about = words("contracts.insurer_share.label"), words("contracts.insurer_share.help")
        inputs.percentage(
            label, "insurer_share", terms.insurer_share, _setter(visit, "insurer_share"), help=about
        )
    _wlz(visit)
    _hospitals(visit)


def _set_refund(visit: Visit, names: list[str], refund: float) -> None:
    care_types = [
        each.changed(wlz_refund=refund) if each.name in names else each for each in visit.scenario.care_types
    ]
    visit.change(visit.scenario.changed(care_types=care_types))


def wlz_question(visit: Visit, agreed: Agreed) -> None:
    if names := perhaps_wlz(visit.scenario):
        show.notice(wlz_caution(visit.words, visit.scenario, agreed))
        with st.container(horizontal=True):
            for answer, refund in (("yes", USUAL_WLZ_REFUND), ("no", 0.0)):
                label = visit.words(f"agreement.wlz.{answer}")
                inputs.button(label, f"wlz_{answer}", partial(_set_refund, visit, names, refund))


def _wlz(visit: Visit) -> None:
    words = visit.words

    def switch(name: str, on: bool) -> None:
        _set_refund(visit, [name], USUAL_WLZ_REFUND * on)

    show.section(words("agreement.wlz.title"), words("agreement.wlz.text"))
    for row, each in enumerate(visit.scenario.care_types):
        applies, amount = st.columns([2, 1], vertical_alignment="bottom")
        with applies:
            label = words("agreement.wlz.applies", name=each.name)
            inputs.bound(st.checkbox, label, f"wlz_{row}", bool(each.wlz_refund), partial(switch, each.name))
        if each.wlz_refund:
            with amount:
                change = partial(_set_refund, visit, [each.name])
                inputs.number(
                    words("agreement.wlz.refund"), f"wlz_refund_{row}", each.wlz_refund, change, 10.0
                )
    if any(each.wlz_refund for each in visit.scenario.care_types):
        show.aside(words("agreement.wlz.prices"))


def _hospitals(visit: Visit) -> None:
    words, hospitals = visit.words, visit.scenario.terms.hospitals

    def keep(kept: list[Hospital]) -> None:
        changes = (
            {"hospitals": kept}
            if len(kept) > 1
            else {"hospitals": (), "hospital": kept[0].name if kept else ""}
        )
        visit.change(visit.scenario.changed(terms=visit.scenario.terms.changed(**changes)))

    def change(row: int, key: str, value: Any) -> None:
        now = list(visit.scenario.terms.hospitals)
        now[row] = now[row].changed(**{key: value})
        visit.change_setting("terms", "hospitals", now)

    def add() -> None:
        terms = visit.scenario.terms
        sent = sum(each.mean_arrivals * each.hospital_share for each in visit.scenario.care_types)
        half = max(round(sent * DAYS_PER_YEAR / 2), 1)
        now = terms.hospitals or (Hospital(name=terms.hospital, patients=half),)
        keep([*now, Hospital(patients=now[-1].patients)])

    def remove(row: int) -> None:
        keep([each for index, each in enumerate(visit.scenario.terms.hospitals) if index != row])

    show.section(words("agreement.hospitals.title"), words("agreement.hospitals.text"))
    for row, each in enumerate(hospitals):
        name, patients, button = st.columns([3, 2, 1], vertical_alignment="bottom")
        with name:
            label = words("agreement.hospital_number", number=row + 1)
            _name(label, f"hospital_name_{row}", each.name, partial(change, row, "name"))
        with patients:
            label = words("agreement.field.patients")
            inputs.number(
                label, f"hospital_patients_{row}", each.patients, partial(change, row, "patients"), 1.0
            )
        with button:
            inputs.button(words("agreement.hospitals.remove"), f"remove_hospital_{row}", partial(remove, row))
    inputs.button(
        words("agreement.hospitals.add"), "add_hospital", add, disabled=len(hospitals) >= MAX_HOSPITALS
    )
