"""The rules of a schedule. Each says how to put it in the program and, apart from that, how to check
and price it on a finished week. A new rule is a class here, a line in `rules_of` and a phrase."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any, ClassVar, Protocol

from engine.errors import Note
from engine.planning.schedule.week import DAYS, DayCosts, Week
from engine.scenario.rules import WEEKDAYS, BedLimit, Rules


class Formulation(Protocol):
    """What a rule needs of the program. The lists hold a variable for each day."""

    days: dict[str, DayCosts]
    beds: dict[str, list[Any]]
    opened: dict[str, list[Any]]
    closed: dict[str, list[Any]]
    shared: dict[str, list[Any]]

    def variable(self, most: float | None = None, whole: bool = False) -> Any: ...
    def bed_count(self, most: int) -> Any: ...
    def require(self, constraint: Any) -> Any: ...
    def charge(self, euros: Any) -> None: ...
    def limit_step(self, name: str, day: int, most: int) -> None: ...
    def changed(self, name: str, day: int) -> Any: ...
    def one_direction(self, name: str, day: int) -> None: ...


@dataclass(frozen=True)
class Rule:
    code: ClassVar[str]
    # Whether it ties its care types together, so that they must be solved as one.
    couples: ClassVar[bool] = False
    # Whether it forbids weeks, as opposed to offering something.
    limits: ClassVar[bool] = True
    care_types: tuple[str, ...]

    def constrain(self, program: Formulation) -> None:
        raise NotImplementedError

    def holds(self, week: Week) -> bool:
        return True

    def charges(self, week: Week, days: dict[str, DayCosts]) -> dict[str, list[float]]:
        """What it adds to each care type's cost on each day."""
        return {}

    @property
    def note(self) -> Note:
        facts: dict[str, Any] = vars(self)
        return Note(self.code, facts)


@dataclass(frozen=True)
class ChangeDays(Rule):
    code = "change_days"
    days: tuple[int, ...]

    def constrain(self, program: Formulation) -> None:
        for name in self.care_types:
            for day in set(DAYS) - set(self.days):
                program.limit_step(name, day, 0)

    def holds(self, week: Week) -> bool:
        return all(day in self.days for name in self.care_types for day in DAYS if week[name].steps[day])


@dataclass(frozen=True)
class MinHold(Rule):
    code = "min_hold_days"
    days: int

    def constrain(self, program: Formulation) -> None:
        for name in self.care_types:
            for day in DAYS:
                # No two days of a week are more than three apart, and one change cannot stand alone.
                if self.days > 3:
                    program.limit_step(name, day, 0)
                else:
                    program.require(sum(program.changed(name, (day + k) % 7) for k in range(self.days)) <= 1)
            # Follows from the above for whole numbers, but the relaxation does not see it.
            if self.days <= 3:
                program.require(sum(program.changed(name, day) for day in DAYS) <= 7 // self.days)

    def holds(self, week: Week) -> bool:
        return all(
            min(later - earlier, 7 - later + earlier) >= self.days
            for name in self.care_types
            for earlier, later in combinations([day for day in DAYS if week[name].steps[day]], 2)
        )


@dataclass(frozen=True)
class MaxStep(Rule):
    code = "max_step"
    beds: int

    def constrain(self, program: Formulation) -> None:
        for name in self.care_types:
            for day in DAYS:
                program.limit_step(name, day, self.beds)

    def holds(self, week: Week) -> bool:
        return all(abs(step) <= self.beds for name in self.care_types for step in week[name].steps)


@dataclass(frozen=True)
class AtMost(Rule):
    code = "at_most"
    couples = True
    beds: int
    # Kept free for surge beds and the busiest month.
    reserved: int = 0

    def constrain(self, program: Formulation) -> None:
        for day in DAYS:
            total = sum(program.beds[name][day] for name in self.care_types)
            program.require(total <= self.beds - self.reserved)

    def holds(self, week: Week) -> bool:
        return max(self._totals(week)) <= self.beds

    def _totals(self, week: Week) -> list[int]:
        return [self.reserved + sum(week[name].total[day] for name in self.care_types) for day in DAYS]


@dataclass(frozen=True)
class Exactly(AtMost):
    code = "exactly"

    def constrain(self, program: Formulation) -> None:
        for day in DAYS:
            total = sum(program.beds[name][day] for name in self.care_types)
            program.require(total == self.beds - self.reserved)

    def holds(self, week: Week) -> bool:
        return set(self._totals(week)) == {self.beds}


@dataclass(frozen=True)
class SharedPool(Rule):
    code = "shared_beds"
    limits = False
    couples = True
    beds: int
    use_cost: float
    switch_cost: float

    def constrain(self, program: Formulation) -> None:
        for name in self.care_types:
            lent = program.shared[name] = [program.bed_count(self.beds) for _ in DAYS]
            for day in DAYS:
                gained = program.variable()
                program.require(gained >= lent[day] - lent[day - 1])
                program.charge(self.use_cost * lent[day] + self.switch_cost * gained)
        for day in DAYS:
            program.require(sum(program.shared[name][day] for name in self.care_types) <= self.beds)

    def holds(self, week: Week) -> bool:
        return all(sum(week[name].shared[day] for name in self.care_types) <= self.beds for day in DAYS)

    def charges(self, week: Week, days: dict[str, DayCosts]) -> dict[str, list[float]]:
        return {
            name: [self.use_cost * lent[d] + self.switch_cost * max(lent[d] - lent[d - 1], 0) for d in DAYS]
            for name in self.care_types
            for lent in [week[name].shared]
        }


@dataclass(frozen=True)
class Relabelling(Rule):
    """Priced as a rebate: a bed that moves gets its closing and opening back, and pays `cost`."""

    code = "relabel"
    limits = False
    couples = True
    cost: float

    def constrain(self, program: Formulation) -> None:
        costs = [program.days[name].costs for name in self.care_types]
        # Opening a bed where that is cheap, only to relabel it the same day, is no move of an own bed.
        detour_pays = any(
            max(p) - min(p) > self.cost for p in zip(*((c.open_bed, c.close_bed) for c in costs), strict=True)
        )
        for day in DAYS:
            balance = []
            for name, own_costs in zip(self.care_types, costs, strict=True):
                gained, given = program.variable(), program.variable()
                program.require(gained <= program.opened[name][day])
                program.require(given <= program.closed[name][day])
                program.charge((self.cost - own_costs.open_bed) * gained - own_costs.close_bed * given)
                balance.append(gained - given)
                if detour_pays:
                    program.one_direction(name, day)
            program.require(sum(balance) == 0)

    def moves(self, week: Week, days: dict[str, DayCosts]) -> list[tuple[int, str, str, int]]:
        """(day, from, to, beds): the dearest closings are paired with the dearest openings."""
        found = []
        for day in DAYS:
            left = {name: week[name].steps[day] for name in self.care_types}
            for giver in sorted(left, key=lambda name: -days[name].costs.close_bed):
                for taker in sorted(left, key=lambda name: -days[name].costs.open_bed):
                    count = min(-left[giver], left[taker])
                    if count > 0 and self._rebate(days[giver], days[taker]) > 0:
                        left[giver], left[taker] = left[giver] + count, left[taker] - count
                        found.append((day, giver, taker, count))
        return found

    def _rebate(self, giver: DayCosts, taker: DayCosts) -> float:
        return giver.costs.close_bed + taker.costs.open_bed - self.cost

    def charges(self, week: Week, days: dict[str, DayCosts]) -> dict[str, list[float]]:
        charged = {name: [0.0] * 7 for name in self.care_types}
        for day, giver, taker, count in self.moves(week, days):
            charged[giver][day] -= count * days[giver].costs.close_bed
            charged[taker][day] += count * (self.cost - days[taker].costs.open_bed)
        return charged


@dataclass(frozen=True)
class Flat(Rule):
    """The same beds every day, shared ones included: the week that a schedule is compared with."""

    code = "flat"

    def constrain(self, program: Formulation) -> None:
        for name in self.care_types:
            for day in DAYS:
                program.limit_step(name, day, 0)
                program.require(program.beds[name][day] == program.beds[name][day - 1])

    def holds(self, week: Week) -> bool:
        return all(
            len({*zip(week[name].own, week[name].shared, strict=True)}) == 1 for name in self.care_types
        )


def limit_rule(limit: BedLimit, peaks: Mapping[str, int] | None = None) -> Rule:
    reserved = sum(peaks[name] for name in limit.care_types) if peaks else 0
    return (Exactly if limit.exact else AtMost)(limit.care_types, limit.beds, reserved)


def rules_of(
    rules: Rules, names: tuple[str, ...], peaks: Mapping[str, int] | None = None
) -> tuple[Rule, ...]:
    """The rules of a scenario that can make a difference. `peaks` are beds on top of the week's."""
    found: list[Rule] = []
    if rules.change_days is not None and set(rules.change_days) != set(WEEKDAYS):
        found.append(ChangeDays(names, tuple(day for day in DAYS if WEEKDAYS[day] in rules.change_days)))
    if rules.min_hold_days and rules.min_hold_days > 1:
        found.append(MinHold(names, rules.min_hold_days))
    if rules.max_step is not None:
        found.append(MaxStep(names, rules.max_step))
    found += [limit_rule(limit, peaks) for limit in rules.bed_limits]
    if (pool := rules.shared_beds) and pool.beds:
        found.append(SharedPool(pool.care_types, pool.beds, pool.use_cost, pool.switch_cost))
    if rules.relabel and len(rules.relabel.care_types) > 1:
        found.append(Relabelling(rules.relabel.care_types, rules.relabel.cost))
    return tuple(dict.fromkeys(found))


Pool = SharedPool  # Its released name.
