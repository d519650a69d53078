"""Checks one point's schedule against its project."""

from collections.abc import Callable, Iterator
from datetime import date, datetime

import numpy as np

from paretoplan.core.checker.elapsed import ElapsedRules
from paretoplan.core.checker.links import FAR, LinkRules
from paretoplan.core.checker.money import money_faults, price
from paretoplan.core.checker.resources import Ints, ResourceRules
from paretoplan.core.plan.calendar import When, wall_of
from paretoplan.core.plan.model import Activity, Project
from paretoplan.core.plan.result import Point, Schedule


class Inspector:
    """The rules of a project, laid out once for all its points. `as_given` is for the schedule of `cpm`."""

    def __init__(self, project: Project, *, as_given: bool, deadline: When | None = None) -> None:
        self._project, self._as_given, self._deadline = project, as_given, deadline
        activities, clock = project.scheduled, project.clock
        modes = [(position, mode) for position, activity in enumerate(activities) for mode in activity.modes]
        self._counts = np.array([len(activity.modes) for activity in activities], dtype=np.int64)
        self._first_rows = np.cumsum(self._counts) - self._counts
        self._prices = np.array([price(project, mode) for _, mode in modes], dtype=np.int64)
        self._lengths = np.array([-1 if m.elapsed and m.duration else m.duration for _, m in modes], dtype=np.int64)
        self._pinned = [position for position, activity in enumerate(activities) if activity.pin]
        for position in self._pinned:
            if (pin := activities[position].pin) and pin.finish is not None:
                self._lengths[self._first_rows[position]] = clock.closing(pin.finish) - clock.opening(pin.start)
        waiting = [activity.follows_links and not (as_given and activity.pin) for activity in activities]
        status = None if as_given else project.status_date
        self._links = LinkRules(project, waiting)
        self._elapsed = ElapsedRules(project, self._links.links, waiting, status)
        self._has_elapsed_time = project.clocks.are_several
        self._resources = ResourceRules(project, modes)
        self._status = np.array([0 if a.pin or status is None else clock.opening(status) for a in activities])
        self._earliest_start = self._limits("earliest_start", clock.opening, max)
        self._earliest_finish = self._limits("earliest_finish", clock.closing, max)
        self._latest_start = self._limits("latest_start", clock.last_start, min)
        self._latest_finish = self._limits("latest_finish", clock.closing, min)

    def _limits(self, field: str, minute: Callable[[When], int], tightest: Callable[[int, int], int]) -> Ints:
        limits = [-FAR if tightest is max else FAR] * len(self._project.scheduled)
        for name, members in self._project.members.items():
            if (when := getattr(self._project.by_id[name], field)) is not None:
                limit = minute(when)
                for member in members:
                    if not self._project.scheduled[member].pin:
                        limits[member] = tightest(limits[member], limit)
        return np.array(limits, dtype=np.int64)

    def faults(self, point: Point) -> Iterator[str]:
        schedule, columns = point.schedule, (point.schedule.modes, point.schedule.starts, point.schedule.finishes)
        if any(len(column) != len(self._counts) or max(max(column), -min(column)) > FAR // 4 for column in columns):
            yield "the schedule does not give each activity one mode, start and finish."
            return
        modes, starts, finishes = (np.array(column, dtype=np.int64) for column in columns)
        if unknown := list(self._each((modes < 0) | (modes >= self._counts), "has no such mode")):
            yield from unknown
            return
        rows = self._first_rows + modes
        lengths = self._lengths[rows]
        yield from self._each(starts < 0, "starts before the project does")
        yield from self._each((lengths >= 0) & (finishes - starts != lengths), "does not last as long as its mode")
        yield from self._pin_faults(schedule)
        yield from self._link_faults(schedule, starts, finishes)
        if not self._as_given:
            yield from self._limit_faults(rows, starts, finishes)
        if point.duration != (last := int(finishes.max())):
            yield f"the last finish is day {self._project.days(last)}, not {self._project.days(point.duration)}."
        yield from self._finish_faults(point, int(self._prices[rows].sum()))

    def _finish_faults(self, point: Point, direct: int) -> Iterator[str]:
        """Work ends on the day of its last minute, or on the start day if it has none."""
        project, deadline = self._project, self._deadline
        wall = origin = project.clock.origin
        if isinstance(project.due, date) or isinstance(deadline, date):
            wall = max(origin, self._elapsed.last_finish(point.schedule, self._latest_finish))
        last_day = max(origin, wall - 1) // 1440 + 1
        yield from money_faults(project, point, direct, last_day)
        if isinstance(deadline, date) and point.duration <= project.clock.closing(deadline):
            is_late = wall > wall_of(deadline) if isinstance(deadline, datetime) else last_day > deadline.toordinal()
            if is_late:
                yield "it ends in the break after the run's deadline."

    def remarks(self, point: Point) -> Iterator[str]:
        schedule, project = point.schedule, self._project
        starts, finishes = np.array(schedule.starts), np.array(schedule.finishes)
        if self._as_given:
            yield from self._limit_faults(self._first_rows + np.array(schedule.modes), starts, finishes)
        for name, members in project.members.items():
            if (deadline := (activity := project.by_id[name]).deadline) is not None:
                late = max(schedule.finishes[member] for member in members) - project.clock.closing(deadline)
                if late > 0:
                    yield f"activity {activity.label} misses its deadline by {project.days(late, 2)} working days."

    def _link_faults(self, schedule: Schedule, starts: Ints, finishes: Ints) -> Iterator[str]:
        working = self._links.faults(schedule.modes, starts, finishes)
        yield from dict.fromkeys([*working, *(self._elapsed.faults(schedule) if self._has_elapsed_time else ())])

    def _limit_faults(self, rows: Ints, starts: Ints, finishes: Ints) -> Iterator[str]:
        yield from self._each((starts >= 0) & (starts < self._status), "starts before the status date")
        yield from self._each(starts < self._earliest_start, "starts before its earliest start")
        yield from self._each(finishes < self._earliest_finish, "finishes before its earliest finish")
        yield from self._each(starts > self._latest_start, "starts after its latest start")
        yield from self._each(finishes > self._latest_finish, "finishes after its latest finish")
        yield from self._resources.faults(rows, starts, finishes)

    def _pin_faults(self, schedule: Schedule) -> Iterator[str]:
        for position in self._pinned:
            activity: Activity = self._project.scheduled[position]
            assert activity.pin
            if schedule.modes[position] or schedule.starts[position] != self._project.clock.opening(activity.pin.start):
                yield f"activity {activity.label} is {activity.pin.reason}, but does not stay as it is."

    def _each(self, wrong: "np.typing.NDArray[np.bool_]", fault: str) -> Iterator[str]:
        for position in np.flatnonzero(wrong):
            yield f"activity {self._project.scheduled[position].label} {fault}."
