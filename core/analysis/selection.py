"""Chooses one point of a result."""

from paretoplan.core.plan.calendar import When
from paretoplan.core.plan.errors import InfeasibleError, UsageError
from paretoplan.core.plan.result import Point, Result
from paretoplan.core.plan.units import money_label
from paretoplan.core.timing.deadlines import deadline_minutes, overrun


def numbered(result: Result, number: int) -> Point:
    for point in result.points:
        if point.number == number:
            return point
    first, last = result.points[0].number, result.points[-1].number
    held = f"only point {first}" if first == last else f"points {first} to {last}"
    raise UsageError(f"There is no point {number}: the result holds {held}.")


def cheapest_by(result: Result, deadline: When) -> Point:
    longest = deadline_minutes(result.project, deadline)
    in_time = [point for point in result.points if point.duration <= longest]
    if in_time and (late := overrun(result, in_time[-1], deadline)):
        in_time.pop()
        if not in_time:
            raise InfeasibleError(f"No point meets the deadline: the fastest ends on {late}. Give a later --deadline.")
    if not in_time:
        days = result.project.days
        raise InfeasibleError(
            f"No point meets the deadline, which allows {days(max(0, longest))} days: "
            f"the fastest takes {days(result.points[0].duration)}. Give a later --deadline, or use --fastest."
        )
    return in_time[-1]


def fastest_within(result: Result, budget: int) -> Point:
    for point in result.points:
        if result.cost(point) <= budget:
            return point
    raise InfeasibleError(
        f"No point is within the budget of {money_label(budget)}: the cheapest costs "
        f"{money_label(result.cost(result.points[-1]))}. Give a larger --budget, or use --cheapest."
    )
