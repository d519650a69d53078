"""What differs between two schedules of a project: modes and spans, with the days and money of each."""

from dataclasses import dataclass
from fractions import Fraction

from paretoplan.core.analysis.outline import activity_rows
from paretoplan.core.plan.costs import mode_days
from paretoplan.core.plan.model import Activity, Mode
from paretoplan.core.plan.result import Schedule
from paretoplan.core.timing.rules import Timing


@dataclass(frozen=True, slots=True)
class Change:
    """`days` and `cost` are what `mode` adds to `was`. The cost includes resource charges.

    A span keeps its mode, and changes in length.
    """

    activity: Activity
    was: Mode
    mode: Mode
    days: Fraction
    cost: int


def changes(timing: Timing, schedule: Schedule, against: Schedule) -> list[Change]:
    """Return the changes from `against` to `schedule`, dearest first. They sum to the difference in direct cost."""
    project, found = timing.project, []
    for before, after in zip(activity_rows(timing, against), activity_rows(timing, schedule), strict=True):
        activity, was, mode, cost = after.activity, before.mode, after.mode, after.cost - before.cost
        assert was and mode and after.position is not None
        if activity.span and cost:
            found.append(Change(activity, was, mode, after.days - before.days, cost))
        elif schedule.modes[after.position] != against.modes[after.position]:
            found.append(Change(activity, was, mode, mode_days(project, mode) - mode_days(project, was), cost))
    return sorted(found, key=lambda change: -change.cost)
