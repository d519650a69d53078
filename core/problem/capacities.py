"""The resources whose limits can be reached, in small whole numbers, and what each option takes of them."""

from collections import defaultdict
from collections.abc import Iterable
from math import gcd

import numpy as np

from paretoplan.core.plan.calendar import Clock
from paretoplan.core.plan.errors import InfeasibleError
from paretoplan.core.plan.limits import AMOUNT_SCALE
from paretoplan.core.plan.model import Resource
from paretoplan.core.plan.units import decimal_text
from paretoplan.core.problem.calendars import Axis, AxisCalendar
from paretoplan.core.problem.integers import FAR
from paretoplan.core.problem.model import Consumable, Node, Renewable, Shift, Steps
from paretoplan.core.timing.capacity import limit_steps
from paretoplan.core.timing.rules import Timing

Needs = dict[tuple[int, int], int]
"""A resource's scaled demand by (activity, position of the mode)."""


def add_resources(timing: Timing, axis: Axis, nodes: list[Node]) -> tuple[list[Renewable], list[Consumable]]:
    """Give the nodes' options their uses and draws, and return the resources that those count in."""
    project = timing.project
    limited = {r.name: r for r in project.resources if r.has_limit}
    needs: dict[str, Needs] = defaultdict(dict)
    for number, (activity, node) in enumerate(zip(project.scheduled, nodes, strict=False)):
        for option in node.options:
            for name, demand in activity.modes[option.position].demands.items():
                if demand and name in limited and (option.work.length or limited[name].kind == "consumable"):
                    needs[name][number, option.position] = int(demand * AMOUNT_SCALE)
    renewables: list[Renewable] = []
    consumables: list[Consumable] = []
    amounts: dict[tuple[str, int, int], list[tuple[int, int]]] = defaultdict(list)
    for name, resource in limited.items():
        wanted, steps = needs[name], [(0, int((resource.limit or 0) * AMOUNT_SCALE))]
        if resource.kind == "renewable":
            steps = _free_steps(timing, axis, resource, nodes, wanted)
            wanted = {key: need for key, need in wanted.items() if not nodes[key[0]].pinned}
        most, grain = _most_at_once(wanted), gcd(*wanted.values())
        if all(free >= most for _, free in steps):
            continue
        number = len(renewables if resource.kind == "renewable" else consumables)
        for key, need in wanted.items():
            amounts[resource.kind, *key].append((number, need // grain))
        if resource.kind == "renewable":
            clocks = list(
                dict.fromkeys(timing.clocks.of(project.scheduled[n].modes[position]) for n, position in wanted)
            )
            renewables.append(
                _renewable(name, _merged((t, min(free, most) // grain) for t, free in steps), axis, clocks)
            )
        else:
            consumables.append(Consumable(name, steps[0][1] // grain))
    for number, node in enumerate(nodes):
        node.options = [
            option._replace(
                uses=tuple(amounts.get(("renewable", number, option.position), ())),
                draws=tuple(amounts.get(("consumable", number, option.position), ())),
            )
            for option in node.options
        ]
    return renewables, consumables


def _most_at_once(needs: Needs) -> int:
    largest: dict[int, int] = defaultdict(int)
    for (number, _), need in needs.items():
        largest[number] = max(largest[number], need)
    return sum(largest.values())


def _free_steps(
    timing: Timing, axis: Axis, resource: Resource, nodes: list[Node], needs: Needs
) -> list[tuple[int, int]]:
    """Return what pinned work leaves of a renewable resource."""
    project, limits = timing.project, dict(limit_steps(timing.project, resource))
    pinned = {number: need for (number, _), need in needs.items() if nodes[number].pinned}
    changes: dict[int, int] = defaultdict(int)
    for number, need in pinned.items():
        whole = nodes[number].earliest_start, nodes[number].earliest_finish
        calendar = axis.calendar(timing.clocks.of(project.scheduled[number].modes[0]))
        for begin, end in calendar.periods(*whole) if calendar else [whole]:
            changes[begin] += need
            changes[end] -= need
    steps, limit, load = [], limits[0], 0
    for time in sorted({*limits, *changes}):
        limit, load = limits.get(time, limit), load + changes[time]
        steps.append((time, FAR if limit is None else int(limit * AMOUNT_SCALE) - load))
        if steps[-1][1] < 0:
            there = [n for n in pinned if nodes[n].earliest_start <= time < nodes[n].earliest_finish]
            needed, day = (
                decimal_text(load, AMOUNT_SCALE),
                project.days(timing.clock.minute(timing.axis.begins(time)), 2),
            )
            raise InfeasibleError(
                f"Work that stays where it is ({', '.join(project.scheduled[n].label for n in there[:4])}) needs "
                f'{needed} of "{resource.name}" on day {day}, and the limit is '
                f'{decimal_text(limit or 0)}. Raise it (--limit "{resource.name}={needed}").',
                [resource.name],
            )
    return steps


def _renewable(name: str, steps: Steps, axis: Axis, clocks: list[Clock]) -> Renewable:
    """Users that all work at the same times can keep the resource through their breaks, since nobody else wants it."""
    if len(clocks) == 1:
        if calendar := axis.calendar(clocks[0]):
            steps = tuple((time and calendar.begins(time), free) for time, free in _on(calendar, steps))
        return Renewable(name, steps, (Shift(None, steps, frozenset([calendar])),))
    shifts = (Shift(own, _on(own, steps), frozenset(map(axis.calendar, users))) for own, users in axis.shifts(clocks))
    return Renewable(name, steps, tuple(shifts))


def _on(calendar: AxisCalendar | None, steps: Steps) -> Steps:
    """Return steps in a calendar's own time, without those that lie in its breaks."""
    if calendar is None:
        return steps
    times = calendar.worked(np.array([time for time, _ in steps])).tolist()
    return _merged(dict(zip(times, (free for _, free in steps), strict=True)).items())


def _merged(steps: Iterable[tuple[int, int]]) -> Steps:
    own = list(steps)
    return tuple(step for number, step in enumerate(own) if not number or step[1] != own[number - 1][1])
