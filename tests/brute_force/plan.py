"""The rules of time, on the wall clock: where links, dates and pins put the work in one choice of modes."""

from fractions import Fraction
from graphlib import TopologicalSorter
from math import inf
from typing import NamedTuple

from tests.brute_force.calendars import WALL_DAY, WEEK, Calendars, wall_of
from tests.brute_force.dates import Dating
from tests.brute_force.money import day_of, days_of, nearest


class Option(NamedTuple):
    """A mode, its number, the minutes that are left to do in it, and the calendar on which they count."""

    mode: object
    number: int
    length: int
    calendar: object


class Lag(NamedTuple):
    minutes: int
    calendar: object
    ends_after_break: bool

    def after(self, wall):
        worked = self.calendar.worked(wall) + self.minutes
        return self.calendar.begins(worked) if self.ends_after_break else self.calendar.ends(worked)


class Wait(NamedTuple):
    """A link into a task. `lags` has a row for each mode of the first source, and a column for each of the task."""

    sources: list
    from_start: bool
    to_finish: bool
    lags: list


class Task(NamedTuple):
    """An activity with all that its summaries pass on. Latest dates are minutes of the axis, the others wall times.

    Of started work that has an `actual_start`, the task is the remainder.
    """

    options: list
    waits: list
    pinned: tuple | None
    actual_start: int | None
    earliest_start: int
    earliest_finish: int
    latest_start: float
    latest_finish: float


class Plan:
    """`axis` is the time in which any calendar in use works. Each of its breaks is one moment for links and dates."""

    def __init__(self, project):
        self.project, self.calendars = project, Calendars(project)
        self.calendar, self.origin = self.calendars.named[None], self.calendars.origin
        self._by_id = {activity.id: activity for activity in project.activities}
        self.scheduled = [a for a in project.activities if a.modes and all(h.active for h in self._holders(a))]
        self._work = [activity for activity in self.scheduled if not activity.span]
        self._links = [link for link in project.links if self.under(link.predecessor) and self.under(link.successor)]
        self.axis = self.calendars.any_of({self.calendar, *self._calendars_in_use()})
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
        dates = [time for task in self.tasks for time in (task.earliest_start, task.earliest_finish)]
        dates += [task.pinned[1] for task in self.tasks if task.pinned]
        dates += [time for periods in self.periods.values() for period in periods for time in period[:2] if time < inf]
        self.last_date = max(dates + [wall_of(day) + WALL_DAY for day in self.calendars.dates])

    def under(self, name):
        """Return the tasks that an activity or a summary stands for; None stands for all."""
        return [n for n, work in enumerate(self._work) if name in (None, *(h.id for h in self._holders(work)))]

    def event(self, tasks, is_finish, times):
        """Return the last finish of some tasks, or their first start."""
        if is_finish:
            return max(times[task][1] for task in tasks)
        return min(self.tasks[task].actual_start or times[task][0] for task in tasks)

    def earliest(self, options, releases):
        """Return the end and each task's (start, finish), as early as may be; None if that breaks a date or a pin."""
        times, on_axis = [None] * len(self.tasks), self.axis.worked
        for number in self._order:
            task, (_, column, length, calendar) = self.tasks[number], options[number]
            bounds = [max(task.earliest_start, releases[number]), self.origin]  # on the start, by links on the finish
            for sources, from_start, to_finish, lags in task.waits:
                lag = lags[options[sources[0]].number][column]
                bounds[to_finish] = max(bounds[to_finish], lag.after(self.event(sources, not from_start, times)))
            if task.pinned:
                start, finish = task.pinned
                if task.waits and (on_axis(bounds[0]) > on_axis(start) or on_axis(bounds[1]) > on_axis(finish)):
                    return None
            else:
                before = max(calendar.worked(bounds[0]), calendar.worked(max(bounds[1], task.earliest_finish)) - length)
                start = calendar.begins(before)
                finish = calendar.ends(before + length) if length else start
                # A link holds the finish into the break after the work; within one moment, a latest finish wins.
                if bounds[1] > finish and not on_axis(finish) == on_axis(bounds[1]) == task.latest_finish:
                    finish = bounds[1]
                if number in self.dated and (
                    on_axis(start) > task.latest_start or on_axis(finish) > task.latest_finish
                ):
                    return None
            times[number] = start, finish
        return max(self.origin, *(finish for _, finish in times)), tuple(times)

    def horizon(self):
        """Return a wall time before which every schedule ends that is worth having.

        Past the last date all weeks are alike. There the tasks can run one by one, each after its longest lag, and
        wait at most a week for the weekday that suits them.
        """
        wall = self.last_date
        for number in self._order:
            task = self.tasks[number]
            wall = max([wall, *(lag.after(wall) for wait in task.waits for row in wait.lags for lag in row)])
            wall += (
                WEEK if self.axis is not self.calendar or any(o.calendar is not self.axis for o in task.options) else 0
            )
            wall = max(calendar.begins(calendar.worked(wall) + length) for *_, length, calendar in task.options)
        return wall + 1

    def _holders(self, activity):
        """Return an activity and the summaries above it."""
        return [activity, *(self._holders(self._by_id[activity.parent]) if activity.parent is not None else [])]

    def _calendars_in_use(self):
        for activity in self.scheduled:
            pin = activity.pin
            takes_time = pin and (pin.remaining or pin.finish is not None)
            for mode in activity.modes:
                if mode.duration or takes_time or activity.span or activity.starts_work:
                    yield self.calendars.of(mode)
            # An earliest finish holds a milestone inside a break, but not work: so there the whole break counts.
            is_either = len({bool(mode.duration) for mode in activity.modes}) == 2
            is_literal = Dating(self.calendars, None, activity).is_literal
            if is_either and any(is_literal(holder.earliest_finish) for holder in self._holders(activity)):
                yield self.calendars.always
        for link in self._links:
            for before in self._by_id[link.predecessor].modes or [None] if link.lag or link.percent else ():
                for after in self._by_id[link.successor].modes or [None]:
                    yield self._lag_calendar(link, before, after)

    def _task(self, activity):
        holders, pin, dating = self._holders(activity), activity.pin, Dating(self.calendars, self.axis, activity)
        has_remainder = pin is not None and pin.remaining is not None and self.project.status_date is not None
        is_fixed = pin is not None and not has_remainder
        modes = activity.modes[:1] if is_fixed or (pin and not pin.frees_modes) else activity.modes
        options = [self._option(activity, number, has_remainder) for number in range(len(modes))]
        links = [link for link in self._links if any(link.successor == holder.id for holder in holders)]
        is_free_of_links = activity.ignores_links or (is_fixed and pin.reason != "manual")
        waits = [] if is_free_of_links else [self._wait(link, modes) for link in links]
        if is_fixed:
            return Task(options, waits, dating.pinned(), None, self.origin, self.origin, inf, inf)

        def given(limit):
            return [when for holder in holders if (when := getattr(holder, limit)) is not None]

        starts = [self.project.status_date, *([pin.start, pin.resume] if pin else given("earliest_start"))]
        return Task(
            options,
            waits,
            None,
            dating.pinned()[0] if pin else None,
            max([self.origin, *(dating.as_start(when) for when in starts if when is not None)]),
            max([self.origin, *map(dating.as_finish, given("earliest_finish"))]),
            inf if pin else min([inf, *map(dating.last_start, given("latest_start"))]),
            min([inf, *(self.axis.worked(self.calendar.last_moment(when)) for when in given("latest_finish"))]),
        )

    def _option(self, activity, number, has_remainder):
        mode, pin = activity.modes[number], activity.pin
        done = activity.modes[0].duration - pin.remaining if has_remainder else 0
        length = mode.duration - done + activity.split
        floats = not (length or (pin and not has_remainder) or self._starts_work(activity))
        return Option(mode, number, length, self.calendars.always if floats else self.calendars.of(mode))

    def _starts_work(self, activity):
        """Such a milestone waits for working time only if work that may move follows it directly."""
        links = [link for link in self._links if link.predecessor == activity.id and link.kind[1] == "S"]
        followers = [self._by_id[link.successor] for link in links if link.lag >= 0 and link.percent >= 0]
        is_work = [a.modes and all(m.duration for m in a.modes) and not (a.pin or a.ignores_links) for a in followers]
        return activity.starts_work and not activity.pin and any(is_work)

    def _wait(self, link, modes):
        """A percentage after an actual start is of the mode in which the work began."""
        sources, before, from_start = self.under(link.predecessor), self._by_id[link.predecessor], link.kind[0] == "S"
        bases = [before.modes[0] if before.pin and from_start else mode for mode in before.modes]
        bases = bases or [None] * len(self._work[sources[0]].modes)
        modes = modes if self._by_id[link.successor].modes else [None] * len(modes)
        lags = [[self._lag(link, base, mode) for mode in modes] for base in bases]
        return Wait(sources, from_start, link.kind[1] == "F", lags)

    def _lag(self, link, before, after):
        minutes = link.lag
        if link.percent:
            day = WALL_DAY if link.elapsed else day_of(self.project, before)
            minutes = nearest(days_of(self.project, before) * day * Fraction(link.percent) / 100)
        calendar = self._lag_calendar(link, before, after) if minutes else self.calendars.always
        return Lag(minutes, calendar, minutes < 0 and (link.kind == "SF" or link.calendar is not None))

    def _lag_calendar(self, link, before, after):
        """A summary has no mode."""
        if link.elapsed or (link.percent and before.elapsed):
            return self.calendars.always
        return self.calendars.named[link.calendar or (after.calendar if after else None)]

    def _period(self, period):
        """Return (from, to, limit), in wall times. A working minute stands for the end of the break after it."""
        main, start = self.calendar, period.start
        start = self.origin if not start else main.begins(start) if isinstance(start, int) else wall_of(start)
        return start, inf if period.finish is None else main.last_moment(period.finish), period.limit
