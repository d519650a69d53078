"""Gives each activity the cheapest mode that its float allows, so that no schedule pays for speed it does not use."""

from paretoplan.core.algorithms.annealing.kernels.found import note_if_news
from paretoplan.core.algorithms.annealing.kernels.layout import Run
from paretoplan.core.algorithms.annealing.kernels.on_list import may_build
from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.kernels.lists import turn
from paretoplan.core.builder.kernels.serial import build, keep
from paretoplan.core.builder.kernels.spending import overspend, set_mode
from paretoplan.core.builder.kernels.tidying import book, holds_up_nothing, place_alone
from paretoplan.core.builder.layout import EVENTS, FINISH


@step
def spend_float(run: Run) -> None:
    """Needs a built, feasible schedule whose duration is the deadline. Leaves one as short in `found`, if it is news.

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
        book(work, node, -1)
        _choose_cheapest(run, node)
        place_alone(work, node, 0)
        book(work, node, 1)
        duration = max(duration, state.times[EVENTS * node + FINISH])
    status.trial_duration = duration
    keep(work, 0.0)
    note_if_news(run)


@step
def _choose_cheapest(run: Run, node: int) -> None:
    work = run.work
    model, status, best = work.model, work.state.status[0], work.state.slots[node].mode
    status.placements += 1
    for mode in range(model.nodes[node].end_mode - 1, model.nodes[node].first_mode - 1, -1):
        if model.modes[mode].cost < model.modes[best].cost and may_build(run):
            set_mode(work, node, mode)
            status.placements += 1
            status.effort += 50
            if not overspend(work) and not place_alone(work, node, 0) and holds_up_nothing(work, node):
                best = mode
    set_mode(work, node, best)
    status.effort += 70
