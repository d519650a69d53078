"""Moves single nodes within a feasible forward schedule, which stays feasible."""

from typing import Any

from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.kernels.clock import begins
from paretoplan.core.builder.kernels.placing import bound_by_rules, floats, place
from paretoplan.core.builder.kernels.profile import occupy
from paretoplan.core.builder.layout import EVENTS, FINISH, START, TRIAL, WALL, Workspace
from paretoplan.core.problem.model import FAR


@step
def tidy(work: Workspace) -> None:
    """Needs a built schedule. Leaves no activity that could start earlier on its own, but those marked as late."""
    status = work.state.status[0]
    _shift_left(work, False)
    before = FAR
    while work.model.has_late_work:
        is_last = status.duration == before
        before = status.duration
        _shift_late_work_right(work)
        _shift_left(work, True)
        if is_last:
            return
        _shift_left(work, False)  # late work has made room, which may have shortened the project


@step
def book(work: Workspace, node: int, sign: int) -> None:
    times, mode = work.state.times, work.model.modes[work.state.slots[node].mode]
    occupy(work, TRIAL, mode, times[EVENTS * node + START], times[EVENTS * node + FINISH], sign)


@step
def place_alone(work: Workspace, node: int, start: int) -> int:
    return place(work, node, work.model.modes[work.state.slots[node].mode], start)


@step
def _shift_left(work: Workspace, keep_late_work: bool) -> None:
    """Move nodes earlier until none can start earlier on its own."""
    model, state = work.model, work.state
    moved = True
    while moved:
        moved = False
        for position in range(model.node_count):
            node = state.order[position]
            start, finish = state.times[EVENTS * node + START], state.times[EVENTS * node + FINISH]
            book(work, node, -1)
            place_alone(work, node, start if keep_late_work and model.nodes[node].is_late else 0)
            book(work, node, 1)
            moved |= state.times[EVENTS * node + START] + state.times[EVENTS * node + FINISH] < start + finish
    state.status[0].duration = 0
    for node in range(model.node_count):
        state.status[0].duration = max(state.status[0].duration, state.times[EVENTS * node + FINISH])


@step
def holds_up_nothing(work: Workspace, node: int) -> bool:
    """Whether a node ends in time, and all its successors can stay where they are."""
    model, state = work.model, work.state
    adjacent = model.adjacency[model.node_count + node]
    for number in range(adjacent.first, adjacent.end):
        arc = model.arcs[number]
        after = arc.event >> 2
        if model.nodes[after].by_rules:
            mode: Any = model.modes[state.slots[after].mode]
            if bound_by_rules(work, after, mode) > state.times[EVENTS * after + WALL * floats(work, after, mode)]:
                return False
        elif state.times[EVENTS * node + (START if arc.to_finish else FINISH)] + arc.lag > state.times[arc.event ^ 1]:
            return False
    return bool(state.times[EVENTS * node + FINISH] <= state.status[0].duration)


@step
def _shift_late_work_right(work: Workspace) -> None:
    """Move the work marked as late as possible, and all that follows it, as late as the duration allows."""
    model, state = work.model, work.state
    for position in range(model.node_count):
        node = state.order[position]
        adjacent = model.adjacency[node]
        state.keys[node] = model.nodes[node].is_late
        for arc in range(adjacent.first, adjacent.end):
            state.keys[node] |= state.keys[model.arcs[arc].event >> 2]
    for position in range(model.node_count - 1, -1, -1):
        node = state.order[position]
        if state.keys[node] and not model.nodes[node].pinned:
            book(work, node, -1)
            low, high = state.times[EVENTS * node + START], state.status[0].duration
            while low < high:
                middle = (low + high + 1) >> 1
                fits = not place_alone(work, node, middle) and holds_up_nothing(work, node)
                fits = fits and state.times[EVENTS * node + FINISH] <= model.nodes[node].deadline
                low, high = (middle, high) if fits else (low, middle - 1)
            place_alone(work, node, low)
            book(work, node, 1)
            if model.elapsed and not model.modes[state.slots[node].mode].duration:
                _defer_milestone(work, node)


@step
def _defer_milestone(work: Workspace, node: int) -> None:
    """A milestone at a break may wait until its end, which leaves its predecessors more room."""
    times, at = work.state.times, EVENTS * node + WALL
    if times[at + START] == times[at + FINISH]:
        wall = times[at + START]
        times[at + START] = times[at + FINISH] = begins(work.model, times[EVENTS * node + START])
        if not holds_up_nothing(work, node):
            times[at + START] = times[at + FINISH] = wall
