"""One step on the draft: it lifts one node off the draft, and draws its mode and start by their Boltzmann weights."""

from typing import Any

from paretoplan.core.algorithms.annealing.kernels.draft import ARC_PRICE, cell_of, load_cells, start_range
from paretoplan.core.algorithms.annealing.kernels.layout import RunArrays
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
from paretoplan.core.builder.kernels.chance import below, quantile
from paretoplan.core.builder.kernels.events import other_end
from paretoplan.core.builder.kernels.spending import other_mode, overspend, set_mode
from paretoplan.core.builder.layout import EVENTS, FINISH, LANES, START, Workspace
from paretoplan.core.problem.integers import FAR

_MODES_PER_STEP = 3  # weighing more finds a better one, and leaves time for fewer steps
_STEP_EFFORT, _MODE_EFFORT, _ARC_EFFORT, _DRAW_EFFORT = 50, 15, 4, 10
_MARGIN, _REACH = 0.4, 2.4  # in mean durations: how far a step may break a link, and how far it may move
_LOAD_PRICE = 0.08  # of the overload price, so that dear cells are avoided before they are full
_ARC_RISE, _ARC_FALL, _MOST_ARC_PRICE = 1.15, 0.996, 1e3  # each time that an arc is left broken, or whole
_LARGEST_NOISE = 5  # temperatures; a mode that is dearer by more is not tried
_NEVER = 1e30

Pair = tuple[int, int]


@inline
def redraw(run: RunArrays, node: int, temperature: float) -> int:
    """Needs the node on the draft.

    Leaves it there in its drawn mode and place, and returns how many arcs that breaks.
    """
    work = run.work
    model, draft, status, parameters = work.model, run.draft, work.state.status[0], run.parameters[0]
    record, own = model.nodes[node], work.state.slots[node].mode
    start, finish = draft.placed[EVENTS * node + START], draft.placed[EVENTS * node + FINISH]
    after = _tightest(run, node, 0)
    before = _tightest(run, node, model.node_count)
    margin = _margin(work)
    count = _near_bounds(run, node, min(after[0] - margin, start), max(before[1] + margin, finish))
    load_cells(run, node, -1)
    best, best_mode, best_start = _NEVER, own, start
    choices, cost = record.end_mode - record.first_mode, status.cost
    for tried in range(min(choices, _MODES_PER_STEP)):
        if tried:
            following = own + tried - (choices if own + tried >= record.end_mode else 0)
            set_mode(work, node, following if choices <= _MODES_PER_STEP else other_mode(work, node))
        number = work.state.slots[node].mode
        mode, energy = model.modes[number], (status.cost - cost) * parameters.cost_weight + overspend(work)
        status.effort += _MODE_EFFORT
        if energy - _LARGEST_NOISE * temperature < best:
            first, last = _starts_to_weigh(work, node, mode, (start, finish), after, before)
            if first <= last:
                drawn, drawn_start = _draw_start(run, mode, first, last, count, temperature)
                if energy + drawn < best:
                    best, best_mode, best_start = energy + drawn, number, drawn_start
        if tried and choices > _MODES_PER_STEP:
            set_mode(work, node, own)
    set_mode(work, node, best_mode)
    draft.placed[EVENTS * node + START] = best_start
    draft.placed[EVENTS * node + FINISH] = best_start + model.modes[best_mode].duration
    load_cells(run, node, 1)
    status.effort += _STEP_EFFORT + _ARC_EFFORT * model.arc_count // model.node_count
    return _reprice_arcs(run, count, best_start, model.modes[best_mode].duration)


@inline
def _margin(work: Workspace) -> int:
    return max(1, int(_MARGIN * work.model.mean_duration / work.model.grid + 0.5)) * work.model.grid


@inline
def _starts_to_weigh(work: Workspace, node: int, mode: Any, now: Pair, after: Pair, before: Pair) -> Pair:
    """Return the first and last start near where a node is `now`, given its arcs' bounds on its start and finish."""
    model, margin, start, same_finish = work.model, _margin(work), now[0], now[1] - mode.duration
    reach = int(max(_REACH * model.mean_duration, 2 * model.grid))
    free_from, free_until = max(after[0], after[1] - mode.duration), min(before[0], before[1] - mode.duration)
    first, last = start_range(work, node, mode)
    first = max(first, min(free_from - margin, start), min(start, same_finish) - reach)
    last = min(last, max(free_until + margin, same_finish), max(start, same_finish) + reach)
    if model.grid > 1:  # starts lie on a grid through the present one, or through an end of the free range
        through = (start, free_from, free_until)[below(work.state.status[0], 3)]
        first += (min(max(through, first), last) - first) % model.grid
    return first, last


@inline
def _reprice_arcs(run: RunArrays, bounds: int, start: int, duration: int) -> int:
    """Needs the listed `bounds`. Raises the price of those that a place breaks, and returns how many they are."""
    work = run.work
    draft, broken = run.draft, 0
    lowest, most = ARC_PRICE / work.model.mean_duration, _MOST_ARC_PRICE / work.model.mean_duration
    for number in range(bounds):
        bound = draft.bounds[number]
        is_broken = (bound.time - start - (duration & bound.on_finish)) * bound.direction > 0
        weight = bound.weight * (_ARC_RISE if is_broken else _ARC_FALL)
        draft.arc_weights[bound.arc] = min(max(weight, lowest), most)
        broken += is_broken
    return broken


@inline
def _tightest(run: RunArrays, node: int, side: int) -> tuple[int, int]:
    """Return the bounds that one side's arcs put on a node's start and on its finish."""
    work = run.work
    model, placed = work.model, run.draft.placed
    adjacent, near, far = model.adjacency[side + node], -FAR, -FAR
    for number in range(adjacent.first, adjacent.end):
        arc = model.arcs[number]
        time = arc.lag - placed[other_end(arc.event)] if side else arc.lag + placed[arc.event]
        near, far = max(near, -FAR if arc.to_finish else time), max(far, time if arc.to_finish else -FAR)
    return (-far, -near) if side else (near, far)


@inline
def _near_bounds(run: RunArrays, node: int, first: int, last: int) -> int:
    """List the arcs that a place between two times could break, and return how many."""
    work = run.work
    model, draft, count = work.model, run.draft, 0
    adjacent = model.adjacency[node]
    for number in range(adjacent.first, adjacent.end):
        arc, bound = model.arcs[number], draft.bounds[count]
        bound.time, bound.on_finish = draft.placed[arc.event] + arc.lag, arc.to_finish
        bound.arc, bound.weight, bound.direction = arc.number, draft.arc_weights[arc.number], 1
        count += (bound.time > first) | (arc.to_finish != 0)
    adjacent = model.adjacency[model.node_count + node]
    for number in range(adjacent.first, adjacent.end):
        arc, bound = model.arcs[number], draft.bounds[count]
        bound.time, bound.on_finish = draft.placed[other_end(arc.event)] - arc.lag, ~arc.to_finish
        bound.arc, bound.weight, bound.direction = arc.number, draft.arc_weights[arc.number], -1
        count += (bound.time < last) | (arc.to_finish != 0)
    return count


@inline
def _draw_start(run: RunArrays, mode: Any, first: int, last: int, bounds: int, temperature: float) -> tuple[float, int]:
    """Return the least energy of a mode's starts, each with Gumbel noise taken off, and that start."""
    work = run.work
    model, draft, status = work.model, run.draft, work.state.status[0]
    starts = 1 + (last - first if model.grid == 1 else (last - first) // model.grid)
    cell = cell_of(work, first)
    length = cell_of(work, first + mode.duration) - cell if mode.end_use > mode.first_use else 0
    zero = running = splat(0)
    at = 0
    while length and at < starts + length - 1:  # sums[LANES + k] is the price of the cells up to k
        prices = zero
        for number in range(mode.first_use, mode.end_use):
            use = model.amounts[number]
            place, amount = use.resource * draft.row + cell + at, splat(use.amount)
            overload = lower(amount, higher(amount - load(draft.free, place), zero))
            prices = prices + load(draft.weights, place) * (overload + amount * splat(_LOAD_PRICE))
        running = running_sum(prices) + last_lane(running)
        store(draft.sums, LANES + at, running)
        at += LANES
    status.effort += at
    best, best_start, at = _NEVER, first, 0
    while at < starts:
        energy = load(draft.sums, LANES + at + length - 1) - load(draft.sums, LANES + at - 1) if length else zero
        lanes = ramp() + splat(at)
        offsets = lanes * splat(model.grid)
        for number in range(bounds):
            bound = draft.bounds[number]
            gap = splat(bound.time - (mode.duration & bound.on_finish) - first) - offsets
            energy = energy + splat(bound.weight) * higher(gap * splat(bound.direction), zero)
        energy = energy - splat(temperature) * load(model.noise, quantile(status))
        energy = if_negative(lanes - splat(starts), energy, splat(_NEVER))
        lowest = least(energy)
        if lowest < best:
            best, best_start = lowest, first + (at + lane_of(energy, lowest)) * model.grid
        at += LANES
    status.effort += at + _DRAW_EFFORT
    status.placements += 1
    return best, best_start
