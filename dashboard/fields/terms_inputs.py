"""The inputs of an agreement: the payment, the parties, the term and the finer points."""

from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.shell import show
from dashboard.shell.state import Visit
from display.agreement import Agreed, as_settled, held_sentence, payment_choices, total_of
from display.contracts import capitalised
from display.span import span_of
from engine.planning.beds.decision import decision
from engine.planning.money.review_terms import period
from engine.scenario import ENTERED
from engine.scenario.options import INSTALMENTS, MAX_HOSPITALS, REFUND_PAYERS, Hospital
from engine.year import DAYS_PER_YEAR


def _change_terms(visit: Visit, **changes: Any) -> None:
    visit.change(visit.scenario.changed(terms=visit.scenario.terms.changed(**changes)))


def _setter(visit: Visit, key: str) -> Any:
    return partial(visit.change_setting, "terms", key)


def _term(visit: Visit, key: str) -> tuple[str, str, Any, Any]:
    """What an input takes for one of the terms: its label, its key, its value and how to change that."""
    return visit.words(f"agreement.field.{key}"), key, getattr(visit.scenario.terms, key), _setter(visit, key)


def set_share(visit: Visit, key: str, share: float) -> None:
    """Whoever sets the division asks for the amount that follows from it."""
    _change_terms(visit, **{key: share}, agreed=None)


def payment_slider(visit: Visit, agreed: Agreed) -> None:
    """It fixes the amount, and keeps the VVT's share of the gain for when the beds change."""
    words, choices = visit.words, payment_choices(agreed)
    if not choices or any(each.form == "standby" for each in agreed.values()):
        return
    sign = 1 if max(choices.values()) + min(choices.values()) >= 0 else -1
    shares = {sign * payment: share for share, payment in choices.items()}
    now = sign * total_of(as_settled(agreed))

    def choose(amount: int) -> None:
        if (share := shares.get(amount)) is not None:
            _change_terms(visit, vvt_share_of_gain=share, agreed=as_settled(agreed, share))

    options, span = tuple(sorted({*shares, now})), span_of(agreed.values())
    inputs.bound(
        st.select_slider,
        words("agreement.slider.hospital" if sign > 0 else "agreement.slider.vvt", per=span.per(words)),
        # A key for each scale, as the browser keeps a slider's place and not its value.
        f"payment_{visit.language}_{abs(hash((options, span)))}",
        now,
        choose,
        options=options,
        format_func=lambda amount: words.euro(span.of(amount)),
        help=words("agreement.slider.help"),
    )


def payment_change(visit: Visit, agreed: Agreed) -> None:
    """No amount moves unsaid: one that was agreed stands, and any other says what it was."""
    words, terms, now = visit.words, visit.scenario.terms, as_settled(agreed)
    before, last = st.session_state.get("payments_seen", (now, now))
    before, span = before if last == now else last, span_of(agreed.values())
    # An amount for other days is no earlier version of this one.
    before = before if before[0].months == now[0].months else now
    st.session_state["payments_seen"] = before, now
    if said := held_sentence(words, agreed):
        is_held = set(now) == set(terms.agreed or ())
        offer = as_settled(agreed, terms.vvt_share_of_gain) if is_held else now
    elif total_of(before) != total_of(now) and not terms.agreed:
        old, new = span.of(total_of(before)), span.of(total_of(now))
        said = words("agreement.moved", before=old, amount=new, per=span.per(words))
        same_beds = [each.changed(amount=0) for each in before] == [each.changed(amount=0) for each in now]
        offer = before if same_beds and terms.form != "standby" else now
    else:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="payment_change"):
        show.notice(said, "info")
        label = words("agreement.hold", amount=span.of(total_of(offer)))
        inputs.button(label, "hold_payment", partial(_change_terms, visit, agreed=offer))


def todays_beds(visit: Visit) -> None:
    def enter(name: str, beds: int | None) -> None:
        new = visit.scenario.care_type(name).set_from(ENTERED, current_beds=beds)
        visit.change(visit.scenario.replacing(name, new))

    for row, each in enumerate(visit.scenario.care_types):
        if decision(visit.scenario, each.name).from_today:
            continue
        if each.providers:
            show.link("your_data", visit.words("region.check_providers", name=each.name))
        else:
            label = visit.words("agreement.needs_today.field", name=each.name)
            change = partial(enter, each.name)
            inputs.number(
                label, f"todays_beds_{row}", each.current_beds, change, 1, placeholder="", width=280
            )


def parties_and_term(visit: Visit, today: date) -> None:
    words, terms = visit.words, visit.scenario.terms
    with st.container(horizontal=True, wrap=False):
        # A region's providers have their names already.
        has_ward = not all(each.providers for each in visit.scenario.care_types)
        for party in ["hospital"] * (not terms.hospitals) + ["vvt"] * has_ward:
            change = _setter(visit, party)
            _name(words(f"agreement.field.{party}"), f"{party}_name", getattr(terms, party), change)
    start, months = st.columns(2)
    with start:
        label = words("agreement.field.start")
        inputs.day(label, "start", period(terms, today).start, _setter(visit, "start"))
    with months:
        inputs.number(*_term(visit, "months"), 1)


def _name(label: str, key: str, name: str, change: Any) -> None:
    inputs.bound(st.text_input, label, key, name, lambda new: change(new.strip()))


def more_terms(visit: Visit) -> None:
    words, terms = visit.words, visit.scenario.terms
    paid, review, insurer = st.columns(3)
    with paid:
        names = {key: words(f"agreement.period.{key}") for key in INSTALMENTS}
        inputs.choice(st.selectbox, *_term(visit, "paid_every"), names)
    with review:
        inputs.number(*_term(visit, "review_months"), 1)
    with insurer:
        label, about = words("contracts.insurer_share.label"), words("contracts.insurer_share.help")
        change = _setter(visit, "insurer_share")
        inputs.percentage(label, "insurer_share", terms.insurer_share, change, help=about)
    _hospitals(visit)


def refunds(visit: Visit) -> None:
    words = visit.words
    payers = {key: capitalised(words(f"agreement.refund.payer.{key}")) for key in REFUND_PAYERS}

    def change(name: str, key: str, value: Any) -> None:
        visit.change(visit.scenario.replacing(name, visit.scenario.care_type(name).changed(**{key: value})))

    show.section(words("agreement.refund.title"), words("agreement.refund.text"))
    for row, each in enumerate(visit.scenario.care_types):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            inputs.number(
                words("agreement.refund.amount", name=each.name),
                f"refund_{row}",
                each.wlz_refund,
                partial(change, each.name, "wlz_refund"),
                10.0,
                help=words("agreement.refund.help"),
                placeholder=words("agreement.refund.unknown"),
                width=260,
            )
            if each.wlz_refund:
                label, payer = words("agreement.refund.from"), each.refund_from or REFUND_PAYERS[0]
                set_payer = partial(change, each.name, "refund_from")
                inputs.choice(st.selectbox, label, f"refund_from_{row}", payer, set_payer, payers, width=220)


def _hospitals(visit: Visit) -> None:
    words, hospitals = visit.words, visit.scenario.terms.hospitals

    def keep(kept: list[Hospital]) -> None:
        if len(kept) > 1:
            _change_terms(visit, hospitals=kept)
        else:
            _change_terms(visit, hospitals=(), hospital=kept[0].name if kept else "")

    def change(row: int, key: str, value: Any) -> None:
        now = list(visit.scenario.terms.hospitals)
        now[row] = now[row].changed(**{key: value})
        _change_terms(visit, hospitals=now)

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
