"""A problem as events and edges.

An event's time is a promise: what it stands for happens then or sooner. So a later time never hurts the edges into an
event, and an earlier one never hurts the edges out of it. Events are numbered so that every edge points upwards.
"""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paretoplan.core.problem.bounds import cost_grain
from paretoplan.core.problem.model import FAR, Node, Problem

ORIGIN, END, LIMIT = 0, 2**30, 2**30 + 1
"""Earliest dates are edges from ORIGIN, and latest dates are edges into LIMIT. Both of those lie at time 0."""

NO_CHOICE = -1


class Edge(NamedTuple):
    """The head is at least a delay after the tail. There is one delay, or one for each alternative of a `choice`."""

    tail: int
    head: int
    delays: tuple[int, ...]
    choice: int = NO_CHOICE


class EventGraph(NamedTuple):
    """`costs` holds what each alternative of each choice costs, in steps of `cost_grain` above its cheapest.

    The first choices are the modes of the problem's nodes. `ends` holds the events of each node's start and finish.
    """

    edges: list[Edge]
    costs: list[Sequence[int]]
    ends: list[tuple[int, int]]

    def cheapest(self, columns: int) -> NDArray[np.int32]:
        """Return a row for each choice, filled with its cheapest alternative."""
        return np.tile(np.array([costs.index(min(costs)) for costs in self.costs], np.int32)[:, None], columns)


def event_graph(problem: Problem) -> EventGraph:
    return _Builder(problem).graph


def edges_by(end: str, edges: Iterable[Edge]) -> dict[int, list[Edge]]:
    """Group edges by their "tail", their "head" or their "choice"."""
    groups: dict[int, list[Edge]] = {}
    place = Edge._fields.index(end)
    for edge in edges:
        groups.setdefault(edge[place], []).append(edge)  # type: ignore[arg-type]
    return groups


class _Builder:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._numbers, grain = problem, count(ORIGIN + 1), cost_grain(problem)
        costs = ([option.cost for option in node.options] for node in problem.nodes)
        self.graph = EventGraph(
            [], [[(cost - min(row)) // grain for cost in row] for row in costs], [(ORIGIN, ORIGIN)] * len(problem.nodes)
        )
        for number in problem.order:
            node = problem.nodes[number]
            self.graph.ends[number] = self._first_start(node) if node.takes_first else self._work(number, node)

    def _add(self, tail: int, head: int, delays: Sequence[int], choice: int = NO_CHOICE) -> None:
        varies = len(set(delays)) > 1
        self.graph.edges.append(Edge(tail, head, tuple(delays), choice) if varies else Edge(tail, head, (delays[0],)))

    def _work(self, number: int, node: Node) -> tuple[int, int]:
        """Add the times from which a node may start and finish, and those by which it does. Return the last two."""
        may_start, may_finish, start, finish = (next(self._numbers) for _ in range(4))
        durations = [option.duration for option in node.options]
        self._add(ORIGIN, may_start, [node.earliest_start])
        self._add(ORIGIN, may_finish, [node.earliest_finish])
        for arc in node.into:
            source = self.graph.ends[arc.source][not arc.from_start]
            self._add(source, may_finish if arc.to_finish else may_start, [lag.length for lag in arc.lags], arc.source)
        self._add(may_start, start, [0])
        self._add(may_start, finish, durations, number)
        self._add(may_finish, start, [-duration for duration in durations], number)
        self._add(may_finish, finish, [0])
        for event, latest in ((start, node.latest_start), (finish, node.latest_finish)):
            if latest < FAR:
                self._add(event, LIMIT, [-latest])
        if number < self._problem.activities:
            self._add(finish, END, [0])
        return start, finish

    def _first_start(self, node: Node) -> tuple[int, int]:
        """The first of several starts is a row of free choices, each between the first so far and one more."""
        members = {arc.source for arc in node.into}
        first, *others = (
            self.graph.ends[member][0] for member in sorted(members) if not self._follows(member, members)
        )
        for other in others:
            sooner, choice = next(self._numbers), len(self.graph.costs)
            self.graph.costs.append([0, 0])
            self._add(first, sooner, [0, -self._problem.horizon], choice)
            self._add(other, sooner, [-self._problem.horizon, 0], choice)
            first = sooner
        return first, first

    def _follows(self, number: int, others: set[int]) -> bool:
        """Whether a link keeps a node from starting before one of some others."""
        arcs = (arc for arc in self._problem.nodes[number].into if arc.source in others and not arc.to_finish)
        return any(min(lag.length for lag in arc.lags) >= 0 for arc in arcs)
