"""Fronts as (duration, cost) pairs by rising duration: their knee, thinning, and choosing a point."""

from collections.abc import Sequence
from datetime import date, datetime

from paretoplan.core.plan.calendar import When, wall_of
from paretoplan.core.plan.errors import InfeasibleError, UsageError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Point, Result
from paretoplan.core.plan.units import money_label
from paretoplan.core.timing.dates import finish_dates, finish_day

Pair = tuple[int, int]


def pairs(result: Result) -> list[Pair]:
    return [(point.duration, result.cost(point)) for point in result.points]


def non_dominated(candidates: Sequence[Pair]) -> list[int]:
    """Return the positions of the pairs that no other beats, by rising duration; of equal pairs, the first."""
    kept: list[int] = []
    for position in sorted(range(len(candidates)), key=candidates.__getitem__):
        if not kept or candidates[position][1] < candidates[kept[-1]][1]:
            kept.append(position)
    return kept


def knee(front: Sequence[Pair]) -> int:
    """Return the position of the point farthest below the chord between the ends; the cheaper on a tie."""
    (shortest, dearest), (longest, cheapest) = front[0], front[-1]

    def height(position: int) -> int:
        duration, cost = front[position]
        return (duration - shortest) * (dearest - cheapest) + (cost - cheapest) * (longest - shortest)

    return min(reversed(range(len(front))), key=height)


def thinned(front: Sequence[Pair], most: int) -> list[int]:
    """Return the positions of at most `most` evenly spread points, with the ends and the knee as far as they fit."""
    last, bend = len(front) - 1, knee(front)
    if len(front) <= most:
        return list(range(len(front)))
    if most < 3:
        return [0, last][-most:]
    kept = [round(step * last / (most - 1)) for step in range(most)]
    if bend not in kept:
        kept[min(range(1, most - 1), key=lambda step: abs(kept[step] - bend))] = bend
    return sorted(kept)


def deadline_minutes(project: Project, deadline: When) -> int:
    """Return the longest duration that meets a deadline. A date includes its day."""
    if isinstance(deadline, date) and project.start is None:
        raise UsageError(
            "--deadline is a date, but the project has no start date. Give days, or optimize with --start."
        )
    return project.clock.closing(deadline)


def numbered(result: Result, number: int) -> Point:
    for point in result.points:
        if point.number == number:
            return point
    first, last = result.points[0].number, result.points[-1].number
    held = f"only point {first}" if first == last else f"points {first} to {last}"
    raise UsageError(f"There is no point {number}: the result holds {held}.")


def longest_within(project: Project, deadline: When, forced: int) -> int:
    """Return the longest duration that meets a deadline, or -1 if the project's `forced_finish` already misses it."""
    longest = deadline_minutes(project, deadline)
    return longest if isinstance(deadline, int) or project.clock.ends_by(forced, deadline) else min(longest, -1)


def overrun(result: Result, point: Point, deadline: When) -> str:
    """Return the finish of a point if that is after a deadline which is a date, even if only in a break."""
    if isinstance(deadline, int) or not (finish := finish_dates(result, point)[0]):
        return ""
    return "" if result.project.clock.ends_by(wall_of(finish), deadline) else finish_text(result.project, finish)


def finish_text(project: Project, finish: datetime) -> str:
    day = finish_day(project, wall_of(finish))
    return f"{day} at {finish:%H:%M}" if day == finish.date() else f"{day} at 24:00"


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
