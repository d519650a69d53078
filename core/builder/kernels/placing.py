"""Places one node at the earliest time that its arcs, its dates and the TRIAL profile allow."""

from typing import Any

import numpy as np

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels import sparse
from paretoplan.core.builder.kernels.clock import begins, ends, minute_at, next_break
from paretoplan.core.builder.kernels.profile import earliest_fit
from paretoplan.core.builder.layout import ARC_BATCH, EVENTS, FINISH, START, WALL, Workspace
from paretoplan.core.problem.model import FAR


@inline
def place(work: Workspace, node: int, mode: Any, start: int) -> int:
    """Write a node's times, from `start` on at the earliest, and return by how much it misses its latest dates."""
    model, times, status = work.model, work.state.times, work.state.status[0]
    if not model.exact_arcs and not status.side and model.nodes[node].by_rules:
        return _place_by_rules(work, node, mode, start)
    adjacent = model.adjacency[status.side + node]
    at = np.int64(adjacent.first)
    while at < adjacent.end:
        for lane in range(ARC_BATCH):
            arc = model.arcs[at + lane]
            start = max(start, times[arc.event] + arc.lag - (mode.duration & arc.to_finish))
        at += ARC_BATCH
    due = FAR
    if model.dated:
        release, due = window(mode, status.side, status.deadline)
        start = max(start, release)
    start = earliest_fit(work, mode, start)
    times[EVENTS * node + START], times[EVENTS * node + FINISH] = start, start + mode.duration
    return int(max(0, start + mode.duration - due))


@inline
def window(mode: Any, side: int, deadline: int) -> tuple[int, int]:
    """Return a mode's earliest start and latest finish, as one side sees them."""
    if not side:
        return mode.release, mode.due
    return min(deadline - mode.due, deadline), deadline - mode.release if mode.release else FAR


@inline
def missed(work: Workspace, node: int, mode: Any) -> int:
    """Return by how much a placed node misses its latest dates."""
    record, status, times = work.model.nodes[node], work.state.status[0], work.state.times
    start, finish = times[EVENTS * node + START], times[EVENTS * node + FINISH]
    if mode.elapsed and not status.side:
        return int(max(0, start - record.latest_start, finish - record.latest_finish))
    return int(max(0, finish - window(mode, status.side, status.deadline)[1]))


@inline
def floats(work: Workspace, node: int, mode: Any) -> bool:
    return work.model.elapsed and not work.model.nodes[node].pinned and (mode.elapsed > 0 or mode.duration == 0)


@step
def bound_by_rules(work: Workspace, node: int, mode: Any) -> int:
    """Return the earliest start that a node's rules allow: a wall time if it floats."""
    model, times, record = work.model, work.state.times, work.model.nodes[node]
    floating, found = floats(work, node, mode), FAR if record.takes_first else -FAR
    for number in range(record.first_rule, record.end_rule):
        rule = model.rules[number]
        source, event = model.nodes[rule.source], EVENTS * rule.source + (START if rule.from_start else FINISH)
        lag = model.lags[rule.first_lag + (work.state.slots[rule.source].mode - source.first_mode) * rule.by_mode]
        time = times[event] + lag.length
        if lag.elapsed or (floating and not lag.length):
            if source.by_rules:
                time = times[event + WALL] + lag.length
            else:
                time = (begins(model, times[event]) if rule.from_start else ends(model, times[event])) + lag.length
            time = time if floating else minute_at(model, time)
        elif floating:
            time = ends(model, time)
        if rule.to_finish:
            time -= mode.elapsed if floating else mode.duration
        found = min(found, time) if record.takes_first else max(found, time)
    work.state.status[0].effort += 20 * (record.end_rule - record.first_rule)
    return found


@step
def _place_by_rules(work: Workspace, node: int, mode: Any, start: int) -> int:
    model, times, record = work.model, work.state.times, work.model.nodes[node]
    bound, begin, end = bound_by_rules(work, node, mode), record.start_wall, record.finish_wall
    if floats(work, node, mode):
        bound = max(bound, record.start_wall, record.finish_wall - mode.elapsed)
        start = max(start, minute_at(model, bound))
        while True:
            begin = max(bound, ends(model, start))
            end = begin + mode.elapsed
            finish = minute_at(model, end)
            if finish == start or mode.first_use == mode.end_use:
                break
            clear = sparse.earliest_fit(work, mode, start, finish - start, True)
            if clear == start:
                break
            start = min(clear, next_break(model, start))  # it may fit wholly into the next break
    else:
        start = earliest_fit(work, mode, max(start, bound, mode.release))
        finish = start + mode.duration
        if model.elapsed and not record.pinned:
            begin, end = begins(model, start), ends(model, finish)
    at = EVENTS * node
    times[at + START], times[at + FINISH], times[at + WALL + START], times[at + WALL + FINISH] = (
        start,
        finish,
        begin,
        end,
    )
    return missed(work, node, mode)
