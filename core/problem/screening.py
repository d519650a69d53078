"""Drops the modes that can never fit, and finds the projects that plainly have no schedule."""

from paretoplan.core.plan.errors import InfeasibleError
from paretoplan.core.plan.model import Amount, Mode, Project
from paretoplan.core.plan.network import Node
from paretoplan.core.plan.notices import counted, listed, notice
from paretoplan.core.plan.units import decimal_text
from paretoplan.core.timing.capacity import limit_steps
from paretoplan.core.timing.rules import Timing
from paretoplan.core.timing.windows import length_of


def usable_modes(timing: Timing) -> list[list[int]]:
    """Return the positions of each scheduled activity's modes that fit, or raise if an activity has none."""
    project, dropped = timing.project, list[str]()
    peaks = {r.name: _peak(project, r.name) for r in project.resources if r.kind == "renewable"}
    room = {name: peak for name, peak in peaks.items() if peak is not None}
    usable = [_fitting(node, room, dropped) for node in timing.network.nodes[: len(project.scheduled)]]
    for resource in project.resources:
        if resource.kind == "consumable" and resource.limit is not None:
            usable = _affordable(project, resource.name, resource.limit, usable, dropped)
    if dropped:
        notice(f"Left out {counted(len(dropped), 'mode')} that can never fit: {listed(dropped, 3)}.")
    return usable


def _peak(project: Project, name: str) -> Amount | None:
    limits = [limit for _, limit in limit_steps(project, project.resource_by_name[name])]
    return None if None in limits else max(limit or 0 for limit in limits)


def _fitting(node: Node, room: dict[str, Amount], dropped: list[str]) -> list[int]:
    activity, positions = node.activity, range(len(node.modes))

    def lacking(mode: Mode) -> str | None:
        if node.is_fixed or activity.span or not length_of(activity, mode):  # pinned work is weighed where it stands
            return None
        return next((name for name, need in mode.demands.items() if need > room.get(name, need)), None)

    lacks = {position: lacking(activity.modes[position]) for position in positions}
    fitting = [position for position in positions if lacks[position] is None]
    if not fitting:
        name = str(lacks[positions[0]])
        need = min(activity.modes[p].demands[name] for p in positions if lacks[p] == name)
        raise InfeasibleError(
            f'Activity {activity.label} needs {decimal_text(need)} of "{name}", and the limit is '
            f"{decimal_text(room[name])}; no mode of it fits. "
            f'Raise the limit (--limit "{name}={decimal_text(need)}"), or add a mode that needs less.',
            [name for name in lacks.values() if name],
        )
    dropped += [f'"{activity.modes[p].name}" of {activity.label} ({name})' for p, name in lacks.items() if name]
    return fitting


def _affordable(
    project: Project, name: str, limit: Amount, usable: list[list[int]], dropped: list[str]
) -> list[list[int]]:
    needs = [
        {position: activity.modes[position].demands.get(name, 0) for position in positions}
        for activity, positions in zip(project.scheduled, usable, strict=True)
    ]
    least = sum(min(need.values()) for need in needs)
    if least > limit:
        raise InfeasibleError(
            f'The activities need at least {decimal_text(least)} of "{name}", and the limit is {decimal_text(limit)}. '
            f'Raise it (--limit "{name}={decimal_text(least)}"), or add modes that need less.',
            [name],
        )
    affordable = []
    for activity, need in zip(project.scheduled, needs, strict=True):
        most = min(need.values()) + limit - least
        affordable.append([position for position in need if need[position] <= most])
        dropped += [f'"{activity.modes[p].name}" of {activity.label} ({name})' for p in need if need[p] > most]
    return affordable
