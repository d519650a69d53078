"""The kernels that Python calls. Each starts from the modes in `slots` and the starts in `times`."""

from paretoplan.core.algorithms.annealing.kernels.cheapening import ease
from paretoplan.core.algorithms.annealing.kernels.found import offer
from paretoplan.core.algorithms.annealing.kernels.on_list import anneal, may_build
from paretoplan.core.algorithms.annealing.kernels.on_starts import pack
from paretoplan.core.builder.compiling.jit import kernel, step
from paretoplan.core.builder.compiling.pointers import bare
from paretoplan.core.builder.kernels.chance import uniform
from paretoplan.core.builder.kernels.lists import sort_by_keys, turn
from paretoplan.core.builder.kernels.profile import draw_capacities
from paretoplan.core.builder.kernels.serial import build
from paretoplan.core.builder.kernels.spending import count_spending, has_choice, meet_budgets, other_mode, set_mode
from paretoplan.core.builder.kernels.tidying import tidy
from paretoplan.core.builder.layout import EVENTS, START, Work


@step
def begin(work: Work, holds: bool) -> None:
    """Set the walk on the forward side, with the list in the order of the given starts."""
    model, state, walk = work.model, work.state, work.state.walk[0]
    walk.side, walk.deadline = 0, min(state.trip[0].deadline, model.horizon)
    draw_capacities(work, walk.deadline)
    count_spending(work)
    for node in range(model.node_count):
        start = state.times[EVENTS * node + START]
        state.order[node], state.keys[node] = model.order[node], start
        state.slots[node].hold, state.slots[node].tail = min(start, model.horizon) if holds else 0, 0
    sort_by_keys(work)


@step
def _scatter(work: Work) -> None:
    model, state, walk = work.model, work.state, work.state.walk[0]
    for node in range(model.node_count):
        state.keys[node] = state.times[EVENTS * node + START]
        if uniform(walk) < state.trip[0].scatter:
            state.keys[node] = int(uniform(walk) * walk.deadline)
            if has_choice(work, node):
                set_mode(work, node, other_mode(work, node))
    sort_by_keys(work)


@step
def _improve(work: Work) -> None:
    trip, walk = work.state.trip[0], work.state.walk[0]
    if trip.scatter:
        _scatter(work)
    if trip.repairs:
        meet_budgets(work, trip.repairs)
    build(work)
    offer(work)
    if trip.pack_effort and may_build(work):
        pack(work)
    anneal(work)
    if walk.side:
        turn(work)
        build(work)
        offer(work)
    if trip.eases:
        _ease_finds(work)


@step
def _ease_finds(work: Work) -> None:
    state, finds, count = work.state, work.finds, work.model.node_count
    for slot in range(state.walk[0].found):
        if state.halt[0] or state.walk[0].placements + 4 * count > state.trip[0].placements:
            return
        for node in range(count):
            state.slots[node].mode = finds.modes[slot * count + node]
            state.times[EVENTS * node + START] = finds.starts[slot * count + node]
        state.trip[0].deadline = finds.points[slot].duration
        begin(work, True)
        build(work)
        ease(work)


@kernel
def execute(arrays: Work) -> None:
    """Take a trip: search near the given schedule or, if it `tidies`, put it in its final form.

    One kernel does both, since each one compiles its own copy of the builder.
    """
    work = bare(arrays)
    trip = work.state.trip[0]
    begin(work, trip.holds)
    if trip.tidies:
        build(work)
        tidy(work)
    else:
        _improve(work)
