"""The one way from patients, their flow and the beds to long-run averages. Everything broadcasts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaincc

from engine.arrays import Array, Numbers
from engine.queueing.averages import Averages
from engine.queueing.chain import Chain, log_poisson, solve_chain
from engine.queueing.flow import NO_FLOW, Flow, Intake
from engine.queueing.models import Queue, steady_state
from engine.queueing.season import Year, through_the_year
from engine.queueing.transfer_ward import in_transfer_ward
from engine.queueing.waits import share_within
from engine.scenario import Model

ALL_YEAR: tuple[int, ...] = (0,) * 12


@dataclass(frozen=True)
class LongRun:
    """`surge` beds open only while all others are taken; `month_beds` are added in each month."""

    model: Model
    allen_cunneen_factor: float
    flow: Flow
    intake: Intake
    beds: Numbers
    surge: int = 0
    month_beds: tuple[int, ...] = ALL_YEAR

    @cached_property
    def queue(self) -> Queue:
        """Everyone who waits, and the regular beds without a patient in them."""
        intake = self.intake
        waiting, free = self._for_a_bed
        if self.flow == NO_FLOW and not self.surge:
            return Queue(waiting, free)
        free = np.clip(free - self.surge + self._surge_held, 0, self.beds)
        return Queue(
            waiting + intake.waiting_for_process, free + (self.beds - free) * (1 - intake.share_in_bed)
        )

    def averages(self, transfer_beds: int, hospital_share: Numbers) -> Averages:
        sheltered = self.in_transfer_ward(transfer_beds, hospital_share) if transfer_beds else 0.0
        return Averages(self.beds, *self.queue, self.surge_in_use, sheltered)

    @property
    def waiting_for_a_bed(self) -> Array:
        return self._for_a_bed.waiting

    @property
    def surge_in_use(self) -> Numbers:
        return self._surge_held * self.intake.share_in_bed

    @property
    def wait_probability(self) -> Array:
        """Of finding every bed taken."""
        if not self.flow.season:
            return self._chain.wait_probability
        loads, beds = self._months()
        chance = solve_chain(loads, beds + self.surge, self.intake.leaving).wait_probability
        return np.average(chance, axis=0, weights=self.flow.season)

    def share_within(self, days: float) -> float:
        """For one case. Whoever goes elsewhere counts with the wait that they turned down."""
        intake, left = self.intake, days - self.flow.delays
        loads, beds = self._months()
        shares = share_within(
            loads[:, None],
            beds[:, None] + self.surge,
            intake.leaving,
            left.clip(0) / intake.held_days,
            self.flow.leave_rate * intake.held_days,
        )
        return float(np.average((shares * (left >= 0)).mean(axis=1), weights=self.flow.season))

    def in_transfer_ward(self, ward_beds: int, hospital_share: float) -> Array:
        intake = self.intake
        loads, beds = self._months(every=2)
        sheltered, in_hospital = in_transfer_ward(
            loads, beds + self.surge, intake.leaving, intake.waiting_for_process, hospital_share, ward_beds
        )
        share = sheltered.mean(axis=0) / np.maximum(in_hospital.mean(axis=0), 1e-300)
        waiting = np.where(np.isfinite(self.queue.waiting), self.queue.waiting, 0)
        return np.minimum(np.nan_to_num(share) * hospital_share * waiting, ward_beds)

    @cached_property
    def _chain(self) -> Chain:
        return solve_chain(self.intake.load, self.beds + self.surge, self.intake.leaving)

    @cached_property
    def _year(self) -> Year:
        assert self.flow.season
        load, leaving, held_days, *_ = self.intake
        season, beds = self.flow.season, self.beds + self.surge
        return through_the_year(season, load, held_days, leaving, beds, self.month_beds, self._chain)

    @cached_property
    def _for_a_bed(self) -> Queue:
        """With the surge beds counted in. Only call packing can carry those, a season or giving up."""
        intake, flow = self.intake, self.flow
        if not (flow.season or flow.leave_rate or self.surge):
            return steady_state(self.model, intake.load, self.beds, intake.leaving, self.allen_cunneen_factor)
        waiting, free, _ = self._chain
        if flow.season:
            # Neither the queue nor the free beds can drop below none.
            extra = np.maximum(
                self._year.extra_waiting, -np.minimum(waiting, free / np.maximum(intake.leaving, 1e-12))
            )
            waiting, free = waiting + extra, np.minimum(free + intake.leaving * extra, self.beds + self.surge)
        return Queue(waiting, free)

    def _months(self, every: int = 1) -> tuple[Array, Array]:
        """The year as steady states, a row each: their loads and regular beds."""
        load, beds, _ = np.broadcast_arrays(self.intake.load, self.beds, self.intake.leaving)
        if not self.flow.season:
            return load[None], beds[None]
        return self._year.loads[::every], np.add.outer(self.month_beds[::every], beds).clip(0)

    @cached_property
    def _surge_held(self) -> Numbers:
        if not self.surge:
            return 0.0
        loads, regular = self._months(every=2)
        chain = solve_chain(loads, regular + self.surge, self.intake.leaving)
        # Below the last bed, the number of patients has the shape of a Poisson distribution.
        below_regular, below_all = (
            np.where(count > 0, gammaincc(count.clip(1), loads), 0)
            for count in (regular, regular + self.surge)
        )
        exactly = np.exp(log_poisson(regular, loads))
        free = ((regular - loads) * below_regular + regular * exactly).clip(0) / below_all.clip(1e-300)
        return (self.surge - chain.empty + (1 - chain.wait_probability) * free).clip(0).mean(axis=0)
