"""Checks what a result says about its points as a whole: order, limits, bounds and proofs."""

from collections.abc import Iterator
from itertools import pairwise

from paretoplan.core.plan.result import Result


def claim_faults(result: Result) -> Iterator[str]:
    run, points = result.run, result.points
    if not points:
        yield "The result holds no point."
    has_claims = result.duration_bound is not None or any(p.proven or p.cost_bound is not None for p in points)
    for approximation in result.project.approximations:
        if not approximation.resources and (has_claims or result.complete):
            yield f"The result claims a proof or a bound, but its project is approximated: {approximation.reason}"
    for faster, slower in pairwise(points):
        if faster.number >= slower.number or faster.duration >= slower.duration:
            yield f"Point {slower.number} is out of order: numbers and durations must rise."
        elif result.cost(faster) <= result.cost(slower):
            yield f"Point {slower.number} is dominated: point {faster.number} is faster and no dearer."
    for position, point in enumerate(points):
        name = f"Point {point.number}"
        if run.deadline is not None and point.duration > result.project.clock.closing(run.deadline):
            yield f"{name} misses the run's deadline."
        if run.budget is not None and result.cost(point) > run.budget:
            yield f"{name} is over the run's budget."
        if result.duration_bound is not None and point.duration < result.duration_bound:
            yield f"{name} is shorter than the duration bound."
        if point.cost_bound is not None and point.cost_bound > min(p.direct_cost for p in points[: position + 1]):
            yield f"{name} has a cost bound above the direct cost of a schedule this short."
        if result.complete and not point.proven:
            yield f"{name} is not proven, but the front is marked complete."
