"""The draft: a schedule within the deadline that may overload resources and break links, each at a price.

Capacity is counted in cells of `grid` time. That is exact for coarse time units, and an estimate for fine ones.
"""

from typing import Any

from paretoplan.core.algorithms.annealing.kernels.layout import RunArrays
from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.compiling.vectors import higher, if_negative, load, lower, ramp, splat, store, total
from paretoplan.core.builder.layout import EVENTS, FINISH, LANES, START, Workspace

# Prices are in cost ranges: for all of a resource, or for a broken link, over one mean duration.
_CELL_PRICE, ARC_PRICE = 5.5, 2.2
_RISE, _MOST_FALL = 0.26, 0.1  # of a cell's price, per sweep
_LEAST_PRICE, _MOST_PRICE = 1e-3, 3e3  # of a cell, in units of its share of the resource
_NODE_EFFORT, _SWEEP_EFFORT = 40, 50


@inline
def cell_of(work: Workspace, time: int) -> int:
    grid = work.model.grid
    return time if grid == 1 else (time + (grid >> 1)) // grid


@inline
def start_range(work: Workspace, node: int, mode: Any) -> tuple[int, int]:
    """Return the first and last start that dates, the deadline and the shortest modes of all others allow."""
    record, deadline = work.model.nodes[node], work.state.status[0].deadline
    first = max(record.head_start, record.head_finish - mode.duration, mode.release)
    return first, min(deadline - record.tail_start, min(deadline - record.tail_finish, mode.due) - mode.duration)


@inline
def load_cells(run: RunArrays, node: int, sign: int) -> None:
    """Put a node's demands on the draft or, with a sign of -1, take them off."""
    work = run.work
    model, draft = work.model, run.draft
    mode = model.modes[work.state.slots[node].mode]
    first, end = cell_of(work, draft.placed[EVENTS * node + START]), cell_of(work, draft.placed[EVENTS * node + FINISH])
    while first < end:
        inside = if_negative(ramp() - splat(end - first), splat(sign), splat(0))
        for number in range(mode.first_use, mode.end_use):
            use = model.amounts[number]
            at = use.resource * draft.row + first
            store(draft.free, at, load(draft.free, at) - inside * splat(use.amount))
        first += LANES


@step
def lay_out(run: RunArrays) -> bool:
    """Put the built schedule on the draft, stretched or squeezed within the focus, where its nodes are loose.

    It changes the modes that have no room, so `count_spending` must follow. Return False if a node has no room at all.
    """
    work = run.work
    model, state, draft, status, parameters = work.model, work.state, run.draft, work.state.status[0], run.parameters[0]
    cells = cell_of(work, status.deadline) + 2 * LANES
    for resource in range(model.resource_count):
        record, row = model.resources[resource], resource * draft.row
        number = record.first_step
        for cell in range(cells):
            while number + 1 < record.end_step and cell_of(work, model.steps[number + 1].time) <= cell:
                number += 1
            draft.free[row + cell] = model.steps[number].free
            draft.weights[row + cell] = _CELL_PRICE * model.grid / (model.mean_duration * record.peak)
    for arc in range(model.arc_count):
        draft.arc_weights[arc] = ARC_PRICE / model.mean_duration
    growth, width = status.deadline - status.duration, parameters.focus_until - parameters.focus_from
    run.counts[0].loose = 0
    for position in range(model.node_count):
        node = state.order[position]
        slot, record = state.slots[node], model.nodes[node]
        first, last = start_range(work, node, model.modes[slot.mode])
        for mode in range(record.end_mode - 1, record.first_mode - 1, -1):
            if first > last:
                slot.mode = mode
                first, last = start_range(work, node, model.modes[mode])
        if first > last:
            return False
        start, finish = state.kept[EVENTS * node + START], state.kept[EVENTS * node + FINISH]
        share = min(max((start - parameters.focus_from) / max(1, width), 0.0), 1.0)
        wanted = start + (growth if share == 1 else int(growth * share / model.grid) * model.grid)
        in_focus = finish >= parameters.focus_from and start <= parameters.focus_until
        start = min(max(wanted, first), last)
        if record.is_end:
            start = last if model.adjacency[node].end > model.adjacency[node].first else first
        elif in_focus or start != wanted:
            draft.loose[run.counts[0].loose], run.counts[0].loose = node, run.counts[0].loose + 1
        draft.placed[EVENTS * node + START] = start
        draft.placed[EVENTS * node + FINISH] = start + model.modes[slot.mode].duration
        load_cells(run, node, 1)
    status.effort += _NODE_EFFORT * model.node_count + 2 * cells * model.resource_count
    return True


@step
def reprice(run: RunArrays, tolerated: float) -> int:
    """Raise the price of each overloaded cell, lower the others, and return how many there are.

    Prices fall at the rate that leaves about `tolerated` cells overloaded.
    """
    work = run.work
    model, draft, status = work.model, run.draft, work.state.status[0]
    cells = cell_of(work, status.deadline) + 1
    rise = splat(1 + _RISE)
    fall = splat(1 - min(_MOST_FALL, _RISE * tolerated / max(1, cells * model.resource_count)))
    overloads = splat(0)
    for resource in range(model.resource_count):
        usual = model.grid / (model.mean_duration * model.resources[resource].peak)
        for at in range(resource * draft.row, resource * draft.row + cells, LANES):
            free = load(draft.free, at)
            weights = load(draft.weights, at) * if_negative(free, rise, fall)
            store(draft.weights, at, lower(higher(weights, splat(_LEAST_PRICE * usual)), splat(_MOST_PRICE * usual)))
            overloads = overloads + if_negative(free, splat(1), splat(0))
    status.effort += _SWEEP_EFFORT + cells * model.resource_count // 4
    return int(total(overloads))
