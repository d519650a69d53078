"""paretoplan itself, with its default algorithm."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from benchmarks.peers.instance import Instance, Schedule
from paretoplan import formats
from paretoplan.core import Project, Settings, optimize
from paretoplan.core.plan.errors import InfeasibleError, NotFoundError
from paretoplan.core.plan.result import Objective


def front(instance: Instance, seconds: float) -> list[Schedule]:
    return _schedules(instance, seconds, "total")


def fastest(instance: Instance, seconds: float) -> list[Schedule]:
    return _schedules(instance, seconds, "duration")


def _schedules(instance: Instance, seconds: float, objective: Objective) -> list[Schedule]:
    project = _project(instance.path, instance.has_limits)
    try:
        points = optimize(project, Settings(objective=objective, time_limit=seconds, max_points=None)).points
    except (InfeasibleError, NotFoundError):
        return []
    day = project.calendar.minutes_per_day
    return [Schedule(list(p.schedule.modes), [start // day for start in p.schedule.starts]) for p in points]


@cache
def _project(path: Path, has_limits: bool) -> Project:
    project = formats.read(path)
    assert isinstance(project, Project)
    if has_limits:
        return project
    return replace(project, resources=tuple(replace(resource, limit=None) for resource in project.resources))
