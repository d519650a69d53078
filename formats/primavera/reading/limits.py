"""In P6 a limit does nothing until the planner levels, and most were never set. Those that a plan ignores are lifted."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from paretoplan.core.plan.calendar import Clock
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY as DAY
from paretoplan.core.plan.model import Amount, Project
from paretoplan.core.plan.notices import listed, notice
from paretoplan.core.plan.units import decimal_text
from paretoplan.core.timing.capacity import level_at, limit_steps
from paretoplan.core.timing.critical_path import given_intervals
from paretoplan.core.timing.rules import Timing


def without_overloaded_limits(project: Project, named_by_flags: Collection[str]) -> Project:
    over = dict(_overloads(project))
    named = {name.casefold() for name in named_by_flags}
    if told := [f'"{name}" ({figures})' for name, figures in over.items() if name.casefold() not in named]:
        cure = "--level holds them all, and --limit NAME=N holds one."
        notice(f"Limits that the plan's own dates overload are lifted: {listed(told, len(told))}. {cure}")
    resources = (replace(r, limit=None, periods=()) if r.name in over else r for r in project.resources)
    return replace(project, resources=tuple(resources))


def _overloads(project: Project) -> Iterator[tuple[str, str]]:
    limited = {resource.name for resource in project.resources if resource.limit is not None or resource.periods}
    work = [(n, a.modes[0]) for n, a in enumerate(project.scheduled) if not a.span and limited & a.modes[0].demands.keys()]
    if not work:
        return
    timing = Timing(project, replanning=False)
    intervals = given_intervals(timing)
    changes: dict[str, dict[int, list[tuple[Clock, Amount]]]] = defaultdict(lambda: defaultdict(list))
    for number, mode in work:
        clock, (start, finish) = timing.clocks.of(mode), map(timing.on_axis, intervals[number])
        for name in limited & mode.demands.keys():
            changes[name][start].append((clock, mode.demands[name]))
            changes[name][finish].append((clock, -mode.demands[name]))
    for resource in project.resources:
        if resource.name in changes:
            excesses = _excesses(timing.axis, changes[resource.name], limit_steps(project, resource))
            if worst := max(excesses, default=None):
                yield resource.name, f"needs {decimal_text(worst[0], places=2)}, has {decimal_text(worst[1], places=2)}"


def _excesses(
    axis: Clock, changes: Mapping[int, list[tuple[Clock, Amount]]], limits: list[tuple[int, Amount | None]]
) -> Iterator[tuple[Amount, Amount]]:
    """Yield each load above its limit, with that limit. Work holds a resource only while its own calendar works."""
    loads: dict[Clock, Amount] = defaultdict(int)
    for start, finish in pairwise(sorted({*changes, *dict(limits)})):
        for clock, change in changes.get(start, ()):
            loads[clock] += change
        if (limit := level_at(limits, start)) is not None and sum(loads.values()) > limit:
            first, last = axis.begins(start), axis.ends(finish)
            busy = {clock: load for clock, load in loads.items() if load}
            if (peak := _peak(busy, first, last)) > limit:
                yield peak, limit


def _peak(loads: Mapping[Clock, Amount], first: int, last: int) -> Amount:
    """Return the highest load between two wall times. It can rise only where some calendar resumes work."""
    peak: Amount = 0
    total, wall = sum(loads.values()), first
    while wall < last and peak < total:
        resumes = {clock: clock.begins(clock.minute(wall)) for clock in loads}
        peak = max(peak, sum(load for clock, load in loads.items() if resumes[clock] == wall))
        day, time = divmod(wall, DAY)
        edges = [begin for clock in loads for begin, _ in clock.shifts(day) if begin > time]
        wall = day * DAY + min(edges, default=DAY)
    return peak
