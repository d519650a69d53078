"""A project as every algorithm sees it: integers only, and only what can matter.

Times are in `Problem.unit` minutes, the largest unit in which no optimal schedule is lost.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]

FAR = 2**60
"""A time or limit that is never reached."""

Amounts = tuple[tuple[int, int], ...]
"""(resource, amount) pairs, without the zeros."""


class Option(NamedTuple):
    """A usable mode; `position` is its place among the activity's modes.

    `elapsed` is its length in wall minutes if it is elapsed time, and `duration` then only an estimate.
    """

    position: int
    duration: int
    cost: int
    uses: Amounts = ()
    draws: Amounts = ()
    elapsed: int = 0

    @property
    def shortest(self) -> int:
        return 0 if self.elapsed else self.duration

    @property
    def longest(self) -> int:
        return self.elapsed or self.duration


class Lag(NamedTuple):
    length: int
    elapsed: bool

    @property
    def least(self) -> int:
        """The working time that it takes at the least."""
        return min(0, self.length) if self.elapsed else self.length


class Arc(NamedTuple):
    """`lags` holds one lag, or one for each option of the source."""

    source: int
    target: int
    from_start: bool
    to_finish: bool
    lags: tuple[Lag, ...]


@dataclass
class Node:
    """A node of the network. `takes_first` follows its earliest arc in place of its latest.

    A pinned node has one option, and uses nothing: its load is already taken off the capacities.
    `walls` are the earliest wall times of its start and finish, and exactly those if it is pinned.
    `deadline` is no limit, but work is not moved late past it.
    """

    options: list[Option]
    earliest_start: int = 0
    earliest_finish: int = 0
    latest_start: int = FAR
    latest_finish: int = FAR
    deadline: int = FAR
    walls: tuple[int, int] = (0, 0)
    pinned: bool = False
    takes_first: bool = False
    is_late: bool = False
    into: list[Arc] = field(default_factory=list)
    out: list[Arc] = field(default_factory=list)


class Renewable(NamedTuple):
    """`steps` are (time, capacity from then on), starting at time 0."""

    name: str
    steps: tuple[tuple[int, int], ...]


class Consumable(NamedTuple):
    name: str
    limit: int


@dataclass(frozen=True)
class Problem:
    """The first `activities` nodes are those of `Project.scheduled`; `order` lists all with arcs pointing forwards.

    `renewables` and `consumables` are only those whose limit can be reached. If any schedule exists, one with the
    same modes finishes within `horizon`. With `elapsed` time the unit is one minute.
    """

    nodes: list[Node]
    order: list[int]
    activities: int
    renewables: list[Renewable]
    consumables: list[Consumable]
    unit: int
    horizon: int
    elapsed: bool

    def arcs(self) -> Iterator[Arc]:
        return (arc for node in self.nodes for arc in node.into)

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
