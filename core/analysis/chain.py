"""Why a schedule ends when it does: what holds each activity, traced back from the finish."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from paretoplan.core.analysis.usage import load_steps
from paretoplan.core.plan.model import Amount, Link
from paretoplan.core.plan.result import Schedule
from paretoplan.core.timing.capacity import level_at, limit_steps
from paretoplan.core.timing.rules import Timing

Cause = Literal[
    "link", "resource", "start", "date limit", "pin", "status date", "capacity", "as late as possible", "nothing"
]
"""A link or a resource ties an activity to the step before it. Any other cause begins a chain.

The last two begin one only where work could start earlier, so that no other cause can be reached.
"""


@dataclass(frozen=True, slots=True)
class Step:
    """An activity, by its position in `Project.scheduled`, and what keeps it from starting earlier.

    `link` may name a summary above either activity. `resource` is given for "resource" and "capacity".
    """

    position: int
    cause: Cause
    link: Link | None = None
    resource: str | None = None


@dataclass(frozen=True, slots=True)
class Chain:
    """`steps` is one chain that ends at the finish. `holding` has the positions of the activities of all of them."""

    steps: tuple[Step, ...]
    holding: frozenset[int]


class _Release(NamedTuple):
    """The moment at which a resource comes free. As a node it keeps many-to-many handovers linear in size."""

    resource: str
    minute: int


_Node = int | _Release


class _Hold(NamedTuple):
    cause: Cause
    by: _Node | None = None
    link: Link | None = None
    resource: str | None = None


def chain(timing: Timing, schedule: Schedule) -> Chain:
    """Trace a valid schedule. The plan as given waits for no resource."""
    tracer = _Tracer(timing, schedule)
    last = tracer.last_activities()
    holds: dict[_Node, list[_Hold]] = {}
    waiting = deque[_Node](last)
    while waiting:
        if (node := waiting.popleft()) not in holds:
            holds[node] = list(tracer.holds(node))
            waiting.extend(hold.by for hold in holds[node] if hold.by is not None)

    def is_activity(node: _Node) -> bool:
        return isinstance(node, int) and node < len(schedule.starts)

    reasons = _reasons(holds)
    if not reasons:
        activities = [node for node in holds if isinstance(node, int) and is_activity(node)]
        marked = [position for position in activities if timing.project.scheduled[position].as_late_as_possible]
        first = min(marked or activities, key=lambda position: (bool(holds[position]), schedule.starts[position]))
        reasons = _reasons({**holds, first: [_Hold("as late as possible" if marked else "nothing")]})

    steps = []
    position: _Node | None = next(node for node in last if node in reasons)
    while isinstance(position, int):
        hold = reasons[position]
        while hold.by is not None and not is_activity(hold.by):
            hold = reasons[hold.by]._replace(link=hold.link or reasons[hold.by].link)
        steps.append(Step(position, hold.cause, hold.link, hold.resource))
        position = hold.by
    return Chain(tuple(reversed(steps)), frozenset(n for n in reasons if isinstance(n, int) and is_activity(n)))


def _reasons(holds: Mapping[_Node, list[_Hold]]) -> dict[_Node, _Hold]:
    """Give each node that a chain reaches the hold on its chain with the fewest waits for a resource."""
    followers: dict[_Node | None, list[tuple[_Node, _Hold]]] = defaultdict(list)
    for node, own in holds.items():
        for hold in own:
            followers[hold.by].append((node, hold))
    reasons: dict[_Node, _Hold] = {}
    waiting = deque(followers[None])
    while waiting:
        node, hold = waiting.popleft()
        if node not in reasons:
            reasons[node] = hold
            for follower in followers[node]:
                (waiting.appendleft if follower[1].cause == "link" else waiting.append)(follower)
    return reasons


class _Tracer:
    """Finds everything that keeps a node from starting one minute earlier."""

    def __init__(self, timing: Timing, schedule: Schedule) -> None:
        self._timing, self._project, self._schedule = timing, timing.project, schedule
        self._modes, self._intervals = timing.chosen_modes(schedule), timing.intervals(schedule)
        self._limits: dict[str, list[tuple[int, Amount | None]]] = {}
        self._finishing: dict[int, list[int]] = defaultdict(list)
        for position, (start, finish) in enumerate(zip(schedule.starts, schedule.finishes, strict=True)):
            if start < finish:
                self._finishing[finish].append(position)

    def last_activities(self) -> list[int]:
        """Return those that finish last, successors before their predecessors."""
        finishes, end = self._schedule.finishes, max(self._schedule.finishes)
        return [n for n in reversed(self._timing.network.order) if n < len(finishes) and finishes[n] == end]

    def holds(self, node: _Node) -> Iterator[_Hold]:
        if isinstance(node, _Release):
            yield from self._releasers(node)
        elif self._timing.network.nodes[node].role != "work":
            yield from self._links(node)
        elif self._project.scheduled[node].pin:
            yield _Hold("pin")
        else:
            yield from self._dates(node)
            yield from self._links(node)
            yield from self._resources(node)

    def _dates(self, number: int) -> Iterator[_Hold]:
        timing, start, status = self._timing, self._schedule.starts[number], self._project.status_date
        window = timing.windows[number]
        by_finish = timing.start_for(window.earliest_finish, True, self._modes[number])
        if not start:
            yield _Hold("start")
        elif timing.replanning and status is not None and start == timing.clock.opening(status):
            yield _Hold("status date")
        elif start in (window.earliest_start.minute, by_finish.minute):
            yield _Hold("date limit")

    def _links(self, number: int) -> Iterator[_Hold]:
        timing, modes, intervals = self._timing, self._modes, self._intervals
        for arc in timing.network.nodes[number].into:
            bound = timing.arc_bound(arc, modes[arc.source], intervals[arc.source])
            if timing.start_for(bound, arc.to_finish, modes[number]).minute == intervals[number].start.minute:
                yield _Hold("link", arc.source, arc.link)

    def _resources(self, number: int) -> Iterator[_Hold]:
        mode, start = self._modes[number], self._schedule.starts[number]
        if self._timing.replanning and start and mode.duration:
            for name, demand in mode.demands.items():
                limit = self._limit(name, start - 1) if demand else None
                if limit is not None and self._load(name, start - 1) + demand > limit:
                    yield _Hold("resource", _Release(name, start), resource=name)

    def _releasers(self, release: _Release) -> Iterator[_Hold]:
        name, minute = release
        before, after = self._limit(name, minute - 1), self._limit(name, minute)
        users = [position for position in self._finishing[minute] if self._modes[position].demands.get(name)]
        yield from (_Hold("resource", position, resource=name) for position in users)
        # Without either, this is elapsed work that fits into a break, when the resource is not counted.
        if not users or after is None or (before is not None and after > before):
            yield _Hold("capacity", resource=name)

    def _limit(self, name: str, minute: int) -> Amount | None:
        if name not in self._limits:
            resource = self._project.resource_by_name[name]
            self._limits[name] = limit_steps(self._project, resource) if resource.kind == "renewable" else [(0, None)]
        return level_at(self._limits[name], minute)

    def _load(self, name: str, minute: int) -> Amount:
        return level_at(self._loads[name], minute)

    @cached_property
    def _loads(self) -> dict[str, list[tuple[int, Amount]]]:
        return load_steps(self._project, self._schedule)
