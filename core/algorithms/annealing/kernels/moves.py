"""One move on the list: other modes, another place in the list or a wait, and whether it is accepted."""

from paretoplan.core.algorithms.annealing.kernels.found import record_if_non_dominated
from paretoplan.core.algorithms.annealing.kernels.layout import MOST_CHANGES, RunArrays
from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels.chance import below, coin, uniform
from paretoplan.core.builder.kernels.lists import first_place, last_place, measure_tails, shift
from paretoplan.core.builder.kernels.serial import REJECTED, UNCHANGED, keep, serial_schedule
from paretoplan.core.builder.kernels.spending import has_choice, other_mode, overspend, set_mode
from paretoplan.core.builder.layout import EVENTS, FINISH, START, Workspace

_SHIFT_WITH_MODE = 0.25  # the chance that a change of mode comes with a shift; with both, fewer moves are accepted
_WAIT_CHANCE = 0.2  # waits seldom help, but some schedules cannot be reached without one
_PULL_REACH, _PULL_TRIES = 64, 5  # a node from farther down the list seldom has all its predecessors settled
_KINDS_OF_WAIT = 5  # the two that `_new_wait` does not name end a wait
_NUDGE_CELLS = 3  # how far a wait may be moved at random
_MOVE_EFFORT = 60


@inline
def try_move(run: RunArrays, tolerance: float) -> None:
    """Needs an accepted schedule. Leaves the move accepted, if it is at most `tolerance` worse, or else undone.

    The tolerance is drawn first, so that most moves fail on cost alone, and the rest stop building early.
    """
    work, parameters, status = run.work, run.parameters[0], run.work.state.status[0]
    cost = status.cost
    status.effort += _MOVE_EFFORT
    changes, shortened, added_work, last_changed = _change_modes(run)
    excess = overspend(work)
    limit = status.penalty + status.overspend - excess + tolerance - (status.cost - cost) * parameters.cost_weight
    # More work seldom fits for nothing, so a move that cannot pay a share of its price is not built.
    can_pay = limit >= max(0.0, parameters.work_price * status.late_price * added_work)
    if can_pay and _rearrange_and_build(run, limit, changes > 0, shortened, last_changed, excess):
        return
    for undone in range(changes - 1, -1, -1):
        set_mode(work, run.changes[undone].node, run.changes[undone].mode)


@inline
def _change_modes(run: RunArrays) -> tuple[int, int, float, int]:
    """Perhaps give the first unsettled node another mode, and a few later ones. `changes` keeps what they had.

    Return how many changed, by how much that can shorten a path, the work that it adds, and the last changed position.
    """
    work, parameters = run.work, run.parameters[0]
    model, state, status = work.model, work.state, work.state.status[0]
    here, node = status.settled, state.order[status.settled]
    changes, shortened, added_work, last_changed = 0, 0, 0.0, here
    wanted = has_choice(work, node) and uniform(status) < parameters.mode_chance
    while wanted and changes < MOST_CHANGES:
        if has_choice(work, node):
            slot, change = state.slots[node], run.changes[changes]
            change.node, change.mode, changes = node, slot.mode, changes + 1
            set_mode(work, node, other_mode(work, node))
            old, new = model.modes[change.mode], model.modes[slot.mode]
            shortened += max(0, old.duration - new.duration) if model.plain_links else abs(old.duration - new.duration)
            added_work += new.duration * new.share - old.duration * old.share
            last_changed = max(last_changed, slot.position)
        wanted = uniform(status) < parameters.second_chance
        node = state.order[here + below(status, model.node_count - here)]
    return changes, shortened, added_work, last_changed


@inline
def _rearrange_and_build(
    run: RunArrays, limit: float, has_new_modes: bool, shortened: int, last_changed: int, excess: float
) -> bool:
    """Perhaps shift a node or make it wait, and rebuild. Return whether the penalty is within `limit`; else undo it."""
    work, status = run.work, run.work.state.status[0]
    source = target = status.settled
    node = work.state.order[source]
    slot = work.state.slots[node]
    not_before = slot.not_before
    if run.parameters[0].may_wait and uniform(status) < _WAIT_CHANCE:
        slot.not_before = _new_wait(work, node)
    elif not has_new_modes or uniform(status) < _SHIFT_WITH_MODE:
        source, target = _new_place(work, has_new_modes)
        shift(work, source, target)
    last_moved = -1 if has_new_modes or not work.model.exact_arcs else max(source, target)
    changes_nothing = not has_new_modes and source == target and not_before == slot.not_before
    penalty = REJECTED if changes_nothing else serial_schedule(work, limit, shortened, last_moved)
    if penalty > limit:
        shift(work, target, source)
        slot.not_before = not_before
        return False
    if penalty != UNCHANGED:
        keep(work, penalty)
        status.overspend = excess
        if has_new_modes:
            measure_tails(work, max(last_changed, source, target))
        record_if_non_dominated(run)
    return True


@inline
def _new_place(work: Workspace, only_later: bool) -> tuple[int, int]:
    """Draw a shift: the first unsettled node to a later position, or a later node to its position."""
    status, order = work.state.status[0], work.state.order
    here = status.settled
    if work.model.resource_count and not only_later and coin(status):
        reach = min(work.model.node_count - here - 1, _PULL_REACH)
        for _ in range(_PULL_TRIES if reach else 0):
            source = here + 1 + below(status, reach)
            if first_place(work, order[source]) <= here:
                return source, here
            reach = source - here
    room = last_place(work, order[here]) - here if work.model.resource_count else 0
    return here, here + 1 + below(status, room) if room else here


@step
def _new_wait(work: Workspace, node: int) -> int:
    """Draw a time before which a node may not start, so that a later one can take a resource first."""
    model, state, status = work.model, work.state, work.state.status[0]
    other = state.order[status.settled + below(status, model.node_count - status.settled)]
    start, kind, not_before = state.kept[EVENTS * node + START], below(status, _KINDS_OF_WAIT), 0
    if kind == 0:  # until the other has finished
        not_before = state.kept[EVENTS * other + FINISH]
    elif kind == 1:  # long enough for the other to run first
        not_before = start + model.modes[state.slots[other].mode].duration
    elif kind == 2:  # a little more or less than now
        not_before = start + (below(status, 2 * _NUDGE_CELLS + 1) - _NUDGE_CELLS) * model.grid
    return min(max(0, not_before), model.horizon)
