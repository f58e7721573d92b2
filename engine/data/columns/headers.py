"""Which column plays which role, going by its header."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Literal

Side = Literal["stays", "transfers"]

ROLES: dict[Side, tuple[str, ...]] = {
    "stays": (
        *("start", "end", "duration", "still_in", "finished", "care_type", "department", "patient"),
        *("death", "start_time", "end_time", "death_time"),
        *("event", "moment", "moment_time", "contact", "provider"),
    ),
    "transfers": (
        *("ready", "left", "care_type", "department", "patient", "receiver"),
        *("death", "ready_time", "left_time", "death_time"),
    ),
}
DATE_ROLES: dict[Side, tuple[str, str]] = {"stays": ("start", "end"), "transfers": ("ready", "left")}
CLOCK_OF = {role: f"{role}_time" for role in ("start", "end", "ready", "left", "death", "moment")}
# The receiving organisation is also something to filter on.
SHARE_A_COLUMN = {"department", "receiver"}
# Between the parts of a header of two rows.
LEVELS = " › "
ALL_ROLES = tuple(dict.fromkeys(ROLES["stays"] + ROLES["transfers"]))

_DATE = "(?:datumtijd|datumentijd|datum|dat|datetime|date|dt|moment|timestamp|at|on|op)"
_NUMBER = "(?:nummer|number|nr|no|num|id|code)"
_UNIT = "(?:in)?(?:d|dgn|dagen|days?|nachten|nights|u|uur|uren|h|hrs|hours?|wk|weken|weeks?|mnd|maanden|months?|jaar|jaren|years?|min|minuten|minutes)"  # noqa: E501


def _dated(words: str) -> str:
    return f"(?:{_DATE}(?:of|van)?)?(?:{words}){_DATE}?"


_PROVIDER = (
    "(?:zorg)?(?:organisatie|instelling|aanbieder|partij|organi[sz]ation|provider|facility|institution)"
)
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
        _dated("geplaatst|plaatsings?|placed|placement|hospitali[sz](?:ed|ation)|(?:hosp)?admsn(?:time)?"),
        "van|vanaf|from|datein|datumin",
        f"{_DATE}(?:of|van)?intake|intake{_DATE}",
    ),
    "end": (
        _dated("uitzorg|einde?(?:datum)?inzorg|einde?(?:zorg|verblijf|opname)|zorgeinde?"),
        _REALISED,
        _dated(f"{_DISCHARGE}|outtime|dischtime|dischargetime|release"),
        _dated("einde?|end|uitstroom|vertrek|exit|departure|checkout|endtime|stayend|stop"),
        f"(?:discharged|ontslagen){_DATE}|tot|totenmet|to|until|dateout|datumuit",
        f"(?:vertrokken|departed|released|uitgeschreven|outcome){_DATE}|{_DATE}(?:of)?(?:outcome|vertrokken)",
        f"(?:hosp)?disch(?:time|{_DATE})|{_DATE}(?:discharged|ontslagen)",
    ),
    "death": (
        _dated("overlijdens?|overleden|overl|sterfte|sterf|gestorven|death|died|deceased|deathtime|dod"),
    ),
    "event": (
        "(?:soort|type|aard)?(?:gebeurtenis|mutatie|beweging|actie|event|movement|action|activity|activiteit|adt)"
        "(?:soort|type|code|naam|name|omschrijving)?",
    ),
    "moment": (f"(?:{_DATE}|tijdstip)?(?:gebeurtenis|mutatie|event|ingangs)?(?:{_DATE}|tijdstip|time)?",),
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
        _dated(f"(?:gewenste?|desired|requested){_DATE}?{_DISCHARGE}"),
        _dated(f"(?:verwachte?|geplande?|voorlopige?|expected|planned){_DATE}?{_DISCHARGE}"),
        _dated(f"(?:eerste|first)(?:initiele|initial){_DISCHARGE}"),
        _dated("aanmeld|aanmelding|referral|arrival|aankomst"),
    ),
    "left": (
        _REALISED,
        _dated("left|lefthospital|verkeerde?bedeinde?|transfer|overplaatsings?|vertrek"),
        _dated(_DISCHARGE),
        f"(?:vertrokken|geplaatst){_DATE}|hospdischtime",
    ),
    "care_type": (
        "zorg(?:type|soort|vorm)|(?:type|soort)(?:na)?zorg|nazorg(?:type|soort)?|(?:after)?caretype|typeofcare",
        "zorgproduct|product|financiering|type|soort",
    ),
    "department": (
        "(?:ontvangende|receiving)(?:afdeling|organisatie|instelling|locatie|department|ward|unit)",
        "afdeling|department|ward|locatie|location|bestemming|destination",
    ),
    "receiver": (
        f"(?:naam|name)?(?:ontvangende?|receiving|vvt|nazorg|aftercare|vervolg|destination){_PROVIDER}(?:naam|name)?",
        "(?:naam|name)?(?:(?:zorg|care)?(?:aanbieder|instelling|provider)|zorgorganisatie|vvt|ontvanger|receiver)(?:naam|name)?",
        "bestemming|ontslagbestemming|(?:discharge)?destination|(?:ontslagen|overgeplaatst)naar|(?:discharged|transferred)to",
        "organisatie|organi[sz]ation",
    ),
    "provider": (f"(?:naam|name)?(?:(?:care|vvt)?{_PROVIDER}|vvt)(?:naam|name)?",),
    "patient": (
        f"(?:client|patient|pat|subject|bewoner){_NUMBER}?|bsn|mrn|pseudoniem",
        f"(?:clienten|patienten|bewoners|resident|persoons?|person|zis|nhs|burgerservice|pseudo){_NUMBER}"
        f"|{_NUMBER}(?:client|patient|bewoner)|(?:client|patient|pat)(?:key|sleutel|hash|pseudoniem|identifier|mrnid)",
        f"(?:klant|relatie|dossier|verzekerden?|deelnemer){_NUMBER}|(?:zorgnemer|zorgvrager){_NUMBER}?",
    ),
    # A flag, but of which direction?
    "unclear_flag": ("status|flag|vlag|cens|censoring|censuur|indicator|delta",),
}
_COMPILED = {role: [re.compile(pattern) for pattern in patterns] for role, patterns in _PATTERNS.items()}
_ANY_ROLE = re.compile("|".join(pattern for patterns in _PATTERNS.values() for pattern in patterns))

_WHEN = f"(?:{_DATE}|tijdstip|dag|day|dttm|time|per|sinds|since)?"
_OF_A_STAY = f"{_WHEN}(?:verblijf|zorg|opname|vvt|stay)?"
# Headers that may just as well stand above a weekday or a yes-or-no, and so count only above dates.
_ABOVE_DATES = {
    "start": f"(?:start(?:ed)?|begin|aanvang|opname|adm(?:ission)?|binnenkomst|in|vanaf){_OF_A_STAY}",
    "end": f"(?:einde?|end(?:ed)?|finished|ontslag(?:en)?|dis(?:ch|charged?)?|uit|out|tot|tm){_OF_A_STAY}",
    "ready": f"(?:medisch|ontslag)?(?:gereed|klaar)(?:voorontslag)?|(?:start|begin){_WHEN}verkeerde?bed",
    "left": f"discharged|ontslagen|transferred|overgeplaatst|uitstroom|departure|einde?{_WHEN}verkeerde?bed",
}

# Words that say which version of a date a column holds, under the word that the patterns know.
_VERSIONS = {
    "actual": re.compile(
        "gerealiseerde?|realisatie|(?:daad)?werkelijke?|feitelijke?|definitie(?:f|ve)|echte?|reali[sz]ed|actual|final"
    ),
    "planned": re.compile(
        "geplande?|plan(?:ning|ned)?|verwachte?|voorlopige?|beoogde?|vermoedelijke?|geschatte?|prognose|streef"
        "|expected|estimated|scheduled|anticipated|predicted|provisional|target"
    ),
    "desired": re.compile("gewenste?|desired|requested"),
    "initial": re.compile("initiele|initieel|initial"),
}
_HINTS = {
    "ready": r"ready|\bfit\b|gereed|klaar|uitbehandeld|verkeerde? ?bed",
    "asked": "aanmeld|aangemeld|aanvra|verwij|indicatie|refer|request",
    "end": r"ontsl|disch|\beind|\bend|vertr|\bleft|depart|\buit\b|\bout\b",
    "start": r"opna|opgen|admi|start|begin|aanvang|binnen|arriv|\bin\b",
}
_HAPPENED = ("start", "end", "duration", "left", "death", "moment")
_TIME_WORDS = re.compile("tijdstip|tijd|time|datum|date|dat$|uur$|hour$|(?<=..)(?:op|at|on)$")
_NOTATION = re.compile("(?:[dmjy]{6,8})?(?:(?:uu|hh)mm(?:ss)?)?")
_DETAIL = re.compile(f"{_DATE}|{_NUMBER}|tijd|tijdstip|time|{_UNIT}|(?=.){_NOTATION.pattern}")
_ANOTHER_DATE = re.compile(
    "geboorte|geboren|^geb|birth|born|^dob$|export|afdruk|print|updated|gewijzigd|modified"
)


def plain(text: str) -> str:
    """Lower case, without accents or outer spaces."""
    if text.isascii():
        return " ".join(text.lower().split())
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def letters_of(text: str) -> str:
    return re.sub("[^a-z0-9]", "", plain(text[:200]))


def _compact(header: str) -> str:
    return letters_of(re.sub(r"\(.*?\)|\[.*?\]", "", header[:200]))


def _version(header: str) -> tuple[str, str]:
    """Whether a header says actual, planned and so on, and the header without that word."""
    spaced = plain(re.sub("(?<=[a-z])(?=[A-Z])", " ", header[:200]))
    for word in re.finditer("[a-z]+", spaced):
        for version, pattern in _VERSIONS.items():
            if pattern.fullmatch(word[0]):
                return version, spaced[: word.start()] + spaced[word.end() :]
    return "", spaced


def _forms(header: str) -> tuple[str, set[str]]:
    upper, _, lower = header.rpartition(LEVELS)
    header = upper if upper and _NOTATION.fullmatch(letters_of(lower)) else header
    version, rest = _version(header)
    forms = set(map(_compact, {header, header.rpartition(LEVELS)[2]}))
    if version:
        bare = {_compact(rest), _compact(rest.rpartition(LEVELS.strip())[2])}
        forms |= bare if version == "actual" else {version + form for form in bare}
    return version, forms - {""}


def _ranked(forms: dict[str, tuple[str, set[str]]], role: str) -> list[str]:
    found = [h for p in _COMPILED[role] for h, (_, own) in forms.items() if any(map(p.fullmatch, own))]
    if role in _HAPPENED:
        found = [header for version in ("actual", "") for header in found if forms[header][0] == version]
    return list(dict.fromkeys(found))


def candidates(headers: Sequence[str], role: str) -> list[str]:
    """The headers that fit a role, the likeliest first. What happened is never read from a plan."""
    return _ranked({header: _forms(header) for header in headers}, role)


def is_planned(header: str) -> bool:
    return _version(header)[0] not in ("", "actual")


def may_name_a_date(header: str, role: str) -> bool:
    words = _ABOVE_DATES.get(role)
    if not words or (role in _HAPPENED and is_planned(header)):
        return False
    return any(re.fullmatch(f"{_WHEN}(?:{words}){_WHEN}", form) for form in _forms(header)[1])


def names_another_date(header: str) -> bool:
    """A birth or an export, which is no part of any stay."""
    return bool(_ANOTHER_DATE.search(letters_of(header)))


def hinted_role(header: str) -> str | None:
    """The date that some word in a header points at. "Ready for discharge" is no discharge."""
    words = plain(re.sub("(?<=[a-z])(?=[A-Z])|_", " ", header[:200]))
    return next((role for role, hint in _HINTS.items() if re.search(hint, words)), None)


def names_a_time(header: str) -> bool:
    return bool(re.search("(?<!leef)(?<!wacht)(?<!lig)(?<!verblijfs)tijd|time", _compact(header)))


def without_time_words(header: str) -> str:
    """What a date's header and its clock time's header have in common."""
    return _TIME_WORDS.sub("", _compact(header))


def only_qualifies(cell: str) -> bool:
    """Whether a cell such as "Planned" or "Time" can only be half of a header."""
    version, rest = _version(cell)
    return bool(_DETAIL.fullmatch(letters_of(rest)) or (version and not letters_of(rest)))


def known_count(headers: Sequence[str]) -> int:
    return sum(map(_is_known, set(headers)))


def _is_known(header: str) -> bool:
    forms = _forms(header)
    # Every row near the top is tried as the header, so one look first spares their cells all the roles.
    if not any(map(_ANY_ROLE.fullmatch, forms[1])):
        return False
    # "Date" alone says too little: it heads many a title.
    return any(_ranked({header: forms}, role) for role in _COMPILED if role != "moment")
