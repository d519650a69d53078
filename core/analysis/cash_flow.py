"""A point's cost, and its peak loads, period by period. `walls` are those of a `Scale` at least as long as it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from paretoplan.core.analysis.outline import Part, Row
from paretoplan.core.analysis.usage import Use
from paretoplan.core.plan.calendar import Clock
from paretoplan.core.plan.costs import indirect_cost
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Point


class Spending(NamedTuple):
    direct: int
    indirect: int
    penalty: int


def periods_of(walls: Sequence[int], start: int, finish: int) -> range:
    """Return the periods from one wall time to another. Work of no length belongs to the period that it ends."""
    last = min(len(walls) - 2, max(0, bisect_left(walls, finish) - 1))
    return range(max(0, min(last, bisect_right(walls, start) - 1)), last + 1)


def spending(project: Project, point: Point, rows: Sequence[Row], walls: Sequence[int]) -> list[Spending]:
    """Return the cost of each period up to the finish, given the point's rows. The sums are the point's.

    An activity's cost is spread evenly over its own working time. A penalty or bonus falls at the finish.
    """
    count = periods_of(walls, 0, max(row.finish.wall for row in rows)).stop
    direct = [0] * count
    for row in rows:
        if row.mode and (cost := row.cost):
            *earlier, last = periods_of(walls, row.start.wall, row.finish.wall)
            clock, whole = project.clocks.of(row.mode), sum(part.minutes for part in row.parts) or 1
            spent, coin = 0, 100 if cost >= 100_00 and not cost % 100 else 1  # a round cost has round parts
            for period in earlier:
                done = sum(_done_by(clock, part, walls[period + 1]) for part in row.parts)
                so_far = cost * done // (whole * coin) * coin
                direct[period] += so_far - spent
                spent = so_far
            direct[last] += cost - spent
    minutes = (0, *(min(point.duration, project.clock.minute(wall)) for wall in walls[1:count]), point.duration)
    accrued = [indirect_cost(project, minute) for minute in minutes]
    return [
        Spending(direct[period], after - before, point.penalty * (period == count - 1))
        for period, (before, after) in enumerate(pairwise(accrued))
    ]


def _done_by(clock: Clock, part: Part, wall: int) -> int:
    if not part.start < wall < part.finish:
        return part.minutes * (wall > part.start)
    start, now, finish = map(clock.minute, (part.start, wall, part.finish))
    return part.minutes * (now - start) // max(1, finish - start)


def peaks(axis: Clock, stretches: Sequence[Use], walls: Sequence[int]) -> list[Use | None]:
    """Return each period's stretch with the highest load, or None where the resource is idle."""
    found: list[Use | None] = [None] * (len(walls) - 1)
    edges = [axis.minute(wall) for wall in walls]
    for use in sorted(stretches, key=lambda use: (use.is_over, use.load, use.load == use.limit)):
        for period in periods_of(edges, use.start, use.finish):
            if edges[period] < edges[period + 1] or period == len(found) - 1:
                found[period] = use
    return found
