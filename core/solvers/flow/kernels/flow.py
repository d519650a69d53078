"""The relaxation, by Fulkerson's out-of-kilter method.

Events are joined by edges. The time along an edge is one of its choices, each with a cost; the relaxation also allows
the times between them, at the cost of the convex hull. For any circulation, the sum over the edges of the least
`cost + flow * length` is a lower bound. It is in whole numbers, and holds even if the method is stopped early.
"""

from typing import Any

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.solvers.flow.kernels.graph import ENDLESS, Graph


@inline
def _turning_flow(shorter: Any, longer: Any) -> int:
    saved = longer.length - shorter.length
    return int((2 * (shorter.cost - longer.cost) + saved - 1) // (2 * saved))


@step
def refresh(graph: Graph, edge: int) -> None:
    """Find the choices that are best for a little more flow and for a little less."""
    ahead, back, choices = graph.halves[2 * edge], graph.halves[2 * edge + 1], graph.choices
    flow, short, long = ahead.flow, ahead.choice, ahead.choice
    for choice in range(ahead.choice + 1, back.choice + 1):
        short = choice if flow < _turning_flow(choices[short], choices[choice]) else short
        long = choice if flow <= _turning_flow(choices[long], choices[choice]) else long
    ahead.need, ahead.room, back.need, back.room = choices[short].length, ENDLESS, -choices[long].length, ENDLESS
    for choice in range(ahead.choice, short):
        ahead.room = min(ahead.room, _turning_flow(choices[choice], choices[short]) - flow)
    for choice in range(long + 1, back.choice + 1):
        back.room = min(back.room, flow - _turning_flow(choices[long], choices[choice]))
    graph.run[0].effort += 4 + back.choice - ahead.choice


@inline
def length_of(graph: Graph, half: int) -> int:
    return int(graph.times[graph.heads[half]] - graph.times[graph.heads[half ^ 1]])


@inline
def price(graph: Graph, edge: int, choice: int) -> int:
    """Lengths count from the current one, which changes no sum over a circulation and keeps the numbers small."""
    chosen = graph.choices[choice]
    return int(chosen.cost + graph.halves[2 * edge].flow * (chosen.length - length_of(graph, 2 * edge)))


@inline
def least_price(graph: Graph, edge: int) -> int:
    least = ENDLESS
    for choice in range(graph.halves[2 * edge].choice, graph.halves[2 * edge + 1].choice + 1):
        least = min(least, price(graph, edge, choice))
    return least


@inline
def _push(heap: Any, size: int, distance: int, event: int) -> None:
    while size and heap[(size - 1) >> 1].distance > distance:
        heap[size] = heap[(size - 1) >> 1]
        size = (size - 1) >> 1
    heap[size].distance, heap[size].event = distance, event


@inline
def _drop_top(heap: Any, size: int) -> None:
    """`size` is the heap's size afterwards."""
    place, child = 0, 1
    while child < size:
        child += child + 1 < size and heap[child + 1].distance < heap[child].distance
        if heap[child].distance >= heap[size].distance:
            break
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    heap[place] = heap[size]


@step
def _delay(graph: Graph, source: int, target: int, most: int) -> None:
    """Delay an event, and all that it pushes, by `most` or until `target` would move."""
    events, times, heap, queue = graph.events, graph.times, graph.heap, graph.queue
    events[source].distance, queue[0] = 0, source
    taken, queued, size, reach, effort = 0, 1, 0, 0, 0
    while reach < events[target].distance:
        if taken == queued:
            if not size:
                reach = most
                break
            distance, event = heap[0].distance, heap[0].event
            size -= 1
            _drop_top(heap, size)
            if distance == events[event].distance:
                reach, queue[queued] = distance, event
                queued += 1
            continue
        event = queue[taken]
        taken += 1
        effort += 4 + events[event].end_half - events[event].first_half
        for place in range(events[event].first_half, events[event].end_half):
            half = graph.leaving[place]
            head = graph.heads[half]
            distance = reach + max(0, times[head] - times[event] - graph.halves[half].need)
            if distance < min(most, events[head].distance):
                events[head].distance, events[head].via = distance, half
                if distance == reach:
                    queue[queued] = head
                    queued += 1
                else:
                    _push(heap, size, distance, head)
                    size += 1
    for place in range(queued):
        times[queue[place]] += reach - events[queue[place]].distance
        events[queue[place]].distance = ENDLESS
    for place in range(size):
        events[heap[place].event].distance = ENDLESS
    graph.run[0].effort += effort


@inline
def is_spent(graph: Graph) -> bool:
    return bool(graph.run[0].effort >= graph.run[0].most_effort or graph.halt[0])


@step
def mend(graph: Graph, half: int, value: int) -> int:
    """Bring a half into kilter, unless the bound, estimated from `value`, passes the limit. ENDLESS: no fit."""
    halves, head, tail = graph.halves, graph.heads[half], graph.heads[half ^ 1]
    while halves[half].need > length_of(graph, half) and value <= graph.run[0].limit and not is_spent(graph):
        _delay(graph, head, tail, halves[half].need - length_of(graph, half))
        lack = halves[half].need - length_of(graph, half)
        if not lack:
            break
        graph.events[head].via, amount, on = half, halves[half].room, graph.events[tail].via
        while on != half:
            amount, on = min(amount, halves[on].room), graph.events[graph.heads[on ^ 1]].via
        if amount == ENDLESS:
            return ENDLESS
        value += amount * lack
        while True:
            halves[on].flow += amount
            halves[on ^ 1].flow -= amount
            if abs(halves[on].flow) > graph.most_flow:
                graph.run[0].most_effort = -1
            refresh(graph, on >> 1)
            on = graph.events[graph.heads[on ^ 1]].via
            if on == half:
                break
    return value


@step
def lower_bound(graph: Graph) -> int:
    value = 0
    for edge in range(graph.edge_count):
        value += least_price(graph, edge)
    graph.run[0].effort += 2 * graph.edge_count
    return value
