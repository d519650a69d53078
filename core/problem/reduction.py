"""Reduces a `Project` to a `Problem`."""

from collections import defaultdict
from dataclasses import replace
from math import gcd

from paretoplan.core.plan.costs import mode_costs
from paretoplan.core.plan.errors import InfeasibleError, InputError
from paretoplan.core.plan.limits import AMOUNT_SCALE, MAX_HORIZON
from paretoplan.core.plan.model import Mode, Project, Resource
from paretoplan.core.plan.units import decimal_text
from paretoplan.core.problem.model import FAR, Arc, Consumable, Lag, Node, Option, Problem, Renewable
from paretoplan.core.problem.pruning import undominated
from paretoplan.core.problem.screening import usable_modes
from paretoplan.core.timing.capacity import limit_steps
from paretoplan.core.timing.rules import Timing, lag_of

Needs = dict[tuple[int, int], int]
"""A resource's scaled demand by (activity, position of the mode)."""


def reduced(project: Project) -> Problem:
    """Return a valid project's problem, or raise `InfeasibleError` if it plainly has no schedule."""
    timing, usable = Timing(project), usable_modes(project)
    nodes = _nodes(timing, usable)
    renewables, consumables = _add_resources(timing, nodes, usable)
    _add_arcs(timing, nodes)
    elapsed = project.has_elapsed_time
    for node in nodes:
        node.options = undominated(node, elapsed)
    _add_arcs(timing, nodes)  # again, since percent lags go by option
    unit = 1 if elapsed else _common_unit(nodes, renewables) or project.calendar.minutes_per_day
    renewables = [Renewable(name, tuple((time // unit, free) for time, free in steps)) for name, steps in renewables]
    nodes = [_in_unit(node, unit) for node in nodes]
    horizon = _horizon(nodes, renewables)
    return Problem(nodes, timing.network.order, len(usable), renewables, consumables, unit, horizon, elapsed)


def _nodes(timing: Timing, usable: list[list[int]]) -> list[Node]:
    costs = mode_costs(timing.project)

    def option(position: int, mode: Mode, cost: int) -> Option:
        if mode.elapsed:
            return Option(position, round(mode.duration * timing.clock.working_share), cost, elapsed=mode.duration)
        return Option(position, mode.duration, cost)

    nodes = []
    for number, (source, window) in enumerate(zip(timing.network.nodes, timing.windows, strict=True)):
        start, finish = window.earliest_start, window.earliest_finish
        node = Node([Option(0, 0, 0)], start.minute, finish.minute, walls=(start.wall, finish.wall))
        node.latest_start, node.latest_finish = (FAR if limit is None else limit for limit in window[2:])
        if source.role != "work":
            node.takes_first = source.role == "first start"
        elif source.activity.pin:
            node.pinned, node.options = True, [Option(0, finish.minute - start.minute, costs[number][0])]
        else:
            holders = (source.activity, *timing.project.ancestors(source.activity))
            node.deadline = min([FAR, *(timing.clock.closing(h.deadline) for h in holders if h.deadline is not None)])
            node.is_late = source.activity.as_late_as_possible
            node.options = [option(p, source.modes[p], costs[number][p]) for p in usable[number]]
        nodes.append(node)
    return nodes


def _add_arcs(timing: Timing, nodes: list[Node]) -> None:
    for node in nodes:
        node.into, node.out = [], []
    for node, source in zip(nodes, timing.network.nodes, strict=True):
        for arc in source.out:
            options = node.options if arc.link and arc.link.percent else node.options[:1]
            lags = tuple(Lag(*lag_of(timing.project, arc.link, source.modes[option.position])) for option in options)
            node.out.append(Arc(*arc[:4], lags if len(set(lags)) > 1 else lags[:1]))
            nodes[arc.target].into.append(node.out[-1])


def _add_resources(
    timing: Timing, nodes: list[Node], usable: list[list[int]]
) -> tuple[list[Renewable], list[Consumable]]:
    project = timing.project
    limited = {r.name: r for r in project.resources if r.limit is not None or r.periods}
    needs: dict[str, Needs] = defaultdict(dict)
    for number, (activity, positions) in enumerate(zip(project.scheduled, usable, strict=True)):
        for position in positions:
            for name, demand in activity.modes[position].demands.items():
                if demand and name in limited:
                    needs[name][number, position] = int(demand * AMOUNT_SCALE)
    renewables: list[Renewable] = []
    consumables: list[Consumable] = []
    amounts: dict[tuple[str, int, int], list[tuple[int, int]]] = defaultdict(list)
    for name, resource in limited.items():
        wanted, steps = needs[name], [(0, int((resource.limit or 0) * AMOUNT_SCALE))]
        if resource.kind == "renewable":
            steps = _free_steps(project, resource, nodes, wanted)
            wanted = {key: need for key, need in wanted.items() if _holds_resources(project, nodes, *key)}
        most, grain = _most_at_once(wanted), gcd(*wanted.values())
        if all(free >= most for _, free in steps):
            continue
        number = len(renewables if resource.kind == "renewable" else consumables)
        for key, need in wanted.items():
            amounts[resource.kind, *key].append((number, need // grain))
        if resource.kind == "renewable":
            renewables.append(Renewable(name, _merged([(time, min(free, most) // grain) for time, free in steps])))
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


def _holds_resources(project: Project, nodes: list[Node], number: int, position: int) -> bool:
    return not nodes[number].pinned and project.scheduled[number].modes[position].duration > 0


def _most_at_once(needs: Needs) -> int:
    largest: dict[int, int] = defaultdict(int)
    for (number, _), need in needs.items():
        largest[number] = max(largest[number], need)
    return sum(largest.values())


def _free_steps(project: Project, resource: Resource, nodes: list[Node], needs: Needs) -> list[tuple[int, int]]:
    """Return what pinned work leaves of a renewable resource."""
    limits = dict(limit_steps(project, resource))
    pinned = {number: need for (number, _), need in needs.items() if nodes[number].pinned}
    changes: dict[int, int] = defaultdict(int)
    for number, need in pinned.items():
        changes[nodes[number].earliest_start] += need
        changes[nodes[number].earliest_finish] -= need
    steps, limit, load = [], limits[0], 0
    for time in sorted({*limits, *changes}):
        limit, load = limits.get(time, limit), load + changes[time]
        steps.append((time, FAR if limit is None else int(limit * AMOUNT_SCALE) - load))
        if steps[-1][1] < 0:
            there = [n for n in pinned if nodes[n].earliest_start <= time < nodes[n].earliest_finish]
            needed = decimal_text(load, AMOUNT_SCALE)
            raise InfeasibleError(
                f"Work that stays where it is ({', '.join(project.scheduled[n].label for n in there[:4])}) needs "
                f'{needed} of "{resource.name}" on day {project.days(time, 2)}, and the limit is '
                f'{decimal_text(limit or 0)}. Raise it (--limit "{resource.name}={needed}").'
            )
    return steps


def _merged(steps: list[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    return tuple(step for number, step in enumerate(steps) if not number or step[1] != steps[number - 1][1])


def _common_unit(nodes: list[Node], renewables: list[Renewable]) -> int:
    """Every start of a left-shifted schedule is a sum of these; latest dates only cut, so they round down."""
    return gcd(
        *(option.duration for node in nodes for option in node.options),
        *(lag.length for node in nodes for arc in node.into for lag in arc.lags),
        *(time for node in nodes for time in (node.earliest_start, node.earliest_finish)),
        *(time for renewable in renewables for time, _ in renewable.steps),
    )


def _in_unit(node: Node, unit: int) -> Node:
    def scaled(arcs: list[Arc]) -> list[Arc]:
        return [Arc(*arc[:4], tuple(Lag(lag.length // unit, lag.elapsed) for lag in arc.lags)) for arc in arcs]

    return replace(
        node,
        options=[option._replace(duration=option.duration // unit) for option in node.options],
        earliest_start=node.earliest_start // unit,
        earliest_finish=node.earliest_finish // unit,
        latest_start=node.latest_start // unit if node.latest_start < FAR else FAR,
        latest_finish=node.latest_finish // unit if node.latest_finish < FAR else FAR,
        deadline=node.deadline // unit,
        into=scaled(node.into),
        out=scaled(node.out),
    )


def _horizon(nodes: list[Node], renewables: list[Renewable]) -> int:
    settled = max(
        [
            *(max(node.earliest_start, node.earliest_finish) for node in nodes),
            *(renewable.steps[-1][0] for renewable in renewables),
        ]
    )
    lengths = sum(max(option.longest for option in node.options) for node in nodes)
    lags = sum(max([0, *(lag.length for arc in node.into for lag in arc.lags)]) for node in nodes)
    if settled + lengths + lags > MAX_HORIZON:
        raise InputError("End to end, the durations and lags are too long to schedule. Check them and their units.")
    return settled + lengths + lags + 1
