"""Elapsed time in a CP-SAT model: wall times for the events whose wall time matters, as in `timing.py`."""

from bisect import bisect_right
from itertools import count, pairwise
from typing import Any, NamedTuple

from paretoplan.core.plan.calendar import Clock
from paretoplan.core.problem.model import Node, Option, Problem

_WEEK = 7 * 24 * 60
_MOST_PERIODS = 40_000  # over all events; past it, elapsed time stays relaxed


class Event(NamedTuple):
    """A start or a finish in working minutes, with its bounds."""

    time: Any
    earliest: int
    latest: int


def _floats(node: Node, option: Option) -> bool:
    return not node.pinned and bool(option.elapsed or not option.duration)


class WallClock:
    """Floating work may begin at any wall time of its start minute. The builder takes the first, which is no worse."""

    def __init__(
        self, sat: Any, problem: Problem, clock: Clock, events: list[tuple[Event, Event]], picks: list[list[Any]]
    ) -> None:
        self._sat, self._problem, self._clock, self._events, self._picks = sat, problem, clock, events, picks
        self._minutes: list[int] = []
        self._shifts: list[int] = []
        self._made: dict[tuple[int, int, int], Any] = {}
        self._walls: dict[tuple[int, int], Any] = {}

    def add_rules(self) -> None:
        nodes, floating = self._problem.nodes, self._floating()
        touched = {n for n, node in enumerate(nodes) if any(g.elapsed for a in node.into + node.out for g in a.lags)}
        touched |= floating | {arc.source for number in floating for arc in nodes[number].into}
        per_minute = max(1, 7 * max(len(self._clock.shifts(day)) for day in range(7))) / self._clock.minutes_per_week
        spans = [self._events[number][1].latest - self._events[number][0].earliest for number in touched]
        last = max((self._events[number][1].latest for number in touched), default=0)
        if (sum(spans) + last) * per_minute > _MOST_PERIODS:
            return
        self._list_periods(last)
        for number in self._problem.order:
            if number in floating:
                self._add_floating(number)
            self._add_arcs(number, number in floating)

    def _floating(self) -> set[int]:
        """Return the nodes that float, and whose place within a break can change a working time."""
        found: set[int] = set()
        for number in reversed(self._problem.order):
            node = self._problem.nodes[number]
            passes_on = any(
                lag.elapsed or (not lag.length and arc.target in found) for arc in node.out for lag in arc.lags
            )
            if any(_floats(node, option) and (option.elapsed or passes_on) for option in node.options):
                found.add(number)
        return found

    def _list_periods(self, last: int) -> None:
        """From each of `_minutes` on, work begins `_shifts` later on the wall. Minute -1 ends at the origin."""
        clock, periods = self._clock, self._clock.periods
        week = [period for period in periods if period[0] > periods[-1][0] - _WEEK]
        later = ((wall + n * _WEEK, minute + n * clock.minutes_per_week) for n in count(1) for wall, minute in week)
        self._minutes, self._shifts = [-1, 0], [clock.origin, clock.begins(0)]
        for wall, minute in (period for part in (periods, later) for period in part):
            if minute > 0:
                self._minutes.append(minute)
                self._shifts.append(wall - minute)
            if minute > last:
                return

    def _wall_at(self, number: int, end: int, back: int) -> Any:
        """Return the last wall time of an event's minute or, looking `back` by 1, the first."""
        if (number, end, back) not in self._made:
            sat, event = self._sat, self._events[number][end]
            first, last = (bisect_right(self._minutes, time - back) - 1 for time in (event.earliest, event.latest))
            shifts = [shift - self._clock.origin for shift in self._shifts[first : last + 1]]
            shift = sat.new_int_var(shifts[0], shifts[-1], "")
            for minute, (before, after) in zip(self._minutes[first + 1 : last + 1], pairwise(shifts), strict=True):
                is_past = sat.new_bool_var("")
                sat.add(event.time >= minute + back).only_enforce_if(is_past)
                sat.add(event.time < minute + back).only_enforce_if(~is_past)
                sat.add(shift >= after).only_enforce_if(is_past)
                sat.add(shift <= before).only_enforce_if(~is_past)
            self._made[number, end, back] = event.time + shift
        return self._made[number, end, back]

    def _wall(self, number: int, end: int) -> Any:
        """Return the wall time of a node's start (0) or finish (1), from the origin."""
        node = self._problem.nodes[number]
        if node.pinned:
            return node.walls[end] - self._clock.origin
        return self._walls[number, end] if (number, end) in self._walls else self._wall_at(number, end, end)

    def _add_floating(self, number: int) -> None:
        sat, node, origin = self._sat, self._problem.nodes[number], self._clock.origin
        top = self._minutes[-1] + self._shifts[-1] - origin
        walls = [sat.new_int_var(0, top, "") for _ in range(2)]
        for end, wall in enumerate(walls):
            self._walls[number, end] = wall
            sat.add(wall >= self._wall_at(number, end, 1))
            sat.add(wall <= self._wall_at(number, end, 0))
        for pick, option in zip(self._picks[number], node.options, strict=True):
            if _floats(node, option):
                rules = [walls[1] == walls[0] + option.elapsed, *(walls[e] >= node.walls[e] - origin for e in (0, 1))]
            else:
                rules = [walls[end] == self._wall_at(number, end, end) for end in (0, 1)]
            for rule in rules:
                sat.add(rule).only_enforce_if(pick)

    def _add_arcs(self, number: int, is_floating: bool) -> None:
        sat, node = self._sat, self._problem.nodes[number]
        if node.takes_first:
            if is_floating:
                sat.add_min_equality(self._wall(number, 0), [self._wall(arc.source, 0) for arc in node.into])
            return
        for arc in node.into:
            for place, lag in enumerate(arc.lags):
                if not (lag.elapsed or (is_floating and not lag.length)):
                    continue
                allowed = self._wall(arc.source, not arc.from_start) + lag.length
                when = [self._picks[arc.source][place]] if len(arc.lags) > 1 else []
                sat.add(self._wall_at(number, arc.to_finish, 0) >= allowed).only_enforce_if(when)
                for pick, option in zip(self._picks[number], node.options, strict=True):
                    if is_floating and _floats(node, option):
                        sat.add(self._wall(number, arc.to_finish) >= allowed).only_enforce_if([*when, pick])
