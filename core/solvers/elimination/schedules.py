"""Turns chosen options into schedules, many at once. Without resource limits that needs no compiled builder."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.integers import Array
from paretoplan.core.problem.model import Problem
from paretoplan.core.solvers.elimination.delays import after
from paretoplan.core.solvers.elimination.events import END, LIMIT, NO_CHOICE, ORIGIN, Edge, EventGraph, edges_by

_MOST_TIMES = 4_000_000  # held at once


def early_schedules(problem: Problem, graph: EventGraph, rows: Array) -> Iterator[Solution]:
    """Yield the earliest schedule for each row of options that keeps the latest dates. `graph` is not simplified."""
    limits_and_links = (edge for edge in graph.edges if edge.head != LIMIT or edge.choice < len(problem.nodes))
    into = sorted(edges_by("head", limits_and_links).items())
    first_modes = np.cumsum([0, *(len(node.options) for node in problem.nodes[:-1])], dtype=np.int32)
    costs = np.array([option.cost for node in problem.nodes for option in node.options])
    count = max(1, _MOST_TIMES // len(into))
    for options in (rows[first : first + count] for first in range(0, len(rows), count)):
        times = dict.fromkeys((ORIGIN, LIMIT), np.zeros(len(options), np.int64))
        for event, edges in into:
            times[event] = _earliest(edges, times, options.T)
        starts, finishes = (np.array([times[ends[end]] for ends in graph.ends]).T for end in (0, 1))
        paid = sum(
            (own.rate * own.days(finishes[:, [n for n, _ in own.last]].max(axis=1)) for own in problem.damages),
            0 * times[END],
        )
        for row in np.flatnonzero(times[LIMIT] <= 0):
            modes = first_modes + options[row]
            yield Solution(
                int(times[END][row]),
                int(costs[modes].sum() + paid[row]),
                modes,
                starts[row].copy(),
                (),
                finishes[row].copy(),
            )


def _earliest(edges: list[Edge], times: dict[int, Array], options: Array) -> Array:
    if edges[0].choice >= len(options):  # the sooner of two starts
        return np.minimum(*(times[edge.tail] for edge in edges))
    return reduce(np.maximum, (_after(times[edge.tail], edge, options) for edge in edges))


def _after(times: Array, edge: Edge, options: Array) -> Array:
    if edge.choice == NO_CHOICE:
        return after(times, edge.delays[0])
    chosen: Array = options[edge.choice]
    if all(isinstance(delay, int) for delay in edge.delays):
        ends: Array = times + np.array(edge.delays)[chosen]
        return ends
    ends = times.copy()
    for option in np.unique(chosen):
        ends[chosen == option] = after(times[chosen == option], edge.delays[option])
    return ends
