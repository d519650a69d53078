"""A schedule on the wall clock. Only work that floats, is pinned or has a link to its finish is looked at singly."""

from datetime import date, datetime

from paretoplan.core.plan.calendar import moment_of, wall_of
from paretoplan.core.plan.model import Mode, Project
from paretoplan.core.plan.result import Point, Result, Schedule
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY
from paretoplan.core.timing.rules import Interval, Time, Timing, floats, lag_of


class Dates:
    """Make one for all schedules of a project. Dates are nominal without a start date."""

    def __init__(self, timing: Timing) -> None:
        self._timing = timing
        nodes, order, scheduled = timing.network.nodes, timing.network.order, timing.project.scheduled
        self._pinned = {n: timing.pinned_interval(a) for n, a in enumerate(scheduled) if a.pin}
        loose = [n for n, a in enumerate(scheduled) if not a.pin]
        self._tied = [n for n in loose if any(arc.to_finish for arc in nodes[n].into)]
        singled = {n for n in loose if any(map(floats, nodes[n].modes))}.union(self._tied)
        for number in reversed(order):  # a summary's node matters only if one of those follows it
            if number >= len(scheduled) and any(arc.target in singled for arc in nodes[number].out):
                singled.add(number)
        self._singled = [number for number in order if number in singled]
        self._sources = {arc.source for n in singled for arc in nodes[n].into if arc.source < len(scheduled)}

    def walls(self, schedule: Schedule) -> tuple[list[int], list[int]]:
        """Return the wall times of the scheduled activities' starts, and of their finishes."""
        timing, count = self._timing, len(schedule.starts)
        starts = list(map(timing.clock.begins, schedule.starts))
        finishes = list(map(timing.clock.ends, schedule.finishes))
        modes = timing.chosen_modes(schedule) if self._singled else []
        intervals = {
            n: Interval(Time(schedule.starts[n], starts[n]), Time(schedule.finishes[n], finishes[n]))
            for n in self._sources
        } | self._pinned
        for number in self._singled:
            if floats(modes[number]):
                intervals[number] = timing.earliest(
                    number, modes, intervals, schedule.starts[number] if number < count else 0
                )
        for number, interval in intervals.items():
            if number < count:
                starts[number], finishes[number] = interval.start.wall, interval.finish.wall
        for number in self._tied:
            if not floats(modes[number]):
                finish = Time(schedule.finishes[number], finishes[number])
                finishes[number] = self._tied_finish(number, finish, modes, intervals)
        return starts, finishes

    def last_finish(self, schedule: Schedule) -> int:
        """Return the wall time at which a schedule ends, which may lie in a break."""
        return max(self._timing.clock.origin, *self.walls(schedule)[1])

    def intervals(self, schedule: Schedule) -> list[Interval]:
        begins, ends = self.walls(schedule)
        return list(map(Interval, map(Time, schedule.starts, begins), map(Time, schedule.finishes, ends)))

    def moments(self, schedule: Schedule) -> list[tuple[datetime, datetime]]:
        return [(moment_of(start), moment_of(finish)) for start, finish in zip(*self.walls(schedule), strict=True)]

    def _tied_finish(self, number: int, finish: Time, modes: list[Mode], intervals: dict[int, Interval]) -> int:
        """As in MS Project, work that may not finish before Monday 08:00 finishes then, not on Friday at 17:00."""
        timing = self._timing
        if timing.windows[number].latest_finish == finish.minute:
            return finish.wall
        walls = [finish.wall]
        for arc in timing.network.nodes[number].into:
            mode, interval = modes[arc.source], intervals[arc.source]
            if arc.to_finish and (bound := timing.arc_bound(arc, mode, interval)).minute == finish.minute:
                lag, elapsed = lag_of(timing.project, arc.link, mode)
                counts_back_from_a_start = arc.from_start and lag < 0 and not elapsed
                walls.append(timing.clock.begins(bound.minute) if counts_back_from_a_start else bound.wall)
        return max(walls)


def finish_dates(result: Result, *points: Point) -> list[datetime | None]:
    """Return the last finish of each point, which may lie in a break. Without a start date there is none."""
    if result.project.start is None:
        return [None] * len(points)
    dates = Dates(Timing.of(result))
    return [moment_of(dates.last_finish(point.schedule)) for point in points]


def finish_day(project: Project, wall: int) -> date:
    """Return the day to show for a finish."""
    return moment_of((project.clock.day_ended(wall) - 1) * MINUTES_PER_ELAPSED_DAY).date()


def finish_days(result: Result, *points: Point) -> list[date | None]:
    """Return the day on which each point ends. Without a start date there is none."""
    return [finish and finish_day(result.project, wall_of(finish)) for finish in finish_dates(result, *points)]


def days_of(project: Project, start: Time, finish: Time) -> tuple[date, date]:
    """Return the first and the last day of some work. A milestone at 24:00 has both on the day that ends."""
    last = finish_day(project, finish.wall)
    return min(moment_of(start.wall).date(), last), last


def forced_finish(timing: Timing) -> int:
    """Return the latest wall time to which a date limit, a pin or the status date holds some finish.

    Unless the project `may_end_later`, every schedule ends then or with its last working minute, whichever is later.
    """
    walls = [timing.clock.origin]
    for activity, window in zip(timing.project.scheduled, timing.windows, strict=False):
        walls.append(window.earliest_start.wall)
        if activity.pin or all(map(floats, activity.modes)):
            walls.append(window.earliest_finish.wall)
    return max(walls)


def may_end_later(timing: Timing) -> bool:
    """Return whether it can depend on the schedule how far into a break its last finish lies."""
    forced = forced_finish(timing)
    return timing.project.has_elapsed_time or any(
        window.earliest_finish.wall > forced and any(map(floats, activity.modes))
        for activity, window in zip(timing.project.scheduled, timing.windows, strict=False)
    )
