"""The activity list: an order of the nodes in which every arc of the current side points forwards."""

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.layout import EVENTS, FINISH, Work

_RANK_BITS = 20


@step
def sort_by_keys(work: Work) -> None:
    """Reorder the list by `keys[node]`, as far as the arcs allow. Ties keep their order."""
    model, state, side = work.model, work.state, work.state.walk[0].side
    count, keys = model.node_count, state.keys
    for position in range(count):
        node = state.order[position]
        fan = model.fans[side + node]
        key = keys[node]
        for arc in range(fan.first, fan.end):
            key = max(key, keys[model.arcs[arc].event >> 2])
        keys[node], keys[count + position] = key, key << _RANK_BITS | position
    gap = count >> 3 if count > 256 else 1  # Shell's sort; the list is nearly in order already
    while gap:
        for end in range(count + gap, 2 * count):
            key, at = keys[end], end
            while at >= count + gap and keys[at - gap] > key:
                keys[at] = keys[at - gap]
                at -= gap
            keys[at] = key
        gap = 1 if gap == 2 else gap * 5 // 11
    for position in range(count):
        keys[position] = state.order[keys[count + position] & ((1 << _RANK_BITS) - 1)]
    for position in range(count):
        state.order[position] = keys[position]
        state.slots[keys[position]].position = position
    state.walk[0].effort += 20 * count + model.arc_count


@step
def turn(work: Work) -> None:
    """Change sides, listing the last finish first. Building again then justifies the schedule."""
    model, state, walk = work.model, work.state, work.state.walk[0]
    count = model.node_count
    for position in range(count >> 1):
        other = count - 1 - position
        state.order[position], state.order[other] = state.order[other], state.order[position]
    for node in range(count):
        state.keys[node], state.slots[node].hold = walk.duration - state.kept[EVENTS * node + FINISH], 0
    walk.side = count - walk.side
    sort_by_keys(work)


@step
def measure_tails(work: Work, last: int) -> None:
    """Work out how much time must follow each finish, from a position down to the settled part."""
    model, state, walk = work.model, work.state, work.state.walk[0]
    for position in range(last, walk.settled - 1, -1):
        node = state.order[position]
        fan, tail = model.fans[model.node_count - walk.side + node], 0
        duration = model.modes[state.slots[node].mode].duration
        for number in range(fan.first, fan.end):
            arc = model.arcs[number]
            after = state.slots[arc.event >> 2]
            length = model.modes[after.mode].duration & -(arc.event & 1)
            tail = max(tail, after.tail + length + arc.lag - (duration & arc.to_finish))
        state.slots[node].tail = tail if model.exact_arcs else 0
        walk.effort += 4 + fan.end - fan.first


@inline
def shift(work: Work, source: int, target: int) -> None:
    """Move the node at one position of the list to another."""
    order, slots = work.state.order, work.state.slots
    node, direction = order[source], 1 if target > source else -1
    while source != target:
        order[source] = order[source + direction]
        slots[order[source]].position = source
        source += direction
    order[target], slots[node].position = node, target


@inline
def last_place(work: Work, node: int) -> int:
    """Return the last position that a node can move to: just before its first successor."""
    model = work.model
    fan, end = model.fans[model.node_count - work.state.walk[0].side + node], model.node_count
    for arc in range(fan.first, fan.end):
        end = min(end, work.state.slots[model.arcs[arc].event >> 2].position)
    return end - 1


@inline
def first_place(work: Work, node: int) -> int:
    """Return the first position that a node can move to: just after its last predecessor."""
    fan, first = work.model.fans[work.state.walk[0].side + node], -1
    for arc in range(fan.first, fan.end):
        first = max(first, work.state.slots[work.model.arcs[arc].event >> 2].position)
    return first + 1
