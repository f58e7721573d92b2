"""What happened, according to a cell of an event log."""

import re

from engine.data.columns.headers import is_planned, plain

# In the order in which they happen on one day.
ADMISSION, MOVE, DISCHARGE, OTHER = range(4)
_WORDS = (
    r"(?:her)?opname|opgenomen|in ?zorg|instroom|start|begin|aanvang|binnenkomst|plaatsing|geplaatst"
    r"|(?:re)?admission|admit(?:ted)?|adm|arrival|intake|check ?in|a01|in$",
    r"(?:over|ver|door)plaatsing|(?:over|ver)geplaatst|verplaatst|verhuizing|verhuisd|\w*wissel(?:ing)?"
    r"|\w*wijziging|mutatie|transfer(?:red)?|moved?|change|a02",
    r"ontslag(?:en)?|uit ?zorg|uitstroom|einde?|vertrek|vertrokken|overlijden|overleden|beeindig(?:d|ing)"
    r"|discharged?|dis|departure|death|died|deceased|end|exit|check ?out|a03|uit$|out$",
)
_EVENT = re.compile("|".join(rf"\b({words})\b" for words in _WORDS))
# Leave, and what was called off, do not free a bed.
_NO_EVENT = re.compile(r"verlof|afwezig|leave|absen|annul|cancel|vervallen|gesprek|brief|letter|indicatie")


def event_kind(cell: object) -> int:
    """The first word that names an event decides: "discharge (transfer to hospital)" is a discharge."""
    text = re.sub(r"[\W_]+", " ", plain(str(cell)[:80])).strip()
    found = _EVENT.search(text)
    if not (found and found.lastindex) or _NO_EVENT.search(text) or is_planned(text):
        return OTHER
    return found.lastindex - 1
