"""One kind of care: its demand, its beds, its costs, and where each value comes from."""

from collections.abc import Iterable, Mapping
from statistics import fmean
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from engine.errors import Refusal
from engine.scenario.evidence import Evidence, Figures
from engine.scenario.flow import AdmissionDays, Delay, Patience, Season, open_on
from engine.scenario.options import LEVER_KEYS, LeverKey, Levers, Outlook, Ranges, RefundPayer
from engine.scenario.parts import MAX_COST, Beds, Cost, Name, Number, Part, Rate, Share
from engine.scenario.providers import Provider, ProviderCosts, Providers, Unit, bounds_of, organisation
from engine.scenario.stay import Stay

MAX_LOAD = 50_000
_INHERITED = ("turnaround_days", "admission_days", "unit_beds")


def _seven(rates: tuple[float, ...]) -> tuple[float, ...]:
    if len(rates) != 7:
        raise ValueError("seven_rates")
    return rates


Arrivals = Annotated[
    Annotated[Rate, Tag("")] | Annotated[tuple[Rate, ...], AfterValidator(_seven), Tag("[]")],
    Discriminator(lambda value: "[]" if isinstance(value, list | tuple) else ""),
]


class Costs(Part):
    blocked_bed: Cost = 400.0
    waiting_at_home: Cost = 0.0
    empty_bed: Cost = 150.0
    used_bed: Annotated[Number, Field(ge=-MAX_COST, le=MAX_COST)] = -10.0
    overbed: Cost = 300.0
    open_bed: Cost = 10.0
    close_bed: Cost = 5.0
    per_change: Cost = 0.0
    # For each patient who stops waiting and goes elsewhere.
    elsewhere: Cost = 0.0


MAIN_COSTS = ("blocked_bed", "empty_bed", "used_bed")


class Origin(Part):
    """Where a value comes from."""

    kind: Literal["example", "assumed", "entered", "file"]
    file: Annotated[str, Field(max_length=255)] | None = None


EXAMPLE, ASSUMED, ENTERED = Origin(kind="example"), Origin(kind="assumed"), Origin(kind="entered")


class Origins(Part):
    arrivals_per_day: Origin = ENTERED
    stay: Origin = ENTERED
    current_beds: Origin = ENTERED
    recovery_while_waiting: Origin = ASSUMED
    hospital_share: Origin = ASSUMED
    costs: Origin = ASSUMED
    # None for a fact that nobody has set.
    handover_days: Origin | None = None
    turnaround_days: Origin | None = None
    admission_days: Origin | None = None
    patience_days: Origin | None = None
    season: Origin | None = None
    # None for a cost that goes with `costs`.
    blocked_bed: Origin | None = None
    waiting_at_home: Origin | None = None
    empty_bed: Origin | None = None
    used_bed: Origin | None = None
    overbed: Origin | None = None
    open_bed: Origin | None = None
    close_bed: Origin | None = None
    per_change: Origin | None = None
    elsewhere: Origin | None = None

    def of_cost(self, key: str) -> Origin:
        return getattr(self, key) or self.costs

    @property
    def assumed_costs(self) -> tuple[str, ...]:
        """Of the three that the saving rests on."""
        return tuple(key for key in MAIN_COSTS if self.of_cost(key) != ENTERED)


class CareType(Part):
    name: Name
    arrivals_per_day: Arrivals
    stay: Stay
    recovery_while_waiting: Share = 0.3
    hospital_share: Share = 0.95
    current_beds: Beds | None = None
    costs: Costs = Costs()
    origins: Origins = Origins()
    ranges: Ranges = Ranges()
    levers: Levers = Levers()
    outlook: Outlook = Outlook()
    # Why patients wait, beside a full house. Each is off by default.
    handover_days: Delay = 0.0
    turnaround_days: Delay = 0.0
    admission_days: AdmissionDays | None = None
    patience_days: Patience | None = None
    season: Season | None = None
    # The parties' own choice, and the size of the units in which beds open.
    chosen_beds: Beds | None = None
    unit_beds: Unit | None = None
    evidence: Evidence | None = None
    # Of `costs.blocked_bed`, what the hospital receives a day, for a wait for any care. None is unanswered.
    wlz_refund: Cost | None = None
    # None is the care office.
    refund_from: RefundPayer | None = None
    # Typed, but too few or not all true, so that the values above are still the earlier ones.
    unused_figures: Figures | None = None
    # With these it is a region. Of its patients, this share accepts another than their first choice,
    # from so many days after they may be admitted; None is everyone, and at once.
    providers: Providers | None = None
    open_share: Share | None = None
    open_after_days: Delay | None = None

    @model_validator(mode="before")
    @classmethod
    def _beds_of_its_providers(cls, values: Any) -> Any:
        providers = values.get("providers") if isinstance(values, Mapping) else None
        if not isinstance(providers, list | tuple):
            return values
        beds: list[Any] = [
            each.get("beds") if isinstance(each, Mapping) else getattr(each, "beds", None)
            for each in providers
        ]
        if not beds or not all(isinstance(each, int | float) for each in beds):
            return values
        if (given := values.get("current_beds")) not in (None, sum(beds)):
            raise Refusal("beds_are_not_the_sum", care_type=values.get("name"), beds=given, total=sum(beds))
        return {**values, "current_beds": sum(beds)}

    @model_validator(mode="after")
    def _has_a_workable_load(self) -> Self:
        if self.load < 1e-9:
            raise Refusal("no_arrivals", care_type=self.name)
        if self.load > MAX_LOAD:
            raise Refusal("load_too_large", care_type=self.name, load=self.load, limit=MAX_LOAD)
        return self

    @model_validator(mode="after")
    def _chosen_beds_can_be_divided(self) -> Self:
        if self.providers and (beds := self.chosen_beds) is not None:
            fewest, most = bounds_of(self.providers)
            if beds < fewest:
                raise Refusal("total_below_chosen", care_type=self.name, beds=beds, total=fewest)
            if most is not None and beds > most:
                raise Refusal("total_above_most", care_type=self.name, beds=beds, total=most)
        return self

    @property
    def weekday_arrivals(self) -> tuple[float, ...]:
        rates = self.arrivals_per_day
        return rates if isinstance(rates, tuple) else (rates,) * 7

    @property
    def mean_arrivals(self) -> float:
        rates = self.arrivals_per_day
        return sum(rates) / 7 if isinstance(rates, tuple) else rates

    @property
    def load(self) -> float:
        """The offered load: the beds in use on average if nobody ever waited."""
        return self.mean_arrivals * self.stay.mean_days

    @property
    def wards(self) -> tuple[Provider, ...]:
        """Its providers with the care type's values filled in. A plain ward is its only one."""

        def filled(own: Provider) -> Provider:
            values = {key: getattr(self, key) for key in _INHERITED if getattr(own, key) is None}
            costs = {key: getattr(self.costs, key) if cost is None else cost for key, cost in own.costs}
            return own.model_copy(update={**values, "costs": ProviderCosts(**costs)})

        providers = self.providers or [Provider(name=self.name, beds=self.current_beds or 0, first_choice=1)]
        return tuple(map(filled, providers))

    @property
    def share_open(self) -> float:
        return 1.0 if self.open_share is None else self.open_share

    @property
    def assumed_origins(self) -> dict[str, Origin]:
        """Of what has no place in `origins`, as leaving it out is what assumes it."""
        return {"open_share": ASSUMED} if len(self.providers or ()) > 1 and self.open_share is None else {}

    @property
    def organisations(self) -> set[str]:
        return {organisation(each.name) for each in self.providers or ()}

    def with_providers(self, providers: Iterable[Provider]) -> Self:
        return self.changed(providers=tuple(providers), current_beds=None)

    def with_provider(self, place: int, **changes: Any) -> Self:
        return self.with_providers(
            each.changed(**changes) if at == place else each for at, each in enumerate(self.providers or ())
        )

    def with_all_providers(self, **changes: Any) -> Self:
        if not self.providers:
            return self
        return self.with_providers(each.changed(**changes) for each in self.providers)

    @property
    def unchosen(self) -> Self:
        """Without the parties' own choice of beds, in all and by provider."""
        return self.changed(chosen_beds=None).with_all_providers(chosen_beds=None)

    @property
    def has_chosen_beds(self) -> bool:
        chosen = [self.chosen_beds, *(each.chosen_beds for each in self.providers or ())]
        return any(beds is not None for beds in chosen)

    @property
    def is_example(self) -> bool:
        return self.origins.arrivals_per_day.kind == self.origins.stay.kind == "example"

    @property
    def is_own(self) -> bool:
        """Neither its demand nor its stay is an example's."""
        return "example" not in (self.origins.arrivals_per_day.kind, self.origins.stay.kind)

    @property
    def admits_on(self) -> tuple[bool, ...]:
        """For each day from Monday on."""
        return open_on(self.admission_days)

    @property
    def month_factors(self) -> tuple[float, ...] | None:
        """The season scaled to a mean of 1, January first; None if all months are alike."""
        if self.season is None or len(set(self.season)) == 1:
            return None
        total = sum(self.season)
        return tuple(12 * factor / total for factor in self.season)

    @property
    def flow_facts(self) -> tuple[str, ...]:
        """The keys of those of the five facts that are on."""
        on = {
            "handover_days": self.handover_days,
            "turnaround_days": self.turnaround_days,
            "admission_days": not all(self.admits_on),
            "patience_days": self.patience_days,
            "season": self.month_factors,
        }
        return tuple(key for key, value in on.items() if value)

    @property
    def usable_levers(self) -> tuple[LeverKey, ...]:
        """Those that have something to work on."""
        facts, wards = self.flow_facts, self.wards if self.providers else (self,)
        is_shared = len(wards) > 1
        needs = {
            "handover": "handover_days" in facts,
            "seven_days": not all(all(each.admits_on) for each in wards),
            "turnaround": any(each.turnaround_days for each in wards),
            "one_list": is_shared and (self.share_open < 1 or bool(self.open_after_days)),
            "swing": bool(self.providers),
            "slowest_stay": len({each.stay_factor for each in self.providers or ()}) > 1,
            "season": "season" in facts,
            "winter": "season" in facts,
            "transfer_ward": self.hospital_share > 0,
        }
        return tuple(key for key in LEVER_KEYS if needs.get(key, True))

    @property
    def adopted(self) -> tuple[LeverKey, ...]:
        return self.levers.adopted and self.usable_among(self.levers.adopted)

    def usable_among(self, keys: Iterable[str]) -> tuple[LeverKey, ...]:
        """A winter block takes the place of beds by the month."""
        wanted = set(keys)
        wanted -= {"season"} if "winter" in wanted else set()
        return tuple(key for key in self.usable_levers if key in wanted)

    def adopting(self, keys: Iterable[str]) -> Self:
        """With these levers in place of those adopted so far."""
        return self.changed(levers=self.levers.changed(adopted=tuple(dict.fromkeys(keys))))

    @property
    def planned(self) -> Self:
        """The patients and their flow once the adopted levers work. Only surge beds stay a lever."""
        if not (adopted := self.adopted):
            return self
        levers = self.levers
        mean_days = max(self.stay.mean_days * (1 - levers.shorter_stay), 0.001)
        changes: dict[str, dict[str, Any]] = {
            "handover": {"handover_days": self.handover_days * (1 - levers.faster_handover)},
            "seven_days": {"admission_days": None},
            "turnaround": {"turnaround_days": self.turnaround_days * (1 - levers.faster_turnaround)},
            "stay": {"stay": self.stay.changed(mean_days=mean_days)},
            "one_list": {"open_share": None, "open_after_days": None},
        }
        values = {name: value for key in adopted for name, value in changes.get(key, {}).items()}
        if self.providers:
            values["providers"] = _with_levers(self.providers, adopted, 1 - levers.faster_turnaround)
        left = levers.changed(adopted=tuple(key for key in adopted if key == "surge"))
        return self.model_copy(update={**values, "levers": left})

    def with_mean_arrivals(self, rate: float) -> Self:
        """The weekday pattern scales along."""
        flat = self.set_from(ENTERED, arrivals_per_day=rate)
        if not isinstance(self.arrivals_per_day, tuple):
            return flat
        scaled = [float(f"{day * rate / self.mean_arrivals:.10g}") for day in self.arrivals_per_day]
        return flat.changed(arrivals_per_day=scaled)

    def with_recovery(self, recovery: float) -> Self:
        """What was worked out from the old value follows: the full stay, and a range that was fitted."""
        new = self.set_from(ENTERED, recovery_while_waiting=recovery)
        if self.evidence is None:
            return new
        shift, days = recovery - self.recovery_while_waiting, self.stay.mean_days
        stay = self.stay.changed(mean_days=max(round(days + shift * self.evidence.waited_days, 10), days / 2))
        ends = self.ranges.recovery and [
            min(max(round(end + shift, 10), 0), 1) for end in self.ranges.recovery
        ]
        return new.changed(stay=stay, ranges=self.ranges.changed(recovery=ends))

    def with_costs(self, origin: Origin, **costs: float) -> Self:
        """Only these are marked as coming from `origin`."""
        origins = self.origins.changed(**dict.fromkeys(costs, origin))
        return self.changed(costs=self.costs.changed(**costs), origins=origins)

    def set_from(self, origin: Origin, **changes: Any) -> Self:
        """A copy with these values, each marked as coming from `origin`."""
        return self.changed(**changes, origins=self.origins.changed(**dict.fromkeys(changes, origin)))


def _with_levers(
    providers: tuple[Provider, ...], adopted: tuple[str, ...], turnaround_left: float
) -> tuple[Provider, ...]:
    slowest = max(each.stay_factor for each in providers)
    others = [each for each in providers if each.stay_factor < slowest]

    def changed(own: Provider) -> Provider:
        values: dict[str, Any] = {}
        if "seven_days" in adopted:
            values["admission_days"] = None
        if "turnaround" in adopted and own.turnaround_days:
            values["turnaround_days"] = own.turnaround_days * turnaround_left
        if "slowest_stay" in adopted and own.stay_factor == slowest:
            values["stay_factor"] = fmean(
                [each.stay_factor for each in others], [each.beds + 1e-9 for each in others]
            )
        return own.model_copy(update=values)

    return tuple(map(changed, providers))
