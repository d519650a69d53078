"""When links and date limits let an activity run, in working minutes and on the wall clock.

Ordinary work keeps working hours. Milestones and elapsed work *float*: of the wall times that count as their
start minute, they take the first that links and dates allow, so curing begins as the pour ends on Friday.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from paretoplan.core.plan.calendar import When, wall_of
from paretoplan.core.plan.costs import mode_days
from paretoplan.core.plan.model import Activity, Link, Mode, Project
from paretoplan.core.plan.network import Arc, Network
from paretoplan.core.plan.result import Result, Schedule
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY, rounded


class Time(NamedTuple):
    minute: int
    wall: int


class Interval(NamedTuple):
    start: Time
    finish: Time


class Window(NamedTuple):
    """An activity's date limits, with those of the summaries above it. Latest dates are working minutes."""

    earliest_start: Time
    earliest_finish: Time
    latest_start: int | None = None
    latest_finish: int | None = None


Intervals = Sequence[Interval] | Mapping[int, Interval]


def floats(mode: Mode) -> bool:
    return mode.elapsed or not mode.duration


def lag_of(project: Project, link: Link | None, mode: Mode) -> tuple[int, bool]:
    """Return a link's lag in minutes after a predecessor in this mode, and whether it is elapsed."""
    if link is None:
        return 0, False
    if not link.percent:
        return link.lag, link.elapsed and link.lag != 0
    elapsed = link.elapsed or mode.elapsed
    day = MINUTES_PER_ELAPSED_DAY if elapsed else project.calendar.minutes_per_day
    lag = rounded(mode_days(project, mode) * day * Fraction(link.percent, 100))
    return lag, elapsed and lag != 0


class Timing:
    """The rules of time for one project. The plan as given (`replanning` False) ignores the status date."""

    def __init__(self, project: Project, *, replanning: bool = True) -> None:
        self.project, self.clock, self.network = project, project.clock, Network(project)
        self.replanning = replanning
        self._zero = Time(0, self.clock.origin)
        self._status = [project.status_date] if replanning and project.status_date is not None else []
        free = Window(self._zero, self._zero)
        self.windows = [self._window(node.activity) if node.role == "work" else free for node in self.network.nodes]

    @classmethod
    def of(cls, result: Result) -> "Timing":
        return cls(result.project, replanning=not result.run.is_as_given)

    def chosen_modes(self, schedule: Schedule | None = None) -> list[Mode]:
        """Return each node's mode in a schedule, or its first."""
        modes = [node.modes[0] for node in self.network.nodes]
        if schedule:
            chosen = zip(self.project.scheduled, schedule.modes, strict=True)
            modes[: len(schedule.modes)] = [activity.modes[mode] for activity, mode in chosen]
        return modes

    def arc_bound(self, arc: Arc, mode: Mode, interval: Interval) -> Time:
        """Return the time that an arc allows its target, given the mode and interval of its source."""
        time = interval.start if arc.from_start else interval.finish
        lag, elapsed = lag_of(self.project, arc.link, mode)
        if elapsed:
            return self._at_wall(time.wall + lag)
        return Time(time.minute + lag, self.clock.ends(time.minute + lag)) if lag else time

    def start_for(self, bound: Time, to_finish: bool, mode: Mode) -> Time:
        """Return the earliest start that keeps a bound on the start or the finish."""
        if not to_finish or not mode.duration:
            return bound
        if mode.elapsed:
            return self._at_wall(bound.wall - mode.duration)
        return Time(bound.minute - mode.duration, self.clock.begins(bound.minute - mode.duration))

    def earliest(self, number: int, modes: Sequence[Mode], intervals: Intervals, not_before: int = 0) -> Interval:
        """Return a node's earliest interval, without resources, given the intervals of its predecessors."""
        node, mode = self.network.nodes[number], modes[number]
        if node.role == "work" and node.activity.pin:
            return self.pinned_interval(node.activity)
        starts = [
            self.start_for(self.arc_bound(arc, modes[arc.source], intervals[arc.source]), arc.to_finish, mode)
            for arc in node.into
        ]
        if node.role == "first start":
            return self.interval_from(min(starts), mode)
        window = self.windows[number]
        starts += [window.earliest_start, self.start_for(window.earliest_finish, True, mode)]
        return self.interval_from(max(*starts, Time(not_before, self.clock.ends(not_before))), mode)

    def interval_from(self, start: Time, mode: Mode) -> Interval:
        if floats(mode):
            return Interval(start, self._at_wall(start.wall + mode.duration) if mode.duration else start)
        return self._working_span(start.minute, start.minute + mode.duration)

    def pinned_interval(self, activity: Activity) -> Interval:
        assert activity.pin
        start = self._start_time(activity.pin.start)
        finish = self.interval_from(start, activity.modes[0]).finish
        if activity.pin.finish is not None:
            finish = self._finish_time(activity.pin.finish)
        return Interval(start, max(start, finish))

    def intervals(self, schedule: Schedule) -> list[Interval]:
        """Return the interval of every node in a schedule."""
        modes, count = self.chosen_modes(schedule), len(schedule.starts)
        intervals = list(map(self._working_span, schedule.starts, schedule.finishes))
        intervals += [Interval(self._zero, self._zero)] * (len(modes) - count)
        for number in self.network.order:
            if floats(modes[number]) or self.network.nodes[number].activity.pin:
                intervals[number] = self.earliest(
                    number, modes, intervals, schedule.starts[number] if number < count else 0
                )
        return intervals

    def _working_span(self, start: int, finish: int) -> Interval:
        return Interval(Time(start, self.clock.begins(start)), Time(finish, self.clock.ends(finish)))

    def _at_wall(self, wall: int) -> Time:
        return Time(self.clock.minute(wall), wall)

    def _start_time(self, when: When) -> Time:
        minute = self.clock.opening(when)
        return Time(minute, wall_of(when) if isinstance(when, datetime) else self.clock.begins(minute))

    def _finish_time(self, when: When) -> Time:
        minute = self.clock.closing(when)
        return Time(minute, wall_of(when) if isinstance(when, datetime) else self.clock.ends(minute))

    def _window(self, activity: Activity) -> Window:
        if activity.pin:
            start, finish = self.pinned_interval(activity)
            return Window(start, finish, start.minute, finish.minute)
        holders = (activity, *self.project.ancestors(activity))

        def given(limit: str) -> list[When]:
            return [when for holder in holders if (when := getattr(holder, limit)) is not None]

        return Window(
            max([self._zero, *map(self._start_time, given("earliest_start") + self._status)]),
            max([self._zero, *map(self._finish_time, given("earliest_finish"))]),
            min(map(self.clock.last_start, given("latest_start")), default=None),
            min(map(self.clock.closing, given("latest_finish")), default=None),
        )
