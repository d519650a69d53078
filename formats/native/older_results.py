"""Opens a result of the first release whole, though its rules differed.

It compared all times in working minutes of the main calendar, so it saw nothing of what happens in a break, and it
charged work that ends at 24:00 for the next day.
"""

from dataclasses import replace

from paretoplan.core.checker import check
from paretoplan.core.plan import costs
from paretoplan.core.plan.notices import notice
from paretoplan.core.plan.result import Result, Schedule
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.deadlines import overrun
from paretoplan.core.timing.rules import Timing


def by_its_rules(result: Result, as_stated: list[Schedule]) -> Result:
    """Mark a version 1 result that holds only by the first rules. It then keeps its dates, and claims nothing."""
    if not _may_differ(result) or not (faults := check(result)):
        return result
    points = tuple(replace(point, schedule=own) for point, own in zip(result.points, as_stated, strict=True))
    older = replace(result, run=replace(result.run, first_rules=True), points=points)
    if check(older):
        return result
    notice(
        f"This result is shown as an earlier version made it, but it breaks today's rules. {faults[0]} "
        f"Run {'cpm' if result.run.is_as_given else 'optimize'} on the plan again."
    )
    points = tuple(replace(point, proven=False, cost_bound=None) for point in points)
    return replace(older, points=points, complete=False, duration_bound=None)


def _may_differ(result: Result) -> bool:
    """With one calendar only the last finish can, which spares most results a second check."""
    project, deadline = result.project, result.run.deadline
    if project.clocks.are_several:
        return True
    if deadline is not None and overrun(result, result.points[-1], deadline):
        return True
    if not costs.is_priced_by_date(project):
        return False
    dates = Dates(Timing.of(result))
    return any(p.penalty != costs.penalty(project, p.duration, dates.last_finish(p.schedule)) for p in result.points)
