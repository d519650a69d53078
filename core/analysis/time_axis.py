"""The time axis of a chart: the calendar, days off included, or without a start date the working days."""

from collections.abc import Sequence
from itertools import pairwise

from paretoplan.core.analysis.outline import Row
from paretoplan.core.analysis.usage import Use, within
from paretoplan.core.plan.calendar import ALWAYS, Calendar, Clock, Shifts, moment_of, when_any_works
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY as DAY

Stretches = list[tuple[int, int]]

_FINEST = 200  # a gap shorter than this part of the axis is too thin to draw
_MOST_DAYS_BY_THE_HOUR = 2


class TimeAxis:
    """Places are minutes of `clock`, from 0 to `length`, which takes in a last finish given as a wall time.

    With dates, that clock runs on every day, in the hours in which work is done on any. So all days are equally wide,
    and nights leave no gaps between bars.
    """

    def __init__(self, project: Project, finish: int) -> None:
        self.project, self.clock, reach = project, project.clock, 1
        if project.start:
            hours = _working_hours(project)
            every_day = Calendar((hours,) * 7, minutes_per_day=sum(end - begin for begin, end in hours))
            self.clock = Clock(every_day, moment_of(project.clock.origin))
            reach = self.clock.minute((project.clock.day_ended(finish) - 1) * DAY) + 1
        self.length = max(1, reach, self.clock.minute(finish))
        self.day = self.clock.calendar.minutes_per_day
        self._days_off: dict[Clock, Stretches] = {}
        self._days_on: dict[Clock, Stretches] = {}

    @property
    def is_by_the_hour(self) -> bool:
        """Whether it is too short to count in days."""
        return self.length <= _MOST_DAYS_BY_THE_HOUR * self.day

    def place(self, wall: int) -> int:
        return self.clock.minute(wall)

    def days_off(self, clock: Clock) -> Stretches:
        """Return the runs of whole days on which a clock stands still, if they are wide enough to draw."""
        if clock not in self._days_off:
            found: Stretches = []
            first, last = self.clock.origin // DAY, self.clock.begins(self.length - 1) // DAY
            if self.length > 7 * self.day * _FINEST:  # no ordinary week has a break that shows
                last = min(last, clock.last_special_day + 7)
            for day in range(first, last + 1) if self.project.start else ():
                if not clock.shifts(day):
                    begin, end = max(0, self.place(day * DAY)), min(self.length, self.place((day + 1) * DAY))
                    found.append((found.pop()[0] if found and found[-1][1] == begin else begin, end))
            self._days_off[clock] = [(begin, end) for begin, end in found if (end - begin) * _FINEST >= self.length]
        return self._days_off[clock]

    def pieces(self, row: Row) -> Stretches:
        """Return the parts of a row's bar in which it is at work."""
        start, finish = self.place(row.start.wall), self.place(row.finish.wall)
        parts = [(self.place(part.start), self.place(part.finish)) for part in row.parts]
        clock = self.project.clocks.of(row.mode) if row.mode else self.project.clock
        return [piece for part in parts for piece in self._on_working_days(clock, *part)] or [(start, finish)]

    def loads(self, stretches: Sequence[Use]) -> list[Use]:
        """Place a resource's stretches. Those at night have no width, and stay only if they say something new."""
        axis = self.project.clocks.axis
        placed = [Use(self.place(axis.begins(u.start)), self.place(axis.ends(u.finish)), *u[2:]) for u in stretches]
        by_day = max((use.load for use in placed if use.start < use.finish), default=0)
        found: list[Use] = []
        for use in placed:
            if use.start < use.finish or use.is_over or use.load > by_day:
                for start, finish in self._on_working_days(axis, use.start, use.finish) or [use[:2]]:
                    joins = found and found[-1][2:] == use[2:] and (start - found[-1].finish) * _FINEST < self.length
                    found.append(use._replace(start=found.pop().start if joins else start, finish=finish))
        return found

    def _on_working_days(self, clock: Clock, start: int, finish: int) -> Stretches:
        if clock not in self._days_on:
            off = [(0, 0), *self.days_off(clock), (self.length, self.length)]
            self._days_on[clock] = [(begin, end) for (_, begin), (end, _) in pairwise(off) if begin < end]
        return within(self._days_on[clock], start, finish)


def _working_hours(project: Project) -> Shifts:
    """Work that goes on round the clock for a day or more shows well enough in the hours of the rest."""
    days = set(project.calendar.week)
    for activity in project.scheduled:
        for mode in filter(lambda mode: mode.duration, activity.modes):
            week = project.clocks.of(mode).calendar.week
            days.update(hours for hours in week if hours != ALWAYS.week[0] or mode.duration < DAY)
    return when_any_works([Calendar((hours,) * 7) for hours in days]).week[0]
