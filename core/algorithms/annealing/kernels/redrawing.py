"""The packer's step: it lifts one node off the board, and draws its mode and start by their Boltzmann weights."""

from typing import Any

from paretoplan.core.algorithms.annealing.kernels.draft import ARC_PRICE, cell_of, load_cells, start_range
from paretoplan.core.builder.compiling.jit import inline
from paretoplan.core.builder.compiling.vectors import (
    higher,
    if_negative,
    lane_of,
    last_lane,
    least,
    load,
    lower,
    ramp,
    running_sum,
    splat,
    store,
)
from paretoplan.core.builder.kernels.chance import below, bits
from paretoplan.core.builder.kernels.spending import other_mode, overspend, set_mode
from paretoplan.core.builder.layout import EVENTS, FINISH, LANES, START, Work
from paretoplan.core.problem.model import FAR

_MODES_PER_STEP = 3
_MARGIN, _REACH = 0.4, 2.4  # in mean durations: how far a step may break a link, and how far it may move
_LOAD_PRICE = 0.08  # of the overload price, so that dear cells are avoided before they are full
_ARC_RISE, _ARC_FALL = 1.15, 0.996
_LARGEST_NOISE = 5  # temperatures; a mode that is dearer by more is not tried
_NEVER = 1e30


@inline
def redraw(work: Work, node: int, temperature: float) -> int:
    """Return how many of the node's arcs it leaves broken."""
    model, board, walk, trip = work.model, work.board, work.state.walk[0], work.state.trip[0]
    record, own = model.nodes[node], work.state.slots[node].mode
    start, finish = board.placed[EVENTS * node + START], board.placed[EVENTS * node + FINISH]
    after = _tightest(work, node, 0)
    before = _tightest(work, node, model.node_count)
    margin = max(1, int(_MARGIN * model.mean_duration / model.grid + 0.5)) * model.grid
    reach = max(_REACH * model.mean_duration, 2 * model.grid)
    count = _near_bounds(work, node, min(after[0] - margin, start), max(before[1] + margin, finish))
    load_cells(work, node, -1)
    best, best_mode, best_start = _NEVER, own, start
    choices, cost = record.end_mode - record.first_mode, walk.cost
    for tried in range(min(choices, _MODES_PER_STEP)):
        if tried:
            following = own + tried - (choices if own + tried >= record.end_mode else 0)
            set_mode(work, node, following if choices <= _MODES_PER_STEP else other_mode(work, node))
        number = work.state.slots[node].mode
        mode, energy = model.modes[number], (walk.cost - cost) * trip.cost_weight + overspend(work)
        walk.effort += 15
        if energy - _LARGEST_NOISE * temperature < best:
            free_from, free_until = max(after[0], after[1] - mode.duration), min(before[0], before[1] - mode.duration)
            first, last = start_range(work, node, mode)
            same_finish = finish - mode.duration
            first = max(first, min(free_from - margin, start), min(start, same_finish) - int(reach))
            last = min(last, max(free_until + margin, same_finish), max(start, same_finish) + int(reach))
            if model.grid > 1:  # starts lie on a grid through the present one, or through an end of the free range
                through = (start, free_from, free_until)[below(walk, 3)]
                first += (min(max(through, first), last) - first) % model.grid
            if first <= last:
                drawn, drawn_start = _draw_start(work, mode, first, last, count, temperature)
                if energy + drawn < best:
                    best, best_mode, best_start = energy + drawn, number, drawn_start
        if tried and choices > _MODES_PER_STEP:
            set_mode(work, node, own)
    set_mode(work, node, best_mode)
    board.placed[EVENTS * node + START] = best_start
    board.placed[EVENTS * node + FINISH] = best_start + model.modes[best_mode].duration
    load_cells(work, node, 1)
    walk.effort += 50 + 4 * model.arc_count // model.node_count
    return _reprice_arcs(work, count, best_start, model.modes[best_mode].duration)


@inline
def _reprice_arcs(work: Work, bounds: int, start: int, duration: int) -> int:
    board, broken = work.board, 0
    lowest, most = ARC_PRICE / work.model.mean_duration, 1e3 / work.model.mean_duration
    for number in range(bounds):
        bound = board.bounds[number]
        is_broken = (bound.time - start - (duration & bound.on_finish)) * bound.direction > 0
        weight = bound.weight * (_ARC_RISE if is_broken else _ARC_FALL)
        board.arc_weights[bound.arc] = min(max(weight, lowest), most)
        broken += is_broken
    return broken


@inline
def _tightest(work: Work, node: int, side: int) -> tuple[int, int]:
    """Return the bounds that one side's arcs put on a node's start and on its finish."""
    model, placed = work.model, work.board.placed
    fan, near, far = model.fans[side + node], -FAR, -FAR
    for number in range(fan.first, fan.end):
        arc = model.arcs[number]
        time = arc.lag - placed[arc.event ^ 1] if side else arc.lag + placed[arc.event]
        near, far = max(near, -FAR if arc.to_finish else time), max(far, time if arc.to_finish else -FAR)
    return (-far, -near) if side else (near, far)


@inline
def _near_bounds(work: Work, node: int, first: int, last: int) -> int:
    """List the arcs that a place between two times could break, and return how many."""
    model, board, count = work.model, work.board, 0
    fan = model.fans[node]
    for number in range(fan.first, fan.end):
        arc, bound = model.arcs[number], board.bounds[count]
        bound.time, bound.on_finish = board.placed[arc.event] + arc.lag, arc.to_finish
        bound.arc, bound.weight, bound.direction = arc.number, board.arc_weights[arc.number], 1
        count += (bound.time > first) | (arc.to_finish != 0)
    fan = model.fans[model.node_count + node]
    for number in range(fan.first, fan.end):
        arc, bound = model.arcs[number], board.bounds[count]
        bound.time, bound.on_finish = board.placed[arc.event ^ 1] - arc.lag, ~arc.to_finish
        bound.arc, bound.weight, bound.direction = arc.number, board.arc_weights[arc.number], -1
        count += (bound.time < last) | (arc.to_finish != 0)
    return count


@inline
def _draw_start(work: Work, mode: Any, first: int, last: int, bounds: int, temperature: float) -> tuple[float, int]:
    """Return the least energy of a mode's starts, each with Gumbel noise taken off, and that start."""
    model, board, walk = work.model, work.board, work.state.walk[0]
    starts = 1 + (last - first if model.grid == 1 else (last - first) // model.grid)
    cell = cell_of(work, first)
    length = cell_of(work, first + mode.duration) - cell if mode.end_use > mode.first_use else 0
    zero = running = splat(0)
    at = 0
    while length and at < starts + length - 1:  # sums[LANES + k] is the price of the cells up to k
        prices = zero
        for number in range(mode.first_use, mode.end_use):
            use = model.amounts[number]
            place, amount = use.resource * board.row + cell + at, splat(use.amount)
            overload = lower(amount, higher(amount - load(board.free, place), zero))
            prices = prices + load(board.weights, place) * (overload + amount * splat(_LOAD_PRICE))
        running = running_sum(prices) + last_lane(running)
        store(board.sums, LANES + at, running)
        at += LANES
    walk.effort += at
    best, best_start, at = _NEVER, first, 0
    while at < starts:
        energy = load(board.sums, LANES + at + length - 1) - load(board.sums, LANES + at - 1) if length else zero
        lanes = ramp() + splat(at)
        offsets = lanes * splat(model.grid)
        for number in range(bounds):
            bound = board.bounds[number]
            gap = splat(bound.time - (mode.duration & bound.on_finish) - first) - offsets
            energy = energy + splat(bound.weight) * higher(gap * splat(bound.direction), zero)
        energy = energy - splat(temperature) * load(model.noise, bits(walk) >> 20)
        energy = if_negative(lanes - splat(starts), energy, splat(_NEVER))
        lowest = least(energy)
        if lowest < best:
            best, best_start = lowest, first + (at + lane_of(energy, lowest)) * model.grid
        at += LANES
    walk.effort += at + 10
    walk.placements += 1
    return best, best_start
