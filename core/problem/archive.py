"""The cheapest schedule known for each duration, by direct cost. Every objective's front is a part of it."""

from bisect import bisect_right
from typing import NamedTuple

from paretoplan.core.problem.integers import Array

MAX_POINTS = 20_000
_MAX_STARTS = 15_000_000  # over all points, which bounds the memory


class Solution(NamedTuple):
    """A schedule in the problem's unit: each node's mode, counted across all nodes, and its start.

    `prices` are those of lateness and of each consumable in the annealing run that found it: a first guess for the
    next. One that has `finishes` is in its final form.
    """

    duration: int
    cost: int
    modes: Array
    starts: Array
    prices: tuple[float, ...] = ()
    finishes: Array | None = None


class Archive:
    def __init__(self, node_count: int) -> None:
        self.solutions: list[Solution] = []
        self.durations: list[int] = []
        self.room = min(MAX_POINTS, _MAX_STARTS // node_count)

    def __bool__(self) -> bool:
        return bool(self.solutions)

    def within(self, duration: int) -> Solution | None:
        """Return the cheapest schedule that is no longer than a duration."""
        place = bisect_right(self.durations, duration)
        return self.solutions[place - 1] if place else None

    def offer(self, solution: Solution) -> bool:
        """Keep a feasible schedule unless one is better, and say whether the front gained. An equal one replaces."""
        first = end = bisect_right(self.durations, solution.duration)
        gains = True
        if first:
            rival = self.solutions[first - 1]
            if (rival.cost, rival.duration) < (solution.cost, solution.duration):
                return False
            gains = (rival.cost, rival.duration) != (solution.cost, solution.duration)
            first -= rival.duration == solution.duration
        while end < len(self.solutions) and self.solutions[end].cost >= solution.cost:
            end += 1
        self.solutions[first:end], self.durations[first:end] = [solution], [solution.duration]
        if len(self.solutions) > self.room:
            self._drop_least()
        return gains

    def _drop_least(self) -> None:
        def area(place: int) -> int:
            before, solution, after = self.solutions[place - 1 : place + 2]
            return (before.cost - solution.cost) * (after.duration - solution.duration)

        dropped = set(sorted(range(1, len(self.solutions) - 1), key=area)[: len(self.solutions) // 10 + 1])
        self.solutions = [solution for place, solution in enumerate(self.solutions) if place not in dropped]
        self.durations = [solution.duration for solution in self.solutions]
