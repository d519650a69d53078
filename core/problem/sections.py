"""The damages of a contract's sections, as tables over a problem's time."""

from functools import cache

import numpy as np

from paretoplan.core.plan.costs import days_late
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.limits import MAX_MONEY
from paretoplan.core.plan.network import Event
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY, money_label
from paretoplan.core.problem.model import Damages, Problem
from paretoplan.core.timing.dates import forced_finish
from paretoplan.core.timing.rules import Timing

_MOST_DAYS = 5_000_000  # from the deadlines of all sections to the horizon


def damages_of(timing: Timing, problem: Problem) -> list[Damages]:
    project, minute, found = timing.project, cache(timing.axis.minute), []
    latest = timing.axis.begins(problem.horizon * problem.unit)
    counts = [days_late(project, section.deadline or 0, latest) for section in project.sections]
    if (
        sum(counts) > _MOST_DAYS
        or sum(n * s.penalty for n, s in zip(counts, project.sections, strict=True)) > MAX_MONEY
    ):
        raise InputError(
            f"The sections could be late by over {_MOST_DAYS:,} days in all, or pay over {money_label(MAX_MONEY)}. "
            "Check their deadlines and penalties, or put them on fewer summaries."
        )
    for section, count in zip(project.sections, counts, strict=True):
        deadline, work = section.deadline or 0, project.work_under[section.id]
        if isinstance(deadline, int):
            walls = (timing.clock.begins(deadline + day * project.calendar.minutes_per_day) for day in range(count))
        else:
            walls = ((deadline.toordinal() + day) * MINUTES_PER_ELAPSED_DAY for day in range(count))
        day_ends = np.array([minute(wall) // problem.unit for wall in walls], np.int64)
        least = days_late(project, deadline, forced_finish(timing, work))
        found.append(Damages([Event(number, True) for number in work], section.penalty, day_ends, least))
    return found
