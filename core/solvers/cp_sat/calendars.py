"""Calendars in a CP-SAT model: the working time up to an event, as a variable of its own."""

from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from paretoplan.core.problem.calendars import AxisCalendar

_MOST_PERIODS = 40_000  # over all events; past it, what depends on a calendar is left out


class Event(NamedTuple):
    """A start or a finish on the axis, with its bounds."""

    time: Any
    earliest: int
    latest: int

    def plus(self, time: int) -> "Event":
        return Event(self.time + time, self.earliest + time, self.latest + time)


class WorkingTime:
    """Once it has grown too large, it answers None. A model that then leaves a rule out is still a relaxation."""

    def __init__(self, sat: Any) -> None:
        self._sat, self._room = sat, _MOST_PERIODS
        self._made: dict[tuple[int, AxisCalendar, int], Event | None] = {}

    def until(self, event: Event, calendar: AxisCalendar | None, later: int = 0) -> Event | None:
        """Return the working time from 0 to an event, or to some time `later`."""
        if calendar is None:
            return event.plus(later) if later else event
        if (key := (event.time.index, calendar, later)) not in self._made:
            self._made[key] = self._worked(event.plus(later), calendar)
        return self._made[key]

    def keep_to_work(self, event: Event, calendar: AxisCalendar, when: Any) -> None:
        """Put an event at a working moment, if a literal holds."""
        if (periods := self._periods(event._replace(latest=event.latest + 1), calendar)) is not None:
            moments = cp_model.Domain.from_intervals([[begin, end - 1] for begin, end in periods])
            self._sat.add_linear_expression_in_domain(event.time, moments).only_enforce_if(when)

    def _periods(self, event: Event, calendar: AxisCalendar) -> list[tuple[int, int]] | None:
        if (event.latest - event.earliest) * len(calendar.starts) // int(calendar.starts[-1]) >= self._room:
            return None
        periods = list(calendar.periods(event.earliest, event.latest))
        self._room -= len(periods)
        return periods

    def _worked(self, event: Event, calendar: AxisCalendar) -> Event | None:
        """Each period bounds it from above by where the period begins, and from below by where it ends."""
        if (periods := self._periods(event, calendar)) is None:
            return None
        sat, done = self._sat, calendar.worked(event.earliest)
        own = Event(sat.new_int_var(done, most := calendar.worked(event.latest), ""), done, most)
        for begin, end in periods:
            has_begun, has_ended, within = sat.new_bool_var(""), sat.new_bool_var(""), event.time - begin + done
            for literal, edge in ((has_begun, begin + 1), (has_ended, end)):
                sat.add(event.time >= edge).only_enforce_if(literal)
                sat.add(event.time < edge).only_enforce_if(~literal)
            sat.add(own.time <= within).only_enforce_if(has_begun)
            sat.add(own.time <= done).only_enforce_if(~has_begun)
            done += end - begin
            sat.add(own.time >= done).only_enforce_if(has_ended)
            sat.add(own.time >= within).only_enforce_if(~has_ended)
        return own
