"""Why a schedule ends when it does: what holds each activity, traced back from the finish."""

from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

from paretoplan.core.analysis.usage import Claim, claims, load_steps
from paretoplan.core.plan.costs import span_rate
from paretoplan.core.plan.model import Activity, Amount, Link
from paretoplan.core.plan.result import Schedule
from paretoplan.core.timing.capacity import level_at, limit_steps
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing
from paretoplan.core.timing.windows import Dating

Cause = Literal[
    "link",
    "resource",
    "start",
    "date limit",
    "pin",
    "status date",
    "capacity",
    "as late as possible",
    "span",
    "nothing",
]
"""A link or a resource ties an activity to the step before it. Any other cause begins a chain.

The last three begin one only where work could start earlier, so that no other cause can be reached.
"""


@dataclass(frozen=True, slots=True)
class Step:
    """An activity, by its position in `Project.scheduled`, and what keeps it (or its remainder) from starting earlier.

    `link` may name a summary above either activity. `resource` is given for "resource" and "capacity".
    `limit` is given for "date limit": the activity or summary that states the date, and the field that holds it.
    """

    position: int
    cause: Cause
    link: Link | None = None
    resource: str | None = None
    limit: tuple[Activity, str] | None = None


@dataclass(frozen=True, slots=True)
class Chain:
    """`steps` is one chain that ends at the finish. `holding` has the positions of the activities of all of them."""

    steps: tuple[Step, ...]
    holding: frozenset[int]


class _Release(NamedTuple):
    """A resource that is short at one minute of the axis comes free by another.

    As a node it keeps many-to-many handovers linear in size.
    """

    resource: str
    short: int
    free: int


_Node = int | _Release


class _Hold(NamedTuple):
    cause: Cause
    by: _Node | None = None
    link: Link | None = None
    resource: str | None = None
    limit: tuple[Activity, str] | None = None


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

    positions = {node: position for node in holds if (position := tracer.position(node)) is not None}
    reasons = _reasons(holds)
    if not reasons and positions:
        reasons = _reasons({**holds, **tracer.loose_beginning(holds)})

    steps = []
    current: _Node | None = next((node for node in last if node in reasons), None)
    while current is not None:
        hold = reasons[current]
        while hold.by is not None and hold.by not in positions:
            hold = reasons[hold.by]._replace(link=hold.link or reasons[hold.by].link)
        steps.append(Step(positions[current], hold.cause, hold.link, hold.resource, hold.limit))
        current = hold.by
    return Chain(tuple(reversed(steps)), frozenset(positions[node] for node in reasons if node in positions))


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
    """Finds everything that keeps a node from starting one minute of its own calendar earlier."""

    def __init__(self, timing: Timing, schedule: Schedule) -> None:
        self._timing, self._project, self._schedule = timing, timing.project, schedule
        self._modes, self._intervals = timing.chosen_modes(schedule), Dates(timing).node_intervals(schedule)
        self._nodes = timing.network.nodes
        self._starts = [timing.on_axis(start) for start, _ in self._intervals]
        self._limits: dict[str, list[tuple[int, Amount | None]]] = {}

    def position(self, node: _Node) -> int | None:
        """Return the activity that a node stands for, if any."""
        if isinstance(node, _Release) or self._nodes[node].role not in ("work", "actual start"):
            return None
        return self._project.members[self._nodes[node].activity.id][0]

    def last_activities(self) -> list[int]:
        """Return the work that finishes last, successors before their predecessors."""
        work = [n for n in reversed(self._timing.network.order) if self._nodes[n].role == "work"]
        finishes = [self._timing.on_axis(self._intervals[n].finish) for n in work]
        end = max(finishes, default=0)
        return [n for n, finish in zip(work, finishes, strict=True) if finish == end]

    def loose_beginning(self, holds: Mapping[_Node, list[_Hold]]) -> dict[_Node, list[_Hold]]:
        """Choose the work that begins a chain though it could start earlier, and say why it may not."""
        work = [node for node in holds if isinstance(node, int) and self._nodes[node].role == "work"]
        late = [node for node in work if self._nodes[node].activity.as_late_as_possible]
        first = min(late or work, key=lambda node: (bool(holds[node]), self._starts[node]))
        extents = self._timing.network.extents.items()
        charged = (extent for span, extent in extents if span_rate(self._project, self._modes[span]))
        opens_span = any(event.node == first for extent in charged for event in extent.first)
        return {first: [_Hold("as late as possible" if late else "span" if opens_span else "nothing")]}

    def holds(self, node: _Node) -> Iterator[_Hold]:
        if isinstance(node, _Release):
            yield from self._releasers(node)
        elif self._nodes[node].is_fixed:
            yield _Hold("pin")
        elif self._nodes[node].role != "work":
            yield from self._links(node)
        elif held := list(self._links_that_hold_the_finish(node)):
            yield from held
        else:
            yield from self._dates(node)
            yield from self._links(node)
            yield from self._resources(node)

    def _binds(self, number: int, wall: int, *, to_finish: bool = False) -> bool:
        """Whether a bound on a node's start, or on its finish, lets it start no earlier than it does."""
        timing, mode = self._timing, self._modes[number]
        start = timing.start_for(number, mode, wall) if to_finish else wall
        return timing.on_axis(timing.interval_from(number, mode, start).start) == self._starts[number]

    def _dates(self, number: int) -> Iterator[_Hold]:
        timing, activity, window = self._timing, self._nodes[number].activity, self._timing.windows[number]
        status = self._project.status_date if activity.pin else timing.status
        if not activity.pin and self._binds(number, timing.clock.origin):
            yield _Hold("start")
        elif self._binds(number, window.earliest_start):
            waits = status is not None and self._binds(number, Dating(self._project, activity).opening(status))
            if waits or activity.pin:
                yield _Hold("status date" if waits else "pin")
            else:
                yield self._date_limit(activity, "earliest_start")
        elif self._binds(number, window.earliest_finish, to_finish=True):
            yield self._date_limit(activity, "earliest_finish")

    def _date_limit(self, activity: Activity, field: str) -> _Hold:
        """Of the dates that an activity and its summaries state, the latest holds it."""
        dating = Dating(self._project, activity)
        wall = dating.opening if field == "earliest_start" else dating.closing
        holders = [a for a in (activity, *self._project.ancestors(activity)) if getattr(a, field) is not None]
        if not holders:  # a remainder that ends as the project starts
            return _Hold("start")
        return _Hold("date limit", limit=(max(holders, key=lambda holder: wall(getattr(holder, field))), field))

    def _links(self, number: int) -> Iterator[_Hold]:
        for arc in self._nodes[number].into:
            bound = self._timing.arc_bound(arc, self._modes, self._intervals)
            if self._binds(number, bound.wall, to_finish=arc.to_finish):
                yield _Hold("link", arc.source, arc.link)

    def _links_that_hold_the_finish(self, number: int) -> Iterator[_Hold]:
        """Work that is done before a break, but may not finish until some time in it, waits for nothing else."""
        timing, (start, finish) = self._timing, self._intervals[number]
        if arcs := [arc for arc in self._nodes[number].into if arc.to_finish]:
            done = timing.on_axis(timing.interval_from(number, self._modes[number], start.wall).finish)
            for arc in arcs:
                if done < timing.on_axis(timing.arc_bound(arc, self._modes, self._intervals)) == timing.on_axis(finish):
                    yield _Hold("link", arc.source, arc.link)

    def _resources(self, number: int) -> Iterator[_Hold]:
        timing, mode = self._timing, self._modes[number]
        minutes, clock, _ = timing.work(number, mode)
        if timing.replanning and minutes and clock and (first := clock.minute(self._intervals[number].start.wall)) > 0:
            before = timing.axis.minute(clock.begins(first - 1))
            for name, demand in mode.demands.items():
                limit = self._limit(name, before) if demand else None
                if limit is not None and level_at(self._loads[name], before) + demand > limit:
                    yield _Hold("resource", _Release(name, before, self._starts[number]), resource=name)

    def _releasers(self, release: _Release) -> Iterator[_Hold]:
        name, short, free = release
        before, after, own = self._limit(name, short), self._limit(name, free), self._claims[name]
        first, last = (bisect_right(own, minute, key=attrgetter("finish")) for minute in (short, free))
        ended = [claim.position for claim in own[first:last] if claim.start <= short]
        if self._timing.clocks.are_several:  # a claim also ends with each shift of work that goes on
            going_on = {claim.position for claim in own[last:] if claim.start <= free}
            ended = [position for position in ended if position not in going_on]
        yield from (_Hold("resource", position, resource=name) for position in ended)
        if after is None or (before is not None and after > before):
            yield _Hold("capacity", resource=name)

    def _limit(self, name: str, minute: int) -> Amount | None:
        if name not in self._limits:
            resource = self._project.resource_by_name[name]
            self._limits[name] = limit_steps(self._project, resource) if resource.kind == "renewable" else [(0, None)]
        return level_at(self._limits[name], minute)

    @cached_property
    def _claims(self) -> dict[str, list[Claim]]:
        found = claims(self._timing, self._schedule)
        return {name: sorted(own, key=attrgetter("finish")) for name, own in found.items()}

    @cached_property
    def _loads(self) -> dict[str, list[tuple[int, Amount]]]:
        return {name: load_steps(own) for name, own in self._claims.items()}
