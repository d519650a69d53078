"""Keeps the schedules of a trip that match or beat the known front."""

from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.kernels.spending import overspend
from paretoplan.core.builder.layout import EVENTS, FINISH, START, Work


@step
def is_news(work: Work, duration: int) -> bool:
    """Whether nothing known or found beats the current modes at this duration."""
    finds, walk = work.finds, work.state.walk[0]
    low, high = 0, walk.known
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if finds.known[middle].duration <= duration else (low, middle)
    if low and (finds.known[low - 1].cost, finds.known[low - 1].duration) < (walk.cost, duration):
        return False
    for number in range(walk.found):
        point = finds.points[number]
        if point.duration <= duration and (point.cost, point.duration) < (walk.cost, duration):
            return False
    return True


@step
def offer(work: Work) -> None:
    """Keep the accepted schedule if it is feasible and news."""
    model, state, finds, walk = work.model, work.state, work.finds, work.state.walk[0]
    if walk.broken or (walk.side and not model.reversible) or walk.duration > model.horizon:
        return
    if overspend(work) or not is_news(work, walk.duration):
        return
    slot, worst = walk.found, -1
    for number in range(walk.found):
        point = finds.points[number]
        distance = abs(point.duration - walk.deadline)
        if point.duration >= walk.duration and point.cost >= walk.cost:
            slot = number
            break
        if walk.found == finds.room and distance > worst:
            slot, worst = number, distance
    walk.found = max(walk.found, slot + 1)
    point = finds.points[slot]
    point.duration, point.cost = walk.duration, walk.cost
    for node in range(model.node_count):
        start = walk.duration - state.kept[EVENTS * node + FINISH] if walk.side else state.kept[EVENTS * node + START]
        at = slot * model.node_count + node
        finds.modes[at], finds.starts[at] = state.slots[node].mode, start
    walk.effort += model.node_count
