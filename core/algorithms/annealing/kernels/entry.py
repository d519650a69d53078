"""One annealing run, from its first schedule to its last."""

from paretoplan.core.algorithms.annealing.kernels.cheapening import spend_float
from paretoplan.core.algorithms.annealing.kernels.found import record_if_non_dominated
from paretoplan.core.algorithms.annealing.kernels.layout import RunArrays
from paretoplan.core.algorithms.annealing.kernels.on_list import anneal_list, may_build
from paretoplan.core.algorithms.annealing.kernels.on_starts import anneal_starts
from paretoplan.core.builder.compiling.jit import kernel, step
from paretoplan.core.builder.compiling.pointers import bare
from paretoplan.core.builder.kernels.chance import uniform
from paretoplan.core.builder.kernels.lists import begin, sort_by_keys, turn
from paretoplan.core.builder.kernels.serial import build
from paretoplan.core.builder.kernels.spending import has_choice, other_mode, repair_consumables, set_mode
from paretoplan.core.builder.layout import EVENTS, START

_BUILDS_TO_CHEAPEN = 4  # schedules that `_cheapen_found` needs for each


@kernel
def anneal(arrays: RunArrays) -> None:
    """Needs modes in `slots` and starts in `times`, which need not be feasible.

    Leaves the feasible schedules that match or beat the known front in `found`, and its last forward one in `times`.
    """
    run = bare(arrays)
    work, parameters = run.work, run.parameters[0]
    begin(work, parameters.deadline, parameters.may_wait)
    if parameters.scatter:
        _scatter(run)
    if parameters.repairs:
        repair_consumables(work, parameters.repairs)
    build(work)
    record_if_non_dominated(run)
    if parameters.draft_effort and may_build(run):
        anneal_starts(run)
    anneal_list(run)
    if work.state.status[0].side:
        turn(work)
        build(work)
        record_if_non_dominated(run)
    if parameters.spends_float:
        _cheapen_found(run)


@step
def _scatter(run: RunArrays) -> None:
    """Give a share of the nodes a random mode and place in the list."""
    work = run.work
    state, status = work.state, work.state.status[0]
    for node in range(work.model.node_count):
        state.keys[node] = state.times[EVENTS * node + START]
        if uniform(status) < run.parameters[0].scatter:
            state.keys[node] = int(uniform(status) * status.deadline)
            if has_choice(work, node):
                set_mode(work, node, other_mode(work, node))
    sort_by_keys(work)


@step
def _cheapen_found(run: RunArrays) -> None:
    """Build each found schedule again, and spend its float on cheaper modes."""
    work = run.work
    state, found, count = work.state, run.found, work.model.node_count
    for row in range(run.counts[0].found):
        if state.halt[0] or state.status[0].placements + _BUILDS_TO_CHEAPEN * count > run.parameters[0].placements:
            return
        for node in range(count):
            state.slots[node].mode = found.modes[row * count + node]
            state.times[EVENTS * node + START] = found.starts[row * count + node]
        begin(work, found.points[row].duration, True)
        build(work)
        spend_float(run)
