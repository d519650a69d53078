"""What a schedule asks of each resource, set against the limits."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from paretoplan.core.plan.model import Amount, Project
from paretoplan.core.plan.result import Schedule
from paretoplan.core.timing.capacity import level_at, limit_steps


class Use(NamedTuple):
    """A stretch of time in which neither a renewable resource's load nor its limit changes."""

    start: int
    finish: int
    load: Amount
    limit: Amount | None

    @property
    def is_over(self) -> bool:
        return self.limit is not None and self.load > self.limit


def load_steps(project: Project, schedule: Schedule) -> dict[str, list[tuple[int, Amount]]]:
    """Return, for each renewable resource, (working minute, load from then on), starting at minute 0."""
    changes: dict[str, dict[int, Amount]] = {
        resource.name: defaultdict(int, {0: 0}) for resource in project.resources if resource.kind == "renewable"
    }
    for activity, mode, start, finish in zip(
        project.scheduled, schedule.modes, schedule.starts, schedule.finishes, strict=True
    ):
        for name, demand in activity.modes[mode].demands.items():
            if name in changes:
                changes[name][start] += demand
                changes[name][finish] -= demand
    return {name: _running_sum(change) for name, change in changes.items()}


def _running_sum(changes: dict[int, Amount]) -> list[tuple[int, Amount]]:
    steps: list[tuple[int, Amount]] = []
    load: Amount = 0
    for minute in sorted(changes):
        if changes[minute] or not steps:
            load += changes[minute]
            steps.append((minute, load))
    return steps


def uses(project: Project, schedule: Schedule) -> dict[str, list[Use]]:
    """Return the stretches in which each renewable resource is at work, in order of time."""
    found = {}
    for name, loads in load_steps(project, schedule).items():
        limits = limit_steps(project, project.resource_by_name[name])
        edges = sorted({minute for minute, _ in loads} | {minute for minute, _ in limits})
        stretches = [Use(a, b, level_at(loads, a), level_at(limits, a)) for a, b in pairwise(edges)]
        found[name] = [use for use in stretches if use.load]
    return found


def consumed(project: Project, schedule: Schedule) -> dict[str, Amount]:
    """Return the total of each consumable resource."""
    totals: dict[str, Amount] = {resource.name: 0 for resource in project.resources if resource.kind == "consumable"}
    for activity, mode in zip(project.scheduled, schedule.modes, strict=True):
        for name, demand in activity.modes[mode].demands.items():
            if name in totals:
                totals[name] += demand
    return totals


def overused(project: Project, schedule: Schedule) -> list[str]:
    """Return the names of the resources whose limits a schedule breaks."""
    over = [name for name, stretches in uses(project, schedule).items() if any(use.is_over for use in stretches)]
    for name, total in consumed(project, schedule).items():
        if (limit := project.resource_by_name[name].limit) is not None and total > limit:
            over.append(name)
    return over
