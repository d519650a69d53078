"""Keeps the schedules of a run that match or beat the known front."""

from paretoplan.core.algorithms.annealing.kernels.layout import RunArrays
from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.kernels.spending import overspend
from paretoplan.core.builder.layout import EVENTS, FINISH, START


@step
def is_non_dominated(run: RunArrays, duration: int) -> bool:
    """Whether nothing known or found beats the current modes at this duration."""
    work = run.work
    found, status = run.found, work.state.status[0]
    low, high = 0, run.counts[0].known
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if found.known[middle].duration <= duration else (low, middle)
    if low and (found.known[low - 1].cost, found.known[low - 1].duration) < (status.cost + status.charges, duration):
        return False
    for number in range(run.counts[0].found):
        point = found.points[number]
        if point.duration <= duration and (point.cost, point.duration) < (status.cost + status.charges, duration):
            return False
    return True


@step
def record_if_non_dominated(run: RunArrays) -> None:
    """Copy the accepted schedule to `found` if it is feasible and unbeaten, over one that it beats if there is one."""
    work = run.work
    model, state, found, status = work.model, work.state, run.found, work.state.status[0]
    if status.broken or (status.side and not model.reversible) or status.duration > model.horizon:
        return
    if overspend(work) or not is_non_dominated(run, status.duration):
        return
    slot, worst = run.counts[0].found, -1
    for number in range(run.counts[0].found):
        point = found.points[number]
        distance = abs(point.duration - status.deadline)
        if point.duration >= status.duration and point.cost >= status.cost + status.charges:
            slot = number
            break
        if run.counts[0].found == found.room and distance > worst:
            slot, worst = number, distance
    run.counts[0].found = max(run.counts[0].found, slot + 1)
    point = found.points[slot]
    point.duration, point.cost = status.duration, status.cost + status.charges
    for node in range(model.node_count):
        start = (
            status.duration - state.kept[EVENTS * node + FINISH] if status.side else state.kept[EVENTS * node + START]
        )
        at = slot * model.node_count + node
        found.modes[at], found.starts[at] = state.slots[node].mode, start
    status.effort += model.node_count
