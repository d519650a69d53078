"""The cheapest schedule known for each duration, by direct cost. Every objective's front is a part of it."""

from bisect import bisect_right
from typing import NamedTuple

from paretoplan.core.builder.layout import Array

MAX_POINTS = 20_000
_MAX_STARTS = 15_000_000  # over all points, which bounds the memory


class Find(NamedTuple):
    """A schedule in the problem's unit: each node's mode, counted across all nodes, and its start.

    `prices` are those of lateness and of each consumable in the trip that found it: a first guess for the next.
    One that has `finishes` is in its final form.
    """

    duration: int
    cost: int
    modes: Array
    starts: Array
    prices: tuple[float, ...] = ()
    finishes: Array | None = None


class Archive:
    def __init__(self, node_count: int) -> None:
        self.finds: list[Find] = []
        self.durations: list[int] = []
        self.room = min(MAX_POINTS, _MAX_STARTS // node_count)

    def __bool__(self) -> bool:
        return bool(self.finds)

    def within(self, duration: int) -> Find | None:
        """Return the cheapest schedule that is no longer than a duration."""
        place = bisect_right(self.durations, duration)
        return self.finds[place - 1] if place else None

    def offer(self, find: Find) -> bool:
        """Keep a feasible schedule unless one is better, and say whether the front gained. An equal one replaces."""
        first = end = bisect_right(self.durations, find.duration)
        gains = True
        if first:
            rival = self.finds[first - 1]
            if (rival.cost, rival.duration) < (find.cost, find.duration):
                return False
            gains = (rival.cost, rival.duration) != (find.cost, find.duration)
            first -= rival.duration == find.duration
        while end < len(self.finds) and self.finds[end].cost >= find.cost:
            end += 1
        self.finds[first:end], self.durations[first:end] = [find], [find.duration]
        if len(self.finds) > self.room:
            self._drop_least()
        return gains

    def _drop_least(self) -> None:
        def area(place: int) -> int:
            before, find, after = self.finds[place - 1 : place + 2]
            return (before.cost - find.cost) * (after.duration - find.duration)

        dropped = set(sorted(range(1, len(self.finds) - 1), key=area)[: len(self.finds) // 10 + 1])
        self.finds = [find for place, find in enumerate(self.finds) if place not in dropped]
        self.durations = [find.duration for find in self.finds]
