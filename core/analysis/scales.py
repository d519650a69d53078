"""Cuts a duration into periods that people count in: hours, days, weeks, months or years."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from itertools import count
from typing import Literal

from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.model import Project

Unit = Literal["minute", "day", "week", "month", "year"]

_MOST_DAYS_BY_THE_HOUR = 2


@dataclass(frozen=True)
class Scale:
    """Periods of `step` units that cover a duration. Those without working time are left out.

    `edges` are the working minutes at which they begin, and then the duration. Without a start date there are no
    `dates`; the first date may lie before the start, as the first of its month does.
    """

    unit: Unit
    step: int
    edges: tuple[int, ...]
    dates: tuple[date | datetime, ...] = ()


def scale(project: Project, duration: int, most: int) -> Scale:
    """Return the finest scale with at most `most` periods."""
    return next(found for found in _scales(project, max(1, duration), most) if len(found.edges) <= most + 1)


def is_by_the_hour(project: Project, duration: int) -> bool:
    """Whether a duration is too short to count in days."""
    return duration <= _MOST_DAYS_BY_THE_HOUR * project.calendar.minutes_per_day


def _scales(project: Project, duration: int, most: int) -> Iterator[Scale]:
    day, clock = project.calendar.minutes_per_day, project.clock
    for step in (1, 5, 15, 30, 60, 120, 240) if is_by_the_hour(project, duration) else ():
        starts = range(0, duration, step)
        if len(starts) <= most:
            moments = tuple(moment_of(clock.begins(start)) for start in starts) if project.start else ()
            yield Scale("minute", step, (*starts, duration), moments)
    if project.start:
        yield from _calendar_scales(project, duration, most)
    for step in _round_steps():
        if duration <= most * step * day:
            yield Scale("day", step, (*range(0, duration, step * day), duration))


def _calendar_scales(project: Project, duration: int, most: int) -> Iterator[Scale]:
    clock = project.clock
    first, last = moment_of(clock.begins(0)).date(), moment_of(clock.begins(duration - 1)).date()

    def dated(unit: Unit, step: int, days: Iterator[date]) -> Scale:
        starts = {max(0, clock.opening(day)): day for day in days}
        return Scale(unit, step, (*starts, duration), tuple(starts.values()))

    for length in (1, 7, 14):
        days = range(first.toordinal() - first.weekday() * (length > 1), last.toordinal() + 1, length)
        if len(days) <= 2 * most:
            yield dated("week" if length > 1 else "day", max(1, length // 7), map(date.fromordinal, days))
    opening, closing = first.year * 12 + first.month - 1, last.year * 12 + last.month
    for step in (1, 2, 3, 6):
        months = range(opening - opening % step, closing, step)
        if len(months) <= 2 * most:
            yield dated("month", step, (date(month // 12, month % 12 + 1, 1) for month in months))
    for step in _round_steps():
        yield dated("year", step, (date(year, 1, 1) for year in range(first.year, last.year + 1, step)))


def _round_steps() -> Iterator[int]:
    return (digit * 10**power for power in count() for digit in (1, 2, 5))
