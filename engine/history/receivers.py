"""The names in a column of receiving organisations, sorted into providers and everything else."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np

from engine.arrays import Array
from engine.data.cells.labels import Labels
from engine.data.columns.headers import plain
from engine.scenario.providers import MAX_PROVIDERS

ELSEWHERE, UNNAMED = -1, -2
# A receiver with less than this share, or fewer patients than this, shows too little of its beds.
_SMALL_SHARE, _FEWEST = 0.03, 15
_ALIKE, _MOST_COMPARED = 0.85, 60
_SITE = re.compile(r"\s*(?:[,(/]|\s[-–]\s|\b(?:locatie|loc|vestiging|afdeling|afd|site|location|unit)\b).*")
_FORM = re.compile(
    r"\b(?:stichting|stg|st|zorggroep|zorgcentrum|woonzorgcentrum|wzc|verpleeghuis|vph"
    r"|bv|b v|ltd|the|de|het|t)\b"
)
_WITHOUT_A_BED = re.compile(
    r"thuiszorg|wijkverpleging|eigen woning|own home|district nurs|^home ?care\b"
    r"|^(?:naar )?(?:huis|thuis|home)(?:$|\W{2}| (?:met|zonder|with|without)\b)"
    r"|overleden|died|buiten (?:de )?regio|out of (?:area|region)|^(?:overige?|anders|other)$"
)
_NO_NAME = re.compile(r"\W*|onbekend|unknown|n\W?v\W?t\W?|n/?a|null|geen|none")


@dataclass(frozen=True, eq=False)
class Receivers:
    """The largest provider first. `of_row` is a place among them, ELSEWHERE or UNNAMED."""

    providers: tuple[str, ...]
    of_row: Array
    # Each name as the file has it, the most used first, with its place.
    places: dict[str, int]

    def spellings(self, place: int) -> list[str]:
        return [name for name, found in self.places.items() if found == place]


def stem(name: str) -> str:
    """Without its legal form, its article and its site."""
    text = plain(name)
    words = re.sub(r"[\W_]+", " ", _SITE.sub("", text) or text)
    return "".join(_FORM.sub("", words).split()) or words


def likeliest(name: str, among: Iterable[str]) -> str | None:
    """The same name, or the same stem, or a slip of the pen away. Another number is another organisation."""
    own, others = stem(name), list(among)

    def likeness(other: str) -> float:
        if plain(other) == plain(name):
            return 2
        same_numbers = re.findall(r"\d+", own) == re.findall(r"\d+", stem(other))
        # "Huis A" is no slip for "Huis B".
        lettered = (
            re.search(r"\b\w$", plain(name)) and re.search(r"\b\w$", plain(other)) and own != stem(other)
        )
        return SequenceMatcher(None, own, stem(other)).ratio() * (same_numbers and not lettered)

    best = max(others, key=likeness, default=None)
    return best if best is not None and likeness(best) >= _ALIKE else None


def sort_receivers(
    labels: Labels, named: Sequence[str] = (), merges: Mapping[str, str] | None = None
) -> Receivers:
    """`named` are providers however few they got. `merges` gives a name its provider, or "" for elsewhere."""
    counts, told = labels.counts, {plain(name): provider for name, provider in (merges or {}).items()}
    sizes, group_of = dict.fromkeys([*named, *filter(None, told.values())], 0), dict[int, str | int]()
    kept = set(sizes)
    for code in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)].tolist():
        name = labels.names[code]
        key = plain(name)
        group = told.get(key, likeliest(name, list(sizes)[:_MOST_COMPARED]))
        is_settled = key in told or plain(group or "") == key
        if _NO_NAME.fullmatch(key) and not group:
            group_of[code] = UNNAMED
        elif group == "" or (not is_settled and _WITHOUT_A_BED.search(key)):
            group_of[code] = ELSEWHERE
        else:
            group_of[code] = group = group or name
            sizes[group] = sizes.get(group, 0) + int(counts[code])
    least = max(_SMALL_SHARE * sum(sizes.values()), _FEWEST)
    large = [name for name, size in sizes.items() if size >= least or (size and name in kept)]
    large.sort(key=lambda name: name not in kept)
    providers = sorted(large[: max(MAX_PROVIDERS, len(named))], key=lambda name: -sizes[name])
    places = {
        code: group if isinstance(group, int) else providers.index(group) if group in providers else ELSEWHERE
        for code, group in group_of.items()
    }
    of_name = np.array([places.get(code, UNNAMED) for code in range(len(labels.names))])
    return Receivers(
        tuple(providers), of_name[labels.codes], {labels.names[code]: place for code, place in places.items()}
    )
