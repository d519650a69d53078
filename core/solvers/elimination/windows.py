"""The times that each event has to be tried at."""

from collections.abc import Mapping, Sequence

import numpy as np

from paretoplan.core.solvers.elimination.delays import after
from paretoplan.core.solvers.elimination.events import (
    END,
    LIMIT,
    NO_CHOICE,
    ORIGIN,
    Edge,
    EventGraph,
    Times,
    TooLargeError,
    edges_by,
)
from paretoplan.core.solvers.elimination.tables import Poll

Windows = dict[int, Times]
"""Each event's times, sorted. They are lists and not ranges, so that a plan in minutes has no more than one in days."""

_MOST_TIMES = 200_000  # of one event
_MOST_WIDTH = 2_000_000  # from an event's first time to its last, for a list of flags; past it, times are sorted
_SORTING_COST, _CALENDAR_COST = 50, 5  # in sums
MOST_SUMS = 10**8  # of a time and a delay, over all edges: about half a second


def soonest(into: Sequence[Edge], first: Mapping[int, int]) -> tuple[int, list[Edge]]:
    """Return the time before which an event cannot lie, given those of its edges' tails, and the edges that say so."""
    bounds = []
    for choice, edges in edges_by("choice", into).items() if len(into) > 1 else [(NO_CHOICE, into)]:
        if choice == NO_CHOICE:
            bounds += [(min(edge.ends(first[edge.tail])), [edge]) for edge in edges]
        else:
            demands = (edge.ends(first[edge.tail]) for edge in edges)
            bounds.append((min(map(max, zip(*demands, strict=True))), list(edges)))
    return max(bounds, key=lambda bound: bound[0])


def windows(graph: EventGraph, deadline: int, poll: Poll, most_sums: int = MOST_SUMS) -> Windows:
    """Return times among which there is an optimal schedule for every duration. With no schedule, END has none."""
    times = _reachable(graph.edges, deadline, poll, most_sums)
    if all(map(len, times.values())):
        shared = {choice for choice, edges in edges_by("choice", graph.edges).items() if len(edges) > 1}
        for event, out in sorted(edges_by("tail", graph.edges).items(), reverse=True):
            times[event] = _worth_trying(graph, times, out, shared)
            if not len(times[event]):
                break
        else:
            return times
    return {END: np.zeros(0, np.int64)}


def _reachable(edges: Sequence[Edge], deadline: int, poll: Poll, most_sums: int) -> Windows:
    """Every event lies as early as it can in some optimal schedule, so at the end of one of its edges."""
    times: Windows = {ORIGIN: np.zeros(1, np.int64), LIMIT: np.zeros(1, np.int64)}
    first, sums = {ORIGIN: 0}, 0
    for event, into in sorted(edges_by("head", edges).items()):
        if event == LIMIT:
            break
        first[event] = soonest(into, first)[0]
        poll()
        width = max(max(edge.ends(int(times[edge.tail][-1]))) for edge in into) - first[event] + 1
        count = sum(len(times[edge.tail]) * _sums(edge) for edge in into)
        sums += count + width if width <= _MOST_WIDTH else count * _SORTING_COST
        if sums > most_sums:
            raise TooLargeError
        times[event] = _ends(into, times, first[event], width)
        if len(times[event]) > _MOST_TIMES:
            raise TooLargeError
    times[END] = times[END][times[END] <= deadline]
    return times


def _sums(edge: Edge) -> int:
    return sum(1 if isinstance(delay, int) else _CALENDAR_COST * len(delay) for delay in edge.delays)


def _ends(into: Sequence[Edge], times: Windows, first: int, width: int) -> Times:
    """Return the times from `first` on at which some edges can end."""
    ends = (np.maximum(after(times[edge.tail], delay), first) for edge in into for delay in edge.delays)
    if width > _MOST_WIDTH:
        return np.unique(np.concatenate(list(ends)))
    is_reached = np.zeros(width, np.bool_)
    for more in ends:
        is_reached[more - first] = True
    return np.flatnonzero(is_reached) + first


def _worth_trying(graph: EventGraph, times: Windows, out: Sequence[Edge], shared: set[int]) -> Times:
    """Leave out an event's times that are too late for its edges, and those earlier than any of them needs."""
    own = times[out[0].tail]
    free, possible = len(own), len(own)
    for edge in out:
        costs = [0] if edge.choice == NO_CHOICE else list(graph.costs[edge.choice])
        unhurried = edge if edge.choice in shared else edge._replace(delays=(edge.delays[costs.index(min(costs))],))
        free = min(free, unhurried.allows(own, int(times[edge.head][0]), min))
        possible = min(possible, edge.allows(own, int(times[edge.head][-1]), max))
    return own[max(0, free - 1) : possible]
