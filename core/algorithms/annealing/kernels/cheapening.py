"""Gives each activity the cheapest mode that its float allows, so that no schedule pays for speed it does not use."""

from paretoplan.core.algorithms.annealing.kernels.found import offer
from paretoplan.core.algorithms.annealing.kernels.on_list import may_build
from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.kernels.lists import turn
from paretoplan.core.builder.kernels.serial import build, keep
from paretoplan.core.builder.kernels.spending import overspend, set_mode
from paretoplan.core.builder.kernels.tidying import book, holds_up_nothing, place_alone
from paretoplan.core.builder.layout import EVENTS, FINISH, Work


@step
def ease(work: Work) -> None:
    """Ease the built schedule, whose duration is the walk's deadline.

    All work first goes to its latest. Each activity in turn then moves to its earliest, with all its float ahead.
    """
    model, state, walk = work.model, work.state, work.state.walk[0]
    turn(work)
    build(work)
    turn(work)
    for node in range(model.node_count):
        state.slots[node].hold = max(0, walk.deadline - state.kept[EVENTS * node + FINISH])
    build(work)
    if walk.broken:
        return
    duration = 0
    for position in range(model.node_count):
        node = state.order[position]
        book(work, node, -1)
        _choose_cheapest(work, node)
        place_alone(work, node, 0)
        book(work, node, 1)
        duration = max(duration, state.times[EVENTS * node + FINISH])
    walk.trial_duration = duration
    keep(work, 0.0)
    offer(work)


@step
def _choose_cheapest(work: Work, node: int) -> None:
    model, walk, best = work.model, work.state.walk[0], work.state.slots[node].mode
    walk.placements += 1
    for mode in range(model.nodes[node].end_mode - 1, model.nodes[node].first_mode - 1, -1):
        if model.modes[mode].cost < model.modes[best].cost and may_build(work):
            set_mode(work, node, mode)
            walk.placements += 1
            walk.effort += 50
            if not overspend(work) and not place_alone(work, node, 0) and holds_up_nothing(work, node):
                best = mode
    set_mode(work, node, best)
    walk.effort += 70
