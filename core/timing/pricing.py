"""A schedule as a point: its costs, of which the penalty depends on its dates."""

from collections.abc import Sequence

from paretoplan.core.plan.costs import indirect_cost, is_priced_by_date, penalty
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Point, Schedule
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing


def priced(
    project: Project, schedule: Schedule, costs: Sequence[Sequence[int]], number: int = 1, dates: Dates | None = None
) -> Point:
    """Return a schedule as a point, given the project's `mode_costs`. The plan as given needs its own `dates`."""
    duration = max(schedule.finishes)
    direct = sum(row[mode] for row, mode in zip(costs, schedule.modes, strict=True))
    finish = (dates or Dates(Timing(project))).last_finish(schedule) if is_priced_by_date(project) else 0
    indirect, late = indirect_cost(project, duration), penalty(project, duration, finish)
    return Point(number, duration, direct, indirect, late, direct + indirect + late, schedule)
