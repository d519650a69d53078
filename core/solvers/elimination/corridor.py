"""The corridor method (Sniedovich and Voß): elimination over only a few times around those of one schedule.

It proves nothing. But where the whole elimination is too large, it changes modes along many paths at once, which no
single move of a local search does.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paretoplan.core.problem.integers import FAR
from paretoplan.core.solvers.elimination.buckets import Buckets
from paretoplan.core.solvers.elimination.events import END, LIMIT, ORIGIN, EventGraph, TooLargeError, edges_by
from paretoplan.core.solvers.elimination.tables import Poll
from paretoplan.core.solvers.elimination.windows import Windows, soonest, windows

_FIRST_WIDTH, _LEAST_WIDTH, _MOST_WIDTH = 5, 2, 40  # times per event
_SECONDS_PER_EDGE = 4e-4  # what a solve should take: a wider corridor gains more, but leaves time for fewer points
_TOLERANCE = 3  # a corridor that would take this many times as long is narrowed first
_PLANNING_SECONDS_PER_EDGE = 1e-4


class Corridor:
    """`seconds` counts the work done so far. It raises `TooLargeError` if even the narrowest corridor is too large."""

    def __init__(self, graph: EventGraph, node_count: int, draw: Callable[[], float], poll: Poll) -> None:
        self._graph, self._node_count, self._draw, self._poll = graph, node_count, draw, poll
        self._times, self._width, self.seconds = windows(graph, FAR, poll), _FIRST_WIDTH, 0.0
        self._impossible = sum(map(max, graph.costs)) + 1

    def improved(self, options: Sequence[int], deadline: int) -> NDArray[Any]:
        """Return the options of the cheapest schedules near a feasible one, a row for each duration."""
        buckets = self._planned(self._places(options, deadline))
        self.seconds += buckets.seconds
        costs = buckets.solve(self._poll)
        places = np.flatnonzero(costs < np.concatenate([np.array([self._impossible], costs.dtype), costs[:-1]]))
        chosen = self._graph.cheapest(len(places))
        for choice, alternatives in buckets.choices(places):
            chosen[choice] = alternatives
        return chosen[: self._node_count].T

    def _planned(self, places: dict[int, int]) -> Buckets:
        aim, stride = _SECONDS_PER_EDGE * len(self._graph.edges), 1 + int(3 * self._draw() ** 2)
        while self._width >= _LEAST_WIDTH:
            self.seconds += _PLANNING_SECONDS_PER_EDGE * len(self._graph.edges)
            steps = stride * (np.arange(self._width) - int((self._width - 1) / 2 + self._draw()))
            near: Windows = {
                event: times[np.unique((places[event] + steps).clip(0, len(times) - 1))]
                for event, times in self._times.items()
            }
            with suppress(TooLargeError):
                buckets = Buckets(self._graph, near, self._impossible)
                if buckets.seconds <= _TOLERANCE * aim:
                    if buckets.seconds < aim:
                        self._width = min(self._width + 1, _MOST_WIDTH)
                    return buckets
            self._width -= 1
        raise TooLargeError

    def _places(self, options: Sequence[int], deadline: int) -> dict[int, int]:
        """Return each event's place in its window: a drawn share of the way from its earliest to its latest."""
        edges = [
            edge._replace(delays=(edge.delays[options[edge.choice]],)) if 0 <= edge.choice < len(options) else edge
            for edge in self._graph.edges
        ]
        first, times, share = {ORIGIN: 0}, self._times, self._draw()
        for event, into in sorted(edges_by("head", edges).items()):
            first[event] = soonest(into, first)[0]
        last = {LIMIT: 0, END: max(0, int(np.searchsorted(times[END], deadline, "right")) - 1)}
        places = dict(last)
        for event, out in sorted(edges_by("tail", edges).items(), reverse=True):
            own, early = times[event], int(np.searchsorted(times[event], first[event]))
            room = (edge.allows(own, int(times[edge.head][last[edge.head]]), min) for edge in out)
            last[event] = min(max(early, int(min(room)) - 1), len(own) - 1)
            places[event] = early + int(share * (last[event] - early))
        return places
