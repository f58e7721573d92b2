"""Newer exports, read with the agreement's own care type as what is known of the patients."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.data.cells.labels import Labels
from engine.errors import Refusal
from engine.history.adoption import Choices
from engine.history.demand import regional
from engine.history.demand.conclusions import Conclusions, conclude
from engine.history.demand.overrules import Overrules
from engine.history.demand.regional import Given
from engine.history.demand.sources import ALL_RECEIVERS
from engine.history.past.whole_months import in_whole_months
from engine.history.receivers import ELSEWHERE, UNNAMED, sort_receivers
from engine.history.records import Records
from engine.scenario import CareType

_AS_AGREED = {"season": False, "trend": False}


class ProviderFiles(NamedTuple):
    """What the files hold of one of a region's providers."""

    # The days on which the hospital's patients went there. None if its file does not say where they went.
    placed: Array | None
    stays: Conclusions | None


class AgreedFiles(NamedTuple):
    """A region's `found` is of the hospital's file alone, and `providers` go in the agreement's order."""

    found: Conclusions
    providers: tuple[ProviderFiles, ...] = ()
    # Receivers of many patients that the agreement does not name.
    others: tuple[str, ...] = ()


def agreed_files(
    records: Records, agreed: CareType, choices: Choices, vvt: str = "", days: Sequence[int] = ()
) -> AgreedFiles:
    """`vvt` is the name of a ward's organisation. On `days` an export may begin or end."""
    told = choices.overrules.changed(**_AS_AGREED)
    if agreed.providers and (records.waits or len(agreed.providers) > 1):
        return _region(records, agreed, choices.region, told, days)
    if not (told.receiver or records.transfer_of is not None):
        records, told = _with_receiver(records, agreed, vvt, choices.region, told)
    return AgreedFiles(conclude(in_whole_months(records, agreed.stay, days), _as_a_ward(agreed), told))


def _as_a_ward(agreed: CareType) -> CareType:
    return agreed.adopting(()).changed(providers=None, open_share=None, open_after_days=None)


def _with_receiver(
    records: Records, agreed: CareType, vvt: str, given: Given, told: Overrules
) -> tuple[Records, Overrules]:
    """The ward's own, in all its spellings. Without its name: the largest or all, as fits the agreement."""
    if not ((waits := records.waits) and (labels := waits.receivers)):
        return records, told
    only_of = agreed.evidence and agreed.evidence.only_of
    own = only_of.split(" + ") if only_of else [each.name for each in agreed.providers or ()] or [vvt]
    receivers = sort_receivers(labels, list(filter(None, own)), dict(given.merges))
    places = [at for at, name in enumerate(receivers.providers) if name in own]
    if not places:
        expected = agreed.mean_arrivals * agreed.hospital_share * (np.ptp(waits.window) + 1)
        largest = np.isin(receivers.of_row, (0, UNNAMED)).sum()
        if not receivers.providers or largest * waits.ready.size < expected**2:
            return records, told.changed(receiver=ALL_RECEIVERS)
        places = [0]
    name = " + ".join(receivers.providers[at] for at in places)
    names = tuple(dict.fromkeys([name, *labels.names]))
    codes = np.array([names.index(each) for each in labels.names])[labels.codes]
    labels = Labels(names, np.where(np.isin(receivers.of_row, places), 0, codes))
    return replace(records, waits=replace(waits, receivers=labels)), told.changed(receiver=name[:255])


def _region(
    records: Records, agreed: CareType, given: Given, told: Overrules, days: Sequence[int]
) -> AgreedFiles:
    if not (waits := records.waits):
        raise Refusal("statement_needs_transfers", care_type=records.name)
    names = [each.name for each in agreed.wards]
    plain = _as_a_ward(agreed)
    labels = waits.receivers or Labels(("",), np.zeros(waits.ready.size, dtype=int))
    receivers = sort_receivers(labels, names, dict(given.merges))
    others = tuple(name for name in receivers.providers if name not in names)
    places = [names.index(name) if name in names else ELSEWHERE for name in receivers.providers]
    went = np.array([*places, UNNAMED, ELSEWHERE])[receivers.of_row]
    ours, is_named = went != ELSEWHERE, bool((went >= 0).any())
    if others and not is_named:
        raise Refusal("statement_other_providers", found=others, known=names)
    if np.isfinite(records.left[went >= 0]).any() and not ours.all():
        recovery = agreed.recovery_while_waiting
        ours = regional.whose(records, went, agreed.stay.mean_days, recovery, told.unmatched).ours
    if not ours.any():
        raise Refusal("statement_other_providers", found=tuple(receivers.places), known=names)
    own = replace(waits, ready=waits.ready[ours], left=records.left[ours], receivers=None)
    hospital = in_whole_months(Records(records.name, None, own), agreed.stay, days)
    found = conclude(hospital, plain, Overrules(gaps=told.gaps, **_AS_AGREED))

    everyone = replace(receivers, providers=tuple(names), of_row=went)
    stays_of = regional.stays_by_provider(records, everyone, given)

    def files(place: int) -> ProviderFiles:
        sources = tuple(name for name, (at, _) in stays_of.items() if at == place)
        stays = regional.own_stays(records.stays, sources) if records.stays and sources else None
        alone = stays and in_whole_months(Records(records.name, stays, None), agreed.stay, days)
        return ProviderFiles(
            records.left[went == place] if is_named else None,
            conclude(alone, plain, Overrules(selection=told.selection, **_AS_AGREED)) if alone else None,
        )

    return AgreedFiles(found, tuple(map(files, range(len(names)))), others)
