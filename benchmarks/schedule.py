"""The weekly schedule, against the plain formulation: a binary for every number of beds from 0 up."""

from functools import partial
from typing import Any, ClassVar

import numpy as np
import pulp

from benchmarks.timing import in_turns, row
from engine.arrays import Array
from engine.planning.schedule.planner import Planner
from engine.planning.schedule.program import Program
from engine.presets import CRISIS, ELV, GRZ
from engine.progress import UNWATCHED
from engine.scenario import Scenario, Stay


class PlainProgram(Program):
    options: ClassVar[dict[str, Any]] = {}

    def day_cost(self, beds: Any, options: Array, costs: Array) -> tuple[Any, Any]:
        chosen = [self.variable(1, whole=True) for _ in options]
        self.require(pulp.lpSum(chosen) == 1)
        euros = pulp.LpAffineExpression(zip(chosen, costs.tolist(), strict=True))
        self.charge(euros)
        return self.require(
            beds == pulp.LpAffineExpression(zip(chosen, options.tolist(), strict=True))
        ), euros


def plain(scenario: Scenario) -> float:
    planner, menu = Planner(scenario), {}
    for name, days in planner.days.items():
        most = int(days.load.max() + 5 * days.load.max() ** 0.5 + 5)
        menu[name] = [(np.arange(most + 1), costs) for costs in days.table(most)]
    program = PlainProgram(planner.days, planner.rules, menu)
    program.insist_on_whole_beds()
    found = program.solve(600, UNWATCHED)
    assert found.status == "optimal"
    return found.cost / 7


def ours(scenario: Scenario) -> float:
    found = Planner(scenario, seconds=600).best()
    assert found.status == "optimal"
    return found.cost_per_day


def six_types(seed: int) -> Scenario:
    random = np.random.default_rng(seed)
    short = [
        CRISIS.changed(
            name=f"Short {number}",
            arrivals_per_day=(np.roll(CRISIS.weekday_arrivals, 2 * number) * random.uniform(0.8, 2)).tolist(),
            stay=Stay(mean_days=random.uniform(2, 5), cv=0.8),
        )
        for number in range(4)
    ]
    free = Scenario(care_types=(GRZ, ELV, *short))
    names = free.names
    beds = np.sum([each.beds.total for each in Planner(free).best().priced.care_types.values()], axis=0)
    rules = {
        "min_hold_days": 2,
        "max_step": 3,
        "bed_limits": [{"care_types": names, "beds": int(0.93 * beds.mean())}],
        "shared_beds": {"care_types": names, "beds": 3, "use_cost": 15, "switch_cost": 5},
        "relabel": {"care_types": names, "cost": 10},
    }
    return free.changed(rules=rules)


def main() -> None:
    held = {"min_hold_days": 2}
    large = CRISIS.with_mean_arrivals(1000 / CRISIS.stay.mean_days)
    cases = {
        "One care type": Scenario(care_types=(CRISIS,)),
        "One care type, hold 2": Scenario.of({"care_types": [CRISIS], "rules": held}),
        **{f"Six care types, all rules, case {seed}": six_types(seed) for seed in (1, 2, 3)},
        "Load 1,000, hold 2": Scenario.of({"care_types": [large], "rules": held}),
    }
    row("Case", "Plain (s)", "Doorstroom (s)", "Ratio")
    for name, scenario in cases.items():
        np.testing.assert_allclose(ours(scenario), plain(scenario), rtol=1e-6)
        plain_time, our_time = in_turns(partial(plain, scenario), partial(ours, scenario), rounds=1)
        row(name, f"{plain_time:.2f}", f"{our_time:.3f}", f"{plain_time / our_time:.1f}")


if __name__ == "__main__":
    main()
