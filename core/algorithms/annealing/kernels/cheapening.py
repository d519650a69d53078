"""Gives each activity the cheapest mode that its float allows, so that no schedule pays for speed it does not use."""

from paretoplan.core.algorithms.annealing.kernels.found import record_if_non_dominated
from paretoplan.core.algorithms.annealing.kernels.layout import RunArrays
from paretoplan.core.algorithms.annealing.kernels.on_list import may_build
from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.kernels.lists import turn
from paretoplan.core.builder.kernels.serial import build, keep
from paretoplan.core.builder.kernels.spending import overspend, set_mode
from paretoplan.core.builder.kernels.tidying import holds_up_nothing, occupy_node, place_alone
from paretoplan.core.builder.layout import EVENTS, FINISH

_MODE_EFFORT, _NODE_EFFORT = 50, 70


@step
def spend_float(run: RunArrays) -> None:
    """Needs a built, feasible schedule whose duration is the deadline.

    Leaves one as short in `found`, if nothing beats it.

    All work first goes to its latest. Each activity in turn then moves to its earliest, with all its float ahead.
    """
    work = run.work
    model, state, status = work.model, work.state, work.state.status[0]
    turn(work)
    build(work)
    turn(work)
    for node in range(model.node_count):
        state.slots[node].not_before = max(0, status.deadline - state.kept[EVENTS * node + FINISH])
    build(work)
    if status.broken:
        return
    duration = 0
    for position in range(model.node_count):
        node = state.order[position]
        occupy_node(work, node, -1)
        _choose_cheapest(run, node)
        place_alone(work, node, 0)
        occupy_node(work, node, 1)
        duration = max(duration, state.times[EVENTS * node + FINISH])
    status.trial_duration = duration
    keep(work, 0.0)
    record_if_non_dominated(run)


@step
def _choose_cheapest(run: RunArrays, node: int) -> None:
    """Needs the node off the profile. Leaves it in the cheapest mode that delays nothing, to be placed again."""
    work = run.work
    model, status, best = work.model, work.state.status[0], work.state.slots[node].mode
    status.placements += 1
    for mode in range(model.nodes[node].end_mode - 1, model.nodes[node].first_mode - 1, -1):
        if model.modes[mode].cost < model.modes[best].cost and may_build(run):
            set_mode(work, node, mode)
            status.placements += 1
            status.effort += _MODE_EFFORT
            if not overspend(work) and not place_alone(work, node, 0) and holds_up_nothing(work, node):
                best = mode
    set_mode(work, node, best)
    status.effort += _NODE_EFFORT
