"""Annealing on the start times themselves, for one deadline. A step costs the same in a project of any size.

Overloads and broken links are soft, each with a price of its own that rises while it lasts.
The serial scheme turns the board into true schedules.
"""

from paretoplan.core.algorithms.annealing.kernels.draft import cell_of, lay_out, reprice
from paretoplan.core.algorithms.annealing.kernels.found import is_news, offer
from paretoplan.core.algorithms.annealing.kernels.on_list import may_build
from paretoplan.core.algorithms.annealing.kernels.redrawing import redraw
from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.kernels.chance import single
from paretoplan.core.builder.kernels.lists import sort_by_keys
from paretoplan.core.builder.kernels.serial import build
from paretoplan.core.builder.kernels.spending import adapt_prices, count_spending, overspend
from paretoplan.core.builder.layout import EVENTS, START, Work

_FIRST_OVERLOADS, _LAST_OVERLOADS = 22.0, 3.5  # cells that are left overloaded, on a board of a hundred
_BUILD_EFFORT = 100  # per node


@step
def pack(work: Work) -> None:
    """Leave the last board built, though perhaps late."""
    model, trip, walk = work.model, work.state.trip[0], work.state.walk[0]
    fits = lay_out(work)
    count_spending(work)
    if not fits:
        build(work)
        return
    began = built = walk.effort
    cells = cell_of(work, min(walk.deadline, trip.focus_until - trip.focus_from)) * model.resource_count
    scale = max(single((max(1, cells) / 100) ** 0.3), cells / 350)
    while walk.effort - began < trip.pack_effort and may_build(work):
        progress = max((walk.effort - began) / trip.pack_effort, walk.placements / trip.placements)
        temperature = single(trip.pack_hot * (trip.pack_cold / trip.pack_hot) ** progress)
        faults = 0
        for number in range(walk.loose):
            if may_build(work):
                faults += redraw(work, work.board.loose[number], temperature)
        faults += reprice(work, scale * single(_FIRST_OVERLOADS * (_LAST_OVERLOADS / _FIRST_OVERLOADS) ** progress))
        adapt_prices(work)
        is_promising = not overspend(work) and is_news(work, walk.deadline)
        pause = _BUILD_EFFORT * model.node_count * (0.5 + faults / scale)  # a faulty board seldom builds well
        if is_promising and walk.effort - built >= pause and may_build(work):
            _build_from_board(work, not faults)
            built = walk.effort
    _build_from_board(work, False)


@step
def _build_from_board(work: Work, holds: bool) -> None:
    for node in range(work.model.node_count):
        start = work.board.placed[EVENTS * node + START]
        work.state.keys[node], work.state.slots[node].hold = start, start if holds and work.model.needs_holds else 0
    sort_by_keys(work)
    build(work)
    offer(work)
