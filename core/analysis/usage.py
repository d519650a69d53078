"""What a schedule asks of each resource, set against the limits. Times are minutes of the axis."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from paretoplan.core.plan.calendar import Clock
from paretoplan.core.plan.model import Amount, Project
from paretoplan.core.plan.result import Schedule
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY as DAY
from paretoplan.core.timing.capacity import level_at, limit_steps
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing


class Claim(NamedTuple):
    """A stretch of unbroken work in which an activity, by its position, holds some of a resource."""

    start: int
    finish: int
    demand: Amount
    position: int


class Use(NamedTuple):
    """A stretch of time in which neither a renewable resource's load nor its limit changes."""

    start: int
    finish: int
    load: Amount
    limit: Amount | None

    @property
    def is_over(self) -> bool:
        return self.limit is not None and self.load > self.limit


def claims(timing: Timing, schedule: Schedule) -> dict[str, list[Claim]]:
    """Return the claims on each renewable resource. Started work has only those of its remainder, and a span none."""
    project, axis = timing.project, timing.axis
    found = {resource.name: list[Claim]() for resource in project.resources if resource.kind == "renewable"}
    starts, finishes = Dates(timing).walls(schedule)
    shifts: dict[Clock, list[tuple[int, int]]] = {}
    for position, (node, mode) in enumerate(
        zip(timing.network.nodes[: len(starts)], timing.chosen_modes(schedule), strict=False)
    ):
        held = [(found[name], demand) for name, demand in mode.demands.items() if demand and name in found]
        if not held or node.role != "work":
            continue
        is_remainder = node.activity.pin and not node.is_fixed
        start = timing.start_for(position, mode, finishes[position]) if is_remainder else starts[position]
        stretches = [(axis.minute(start), axis.minute(finishes[position]))]
        if (clock := timing.clocks.of(mode)) is not axis:
            if clock not in shifts:
                shifts[clock] = shifts_on_axis(clock, axis, min(starts), max(finishes))
            stretches = within(shifts[clock], *stretches[0])
        for own, demand in held:
            own += (Claim(first, last, demand, position) for first, last in stretches if first < last)
    return found


def shifts_on_axis(clock: Clock, axis: Clock, start: int, finish: int) -> list[tuple[int, int]]:
    """Return the stretches of the axis in which a clock runs, on the days from one wall time to another."""
    found: list[tuple[int, int]] = []
    for day in range(start // DAY, finish // DAY + 1):
        for shift in clock.shifts(day):
            begin, end = (axis.minute(day * DAY + edge) for edge in shift)
            found.append((found.pop()[0] if found and found[-1][1] == begin else begin, end))
    return found


def within(stretches: list[tuple[int, int]], start: int, finish: int) -> list[tuple[int, int]]:
    """Return the parts of some sorted, separate stretches that lie between two times."""
    first, last = bisect_right(stretches, start, key=itemgetter(1)), bisect_left(stretches, finish, key=itemgetter(0))
    return [(max(begin, start), min(end, finish)) for begin, end in stretches[first:last]]


def load_steps(own: list[Claim]) -> list[tuple[int, Amount]]:
    """Return (minute, load from then on) for the claims on one resource, starting at minute 0."""
    changes: dict[int, Amount] = defaultdict(int, {0: 0})
    for claim in own:
        changes[claim.start] += claim.demand
        changes[claim.finish] -= claim.demand
    steps: list[tuple[int, Amount]] = []
    load: Amount = 0
    for minute in sorted(changes):
        if changes[minute] or not steps:
            load += changes[minute]
            steps.append((minute, load))
    return steps


def uses(timing: Timing, schedule: Schedule) -> dict[str, list[Use]]:
    """Return the stretches in which each renewable resource is at work, in order of time."""
    project, found = timing.project, {}
    for name, own in claims(timing, schedule).items():
        loads, limits = load_steps(own), limit_steps(project, project.resource_by_name[name])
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


def overused(timing: Timing, schedule: Schedule) -> list[str]:
    """Return the names of the resources whose limits a schedule breaks."""
    project = timing.project
    over = [name for name, stretches in uses(timing, schedule).items() if any(use.is_over for use in stretches)]
    for name, total in consumed(project, schedule).items():
        if (limit := project.resource_by_name[name].limit) is not None and total > limit:
            over.append(name)
    return over
