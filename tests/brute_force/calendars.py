"""Calendars at their plainest. A wall time counts all minutes, working or not, from the start of year 1."""

from bisect import bisect_left
from datetime import date, datetime

WALL_DAY = 1440
NOMINAL_START = date(2001, 1, 1)  # a project without a start date begins on a Monday


def wall_of(when):
    """Return the wall time of a moment, or of the midnight at which a date begins."""
    midnight = (when.toordinal() - 1) * WALL_DAY
    return midnight + when.hour * 60 + when.minute if isinstance(when, datetime) else midnight


def date_of(wall):
    return date.fromordinal(wall // WALL_DAY + 1)


class RoundTheClock:
    """The calendar that never stops: that of elapsed time, of milestones, and of links without a lag."""

    def __init__(self, origin):
        self.origin = origin

    def worked(self, wall):
        return wall - self.origin

    def begins(self, worked):
        return self.origin + worked

    ends = begins


class WorkingTime:
    """A list of every working minute from a project's start on, which grows as it is needed."""

    def __init__(self, calendar, start):
        self._calendar, first = calendar, wall_of(start or NOMINAL_START)
        self._minutes = [minute for minute in self._day_at(first) if minute >= first]
        self._listed_to = first - first % WALL_DAY + WALL_DAY
        self.origin = first if isinstance(start, datetime) else self.begins(0)

    def worked(self, wall):
        """Return the working minutes from the origin to a wall time; they are negative before it."""
        if wall < self.origin:
            days = range(wall - wall % WALL_DAY, self.origin, WALL_DAY)
            return -sum(wall <= minute < self.origin for day in days for minute in self._day_at(day))
        while self._listed_to < wall:
            self._list_a_day()
        return bisect_left(self._minutes, wall)

    def begins(self, worked):
        """Return when work goes on after so many working minutes. Nothing begins before the first."""
        while len(self._minutes) <= max(worked, 0):
            self._list_a_day()
        return self._minutes[max(worked, 0)]

    def ends(self, worked):
        """Return when so many working minutes are over. Nothing ends before the origin."""
        return self.begins(worked - 1) + 1 if worked > 0 else self.origin

    def opening(self, when):
        """Return one of the model's times in working minutes. A date counts from its start."""
        return when if isinstance(when, int) else self.worked(wall_of(when))

    def closing(self, when):
        """Return one of the model's times in working minutes. A date counts to its end."""
        return self.worked(wall_of(when) + WALL_DAY) if type(when) is date else self.opening(when)

    def as_start(self, when):
        return wall_of(when) if isinstance(when, datetime) else self.begins(self.opening(when))

    def as_finish(self, when):
        return wall_of(when) if isinstance(when, datetime) else self.ends(self.closing(when))

    def _list_a_day(self):
        self._minutes += self._day_at(self._listed_to)
        self._listed_to += WALL_DAY

    def _day_at(self, wall):
        day, minutes = date_of(wall), []
        for begin, end in self._calendar.exceptions.get(day, self._calendar.week[day.weekday()]):
            minutes += range(wall_of(day) + begin, wall_of(day) + end)
        return minutes
