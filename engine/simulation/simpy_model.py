"""The simulation as it is described, in SimPy. The kernel must give the same times as this."""

from collections import deque
from collections.abc import Generator
from typing import Any

import numpy as np
import simpy

from engine.arrays import Array
from engine.planning.plan import Plan

_Process = Generator[simpy.Event, Any, None]


class Aftercare:
    def __init__(self, plan: Plan, recovery: float, patients: int) -> None:
        self.plan, self.recovery = plan, recovery
        self.clock = simpy.Environment()
        self.queue: deque[simpy.Event] = deque()
        self.in_bed = 0
        # Infinite for what has not happened when the run ends.
        self.wait_ends, self.leaves = np.full(patients, np.inf), np.full(patients, np.inf)

    def patient(self, number: int, arrival: float, stay: float) -> _Process:
        yield self.clock.timeout(arrival)
        bed = self.clock.event()
        self.queue.append(bed)
        self.admit()
        if self.recovery:
            yield bed | self.clock.timeout(stay / self.recovery)
        else:
            yield bed
        self.wait_ends[number] = self.clock.now
        if bed.triggered:
            waited = self.clock.now - arrival
            yield self.clock.timeout(max(stay - self.recovery * waited, 0))
            self.in_bed -= 1
            self.admit()
        else:
            self.queue.remove(bed)
        self.leaves[number] = self.clock.now

    def admit(self) -> None:
        """First come, first served, while fewer are in bed than today's beds. Nobody is ever evicted."""
        beds_today = self.plan.beds[int(self.clock.now) % 7] + self.plan.surge
        while self.queue and self.in_bed < beds_today:
            self.in_bed += 1
            self.queue.popleft().succeed()

    def midnights(self) -> _Process:
        while True:
            yield self.clock.timeout(1)
            self.admit()


def follow(arrival: Array, stay: Array, recovery: float, plan: Plan, days: int) -> tuple[Array, Array]:
    """When each patient's wait ends, and when they leave."""
    house = Aftercare(plan, recovery, arrival.size)
    house.clock.process(house.midnights())
    for number, patient in enumerate(zip(arrival.tolist(), stay.tolist(), strict=True)):
        house.clock.process(house.patient(number, *patient))
    house.clock.run(days)
    return house.wait_ends, house.leaves
