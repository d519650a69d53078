"""Simulated annealing over the list and the modes, for one deadline.

A pass walks down the list and tries its moves at the front of the unsettled part, so that only the rest is rebuilt.
Each pass runs the other way, which justifies the schedule at no extra cost.
"""

import numpy as np

from paretoplan.core.algorithms.annealing.kernels.found import offer
from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels.chance import below, bits, single, uniform
from paretoplan.core.builder.kernels.lists import first_place, last_place, measure_tails, shift, turn
from paretoplan.core.builder.kernels.profile import draw_capacities
from paretoplan.core.builder.kernels.serial import REJECTED, UNCHANGED, build, keep, serial_schedule, settle
from paretoplan.core.builder.kernels.spending import adapt_prices, has_choice, other_mode, overspend, set_mode
from paretoplan.core.builder.layout import EVENTS, FINISH, START, Work

_SHIFT_WITH_MODE = 0.25
_HOLD_CHANCE = 0.2
_MOVE_EFFORT = 60


@inline
def may_build(work: Work) -> bool:
    """Whether the trip has time and schedules left for one more move, and the build that closes it."""
    state = work.state
    return not state.halt[0] and state.walk[0].placements + 2 * work.model.node_count + 2 < state.trip[0].placements


@step
def anneal(work: Work) -> None:
    model, trip, walk = work.model, work.state.trip[0], work.state.walk[0]
    began, first_deadline = walk.effort, walk.deadline
    while walk.effort - began < trip.anneal_effort and may_build(work):
        progress = max((walk.effort - began) / trip.anneal_effort, walk.placements / trip.placements)
        temperature = single(trip.hot * (trip.cold / trip.hot) ** progress)
        if trip.step and walk.duration <= walk.deadline and not walk.broken and not overspend(work):
            walk.deadline = max(0, walk.duration - trip.step)
            if model.dated:
                draw_capacities(work, walk.deadline)
        if trip.drift:
            walk.deadline = first_deadline + int((trip.drift + np.sign(trip.drift)) * progress)
        if trip.turns:
            turn(work)
        _adapt(work)
        walk.settled = 0
        measure_tails(work, model.node_count - 1)
        build(work)
        offer(work)
        walk.overspend = overspend(work)
        stride = model.node_count / trip.moves_per_pass
        for move in range(trip.moves_per_pass):
            if not may_build(work) or walk.effort - began >= trip.anneal_effort:
                break
            settle(work, int((move + uniform(walk)) * stride))
            _try_move(work, temperature * model.thresholds[bits(walk) >> 20])


@step
def _adapt(work: Work) -> None:
    """Prices settle where a trip spends some of its time on each side of a limit."""
    trip, walk, length = work.state.trip[0], work.state.walk[0], work.model.mean_duration
    adapt_prices(work)
    late = walk.duration > walk.deadline
    price = walk.late_price * length * (1 + trip.adaptation if late else 1 - 0.8 * trip.adaptation)
    walk.late_price = min(max(price, 0.01), 1e6) / length
    walk.date_price = min(max(walk.date_price * length * (1.1 if walk.broken else 0.98), 0.01), 1e9) / length


@inline
def _try_move(work: Work, tolerance: float) -> None:
    """The tolerance is drawn first, so that most moves fail on cost alone, and the rest stop building early."""
    model, state, trip, walk = work.model, work.state, work.state.trip[0], work.state.walk[0]
    here, cost, node = walk.settled, walk.cost, state.order[walk.settled]
    walk.effort += _MOVE_EFFORT
    changes, shortened, added_work, last_changed = 0, 0, 0.0, here
    wanted = has_choice(work, node) and uniform(walk) < trip.mode_chance
    changed = node
    while wanted and changes < 3:
        if has_choice(work, changed):
            slot, change = state.slots[changed], state.changes[changes]
            change.node, change.mode, changes = changed, slot.mode, changes + 1
            set_mode(work, changed, other_mode(work, changed))
            old, new = model.modes[change.mode], model.modes[slot.mode]
            shortened += max(0, old.duration - new.duration) if model.plain_links else abs(old.duration - new.duration)
            added_work += new.duration * new.share - old.duration * old.share
            last_changed = max(last_changed, slot.position)
        wanted = uniform(walk) < trip.second_chance
        changed = state.order[here + below(walk, model.node_count - here)]
    excess = overspend(work)
    limit = walk.penalty + walk.overspend - excess + tolerance - (walk.cost - cost) * trip.cost_weight
    # More work seldom fits for nothing, so a move that cannot pay a share of its price is not built.
    if limit >= max(0.0, trip.work_price * walk.late_price * added_work):
        source = target = here
        hold = state.slots[node].hold
        if trip.holds and uniform(walk) < _HOLD_CHANCE:
            state.slots[node].hold = _new_hold(work, node)
        elif not changes or uniform(walk) < _SHIFT_WITH_MODE:
            source, target = _new_place(work, changes > 0)
            shift(work, source, target)
        last_moved = -1 if changes or not model.exact_arcs else max(source, target)
        idle = not changes and source == target and hold == state.slots[node].hold
        penalty = REJECTED if idle else serial_schedule(work, limit, shortened, last_moved)
        if penalty <= limit:
            if penalty != UNCHANGED:
                keep(work, penalty)
                walk.overspend = excess
                if changes:
                    measure_tails(work, max(last_changed, source, target))
                offer(work)
            return
        shift(work, target, source)
        state.slots[node].hold = hold
    for undone in range(changes - 1, -1, -1):
        set_mode(work, state.changes[undone].node, state.changes[undone].mode)


@inline
def _new_place(work: Work, only_later: bool) -> tuple[int, int]:
    """Draw a shift: the first unsettled node to a later position, or a later node to its position."""
    walk, order = work.state.walk[0], work.state.order
    here = walk.settled
    if work.model.resource_count and not only_later and bits(walk) < 2**31:
        reach = min(work.model.node_count - here - 1, 64)
        for _ in range(5 if reach else 0):
            source = here + 1 + below(walk, reach)
            if first_place(work, order[source]) <= here:
                return source, here
            reach = source - here
    room = last_place(work, order[here]) - here if work.model.resource_count else 0
    return here, here + 1 + below(walk, room) if room else here


@step
def _new_hold(work: Work, node: int) -> int:
    """Draw a time before which a node may not start, so that a later one can take a resource first."""
    model, state, walk = work.model, work.state, work.state.walk[0]
    other = state.order[walk.settled + below(walk, model.node_count - walk.settled)]
    start, length = state.kept[EVENTS * node + START], model.modes[state.slots[other].mode].duration
    kind, hold = below(walk, 5), 0
    if kind == 0:
        hold = state.kept[EVENTS * other + FINISH]
    elif kind == 1:
        hold = start + length
    elif kind == 2:
        hold = start + (below(walk, 7) - 3) * model.grid
    return min(max(0, hold), model.horizon)
