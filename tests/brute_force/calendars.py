"""Calendars at their plainest. A wall time counts all minutes, working or not, from the start of year 1."""

from bisect import bisect_left
from datetime import date, datetime
from functools import cache
from itertools import count
from typing import NamedTuple

WALL_DAY = 1440
WEEK = 7 * WALL_DAY
NOMINAL_START = date(2001, 1, 1)  # a project without a start date begins on a Monday


def wall_of(when):
    """Return the wall time of a moment, or of the midnight at which a date begins."""
    midnight = (when.toordinal() - 1) * WALL_DAY
    return midnight + when.hour * 60 + when.minute if isinstance(when, datetime) else midnight


def date_of(wall):
    return date.fromordinal(wall // WALL_DAY + 1)


class Hours(NamedTuple):
    """The working minutes of each weekday, and of each date on which some calendar of the project differs."""

    week: tuple
    dates: tuple


@cache
def _minutes(shifts):
    return frozenset(minute for begin, end in shifts for minute in range(begin, end))


def _joined(join, several):
    return Hours(*(tuple(join(*day) for day in zip(*days, strict=True)) for days in zip(*several, strict=True)))


class Calendars:
    """A project's calendars. Those with the same hours are one object."""

    def __init__(self, project):
        stated = {None: project.calendar, **project.calendars}
        self._project, self._known = project, {}
        self.dates = sorted({day for calendar in stated.values() for day in calendar.exceptions})
        hours = {name: self._hours(calendar.week, calendar.exceptions) for name, calendar in stated.items()}
        self.origin = first = wall_of(project.start or NOMINAL_START)
        if not isinstance(project.start, datetime):
            self.origin = min(WorkingTime(own, self.dates, first).begins(0) for own in hours.values())
        self.always = RoundTheClock(self._hours((((0, WALL_DAY),),) * 7, {}), self.origin)
        self._known[self.always.hours] = self.always
        self.named = {name: self._of_hours(own) for name, own in hours.items()}

    def of(self, mode):
        """A mode works when its own calendar and those of its renewable resources all do."""
        held = [r for r in self._project.resources if r.kind == "renewable" and mode.demands.get(r.name)]
        others = [] if mode.ignores_resource_calendars else [self.named[r.calendar] for r in held if r.calendar]
        own = self.always if mode.elapsed else self.named[mode.calendar]
        return self._of_hours(_joined(frozenset.intersection, [c.hours for c in (own, *others)])) if others else own

    def any_of(self, calendars):
        return self._of_hours(_joined(frozenset.union, [calendar.hours for calendar in calendars]))

    def _hours(self, week, exceptions):
        dates = (exceptions.get(day, week[day.weekday()]) for day in self.dates)
        return Hours(tuple(map(_minutes, week)), tuple(map(_minutes, dates)))

    def _of_hours(self, hours):
        if hours not in self._known:
            self._known[hours] = WorkingTime(hours, self.dates, self.origin)
        return self._known[hours]


class _Calendar:
    def next_work(self, wall):
        return self.begins(self.worked(wall))

    def opening(self, when):
        """Return one of the model's times in working minutes. A date counts from its start."""
        return when if isinstance(when, int) else self.worked(wall_of(when))

    def closing(self, when):
        """Return one of the model's times in working minutes. A date counts to its end."""
        return self.worked(wall_of(when) + WALL_DAY) if type(when) is date else self.opening(when)

    def last_moment(self, when):
        """Return the last wall time that is by one of the model's times, the break after a working minute included."""
        return self.begins(when) if isinstance(when, int) else wall_of(when) + WALL_DAY * (type(when) is date)


class RoundTheClock(_Calendar):
    """The calendar that never stops: that of elapsed time, of milestones, and of links without a lag."""

    def __init__(self, hours, origin):
        self.hours, self.origin = hours, origin

    def worked(self, wall):
        return wall - self.origin

    def begins(self, worked):
        return self.origin + worked

    ends = begins

    def next_pause(self, wall):
        return wall + WALL_DAY


class WorkingTime(_Calendar):
    """A list of every working minute from an origin on, which grows as it is needed."""

    def __init__(self, hours, dates, origin):
        self.hours, self.origin, self._special = hours, origin, dict(zip(dates, hours.dates, strict=True))
        self._minutes = [minute for minute in self._day_at(origin) if minute >= origin]
        self._listed_to, self._pauses = origin - origin % WALL_DAY + WALL_DAY, {}

    def worked(self, wall):
        """Return the working minutes from the origin to a wall time; they are negative before it."""
        if wall < self.origin:
            days = range(wall - wall % WALL_DAY, self.origin, WALL_DAY)
            return -sum(wall <= minute < self.origin for day in days for minute in self._day_at(day))
        while self._listed_to < wall:
            self._list_a_day()
        return bisect_left(self._minutes, wall)

    def begins(self, worked):
        """Return when work goes on after so many working minutes. Nothing begins before the origin."""
        while len(self._minutes) <= worked:
            self._list_a_day()
        return self._minutes[worked] if worked >= 0 else self.origin

    def ends(self, worked):
        """Return when so many working minutes are over. Nothing ends before the origin."""
        return self.begins(worked - 1) + 1 if worked > 0 else self.origin

    def next_pause(self, wall):
        """Return when the work that goes on at a wall time stops, or when its day is over."""
        if wall not in self._pauses:
            day = set(self._day_at(wall))
            self._pauses[wall] = next(minute for minute in count(wall) if minute not in day)
        return self._pauses[wall]

    def _list_a_day(self):
        self._minutes += self._day_at(self._listed_to)
        self._listed_to += WALL_DAY

    def _day_at(self, wall):
        day, midnight = date_of(wall), wall - wall % WALL_DAY
        return [midnight + minute for minute in sorted(self._special.get(day, self.hours.week[day.weekday()]))]
