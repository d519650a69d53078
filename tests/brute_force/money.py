"""What a mode costs, and what a schedule's end adds. Each amount is rounded once."""

from fractions import Fraction
from math import ceil, floor

from tests.brute_force.calendars import WALL_DAY, date_of


def nearest(value):
    return floor(value + Fraction(1, 2))


def day_of(project, mode):
    """Return how many of a mode's minutes are a day."""
    return WALL_DAY if mode.elapsed else project.calendars.get(mode.calendar, project.calendar).minutes_per_day


def days_of(project, mode):
    return Fraction(mode.duration, day_of(project, mode))


def span_rate(project, mode):
    """Return what a span is charged for a minute. The rate for a day is whole hundredths."""
    daily = nearest(sum(r.rate * mode.demands.get(r.name, 0) for r in project.resources if r.kind == "renewable"))
    return Fraction(daily, day_of(project, mode))


def mode_cost(project, mode):
    days = days_of(project, mode)
    charges = (r.rate * mode.demands.get(r.name, 0) * (days if r.kind == "renewable" else 1) for r in project.resources)
    return mode.cost + nearest(sum(charges))


def time_cost(project, duration, end):
    """Return the indirect cost plus the penalty or less the bonus, for working minutes that end at a wall time."""
    day = project.calendar.minutes_per_day
    if project.due is None:
        late = 0
    elif isinstance(project.due, int):
        late = Fraction(duration - project.due, day)
    else:
        late = date_of(end - 1).toordinal() - project.due.toordinal()  # 24:00 belongs to the day that ends
    indirect = nearest(project.indirect * Fraction(duration, day))
    return indirect + nearest(project.penalty * max(late, 0)) - nearest(project.bonus * max(-late, 0))


def damages(plan, sections, times):
    """Return what some sections pay.

    A working day that has begun counts whole, and 24:00 belongs to the day that ends.
    """
    total = 0
    for section in sections:
        end = max(times[task][1] for task in plan.under(section.id))
        if isinstance(section.deadline, int):
            late = ceil(Fraction(plan.calendar.worked(end) - section.deadline, plan.project.calendar.minutes_per_day))
        else:
            late = date_of(max(end - 1, plan.origin)).toordinal() - section.deadline.toordinal()
        total += section.penalty * max(0, late)
    return total
