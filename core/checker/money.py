"""Recomputes a point's costs from the project."""

import math
from collections.abc import Iterator
from fractions import Fraction

from paretoplan.core.plan.model import Mode, Project
from paretoplan.core.plan.result import Point
from paretoplan.core.plan.units import money_label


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


def money_faults(project: Project, point: Point, direct: int, last_day: int) -> Iterator[str]:
    """`last_day` is the ordinal of the day on which the point ends."""
    day = project.calendar.minutes_per_day
    indirect = nearest(Fraction(project.indirect * point.duration, day))
    late: Fraction | int = 0
    if isinstance(project.due, int):
        late = Fraction(point.duration - project.due, day)
    elif project.due is not None:
        late = last_day - project.due.toordinal()
    penalty = nearest(project.penalty * max(late, 0)) - nearest(project.bonus * max(-late, 0))
    for name, stated, actual in (
        ("direct cost", point.direct_cost, direct),
        ("indirect cost", point.indirect_cost, indirect),
        ("penalty", point.penalty, penalty),
        ("total cost", point.total_cost, direct + indirect + penalty),
    ):
        if stated != actual:
            yield f"the {name} is {money_label(actual)}, not {money_label(stated)}."
