"""What differs between two schedules of a project: the modes, with the days and money of each."""

from dataclasses import dataclass
from fractions import Fraction

from paretoplan.core.plan.costs import mode_cost, mode_days
from paretoplan.core.plan.model import Activity, Mode, Project
from paretoplan.core.plan.result import Schedule


@dataclass(frozen=True, slots=True)
class Change:
    """`days` and `cost` are what `mode` adds to `was`. The cost includes resource charges."""

    activity: Activity
    was: Mode
    mode: Mode
    days: Fraction
    cost: int


def changes(project: Project, schedule: Schedule, against: Schedule) -> list[Change]:
    """Return the changes from `against` to `schedule`, dearest first. They sum to the difference in direct cost."""
    found = []
    for activity, before, after in zip(project.scheduled, against.modes, schedule.modes, strict=True):
        if before != after:
            was, mode = activity.modes[before], activity.modes[after]
            days = mode_days(project, mode) - mode_days(project, was)
            found.append(Change(activity, was, mode, days, mode_cost(project, mode) - mode_cost(project, was)))
    return sorted(found, key=lambda change: -change.cost)
