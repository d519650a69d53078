"""One thread's memory for the kernels, which allocate nothing themselves."""

import numpy as np

from paretoplan.core.builder import layout
from paretoplan.core.builder.layout import EVENTS, LAYERS, Model, Profile, State, Workspace
from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.integers import Array

_CACHE_LINE = 64  # bytes


def workspace(model: Model, halt: Array) -> Workspace:
    count = model.node_count
    state = State(
        status=np.zeros(1, layout.STATUS),
        halt=halt,
        order=np.zeros(count, "i4"),
        keys=np.zeros(2 * count, "i8"),
        slots=np.zeros(count, layout.SLOT),
        times=np.zeros(EVENTS * count, "i8"),
        kept=np.zeros(EVENTS * count, "i8"),
        consumption=np.zeros(model.consumable_count, layout.CONSUMPTION),
        mirrors=np.zeros(model.calendar_count, "i8"),
    )
    profile = Profile(
        cells=aligned(LAYERS * model.layer if model.row else 0, "u1"),
        steps=np.zeros(0 if model.row else LAYERS * model.layer, layout.STEP),
        lists=np.zeros(LAYERS * model.shift_count, layout.LIST),
    )
    return Workspace(model, state, profile)


def aligned(size: int, kind: str) -> Array:
    """Return zeros that begin on a cache line, since vector loads that straddle two are slower."""
    memory = np.zeros(size + _CACHE_LINE, kind)
    skip = -memory.ctypes.data % _CACHE_LINE // memory.itemsize
    return memory[skip : skip + size]


def load(work: Workspace, solution: Solution) -> None:
    """Put a solution, which need not be feasible, where the kernels start from."""
    work.state.status.fill(0)
    work.state.slots["mode"] = solution.modes
    work.state.times[layout.START :: EVENTS] = solution.starts


def current(work: Workspace) -> Solution:
    """Return the forward schedule that a kernel left behind."""
    state, status = work.state, work.state.status[0]
    modes, starts = state.slots["mode"].copy(), state.times[layout.START :: EVENTS].copy()
    return Solution(int(status["duration"]), int(status["cost"] + status["charges"]), modes, starts)
