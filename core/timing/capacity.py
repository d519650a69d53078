"""A renewable resource's limit over time, as a list of steps."""

from bisect import bisect_right
from collections.abc import Sequence
from operator import itemgetter
from typing import TypeVar

from paretoplan.core.plan.calendar import Clock, When
from paretoplan.core.plan.model import Amount, Project, Resource
from paretoplan.core.timing.windows import last_moment

Level = TypeVar("Level")


def limit_steps(project: Project, resource: Resource) -> list[tuple[int, Amount | None]]:
    """Return (minute of the axis, limit from then on), starting at minute 0. None is no limit."""
    main, axis = project.clock, project.clocks.axis
    edges: dict[int, list[int]] = {0: []}
    for number, period in enumerate(resource.periods):
        start = 0 if period.start is None else max(0, _opening(main, axis, period.start))
        finish = None if period.finish is None else axis.minute(last_moment(main, period.finish))
        if finish is None or finish > start:
            for minute in (start,) if finish is None else (start, finish):
                edges.setdefault(minute, []).append(number)
    steps: list[tuple[int, Amount | None]] = []
    in_force: set[int] = set()
    for minute in sorted(edges):
        in_force.symmetric_difference_update(edges[minute])
        limit = resource.periods[max(in_force)].limit if in_force else resource.limit
        if not steps or steps[-1][1] != limit:
            steps.append((minute, limit))
    return steps


def _opening(main: Clock, axis: Clock, when: When) -> int:
    """A period that begins at a working minute does so after the break, where one that ends at it ends."""
    return axis.minute(main.begins(when)) if isinstance(when, int) and when else axis.opening(when)


def level_at(steps: Sequence[tuple[int, Level]], minute: int) -> Level:
    """Return the load or limit in force at a minute."""
    return steps[bisect_right(steps, minute, key=itemgetter(0)) - 1][1]
