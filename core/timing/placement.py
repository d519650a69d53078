"""Rules of a plan's own program that depend on where work falls, restated as dates and lags that the model has.

One forward pass places the plan as given. The draft's time 0 lies far in the past, since the plan's earliest start is
not known until the pass is done.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import Enum
from fractions import Fraction
from typing import Any

from paretoplan.core.plan.calendar import moment_of, wall_of
from paretoplan.core.plan.model import Link, Project
from paretoplan.core.plan.network import Arc, Node
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY, rounded
from paretoplan.core.timing.critical_path import given_intervals
from paretoplan.core.timing.rules import Interval, Timing

LONG_AGO = datetime(1950, 1, 2)
"""The start of a draft."""


class Restatement(Enum):
    DELAY = "a levelling delay is kept as an earliest start"
    LINK_AS_DATE = "a link from a manual summary is kept as a date"
    BROKEN_LINK = "a link that a manual summary's dates break is left out"
    PERCENT_LAG = "a percent lag from a summary is fixed in days"
    DATE_BEATS_LINKS = "a constraint beats the links into its task"


@dataclass(frozen=True)
class Terms:
    """Work with no link or date to go by begins at `start`. `delays` are elapsed minutes after an earliest start.

    `manual_summaries` have dates of their own, which do not follow the work under them. Both are by id.
    """

    start: datetime
    delays: Mapping[str, int] = field(default_factory=dict)
    manual_summaries: Mapping[str, tuple[datetime, datetime]] = field(default_factory=dict)


@dataclass(frozen=True)
class Placed:
    """`project` starts with its earliest work. `unbounded` still starts long ago, so only its own dates hold work.

    `dates` are the start and finish of each activity but the spans, as given.
    """

    project: Project
    unbounded: Project
    dates: dict[str, tuple[datetime, datetime]]
    restated: list[tuple[Restatement, str]]


def place(draft: Project, terms: Terms) -> Placed:
    forward = _ForwardPass(draft, terms)
    unbounded, intervals = forward.run(), forward.intervals
    timing = forward.timing
    if forward.restated or any(activity.as_late_as_possible for activity in draft.scheduled):
        timing = Timing(unbounded, replanning=False)
        intervals = dict(enumerate(given_intervals(timing)))
    shown = ((a.id, timing.shown(n, intervals)) for n, a in enumerate(draft.scheduled) if not a.span)
    dates = {name: (moment_of(start.wall), moment_of(finish.wall)) for name, (start, finish) in shown}
    first, activities = min(start for start, _ in dates.values()), unbounded.activities
    if timing.axis.opening(first) >= timing.axis.opening(terms.start):  # time 0 then does what the start date did
        activities = tuple(replace(a, earliest_start=None) if a.id in forward.anchored else a for a in activities)
        held = (n for n, activity in enumerate(draft.scheduled) if activity.id in forward.anchored)
        if any(_could_start_earlier(timing, number, terms.start, first) for number in held):
            first = moment_of(timing.axis.begins(timing.axis.opening(terms.start)))
    return Placed(replace(unbounded, activities=activities, start=first), unbounded, dates, forward.restated)


def _could_start_earlier(timing: Timing, number: int, start: datetime, first: datetime) -> bool:
    """Work that only waits for its calendar may begin before the rest, in a mode that has another."""
    clocks = map(timing.clocks.of, timing.network.nodes[number].modes[1:])
    return any(clock.opening(start) < clock.opening(first) for clock in clocks)


class _ForwardPass:
    """`anchored` holds the ids of the activities that only the start date keeps from starting earlier."""

    def __init__(self, project: Project, terms: Terms) -> None:
        self._project, self._terms, self.timing = project, terms, Timing(project, replanning=False)
        self._modes = self.timing.chosen_modes()
        self._activities = dict(project.by_id)
        self._new_links: dict[Link, Link | None] = {}
        self._manual = {
            name: Interval(self.timing.at(wall_of(start)), self.timing.at(wall_of(finish)))
            for name, (start, finish) in terms.manual_summaries.items()
        }
        self.intervals: dict[int, Interval] = {}
        self.anchored: set[str] = set()
        self.restated: list[tuple[Restatement, str]] = []

    def run(self) -> Project:
        project = self._project
        for number in self.timing.network.order:
            node = self.timing.network.nodes[number]
            node.into = [kept for arc in node.into if (kept := self._restated(arc))]
            if node.role == "work" and not node.activity.pin:
                self._place(number, node)
            self.intervals[number] = self._earliest(number)
        links = filter(None, (self._new_links.get(k, k) for k in project.links) if self._new_links else project.links)
        # The pass does not reach the links of inactive work, and a percent lag from a summary is not allowed.
        allowed = (replace(k, percent=0) if k.percent and not project.by_id[k.predecessor].modes else k for k in links)
        return replace(project, activities=tuple(self._activities.values()), links=tuple(allowed))

    def _place(self, number: int, node: Node) -> None:
        activity = node.activity
        self._anchor(number, node)
        if (delay := self._terms.delays.get(activity.id)) and not activity.as_late_as_possible:
            self.restated.append((Restatement.DELAY, activity.id))
            self._hold(activity.id, self._earliest(number).start.wall + delay)
        self._honour_latest_date(number, node)

    def _anchor(self, number: int, node: Node) -> None:
        """Work with no link or date to go by starts with the manual summary above it, or else with the plan."""
        activity, start = self._activities[node.activity.id], wall_of(self._terms.start)
        if activity.earliest_start or activity.earliest_finish:
            return
        kinds = {arc.link.kind for arc in node.into if arc.link}
        manual = next(filter(None, (self._manual.get(s.id) for s in self._project.ancestors(activity))), None)
        if manual and not kinds:
            self._hold(activity.id, manual.start.wall)
        elif ("FF" in kinds or not node.into) and start > self.timing.windows[number].earliest_start:
            self._hold(activity.id, start)
            self.anchored.add(activity.id)

    def _earliest(self, number: int) -> Interval:
        return self.timing.earliest(number, self._modes, self.intervals)

    def _change(self, name: str, **fields: Any) -> None:
        self._activities[name] = replace(self._activities[name], **fields)

    def _hold(self, name: str, wall: int, limit: str = "earliest_start") -> None:
        """Raise an earliest start or finish to a time."""
        if (stated := getattr(self._activities[name], limit)) is None or wall_of(stated) < wall:
            self._change(name, **{limit: moment_of(wall)})
            self.anchored.discard(name)
        for member in self._project.work_under[name]:
            window = self.timing.windows[member]
            if not self.timing.network.nodes[member].is_fixed:
                self.timing.windows[member] = window._replace(**{limit: max(wall, getattr(window, limit))})

    def _restated(self, arc: Arc) -> Arc | None:
        """Return an arc as the plan means its link, or None if a manual summary's own dates break it."""
        if (given := arc.link) is None:
            return arc
        before, after = self._manual.get(given.predecessor), self._manual.get(given.successor)
        if given.percent and not self._project.by_id[given.predecessor].modes:
            arc = arc._replace(link=self._in_days(given, before))
        if not (before or after):
            return arc
        kept = bound = self.timing.arc_bound(arc, self._modes, self.intervals)
        if after:
            kept = after[arc.to_finish]
        elif before and not self._activities[given.successor].pin:
            self.restated.append((Restatement.LINK_AS_DATE, given.successor))
            kept = self.timing.arc_bound(arc, self._modes, {arc.source: before})
            self._hold(given.successor, kept.wall, "earliest_finish" if arc.to_finish else "earliest_start")
        if self.timing.on_axis(bound) <= self.timing.on_axis(kept):
            return arc
        self.restated.append((Restatement.BROKEN_LINK, given.successor))
        self._new_links[given] = None
        return None

    def _in_days(self, link: Link, manual: Interval | None) -> Link:
        self.restated.append((Restatement.PERCENT_LAG, link.successor))
        members = self._project.work_under[link.predecessor]
        own = [manual] if manual else [self.intervals[member] for member in members]
        length = Fraction(max(finish.minute for _, finish in own) - min(start.minute for start, _ in own))
        if link.elapsed:
            length *= Fraction(MINUTES_PER_ELAPSED_DAY, self._project.calendar.minutes_per_day)
        fixed = self._new_links[link] = replace(link, lag=rounded(length * link.percent / 100), percent=0)
        return fixed

    def _honour_latest_date(self, number: int, node: Node) -> None:
        """An activity's own latest date beats its links. An earliest date at its other end then places it."""
        timing, activity, mode = self.timing, node.activity, self._modes[number]
        on_start = activity.latest_start is not None
        latest = activity.latest_start if on_start else activity.latest_finish
        if not isinstance(latest, datetime):
            return
        bound, clock = wall_of(latest), timing.work(number, mode).clock or timing.axis
        if clock.minute(self._earliest(number)[not on_start].wall) <= clock.minute(bound):
            return
        if node.into:
            self.restated.append((Restatement.DATE_BEATS_LINKS, activity.id))
        held = timing.interval_from(number, mode, bound if on_start else timing.start_for(number, mode, bound))
        own = {"earliest_start": activity.earliest_start, "earliest_finish": activity.earliest_finish}
        if not any(own.values()):
            own["earliest_finish" if on_start else "earliest_start"] = moment_of(held[on_start].wall)
        self._change(activity.id, ignores_links=bool(node.into), **own)
        self.anchored.discard(activity.id)
        node.into = []
        timing.windows[number] = timing.windows[number]._replace(
            earliest_start=held.start.wall, earliest_finish=held.finish.wall
        )
