"""Compiles the kernel, or loads it from numba's cache: `python -m engine.simulation.compile`."""

from engine.planning.plan import Plan
from engine.presets import GRZ
from engine.simulation.detail import observe
from engine.simulation.runs import Effort, simulate


def compile_kernel() -> None:
    simulate(GRZ, [Plan.flat(29)], Effort(2))
    observe(GRZ, [Plan.flat(29)])


if __name__ == "__main__":
    compile_kernel()
