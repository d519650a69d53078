"""Annealing on the start times themselves, for one deadline. A step costs the same in a project of any size.

Overloads and broken links are soft, each with a price of its own that rises while it lasts.
The serial scheme turns the draft into true schedules.
"""

from paretoplan.core.algorithms.annealing.kernels.draft import cell_of, lay_out, reprice
from paretoplan.core.algorithms.annealing.kernels.found import is_non_dominated, record_if_non_dominated
from paretoplan.core.algorithms.annealing.kernels.layout import RunArrays
from paretoplan.core.algorithms.annealing.kernels.on_list import may_build
from paretoplan.core.algorithms.annealing.kernels.redrawing import redraw
from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.kernels.chance import to_float32
from paretoplan.core.builder.kernels.lists import sort_by_keys
from paretoplan.core.builder.kernels.serial import build
from paretoplan.core.builder.kernels.spending import adapt_prices, count_spending, overspend
from paretoplan.core.builder.layout import EVENTS, START

_FIRST_OVERLOADS, _LAST_OVERLOADS = 22.0, 3.5  # cells that are left overloaded, on a draft of a hundred
# A larger draft may keep more, in the end in proportion to its size.
_USUAL_CELLS, _CELLS_EXPONENT, _CELLS_PER_OVERLOAD = 100, 0.3, 350
_BUILD_EFFORT, _LEAST_PAUSE = 100, 0.5  # per node, and in builds: what must be spent on the draft between two builds


@step
def anneal_starts(run: RunArrays) -> None:
    """Needs a built schedule to lay the draft out from. Leaves the last draft built, though perhaps late."""
    work = run.work
    model, parameters, status = work.model, run.parameters[0], work.state.status[0]
    fits = lay_out(run)
    count_spending(work)
    if not fits:
        build(work)
        return
    began = built = status.effort
    cells = cell_of(work, min(status.deadline, parameters.focus_until - parameters.focus_from)) * model.resource_count
    scale = max(to_float32((max(1, cells) / _USUAL_CELLS) ** _CELLS_EXPONENT), cells / _CELLS_PER_OVERLOAD)
    while status.effort - began < parameters.draft_effort and may_build(run):
        progress = max((status.effort - began) / parameters.draft_effort, status.placements / parameters.placements)
        temperature = to_float32(parameters.draft_hot * (parameters.draft_cold / parameters.draft_hot) ** progress)
        faults = 0
        for number in range(run.counts[0].loose):
            if may_build(run):
                faults += redraw(run, run.draft.loose[number], temperature)
        faults += reprice(run, scale * to_float32(_FIRST_OVERLOADS * (_LAST_OVERLOADS / _FIRST_OVERLOADS) ** progress))
        adapt_prices(work)
        is_promising = not overspend(work) and is_non_dominated(run, status.deadline)
        pause = _BUILD_EFFORT * model.node_count * (_LEAST_PAUSE + faults / scale)  # a faulty draft seldom builds well
        if is_promising and status.effort - built >= pause and may_build(run):
            _build_from_draft(run, not faults)
            built = status.effort
    _build_from_draft(run, False)


@step
def _build_from_draft(run: RunArrays, keeps_starts: bool) -> None:
    """Build the draft's modes in the order of its starts, and record that schedule."""
    work, state = run.work, run.work.state
    for node in range(work.model.node_count):
        state.keys[node] = start = run.draft.placed[EVENTS * node + START]
        state.slots[node].not_before = start if keeps_starts and work.model.needs_waiting else 0
    sort_by_keys(work)
    build(work)
    record_if_non_dominated(run)
