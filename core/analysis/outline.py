"""One schedule as rows in outline order, summaries included."""

from fractions import Fraction
from typing import NamedTuple

from paretoplan.core.plan.model import Activity, Mode
from paretoplan.core.plan.result import Schedule
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Time, Timing
from paretoplan.core.timing.windows import Dating


class Part(NamedTuple):
    """So many minutes of work, done between two wall times."""

    start: int
    finish: int
    minutes: int


class Row(NamedTuple):
    """`position` is in `Project.scheduled`. A summary has none, and no mode, cost or parts.

    `minutes` and `days` are its length on its own calendar; a summary's is on the main one. Started work has two
    `parts`, what is done and the remainder. Other work has one.
    """

    activity: Activity
    position: int | None
    mode: Mode | None
    start: Time
    finish: Time
    minutes: int
    minutes_per_day: int
    cost: int = 0
    parts: tuple[Part, ...] = ()

    @property
    def days(self) -> Fraction:
        return Fraction(self.minutes, self.minutes_per_day)

    @property
    def is_milestone(self) -> bool:
        return self.mode is not None and not (self.mode.duration or self.minutes or self.activity.span)


def activity_rows(timing: Timing, schedule: Schedule) -> list[Row]:
    """Return a row for each of `Project.scheduled`."""
    project, pricing, rows = timing.project, Pricing(timing), list[Row]()
    intervals, costs = pricing.dates.intervals(schedule), pricing.activity_costs(schedule)
    for position, (activity, (start, finish)) in enumerate(zip(project.scheduled, intervals, strict=True)):
        mode, node = activity.modes[schedule.modes[position]], timing.network.nodes[position]
        clock = project.clocks.of(mode)
        is_main = clock is project.clock
        minutes = finish.minute - start.minute if is_main else clock.minute(finish.wall) - clock.minute(start.wall)
        parts: tuple[Part, ...] = (Part(start.wall, finish.wall, minutes),)
        if node.role == "work" and activity.pin and not node.is_fixed:
            parts = _past_and_remainder(timing, position, mode, start.wall, finish.wall)
        day = project.minutes_per_day(mode)
        rows.append(Row(activity, position, mode, start, finish, minutes, day, costs[position], parts))
    return rows


def _past_and_remainder(timing: Timing, position: int, mode: Mode, start: int, finish: int) -> tuple[Part, Part]:
    project, activity = timing.project, timing.project.scheduled[position]
    assert activity.pin and activity.pin.remaining is not None and project.status_date is not None
    resumes = max(start, timing.start_for(position, mode, finish))
    clock, status = project.clocks.of(mode), Dating(project, activity).opening(project.status_date)
    stops = max(start, clock.ends(clock.minute(min(resumes, status))))
    done = max(0, activity.modes[0].duration - activity.pin.remaining)
    return Part(start, stops, done), Part(resumes, finish, timing.work(position, mode).minutes)


def outline(timing: Timing, schedule: Schedule) -> list[Row]:
    project, own, rows = timing.project, activity_rows(timing, schedule), []
    for activity in project.activities:
        members = project.members.get(activity.id)
        if members and activity.modes:
            rows.append(own[members[0]])
        elif members:
            start, finish = min(own[m].start for m in members), max(own[m].finish for m in members)
            day = project.calendar.minutes_per_day
            rows.append(Row(activity, None, None, start, finish, finish.minute - start.minute, day))
    return rows
