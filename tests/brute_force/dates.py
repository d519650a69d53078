"""What the times that a plan states mean for one activity."""

from datetime import date, datetime

from tests.brute_force.calendars import wall_of


class Dating:
    """A date without an hour is the main calendar's hours on it; for work with other hours, the whole day."""

    def __init__(self, calendars, axis, activity):
        self._main, self._axis, self._activity = calendars.named[None], axis, activity
        self._own = calendars.of(activity.modes[0])
        worked = [calendars.of(mode) for mode in activity.modes if mode.duration and not mode.elapsed]
        self._has_other_hours = any(calendar is not self._main for calendar in worked)

    def as_start(self, when):
        return wall_of(when) if self.is_literal(when) else self._main.begins(self._main.opening(when))

    def as_finish(self, when):
        return self._main.last_moment(when) if self.is_literal(when) else self._main.ends(self._main.closing(when))

    def last_start(self, when):
        """Return a minute of the axis. To start on a date is to start before its last working minute is over."""
        calendar = self._axis if isinstance(when, date) and self._has_other_hours else self._main
        minute = calendar.closing(when) - (type(when) is date)
        return self._axis.worked(calendar.begins(minute)) if minute >= 0 else -1

    def pinned(self):
        """Return the start and finish of work that stays where it is."""
        pin, own, duration = self._activity.pin, self._own, self._activity.modes[0].duration
        start = self.as_start(pin.start)
        if type(pin.start) is date and self._has_other_hours:
            start = own.next_work(start)
        if type(pin.finish) is date and self._has_other_hours:
            return start, max(start, own.ends(own.closing(pin.finish)))
        if pin.finish is not None:
            return start, max(start, self.as_finish(pin.finish))
        if pin.resume is not None:
            duration = max(0, own.worked(self.as_start(pin.resume)) - own.worked(start)) + pin.remaining
        elif pin.remaining is not None:
            duration = max(duration, pin.remaining)
        length = duration + self._activity.split
        return start, own.ends(own.worked(start) + length) if length else start

    def is_literal(self, when):
        return isinstance(when, datetime) or (isinstance(when, date) and self._has_other_hours)
