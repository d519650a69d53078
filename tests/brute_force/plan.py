"""The rules of time, on the wall clock: where links, dates and pins put the work in one choice of modes."""

from datetime import date
from fractions import Fraction
from graphlib import TopologicalSorter
from math import inf
from typing import NamedTuple

from tests.brute_force.calendars import WALL_DAY, RoundTheClock, WorkingTime, wall_of
from tests.brute_force.money import days_of, nearest

WEEK = 7 * WALL_DAY


class Option(NamedTuple):
    """A mode, and the calendar on which its duration counts."""

    mode: object
    calendar: object


class Wait(NamedTuple):
    """A link into a task. `lags` holds (minutes, calendar) for each mode of the predecessor, or one for all."""

    sources: list
    from_start: bool
    to_finish: bool
    lags: list


class Task(NamedTuple):
    """An activity with all that its summaries pass on. Earliest dates are wall times, latest ones working minutes."""

    options: list
    waits: list
    pinned: tuple | None
    earliest_start: int
    earliest_finish: int
    latest_start: float
    latest_finish: float


class Plan:
    def __init__(self, project):
        self.project, self.calendar = project, WorkingTime(project.calendar, project.start)
        self._always = RoundTheClock(self.calendar.origin)
        self._by_id = {activity.id: activity for activity in project.activities}
        self._work = [a for a in project.activities if a.modes and all(h.active for h in self._holders(a))]
        self.tasks = [self._task(activity) for activity in self._work]
        graph = {n: [source for wait in task.waits for source in wait.sources] for n, task in enumerate(self.tasks)}
        self._order = list(TopologicalSorter(graph).static_order())
        self.periods = {r.name: [self._period(period) for period in r.periods] for r in project.resources}
        self.limited = [r for r in project.resources if r.kind == "renewable" and (r.limit is not None or r.periods)]
        self.dated = set()  # the tasks that cannot wait for ever
        for number in reversed(self._order):
            task = self.tasks[number]
            if number in self.dated or task.pinned or min(task.latest_start, task.latest_finish) < inf:
                self.dated |= {number, *graph[number]}

    def earliest(self, options, releases):
        """Return the end and each task's (start, finish), as early as may be; None if that breaks a date or a pin."""
        spans, worked, end = [None] * len(self.tasks), self.calendar.worked, self.calendar.origin
        for number in self._order:
            task, (mode, calendar) = self.tasks[number], options[number]
            bounds = [max(task.earliest_start, releases[number]), task.earliest_finish]  # on the start, on the finish
            held = end
            for wait in task.waits:
                allowed = self._allowed(wait, options, spans)
                bounds[wait.to_finish] = max(bounds[wait.to_finish], allowed)
                held = max(held, allowed) if wait.to_finish else held
            if task.pinned:
                spans[number] = start, finish = task.pinned
                if worked(bounds[0]) > worked(start) or worked(bounds[1]) > worked(finish):
                    return None
            else:
                before = max(calendar.worked(bounds[0]), calendar.worked(bounds[1]) - mode.duration)
                spans[number] = start, finish = calendar.begins(before), calendar.ends(before + mode.duration)
                if worked(start) > task.latest_start or worked(finish) > task.latest_finish:
                    return None
                if worked(finish) < task.latest_finish:  # a link may hold the finish into the break after the work
                    finish = max(finish, held)
            end = max(end, finish)
        return end, tuple(spans)

    def horizon(self):
        """Return a wall time by which some schedule ends, if any does.

        Past the last date all weeks are alike. There the tasks can run one by one, each after its longest lag, and
        wait at most a week for the weekday that suits them.
        """
        dates = [time for task in self.tasks for time in (task.earliest_start, task.earliest_finish)]
        dates += [task.pinned[1] for task in self.tasks if task.pinned]
        dates += [time for periods in self.periods.values() for period in periods for time in period[:2] if time < inf]
        wall = max(dates + [wall_of(day) + WALL_DAY for day in self.project.calendar.exceptions])
        for number in self._order:
            task = self.tasks[number]
            wall = max([wall, *(_after(wall, *lag) for wait in task.waits for lag in wait.lags)])
            wall += WEEK if any(mode.elapsed for mode, _ in task.options) else 0
            wall = max(_after(wall, mode.duration, calendar) for mode, calendar in task.options)
        return wall

    def _allowed(self, wait, options, spans):
        first = wait.sources[0]
        lag = wait.lags[self.tasks[first].options.index(options[first]) if len(wait.lags) > 1 else 0]
        if wait.from_start:
            return _after(min(spans[source][0] for source in wait.sources), *lag)
        return _after(max(spans[source][1] for source in wait.sources), *lag)

    def _holders(self, activity):
        """Return an activity and the summaries above it."""
        return [activity, *(self._holders(self._by_id[activity.parent]) if activity.parent is not None else [])]

    def _task(self, activity):
        main, holders, pin = self.calendar, self._holders(activity), activity.pin
        options = [Option(mode, self._calendar_of(mode)) for mode in activity.modes]
        has_begun = pin is not None and pin.reason != "manual"
        links = [link for link in self.project.links if any(link.successor == holder.id for holder in holders)]
        waits = [] if has_begun or activity.ignores_links else [w for w in map(self._wait, links) if w.sources]
        if pin:
            return Task(options[:1], waits, self._pinned(pin, options[0]), main.origin, main.origin, inf, inf)

        def given(limit):
            return [when for holder in holders if (when := getattr(holder, limit)) is not None]

        status = [] if self.project.status_date is None else [self.project.status_date]
        return Task(
            options,
            waits,
            None,
            max([main.origin, *map(main.as_start, given("earliest_start") + status)]),
            max([main.origin, *map(main.as_finish, given("earliest_finish"))]),
            # To start on a date is to start before its last working minute is over.
            min([inf, *(main.closing(when) - (type(when) is date) for when in given("latest_start"))]),
            min([inf, *map(main.closing, given("latest_finish"))]),
        )

    def _calendar_of(self, mode):
        return self._always if mode.elapsed or not mode.duration else self.calendar

    def _pinned(self, pin, option):
        start = self.calendar.as_start(pin.start)
        if pin.finish is None:
            return start, _after(start, option.mode.duration, option.calendar)
        return start, max(start, self.calendar.as_finish(pin.finish))

    def _wait(self, link):
        before = self._by_id[link.predecessor]
        sources = [n for n, work in enumerate(self._work) if any(holder is before for holder in self._holders(work))]
        lags = [self._lag(link, mode) for mode in (before.modes if link.percent else [None])]
        return Wait(sources, link.kind[0] == "S", link.kind[1] == "F", lags)

    def _lag(self, link, mode):
        minutes, elapsed = link.lag, link.elapsed
        if link.percent:
            elapsed = elapsed or mode.elapsed
            day = WALL_DAY if elapsed else self.project.calendar.minutes_per_day
            minutes = nearest(days_of(self.project, mode) * day * Fraction(link.percent) / 100)
        return minutes, self._always if elapsed or not minutes else self.calendar

    def _period(self, period):
        """Return (from, to, limit), in wall times."""
        start = self.calendar.origin if period.start is None else self.calendar.as_start(period.start)
        return start, inf if period.finish is None else self.calendar.as_finish(period.finish), period.limit


def _after(wall, minutes, calendar):
    return calendar.ends(calendar.worked(wall) + minutes)
