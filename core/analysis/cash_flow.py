"""A point's cost, and its peak loads, period by period. `edges` are those of a `Scale` at least as long as it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from paretoplan.core.analysis.usage import Use
from paretoplan.core.plan.costs import indirect_cost
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Point


class Spending(NamedTuple):
    direct: int
    indirect: int
    penalty: int


def periods_of(edges: Sequence[int], start: int, finish: int) -> range:
    """Return the periods in which work runs. Work of no length belongs to the period that it ends."""
    last = max(0, bisect_left(edges, finish) - 1)
    return range(min(last, bisect_right(edges, start) - 1), last + 1)


def spending(project: Project, point: Point, costs: Sequence[Sequence[int]], edges: Sequence[int]) -> list[Spending]:
    """Return the cost of each period up to the finish, given the project's `mode_costs`. The sums are the point's.

    An activity's cost is spread evenly over its working time. A penalty or bonus falls at the finish.
    """
    schedule, count = point.schedule, periods_of(edges, 0, point.duration).stop
    direct = [0] * count
    for own, mode, start, finish in zip(costs, schedule.modes, schedule.starts, schedule.finishes, strict=True):
        if cost := own[mode]:
            *earlier, last = periods_of(edges, start, finish)
            spent, coin = 0, 100 if cost >= 100_00 and not cost % 100 else 1  # a round cost has round parts
            for period in earlier:
                so_far = cost * (edges[period + 1] - start) // ((finish - start) * coin) * coin
                direct[period] += so_far - spent
                spent = so_far
            direct[last] += cost - spent
    accrued = [indirect_cost(project, minute) for minute in (*edges[:count], point.duration)]
    return [
        Spending(direct[period], after - before, point.penalty * (period == count - 1))
        for period, (before, after) in enumerate(pairwise(accrued))
    ]


def peaks(stretches: Sequence[Use], edges: Sequence[int]) -> list[Use | None]:
    """Return each period's stretch with the highest load, or None where the resource is idle."""
    found: list[Use | None] = [None] * (len(edges) - 1)
    for use in sorted(stretches, key=lambda use: (use.is_over, use.load, use.load == use.limit)):
        for period in periods_of(edges, use.start, use.finish):
            found[period] = use
    return found
