"""The wall times that an activity's date limits, its pin and the status date stand for."""

from collections.abc import Callable
from datetime import date, datetime

from paretoplan.core.checker.calendars import DAY, FAR, MAIN, Calendars, Ints, flags, ints
from paretoplan.core.plan.calendar import Clock, When, wall_of
from paretoplan.core.plan.model import Activity, Project


def end_of(main: Clock, when: When) -> int:
    """Return the last wall time that is still by a time. A working minute takes in the break after it."""
    if isinstance(when, int):
        return main.begins(when)
    return wall_of(when) if isinstance(when, datetime) else when.toordinal() * DAY


class StatedDates:
    """Each array has a wall time, or a flag, for each scheduled activity.

    A date without an hour is the main calendar's hours on it, but the whole day for work with hours of its own.
    """

    def __init__(self, project: Project, calendars: Calendars, *, as_given: bool) -> None:
        self._project, self._calendars, self._main = project, calendars, project.clock
        activities, origin = project.scheduled, calendars.origin
        self._has_own_hours = [
            any(mode.duration and not mode.elapsed and calendars.of(mode) != MAIN for mode in activity.modes)
            for activity in activities
        ]
        self.is_span = flags([activity.span for activity in activities])
        self.is_pinned = flags([activity.pin is not None for activity in activities])
        self.has_remainder = flags([project.has_remainder(activity, as_given=as_given) for activity in activities])
        self.is_fixed = self.is_pinned & ~self.has_remainder & ~self.is_span
        self.is_free = ~self.is_fixed & ~self.is_span
        pinned = [self._pinned(position, activity) for position, activity in enumerate(activities)]
        self.pinned_start, self.pinned_finish = ints(pinned).T
        self.earliest_start = self._limits("earliest_start", self._opening, max, origin)
        self.earliest_finish = self._limits("earliest_finish", self._closing, max, origin)
        self.has_earliest_finish = bool((self.earliest_finish > origin).any())
        self.latest_start = self._limits("latest_start", self._last_start, min, FAR)
        self.latest_finish = self._limits("latest_finish", lambda _, when: end_of(self._main, when), min, FAR)
        self.status, self.resume = ints([[origin] * len(activities)] * 2)
        for position, activity in enumerate(activities):
            pin, status = activity.pin, project.status_date
            if status is not None and self.is_free[position] and (pin or not as_given or project.status_binds_plan):
                self.status[position] = self._opening(position, status)
            if pin and self.has_remainder[position]:
                times = (when for when in (pin.start, pin.resume) if when is not None)
                self.resume[position] = max(self._opening(position, when) for when in times)

    def _limits(
        self, field: str, wall: Callable[[int, When], int], tightest: Callable[[int, int], int], none: int
    ) -> Ints:
        """A summary's limits hold for the work under it. Of started work, only the finish can still keep any."""
        limits = [none] * len(self._project.scheduled)
        is_bound = self.is_free if field.endswith("finish") else ~self.is_pinned
        for name, members in self._project.work_under.items():
            if (when := getattr(self._project.by_id[name], field)) is not None:
                for member in members:
                    if is_bound[member]:
                        limits[member] = tightest(limits[member], wall(member, when))
        return ints(limits)

    def _pinned(self, position: int, activity: Activity) -> tuple[int, int]:
        if (pin := activity.pin) is None:
            return self._calendars.origin, self._calendars.origin
        mode, has_own_hours = activity.modes[0], self._has_own_hours[position]
        clock, start = self._calendars.clocks[self._calendars.of(mode)], self._opening(position, pin.start)
        first = clock.minute(start)
        if has_own_hours and type(pin.start) is date:
            start = clock.begins(first)
        if pin.finish is not None:
            finish = self._closing(position, pin.finish)
            if has_own_hours and type(pin.finish) is date:
                finish = clock.ends(clock.minute(finish))
            return start, max(start, finish)
        if pin.remaining is None:
            last = first + mode.duration
        elif pin.resume is None:
            last = first + max(mode.duration, pin.remaining)
        else:
            last = max(first, clock.minute(self._opening(position, pin.resume))) + pin.remaining
        last += activity.split
        return start, clock.ends(last) if last > first else start

    def _opening(self, position: int, when: When) -> int:
        if isinstance(when, datetime):
            return wall_of(when)
        if isinstance(when, date) and self._has_own_hours[position]:
            return (when.toordinal() - 1) * DAY
        return self._main.begins(self._main.opening(when))

    def _closing(self, position: int, when: When) -> int:
        if isinstance(when, datetime) or (isinstance(when, date) and self._has_own_hours[position]):
            return end_of(self._main, when)
        return self._main.ends(self._main.closing(when))

    def _last_start(self, position: int, when: When) -> int:
        has_own_hours = isinstance(when, date) and self._has_own_hours[position]
        clock = self._calendars.clocks[self._calendars.axis if has_own_hours else MAIN]
        return clock.begins(clock.last_start(when))
