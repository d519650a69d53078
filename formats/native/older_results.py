"""Corrects a result from the first release, which judged a point by its last working minute.

It charged work that ends at 24:00 for the next day, and saw nothing of a finish in a break. A penalty that is wrong in
any other way is left for the checker to find.
"""

from dataclasses import replace
from datetime import date

from paretoplan.core.plan import costs
from paretoplan.core.plan.front import non_dominated, pairs
from paretoplan.core.plan.notices import listed, notice
from paretoplan.core.plan.result import Point, Result
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.deadlines import overrun
from paretoplan.core.timing.rules import Timing


def corrected(result: Result) -> Result:
    """Return a result by today's rule for the day on which work ends, with a notice of what that changes."""
    if result.project.start is None:
        return result
    if costs.is_priced_by_date(result.project):
        result = _repriced(result)
    deadline, slowest = result.run.deadline, result.points[-1]
    is_work_in_time = isinstance(deadline, date) and slowest.duration <= result.project.clock.closing(deadline)
    if deadline is not None and is_work_in_time and (finish := overrun(result, slowest, deadline)):
        notice(f"Point {slowest.number} ends only on {finish}, after the --deadline that it was optimized for.")
        result = replace(result, run=replace(result.run, deadline=None))
    return result


def _repriced(result: Result) -> Result:
    project, dates, budget = result.project, Dates(Timing.of(result)), result.run.budget

    def repriced(point: Point) -> Point:
        assert isinstance(project.due, date)
        old_day = project.clock.ends(point.duration) // MINUTES_PER_ELAPSED_DAY + 1
        if point.penalty != costs.lateness_cost(project, old_day - project.due.toordinal()):
            return point
        penalty = costs.penalty(project, point.duration, dates.last_finish(point.schedule))
        return replace(point, penalty=penalty, total_cost=point.total_cost - point.penalty + penalty)

    old, result = result, replace(result, points=tuple(map(repriced, result.points)))
    changed = [
        str(new.number) for new, was in zip(result.points, old.points, strict=True) if new.penalty != was.penalty
    ]
    if not changed:
        return result
    kept = sorted(non_dominated(pairs(result)))
    beaten = [str(result.points[place].number) for place in sorted({*range(len(result.points))} - {*kept})]
    notice(
        f"An earlier version counted the penalty to the wrong day. It is corrected for point {listed(changed)}. "
        + f"A faster point now beats point {listed(beaten)}, which is left out. " * bool(beaten)
        + "Optimize again to be sure of the front." * (not result.run.is_as_given)
    )
    if budget is not None and max(map(old.cost, old.points)) <= budget < max(map(result.cost, result.points)):
        notice("With that, a point is over the --budget that it was optimized for.")
        budget = None
    points = tuple(replace(result.points[place], proven=False) for place in kept)
    return replace(result, run=replace(result.run, budget=budget), points=points, complete=False)
