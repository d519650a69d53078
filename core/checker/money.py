"""Recomputes a point's costs from the project."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from paretoplan.core.plan.model import Mode, Project
from paretoplan.core.plan.result import Point
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY, money_label


def nearest(value: Fraction | int) -> int:
    return value if isinstance(value, int) else math.floor(value + Fraction(1, 2))


def price(project: Project, mode: Mode) -> int:
    total: Fraction | int = mode.cost
    for name, demand in mode.demands.items():
        resource = project.resource_by_name[name]
        if resource.kind == "consumable":
            total += resource.rate * demand
        elif resource.rate:
            total += Fraction(resource.rate * demand * mode.duration, project.minutes_per_day(mode))
    return nearest(total)


def daily_rate(project: Project, mode: Mode) -> int:
    """Return what a span is charged for a day."""
    resources = project.resource_by_name
    return nearest(sum(resources[n].rate * d for n, d in mode.demands.items() if resources[n].kind == "renewable"))


def section_damages(project: Project, finishes: Sequence[int]) -> int:
    """Return what all sections pay, given the wall time at which each activity ends."""
    total, main = 0, project.clock
    for name, members in project.members.items():
        activity, work = project.by_id[name], [n for n in members if not project.scheduled[n].span]
        if activity.penalty and activity.deadline is not None and work:
            end = max(int(finishes[n]) for n in work)
            if isinstance(activity.deadline, int):
                late = math.ceil(Fraction(main.minute(end) - activity.deadline, project.calendar.minutes_per_day))
            else:
                late = max(end - 1, main.origin) // MINUTES_PER_ELAPSED_DAY + 1 - activity.deadline.toordinal()
            total += activity.penalty * max(0, late)
    return total


def money_faults(project: Project, point: Point, direct: int, last_day: int, damages: int = 0) -> Iterator[str]:
    """`last_day` is the ordinal of the day on which the point ends."""
    day = project.calendar.minutes_per_day
    indirect = nearest(Fraction(project.indirect * point.duration, day))
    late: Fraction | int = 0
    if isinstance(project.due, int):
        late = Fraction(point.duration - project.due, day)
    elif project.due is not None:
        late = last_day - project.due.toordinal()
    penalty = nearest(project.penalty * max(late, 0)) - nearest(project.bonus * max(-late, 0)) + damages
    for name, stated, actual in (
        ("direct cost", point.direct_cost, direct),
        ("indirect cost", point.indirect_cost, indirect),
        ("penalty", point.penalty, penalty),
        ("total cost", point.total_cost, direct + indirect + penalty),
    ):
        if stated != actual:
            yield f"the {name} is {money_label(actual)}, not {money_label(stated)}."
