"""In P6 a limit does nothing until the planner levels, and most were never set.

Those that a plan ignores are lifted.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from paretoplan.core.plan.calendar import Clock
from paretoplan.core.plan.model import Amount, Project
from paretoplan.core.plan.notices import notice
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY as DAY
from paretoplan.core.timing.capacity import level_at, limit_steps
from paretoplan.core.timing.critical_path import given_intervals
from paretoplan.core.timing.rules import Timing


def without_overloaded_limits(project: Project, named_by_flags: Collection[str]) -> Project:
    over, named = set(_overloaded(project)), {name.casefold() for name in named_by_flags}
    if told := [f'"{r.name}"' for r in project.resources if r.name in over and r.name.casefold() not in named]:
        cure = "--level holds them all, and --limit NAME=N holds one."
        notice(f"Limits that the plan's own dates overload are lifted: {', '.join(told)}. {cure}")
    resources = (replace(r, limit=None, periods=()) if r.name in over else r for r in project.resources)
    return replace(project, resources=tuple(resources))


def _overloaded(project: Project) -> Iterator[str]:
    users: dict[str, dict[int, Amount]] = defaultdict(dict)
    for number, activity in enumerate(project.scheduled):
        for name, demand in () if activity.span else activity.modes[0].demands.items():
            users[name][number] = demand
    doubtful = []
    for name, demands in users.items():
        resource = project.resource_by_name[name]
        if resource.periods:
            doubtful.append(resource)
        elif resource.limit is not None and max(demands.values()) > resource.limit:  # at any dates
            yield name
        elif resource.limit is not None and sum(demands.values()) > resource.limit:
            doubtful.append(resource)
    if not doubtful:
        return
    timing = Timing(project, replanning=False)
    intervals, modes = given_intervals(timing), timing.chosen_modes()
    for resource in doubtful:
        changes: dict[int, list[tuple[Clock, Amount]]] = defaultdict(list)
        for number, demand in users[resource.name].items():
            clock, (start, finish) = timing.clocks.of(modes[number]), map(timing.on_axis, intervals[number])
            changes[start].append((clock, demand))
            changes[finish].append((clock, -demand))
        if _exceeds(timing.axis, changes, limit_steps(project, resource)):
            yield resource.name


def _exceeds(
    axis: Clock, changes: Mapping[int, list[tuple[Clock, Amount]]], limits: list[tuple[int, Amount | None]]
) -> bool:
    loads: dict[Clock, Amount] = defaultdict(int)
    for start, finish in pairwise(sorted({*changes, *dict(limits)})):
        for clock, change in changes.get(start, ()):
            loads[clock] += change
        limit = level_at(limits, start)
        if limit is None or sum(loads.values()) <= limit:
            continue
        if any(load > limit for load in _loads(loads, axis.begins(start), axis.ends(finish))):
            return True
    return False


def _loads(by_clock: Mapping[Clock, Amount], wall: int, last: int) -> Iterator[Amount]:
    """Yield the load at a wall time, and whenever a shift begins after it. Work holds nothing in its own breaks."""
    while wall < last:
        yield sum(load for clock, load in by_clock.items() if clock.begins(clock.minute(wall)) == wall)
        day, time = divmod(wall, DAY)
        wall = day * DAY + min((begin for c in by_clock for begin, _ in c.shifts(day) if begin > time), default=DAY)
