"""The part of a scenario that a steady-state answer depends on, and so the key of its caches."""

from dataclasses import dataclass, field
from typing import Self

from engine.arrays import Numbers
from engine.queueing.models import Queue, recovery_in, steady_state
from engine.scenario import CareType, Method, Model

_DEFAULT_METHOD = Method()


@dataclass(frozen=True)
class Case:
    """Any number may be an array whose last axis has length one: beds then run along that axis."""

    arrivals: Numbers
    mean_stay: Numbers
    recovery: Numbers
    hospital_share: Numbers
    blocked_bed: Numbers
    waiting_at_home: Numbers
    empty_bed: Numbers
    used_bed: Numbers
    model: Model
    allen_cunneen_factor: float
    name: str = field(compare=False)

    @classmethod
    def of(cls, care_type: CareType, method: Method = _DEFAULT_METHOD) -> Self:
        return cls(
            arrivals=care_type.mean_arrivals,
            mean_stay=care_type.stay.mean_days,
            recovery=care_type.recovery_while_waiting,
            hospital_share=care_type.hospital_share,
            blocked_bed=care_type.costs.blocked_bed,
            waiting_at_home=care_type.costs.waiting_at_home,
            empty_bed=care_type.costs.empty_bed,
            used_bed=care_type.costs.used_bed,
            model=method.model,
            allen_cunneen_factor=(1 + care_type.stay.spread**2) / 2 if method.allen_cunneen else 1.0,
            name=care_type.name,
        )

    @property
    def load(self) -> Numbers:
        return self.arrivals * self.mean_stay

    @property
    def model_recovery(self) -> Numbers:
        return recovery_in(self.model, self.recovery)

    @property
    def cost_of_a_day_waited(self) -> Numbers:
        return self.hospital_share * self.blocked_bed + (1 - self.hospital_share) * self.waiting_at_home

    def queue(self, beds: Numbers) -> Queue:
        return steady_state(self.model, self.load, beds, self.recovery, self.allen_cunneen_factor)
