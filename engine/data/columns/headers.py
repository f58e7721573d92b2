"""Which column plays which role, going by its header."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Literal

Side = Literal["stays", "transfers"]

ROLES: dict[Side, tuple[str, ...]] = {
    "stays": ("start", "end", "duration", "still_in", "finished", "care_type", "department", "patient"),
    "transfers": ("ready", "left", "care_type", "department", "patient"),
}
ALL_ROLES = tuple(dict.fromkeys(ROLES["stays"] + ROLES["transfers"]))

_DATE = "(?:datumtijd|datumentijd|datum|dat|datetime|date|dt|moment|timestamp|at|on|op)"
_NUMBER = "(?:nummer|number|nr|no|num|id|code)"
_UNIT = "(?:in)?(?:d|dgn|dagen|days?|nachten|nights|u|uur|uren|h|hrs|hours?|wk|weken|weeks?|mnd|maanden|months?|jaar|jaren|years?|min|minuten|minutes)"  # noqa: E501


def _dated(words: str) -> str:
    return f"(?:{_DATE}(?:of|van)?)?(?:{words}){_DATE}?"


_DISCHARGE = "(?:ontslag|ontsl|discharge)"
_REALISED = _dated(
    f"(?:gerealiseerde?|werkelijke?|feitelijke?|daadwerkelijke?|reali[sz]ed|actual){_DATE}?{_DISCHARGE}"
)

# Whole headers without spaces, accents or brackets; the likeliest first.
_PATTERNS = {
    "start": (
        _dated("inzorg|start(?:datum)?inzorg|(?:start|begin|aanvang)(?:zorg|verblijf|opname)|zorgstart"),
        _dated("opname|opn|opgenomen|admission|admitted|admit|intime|admittime|admissiontime"),
        _dated("start|begin|aanvang|ingang|ingangs|instroom|entry|arrival|checkin|starttime|staystart"),
        "van|vanaf|from|datein|datumin",
    ),
    "end": (
        _dated("uitzorg|einde?(?:datum)?inzorg|einde?(?:zorg|verblijf|opname)|zorgeinde?"),
        _REALISED,
        _dated(f"{_DISCHARGE}|outtime|dischtime|dischargetime|release"),
        _dated("einde?|end|uitstroom|vertrek|exit|departure|checkout|endtime|stayend|stop"),
        f"(?:discharged|ontslagen){_DATE}|tot|totenmet|to|until|dateout|datumuit",
    ),
    "duration": (
        f"(?:totale|total)?(?:ligduur|verblijfs?duur|opnameduur|zorgduur|lengthofstay|los){_UNIT}?",
        f"(?:aantal)?(?:ligdagen|verblijfs?dagen|verpleegdagen|beddays)|(?:stay|duur|duration|length){_UNIT}?",
        f"stay(?:length|duration){_UNIT}?|(?:aantal)?dagen|days|time{_UNIT}?|uren|hours|maanden|months",
    ),
    "still_in": (
        "(?:is)?(?:right)?censored|censor|(?:ge)?censureerd|still(?:in|inbed|incare|admitted|present)",
        "nog(?:steeds)?(?:inzorg|opgenomen|aanwezig|inbed)|lopend|ongoing|open",
    ),
    "finished": (
        "(?:is)?(?:finished|completed|ended|discharged)|event(?:observed)?|observed",
        "afgerond|afgesloten|beeindigd|ontslagen",
    ),
    "ready": (
        _dated(f"(?:initiele|initieel|initial){_DATE}?{_DISCHARGE}"),
        _dated("verkeerde?bed(?:start)?|startverkeerde?bed|(?:medisch)?uitbehandeld|medischklaar"),
        _dated(
            "(?:medically)?(?:ready|fit)(?:fordischarge|toleave)?|dischargeready|ontslaggereed|gereed|klaar"
        ),
        _dated(f"(?:gewenste?|desired|requested){_DISCHARGE}"),
        _dated(f"(?:verwachte?|geplande?|voorlopige?|expected|planned){_DISCHARGE}"),
        _dated(f"(?:eerste|first)(?:initiele|initial){_DISCHARGE}"),
        _dated("aanmeld|aanmelding|referral|arrival|aankomst"),
    ),
    "left": (
        _REALISED,
        _dated("left|lefthospital|verkeerde?bedeinde?|transfer|overplaatsings?|vertrek"),
        _dated(_DISCHARGE),
    ),
    "care_type": (
        "zorg(?:type|soort|vorm)|(?:type|soort)(?:na)?zorg|nazorg(?:type|soort)?|(?:after)?caretype|typeofcare",
        "zorgproduct|product|financiering|type|soort",
    ),
    "department": (
        "(?:ontvangende|receiving)(?:afdeling|organisatie|instelling|locatie|department|ward|unit)",
        "afdeling|department|ward|locatie|location|bestemming|destination",
    ),
    "patient": (f"(?:client|patient|pat|subject|bewoner){_NUMBER}?|bsn|mrn|pseudoniem",),
    # A flag, but of which direction?
    "unclear_flag": ("status|flag|vlag|cens|censoring|censuur|indicator|delta",),
}
_COMPILED = {role: [re.compile(pattern) for pattern in patterns] for role, patterns in _PATTERNS.items()}

_WHEN = f"(?:{_DATE}|tijdstip|dag|day|dttm|time|per|sinds|since)?"
_OF_A_STAY = f"{_WHEN}(?:verblijf|zorg|opname|vvt|stay)?"
# Headers that may just as well stand above a weekday or a yes-or-no, and so count only above dates.
_ABOVE_DATES = {
    "start": f"(?:start(?:ed)?|begin|aanvang|opname|adm(?:ission)?|binnenkomst|in|vanaf){_OF_A_STAY}",
    "end": f"(?:einde?|end(?:ed)?|finished|ontslag(?:en)?|dis(?:ch|charged?)?|uit|out|tot|tm){_OF_A_STAY}",
    "ready": f"(?:medisch|ontslag)?(?:gereed|klaar)(?:voorontslag)?|(?:start|begin){_WHEN}verkeerde?bed",
    "left": f"discharged|ontslagen|transferred|overgeplaatst|uitstroom|departure|einde?{_WHEN}verkeerde?bed",
}


def plain(text: str) -> str:
    """Lower case, without accents or outer spaces."""
    if text.isascii():
        return " ".join(text.lower().split())
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def _compact(header: str) -> str:
    return re.sub("[^a-z0-9]", "", re.sub(r"\(.*?\)|\[.*?\]", "", plain(header[:200])))


def candidates(headers: Sequence[str], role: str) -> list[str]:
    """The headers that fit a role, the likeliest first."""
    compact = [_compact(header) for header in headers]
    found = [h for p in _COMPILED[role] for h, c in zip(headers, compact, strict=True) if p.fullmatch(c)]
    return list(dict.fromkeys(found))


def may_name_a_date(header: str, role: str) -> bool:
    words = _ABOVE_DATES.get(role)
    return bool(words and re.fullmatch(f"{_WHEN}(?:{words}){_WHEN}", _compact(header)))


def known_count(headers: Sequence[str]) -> int:
    return len({header for role in _COMPILED for header in candidates(headers, role)})
