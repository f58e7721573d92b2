"""The hospital's patients as a region's: whose they were, and in which period its providers were today's."""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.arrays import Array
from engine.data.columns.headers import plain
from engine.errors import Refusal
from engine.history.demand.fates import Fates, Reading, fit_fates, offered_wait
from engine.history.pairing import NONE
from engine.history.receivers import ELSEWHERE, UNNAMED, Receivers, likeliest, sort_receivers, stem
from engine.history.records import Records, StayRows

# A provider has opened or closed if it got nobody while this many were to be expected, for at least so long.
_MISSED, _SHORTEST_ABSENCE = 12, 60
_FEWEST_PAIRS, _CLEAR_MAJORITY = 5, 0.7


@dataclass(frozen=True)
class Given:
    """What the user has said of a region. Beds are None where nobody knows them."""

    beds: tuple[tuple[str, int | None], ...] = ()
    # A receiver's provider, or "" for elsewhere.
    merges: tuple[tuple[str, str], ...] = ()
    # The provider of a file of stays, or of a site in it; "" for none.
    stays_of: tuple[tuple[str, str], ...] = ()

    @property
    def has_beds(self) -> bool:
        return any(beds for _, beds in self.beds)

    def within(self, records: Records) -> Self:
        """Without the providers that these transfers do not name."""
        labels = records.waits and records.waits.receivers
        if not (labels and (self.beds or self.stays_of)):
            return replace(self, beds=(), stays_of=())
        found = sort_receivers(labels, [name for name, _ in self.beds], dict(self.merges)).providers
        return replace(
            self,
            beds=tuple(each for each in self.beds if each[0] in found),
            stays_of=tuple(each for each in self.stays_of if each[1] in (*found, "")),
        )


NOTHING_GIVEN = Given()


def receivers_of(records: Records, given: Given) -> Receivers | None:
    """Without a column of receivers, everyone who left went to the one provider that was named."""
    if not (waits := records.waits):
        return None
    if waits.receivers:
        found = sort_receivers(waits.receivers, [name for name, _ in given.beds], dict(given.merges))
        for name, _ in given.beds:
            if name not in found.providers:
                raise Refusal("unknown_receiver", name=name, known=found.providers or tuple(found.places))
        return found
    if len(given.beds) > 1:
        raise Refusal("providers_need_receivers", file=waits.file)
    return Receivers((given.beds[0][0],), np.zeros(waits.ready.size, dtype=int), {}) if given.beds else None


def providers_in(records: Records, given: Given) -> tuple[str, ...]:
    """Those that the hospital's file names."""
    receivers = records.waits and records.waits.receivers and receivers_of(records, given)
    return receivers.providers if receivers else ()


def part_of_region(records: Records, given: Given, names: tuple[str, ...]) -> str:
    """The providers that go by these names in the file. Empty unless it has others too."""
    receivers = receivers_of(records, given)
    assert receivers
    places = {receivers.places.get(name, ELSEWHERE) for name in names}
    own = [name for place, name in enumerate(receivers.providers) if place in places]
    return " + ".join(own or names) if len(own) < len(receivers.providers) else ""


def changes_of_provider(records: Records, receivers: Receivers) -> dict[int, tuple[bool, int]]:
    """By place: whether it opened or closed, and on which day."""
    assert records.waits
    (first, last), found = records.waits.window, {}
    for place in range(len(receivers.providers)):
        days = np.sort(records.left[(receivers.of_row == place) & np.isfinite(records.left)])
        if days.size < 2:
            continue
        # But for a stray row at either end.
        began, ended = days[[min(2, days.size // 10), -1 - min(2, days.size // 10)]]
        least = max(_SHORTEST_ABSENCE, (_MISSED + 4) * (ended - began) / days.size)
        if last - ended > least:
            found[place] = False, int(ended)
        elif began - first > least:
            found[place] = True, int(began)
    return found


@dataclass(frozen=True, eq=False)
class Whose:
    """`ours` marks the transfers that were meant for these providers, wherever they ended up."""

    ours: Array
    # The share of those who got a bed whose receiver was not written down.
    unrecorded: float
    # The days until one who waits gives up; None if that is not seen.
    patience: float | None
    for_others: int


def whose(records: Records, went: Array, stay_days: float, recovery: float, reading: Reading | None) -> Whose:
    """Giving up grows with the wait on offer. The rest was for others or, without a name, was not noted."""
    assert records.waits
    ready, over = records.waits.ready, np.isfinite(records.left)
    placed = over & (went >= 0)
    offered = offered_wait(ready, ready[placed], records.waited[placed])
    still_ill = np.exp(-((recovery * offered / stay_days) ** 2))

    def fates(kind: int) -> Fates:
        rows = placed | (over & (went == kind))
        return fit_fates(
            placed[rows], offered[rows], still_ill[rows], reading if (went == kind).any() else None
        )

    named, unnamed = fates(ELSEWHERE), fates(UNNAMED)
    chance = named.shares(offered, still_ill)[0]
    ours = (went != ELSEWHERE) | (np.random.default_rng(0).random(went.size) < chance)
    rate = named.leave_rate + unnamed.leave_rate
    return Whose(ours, unnamed.others_share, 1 / rate if rate else None, int((~ours).sum()))


def stays_by_provider(
    records: Records, receivers: Receivers, given: Given
) -> dict[str, tuple[int | None, str]]:
    """For each source of stays its provider's place, and what told: the user, patient numbers or its name."""
    if not (records.stays and (sources := records.stays.sources)):
        return {}
    for _, name in given.stays_of:
        if name and not likeliest(name, receivers.providers):
            raise Refusal("unknown_receiver", name=name, known=receivers.providers)
    paired = np.full(sources.codes.size, NONE) if records.by_number is None else records.by_number
    went = np.append(receivers.of_row, ELSEWHERE)[paired]
    return {
        sources.names[code]: _provider_of(
            sources.names[code], went[(sources.codes == code) & (went >= 0)], receivers.providers, given
        )
        for code in np.unique(sources.codes).tolist()
    }


def is_named(source: str, name: str) -> bool:
    """A source of stays goes by its file, its site, or both."""
    return plain(name) in map(plain, (source, *source.split(" · ")))


def _provider_of(
    source: str, went: Array, providers: tuple[str, ...], given: Given
) -> tuple[int | None, str]:
    """`went` has the provider that the hospital noted for each of its patients."""
    for part, name in given.stays_of:
        if is_named(source, part):
            own = likeliest(name, providers)
            return providers.index(own) if own else None, "told"
    votes = np.bincount(went, minlength=1)
    if votes.max() >= max(_FEWEST_PAIRS, _CLEAR_MAJORITY * went.size):
        return int(votes.argmax()), "numbers"
    letters = re.sub(r"[\W_]", "", plain(source))
    by_name = [at for at, name in enumerate(providers) if stem(name) in letters or len(providers) == 1]
    return (by_name[0], "name") if len(by_name) == 1 else (None, "unknown")


def own_stays(stays: StayRows, sources: tuple[str, ...]) -> StayRows | None:
    """Those from these sources, with the period that they cover themselves."""
    if not (stays.sources and stays.start is not None and stays.window):
        return None
    rows = np.isin(stays.sources.codes, [stays.sources.names.index(each) for each in sources])
    if not (rows & stays.finished).any():
        return None
    start = stays.start[rows]
    window = max(int(start.min()), stays.window[0]), min(int(start.max()), stays.window[1])
    return replace(stays.only(rows), window=window, sources=None, holds_those_in_bed=False)
