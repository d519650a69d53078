"""One thread's memory for the kernels, which allocate nothing themselves."""

import numpy as np

from paretoplan.core.builder import layout
from paretoplan.core.builder.layout import EVENTS, LANES, LAYERS, Array, Board, Finds, Model, Profile, State, Work
from paretoplan.core.problem.archive import MAX_POINTS, Find

_FINDS_PER_RUN = 48
_BOARD_MARGIN = 8 * LANES


def workspace(model: Model, halt: Array) -> Work:
    """`halt` is a flag, shared by all threads, that makes a kernel return at once."""
    count, resources = model.node_count, model.resource_count
    state = State(
        trip=np.zeros(1, layout.TRIP),
        walk=np.zeros(1, layout.WALK),
        halt=halt,
        order=np.zeros(count, "i4"),
        keys=np.zeros(2 * count, "i8"),
        slots=np.zeros(count, layout.SLOT),
        times=np.zeros(EVENTS * count, "i8"),
        kept=np.zeros(EVENTS * count, "i8"),
        purses=np.zeros(model.consumable_count, layout.PURSE),
        changes=np.zeros(4, layout.CHANGE),
    )
    profile = Profile(
        cells=_aligned(LAYERS * model.layer if model.row else 0, "u1"),
        steps=np.zeros(0 if model.row else LAYERS * model.layer, layout.STEP),
        lists=np.zeros(LAYERS * resources, layout.LIST),
    )
    finds = Finds(
        known=np.zeros(MAX_POINTS, layout.POINT),
        points=np.zeros(_FINDS_PER_RUN, layout.POINT),
        modes=np.zeros(_FINDS_PER_RUN * count, "i4"),
        starts=np.zeros(_FINDS_PER_RUN * count, "i8"),
        room=_FINDS_PER_RUN,
    )
    row = (model.horizon // model.grid // LANES + 1) * LANES + _BOARD_MARGIN
    board = Board(
        placed=np.zeros(EVENTS * count, "i8"),
        loose=np.zeros(count, "i4"),
        free=_aligned(row * resources, "f4"),
        weights=_aligned(row * resources, "f4"),
        arc_weights=np.zeros(model.arc_count, "f4"),
        sums=_aligned(row, "f4"),
        bounds=np.zeros(2 * int((model.fans["end"] - model.fans["first"]).max()) + 1, layout.BOUND),
        row=row,
    )
    return Work(model, state, profile, finds, board)


def _aligned(size: int, kind: str) -> Array:
    """Vector loads that straddle cache lines are slower."""
    memory = np.zeros(size + 64, kind)
    skip = -memory.ctypes.data % 64 // memory.itemsize
    return memory[skip : skip + size]


def load(work: Work, modes: Array, starts: Array) -> None:
    """Put a schedule, which need not be feasible, where the kernels start from. `modes` count across all nodes."""
    work.state.slots["mode"] = modes
    work.state.times[layout.START :: EVENTS] = starts


def current(work: Work) -> Find:
    """Return the forward schedule that a kernel left behind."""
    state, walk = work.state, work.state.walk[0]
    modes, starts = state.slots["mode"].copy(), state.times[layout.START :: EVENTS].copy()
    return Find(int(walk["duration"]), int(walk["cost"]), modes, starts)


def found(work: Work, prices: tuple[float, ...] = ()) -> list[Find]:
    finds, count = work.finds, work.model.node_count
    rows = [slice(number * count, (number + 1) * count) for number in range(work.state.walk[0]["found"])]
    return [
        Find(duration, cost, finds.modes[row].copy(), finds.starts[row].copy(), prices)
        for (duration, cost), row in zip(finds.points.tolist(), rows, strict=False)
    ]
