"""Places one node at the earliest time that its arcs, its dates, its calendar and the TRIAL profile allow."""

from typing import Any

import numpy as np

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels import sparse
from paretoplan.core.builder.kernels.clock import begins, ends, worked
from paretoplan.core.builder.kernels.profile import earliest_fit
from paretoplan.core.builder.layout import ARC_BATCH, EVENTS, FINISH, START, Workspace
from paretoplan.core.problem.integers import FAR

_RULE_EFFORT, _CALENDAR_EFFORT = 20, 15


@inline
def place(work: Workspace, node: int, mode: Any, start: int) -> int:
    """Write a node's times, from `start` on at the earliest, and return by how much it misses its latest dates."""
    model, times, status = work.model, work.state.times, work.state.status[0]
    if not model.exact_arcs and (model.has_calendars or (not status.side and model.nodes[node].by_rules)):
        return _place_in_general(work, node, mode, start)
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
    status, times = work.state.status[0], work.state.times
    start, finish = times[EVENTS * node + START], times[EVENTS * node + FINISH]
    if mode.calendar and not status.side:  # its duration, and so `due`, is only an estimate
        return int(max(0, start - mode.latest_start, finish - work.model.nodes[node].latest_finish))
    return int(max(0, finish - window(mode, status.side, status.deadline)[1]))


@step
def bounds_by_rules(work: Workspace, node: int) -> tuple[int, int]:
    """Return the times before which a node's links let it neither start nor finish. Only for the forward side."""
    model, slots, record = work.model, work.state.slots, work.model.nodes[node]
    start, finish = FAR if record.takes_first else -FAR, -FAR
    for number in range(record.first_rule, record.end_rule):
        rule = model.rules[number]
        by_source = (slots[rule.source].mode - model.nodes[rule.source].first_mode) * rule.source_stride
        lag = model.lags[rule.first_lag + by_source + (slots[node].mode - record.first_mode) * rule.target_stride]
        done = worked(work, lag.calendar, work.state.times[rule.event]) + lag.length
        time = begins(work, lag.calendar, done - 1 + lag.reaches_work) + 1 - lag.reaches_work
        if rule.to_finish:
            finish = max(finish, time)
        else:
            start = min(start, time) if record.takes_first else max(start, time)
    work.state.status[0].effort += _RULE_EFFORT * (record.end_rule - record.first_rule)
    return start, finish


@inline
def _bounds_by_arcs(work: Workspace, node: int) -> tuple[int, int]:
    adjacent, start, finish = work.model.adjacency[work.state.status[0].side + node], -FAR, -FAR
    for number in range(adjacent.first, adjacent.end):
        arc = work.model.arcs[number]
        time = work.state.times[arc.event] + arc.lag
        start, finish = max(start, -FAR if arc.to_finish else time), max(finish, time if arc.to_finish else -FAR)
    return start, finish


@step
def _place_in_general(work: Workspace, node: int, mode: Any, start: int) -> int:
    """Work begins at a working moment and ends with its last, unless a link holds its finish into the break after."""
    model, status, calendar = work.model, work.state.status[0], mode.calendar
    by_rules = model.nodes[node].by_rules and not status.side
    ready, held = bounds_by_rules(work, node) if by_rules else _bounds_by_arcs(work, node)
    start = max(start, ready, window(mode, status.side, status.deadline)[0])
    done = worked(work, calendar, start)
    if held > start:
        done = max(done, worked(work, calendar, held) - mode.length)
    if not model.has_calendars:
        done = earliest_fit(work, mode, done)
    while True:
        start = begins(work, calendar, done)
        finish = ends(work, calendar, done + mode.length) if mode.length else start
        clear = sparse.past_clashes(work, mode, start, finish) if model.has_calendars else start
        if clear == start:
            break
        done = worked(work, calendar, clear)
    work.state.times[EVENTS * node + START], work.state.times[EVENTS * node + FINISH] = start, max(finish, held)
    status.effort += _CALENDAR_EFFORT
    return missed(work, node, mode)
