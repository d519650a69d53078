"""The exact curve of a whole problem: of its parts first, and then of the graph that joins them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paretoplan.core.problem.bounds import cost_grain
from paretoplan.core.problem.integers import FAR
from paretoplan.core.problem.model import Problem
from paretoplan.core.solvers.elimination.buckets import Buckets
from paretoplan.core.solvers.elimination.cutting import cut
from paretoplan.core.solvers.elimination.events import Edge, EventGraph
from paretoplan.core.solvers.elimination.tables import Poll
from paretoplan.core.solvers.elimination.windows import MOST_SUMS, windows

_JOINED_SUMS = 10  # times as many may go on a row of parts, which has wide windows but is quick to solve


class Elimination:
    """Leaves out the resource limits, and nothing else.

    Making one finds the `seconds` of one core and the `megabytes` that `curve` will take. Both follow
    from the problem alone, so what is decided by them is repeatable. Far too many raise `TooLargeError`.
    """

    def __init__(self, problem: Problem, graph: EventGraph, deadline: int, poll: Poll = lambda: None) -> None:
        self._problem, self._poll, self._impossible = problem, poll, sum(map(max, graph.costs)) + 1
        edges, parts = cut(graph.edges)
        self._graph, self._parts = graph._replace(edges=edges, costs=list(graph.costs)), dict[int, Buckets]()
        for first, last, own in parts:
            poll()
            choice, part = len(self._graph.costs), self._buckets(graph._replace(edges=own), FAR, MOST_SUMS)
            edges.append(Edge(first, last, tuple(part.durations.tolist()), choice))
            self._graph.costs.append(range(len(part.durations) - 1, -1, -1))  # until it is solved: longer is cheaper
            self._parts[choice] = part
        self._whole = self._buckets(self._graph, deadline, MOST_SUMS * (_JOINED_SUMS if parts else 1))
        every = [*self._parts.values(), self._whole]
        self.seconds = sum(buckets.seconds for buckets in every)
        self.megabytes = max(buckets.megabytes for buckets in every) + sum(buckets.kept_megabytes for buckets in every)

    def curve(self) -> list[tuple[int, int]]:
        """Return every (duration, direct cost) within the deadline that no schedule beats, by rising duration."""
        if not len(self._whole.durations):
            return []
        for choice, part in self._parts.items():
            self._graph.costs[choice] = part.solve(self._poll).tolist()
        least, grain = self._problem.least_cost, cost_grain(self._problem)
        steps = self._whole.solve(self._poll).tolist()
        points = zip(self._whole.durations.tolist(), steps, [self._impossible, *steps], strict=False)
        return [(duration, least + own * grain) for duration, own, before in points if own < before]

    def options(self, durations: Sequence[int]) -> NDArray[Any]:
        """Return a row for each of some durations of the curve, with the option that each node takes there."""
        chosen = self._graph.cheapest(len(durations))
        for choice, alternatives in self._whole.choices(np.searchsorted(self._whole.durations, durations)):
            chosen[choice] = alternatives
        for own, part in self._parts.items():
            for choice, alternatives in part.choices(chosen[own].astype(np.int64)):
                chosen[choice] = alternatives
        return chosen[: len(self._problem.nodes)].T

    def _buckets(self, graph: EventGraph, deadline: int, most_sums: int) -> Buckets:
        return Buckets(graph, windows(graph, deadline, self._poll, most_sums), self._impossible)
