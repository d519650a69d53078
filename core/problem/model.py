"""A project as every algorithm sees it: integers only, and only what can matter.

Times are on the axis, in `Problem.unit` minutes: the largest unit in which no optimal schedule is lost.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from paretoplan.core.plan.network import Event
from paretoplan.core.problem.calendars import AxisCalendar, Stretch
from paretoplan.core.problem.integers import FAR, Array

Amounts = tuple[tuple[int, int], ...]
"""(resource, amount) pairs, without the zeros."""

Steps = tuple[tuple[int, int], ...]
"""(time, capacity from then on), starting at time 0."""


class Option(NamedTuple):
    """A usable mode; `position` is its place among the activity's modes. It cannot start before `release`.

    `duration` is the time that its `work` takes on the axis. With a calendar that depends on when, and is an estimate.
    """

    position: int
    work: Stretch
    cost: int
    duration: int = 0
    release: int = 0
    uses: Amounts = ()
    draws: Amounts = ()

    @property
    def shortest(self) -> int:
        return self.work.least

    @property
    def longest(self) -> int:
        return self.work.most if self.work.length else 0


class Arc(NamedTuple):
    """`lags` holds one lag, or more if it depends on the source's or the target's option: see `lag`."""

    source: int
    target: int
    from_start: bool
    to_finish: bool
    lags: tuple[Stretch, ...]
    source_stride: int = 0
    target_stride: int = 0

    def lag(self, source_option: int, target_option: int) -> Stretch:
        return self.lags[source_option * self.source_stride + target_option * self.target_stride]

    @property
    def least(self) -> int:
        return min(lag.least for lag in self.lags)


@dataclass
class Node:
    """A node of the network. `takes_first` follows its earliest arc in place of its latest.

    A pinned node has one option, and uses nothing: its load is already taken off the capacities.
    `deadline` is no limit, but work is not moved late past it.
    """

    options: list[Option]
    earliest_start: int = 0
    earliest_finish: int = 0
    latest_start: int = FAR
    latest_finish: int = FAR
    deadline: int = FAR
    pinned: bool = False
    takes_first: bool = False
    is_late: bool = False
    into: list[Arc] = field(default_factory=list)
    out: list[Arc] = field(default_factory=list)


class Shift(NamedTuple):
    """The times at which the same `users` of a resource work, known by their calendars.

    On the shift's own calendar each of them runs without a break, as all work does with one calendar. `steps` are in
    that calendar's time.
    """

    calendar: AxisCalendar | None
    steps: Steps
    users: frozenset[AxisCalendar | None]


class Renewable(NamedTuple):
    """The limit holds in each of its `shifts`. `steps` is the capacity over the whole axis."""

    name: str
    steps: Steps
    shifts: tuple[Shift, ...]


class Consumable(NamedTuple):
    name: str
    limit: int


class Damages(NamedTuple):
    """What a section pays: a `rate` for each of `day_ends` that the latest of `last` is past, and for `least` days."""

    last: list[Event]
    rate: int
    day_ends: Array
    least: int

    def days(self, finish: Array | int) -> Array:
        return np.maximum(self.least, np.searchsorted(self.day_ends, finish))


class Charge(NamedTuple):
    """What a span costs: a `rate` for the working time from the earliest of `first` to the latest of `last`."""

    first: list[Event]
    last: list[Event]
    calendar: AxisCalendar | None
    rate: Fraction


@dataclass(frozen=True)
class Problem:
    """The first `activities` nodes are those of `Project.scheduled`; `order` lists all with arcs pointing forwards.

    `renewables` and `consumables` are only those whose limit can be reached. A schedule costs its options, the
    `charges` and the `damages`. If any schedule exists, one with the same modes finishes within `horizon`.
    """

    nodes: list[Node]
    order: list[int]
    activities: int
    renewables: list[Renewable]
    consumables: list[Consumable]
    charges: list[Charge]
    unit: int
    horizon: int
    late_moves_alone: bool = False
    damages: Sequence[Damages] = ()

    def arcs(self) -> Iterator[Arc]:
        return (arc for node in self.nodes for arc in node.into)

    @cached_property
    def calendars(self) -> list[AxisCalendar]:
        """All that work only a part of the axis. With none, every duration and lag is a plain number."""
        own = [option.work.calendar for node in self.nodes for option in node.options]
        own += (lag.calendar for arc in self.arcs() for lag in arc.lags)
        own += (shift.calendar for renewable in self.renewables for shift in renewable.shifts)
        return list(dict.fromkeys(filter(None, [*own, *(charge.calendar for charge in self.charges)])))

    @property
    def has_timed_costs(self) -> bool:
        """Whether a schedule's cost depends on when its work runs, and not on its options alone."""
        return bool(self.charges or self.damages)

    @property
    def is_unlimited(self) -> bool:
        return not self.renewables and not self.consumables

    @property
    def size(self) -> int:
        """The number of options; an activity's place in the queue for resources counts as one more."""
        return sum(len(node.options) + bool(node.options[0].uses) for node in self.nodes)

    @property
    def least_cost(self) -> int:
        return sum(min(option.cost for option in node.options) for node in self.nodes)
