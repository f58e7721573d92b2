"""Who asked for a bed here: which transfers were ours, and how many came from home beside them."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.history.demand.fates import Fates, Reading, fit_fates, offered_wait
from engine.history.demand.gaps import widened
from engine.history.demand.overrules import Overrules
from engine.history.demand.selection import Period
from engine.history.demand.timeline import Timeline
from engine.history.pairing import NONE
from engine.history.records import Records

ALL_RECEIVERS = "*"
_FEWEST = 10
# Without pairs, the two files' counts may differ by this much before there are too many transfers.
_SAME_COUNT = 1.08


@dataclass(frozen=True, eq=False)
class Sources:
    hospital_share: float
    # The stays behind that share; nought where it is assumed.
    share_from: int = 0
    # For each transfer, the chance that it was for this organisation.
    ours: Array | None = None
    receivers: tuple[str, ...] = ()
    fates: Fates | None = None
    # Transfers of which the stays file can tell whether they became a stay, and those that did not.
    judged: int = 0
    unmatched: int = 0
    # Of our demand.
    share_elsewhere: float = 0.0
    share_recovered: float = 0.0
    wait_of_recovered: float = 0.0
    leave_rate: float = 0.0
    # For each stay: its own wait, or else its neighbours'.
    waited: Array | None = None
    # For each transfer, the chance that it became a stay which an export of ended stays does not hold.
    in_bed_unseen: Array | None = None

    @property
    def share_admitted(self) -> float:
        return max(1 - self.share_elsewhere - self.share_recovered, 0.02)


def find_sources(
    records: Records,
    line: Timeline,
    period: Period | None,
    usual_share: float,
    recovery: float,
    told: Overrules,
) -> Sources:
    if records.waits is None:
        return Sources(told.hospital_share or usual_share)
    receivers, named = _receivers(records, line, told)
    if period and records.transfer_of is not None:
        found = _from_pairs(records, line, period, named, recovery, usual_share, told.unmatched)
    elif period and line.starts_known.any():
        found = _from_counts(records, line, named, usual_share, told.unmatched)
    else:
        found = Sources(usual_share, ours=named * 1.0)
    return replace(found, receivers=receivers, hospital_share=told.hospital_share or found.hospital_share)


def _receivers(records: Records, line: Timeline, told: Overrules) -> tuple[tuple[str, ...], Array]:
    """Our names in the column of receiving organisations, and the transfers that name no other."""
    assert records.waits
    labels, everyone = records.waits.receivers, np.ones(records.waits.ready.size, dtype=bool)
    if labels is None or told.receiver == ALL_RECEIVERS or told.unmatched == "elsewhere":
        return (), everyone
    names = np.array(labels.names)
    counts = labels.counts * (names != "")
    if np.count_nonzero(counts) < 2:
        return (), everyone
    if told.receiver:
        ours = np.char.lower(names) == told.receiver.lower()
        if not ours.any():
            raise Refusal("unknown_receiver", name=told.receiver, known=names[counts > 0].tolist())
    elif records.transfer_of is not None:
        judged = line.at(line.starts_known, records.left) | records.admitted
        came, asked = (np.bincount(labels.codes, each, names.size) for each in (records.admitted, judged))
        rate = came / asked.clip(1) * (counts > 0)
        # Pairs by date give every organisation some; ours stand out.
        ours = (rate > 0) & (rate >= 0.8 * rate[(came * (counts > 0)).argmax()])
    else:
        ours = np.arange(names.size) == counts.argmax()
    return tuple(names[ours & (counts > 0)].tolist()), (ours | (names == ""))[labels.codes]


def _from_pairs(
    records: Records,
    line: Timeline,
    period: Period,
    named: Array,
    recovery: float,
    usual_share: float,
    reading: Reading | None,
) -> Sources:
    assert records.waits and records.transfer_of is not None
    assert records.stays and records.stays.start is not None
    ready, left, admitted = records.waits.ready, records.left, records.admitted
    start, paired, waited = records.stays.start, records.transfer_of != NONE, records.waited
    offered = offered_wait(ready, ready[admitted], waited[admitted])
    ended = np.where(np.isnan(left), ready + offered, left)
    seen = line.at(line.starts_seen, ended)
    named = named | admitted
    judged = named & (seen > 0.5)
    still_ill = period.survival.at(recovery * offered)
    fates = fit_fates(admitted[judged], offered[judged], (still_ill * seen)[judged], reading)
    ours, elsewhere = fates.shares(offered, still_ill * seen)
    ours = np.where(admitted, 1.0, np.where(judged, ours, 1 - fates.others_share)) * named
    missing, whole = judged & ~admitted, judged & line.at(line.starts_known, ended)
    whole = whole if whole.sum() >= _FEWEST else judged
    elsewhere = elsewhere * (missing & whole)
    recovered = (ours - elsewhere) * (missing & whole)
    spent = np.where(np.isfinite(waited), waited, offered)
    asked = max(float(ours[whole].sum()), 1e-9)

    came = (1 - fates.others_share) * fates.chance_admitted(offered, still_ill)
    hidden = period.survival.at(period.last - ended) * (named & ~admitted & (left < period.last + 1))
    unseen = came * hidden / (1 - came * (1 - hidden))

    own_wait = np.append(waited, np.nan)[records.transfer_of]
    near = offered_wait(start, start[paired], own_wait[paired])
    guessed = np.where(line.at(line.ready_known, start), near, own_wait[paired].mean())
    stay_wait = np.where(paired, own_wait, guessed)
    # A stay just after the transfers begin, or after a hole in them, may have had one that is not there.
    reach = int(np.quantile(own_wait[paired], 0.95)) + 1
    checkable = line.at(~widened(np.append(True, ~line.ready_known), 0, reach)[1:], start)
    checkable = checkable if checkable.sum() >= _FEWEST else line.at(line.ready_known, start)
    enough = checkable.sum() >= _FEWEST and paired[checkable].any()
    return Sources(
        hospital_share=float(paired[checkable].mean()) if enough else usual_share,
        share_from=int(checkable.sum()) if enough else 0,
        ours=ours,
        fates=fates,
        judged=int(judged.sum()),
        unmatched=int(missing.sum()),
        share_elsewhere=float(elsewhere.sum() / asked),
        share_recovered=float(recovered.sum() / asked),
        wait_of_recovered=float(recovered @ spent / max(recovered.sum(), 1e-9)),
        leave_rate=float(elsewhere.sum() / max((ours * spent)[whole].sum(), 1.0)),
        waited=stay_wait,
        in_bed_unseen=unseen if enough and _runs_to_the_end(line, period) else None,
    )


def _runs_to_the_end(line: Timeline, period: Period) -> bool:
    """Whether the transfers cover nearly all of the stays' period, up to its last month."""
    known = line.ready_known[period.first - line.first : period.last - line.first + 1]
    return bool(known.mean() > 0.9 and known[-30:].any())


def _from_counts(
    records: Records, line: Timeline, named: Array, usual_share: float, reading: Reading | None
) -> Sources:
    """Without pairs: transfers over admissions, on the days that both files cover if there are enough."""
    assert records.waits and records.stays and records.stays.start is not None
    both = line.starts_known & line.ready_known
    of_stays, of_waits = (both, both) if both.sum() >= 90 else (line.starts_known, line.ready_known)
    starts = line.count(records.stays.start)[of_stays]
    asked = line.count(records.waits.ready[named])[of_waits]
    ratio = float(asked.mean() / max(starts.mean(), 1e-9))
    mean_wait = records.mean_wait(named)
    found = Sources(usual_share, ours=named * 1.0, waited=np.full(records.stays.days.size, mean_wait))
    if not (starts.any() and asked.any()):
        return found
    chance = 2 * np.sqrt(1 / starts.sum() + 1 / asked.sum()) * (both.sum() < 90)
    if ratio <= _SAME_COUNT + chance or reading == "neither":
        return replace(found, hospital_share=min(ratio, 1.0), share_from=int(starts.sum()))
    surplus = 1 - max(usual_share, 0.01) / ratio
    found = replace(found, judged=int(asked.sum()), unmatched=round(surplus * asked.sum()))
    elsewhere = {"elsewhere": surplus, "both": surplus / 2}.get(reading or "", 0.0)
    others = surplus - elsewhere
    leave_rate = elsewhere / (1 - others) / max(mean_wait, 0.5)
    return replace(
        found,
        ours=named * (1 - others),
        fates=Fates(reading or "others", reading is None, others, leave_rate),
        share_elsewhere=elsewhere / (1 - others),
        leave_rate=leave_rate,
    )


def daily_demand(
    records: Records, line: Timeline, period: Period | None, sources: Sources
) -> tuple[Array, Array]:
    """Everyone who became ready on each day, from all sources, and the days for which that is known."""
    demand, known = np.zeros(line.days.size), np.zeros(line.days.size, dtype=bool)
    stays, waits, by_stays = records.stays, records.waits, known
    if period and stays and stays.start is not None:
        waited = np.zeros(stays.start.size) if sources.waited is None else sources.waited
        moments, reach = stays.start - waited.round(), int(np.quantile(waited, 0.9))
        # Whoever became ready just before the file ends may still be waiting.
        by_stays = ~widened(np.append(~line.starts_known, True), reach, 0)[:-1]
        if waits is None and period.kind in ("ended", "within"):
            return _by_ends(records, line, period)
        demand, known = line.count(moments) / sources.share_admitted, by_stays
    if waits and sources.ours is not None:
        from_hospital = line.count(waits.ready, sources.ours)
        everyone = from_hospital / max(sources.hospital_share, 0.01)
        if records.transfer_of is not None and period and sources.share_from:
            unpaired = records.transfer_of == NONE
            from_home = line.count(moments[unpaired]) / sources.share_admitted
            # Scaled to the share, which the user may have overruled.
            both = by_stays & line.ready_known
            if both.any() and from_hospital[both].any():
                seen = from_hospital[both].sum() / (from_hospital + from_home)[both].sum()
                scale = seen / sources.hospital_share if abs(seen / sources.hospital_share - 1) > 0.05 else 1
                everyone = np.where(by_stays, (from_hospital + from_home) * scale, everyone)
        demand, known = np.where(line.ready_known, everyone, demand), known | line.ready_known
    if not (known.any() and demand[known].any()) and stays and stays.start is not None:
        return line.count(stays.start) * 1.0, np.ones(line.days.size, dtype=bool)
    return demand, known


def _by_ends(records: Records, line: Timeline, period: Period) -> tuple[Array, Array]:
    """With only ended stays, the ends come at the rate of the starts."""
    assert records.stays
    ends = line.count(records.stays.end)
    seen = 1 - period.survival.at(line.days - period.first) if period.kind == "within" else np.ones(ends.size)
    known = (seen > 0.5) if (seen > 0.5).any() else np.ones(ends.size, dtype=bool)
    return ends / seen.clip(0.5), known
