"""The serial scheme: it places the nodes of the list in turn, each at its earliest. All algorithms build with it.

Lateness is soft. It is priced by the work that runs past the deadline, which changes by degrees where the
duration alone would not, and a little by the duration itself.
"""

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels.placing import missed, place
from paretoplan.core.builder.kernels.profile import clear, occupy, restore
from paretoplan.core.builder.layout import BASE, EVENTS, FINISH, START, TRIAL, Work

REJECTED, UNCHANGED = 1e300, -1.0
_DURATION_SHARE = 0.04
_PLACEMENT_EFFORT = 20


@step
def serial_schedule(work: Work, limit: float, shortened: int, last_moved: int) -> float:
    """Place the list past its settled part, and return the penalty, or REJECTED once that must pass `limit`.

    No tail is more than `shortened` too long. If nothing has moved by position `last_moved`, nothing will: UNCHANGED.
    """
    model, state, walk = work.model, work.state, work.state.walk[0]
    restore(work)
    duration, broken, overflow = walk.settled_duration, walk.settled_broken, walk.settled_overflow
    deadline, late_price, date_price = walk.deadline, walk.late_price, walk.date_price
    position, moved, penalty = walk.settled, 0, REJECTED
    while position < model.node_count:
        node = state.order[position]
        slot = state.slots[node]
        mode = model.modes[slot.mode]
        broken += place(work, node, mode, slot.hold)
        start, finish = state.times[EVENTS * node + START], state.times[EVENTS * node + FINISH]
        occupy(work, TRIAL, mode, start, finish, 1)
        position += 1
        duration = max(duration, finish)
        late = finish + max(0, slot.tail - shortened) - deadline
        if late > 0 or broken:
            overflow += mode.share * max(0, finish - max(start, deadline))
            if late_price * (overflow + _DURATION_SHARE * max(0, late)) + date_price * broken > limit:
                break
        moved |= finish ^ state.kept[EVENTS * node + FINISH]
        if position == last_moved + 1 and not moved:
            penalty = UNCHANGED
            break
    else:
        penalty = late_price * (overflow + _DURATION_SHARE * max(0, duration - deadline)) + date_price * broken
    walk.trial_duration, walk.trial_broken = duration, broken
    walk.placements += position - walk.settled
    walk.effort += (position - walk.settled) * (_PLACEMENT_EFFORT + model.arc_count // model.node_count)
    return penalty


@inline
def keep(work: Work, penalty: float) -> None:
    """Accept the schedule that was built last."""
    state, walk = work.state, work.state.walk[0]
    walk.penalty, walk.duration, walk.broken = penalty, walk.trial_duration, walk.trial_broken
    for event in range(EVENTS * work.model.node_count):
        state.kept[event] = state.times[event]
    walk.effort += work.model.node_count


@step
def build(work: Work) -> None:
    """Build and accept the whole list."""
    walk = work.state.walk[0]
    walk.settled = walk.settled_duration = walk.settled_broken = 0
    walk.settled_overflow = 0.0
    clear(work)
    keep(work, serial_schedule(work, REJECTED, 0, -1))


@inline
def settle(work: Work, end: int) -> None:
    """Fix the accepted schedule up to a position of the list, so that later builds start there."""
    model, state, walk = work.model, work.state, work.state.walk[0]
    while walk.settled < end:
        node = state.order[walk.settled]
        mode = model.modes[state.slots[node].mode]
        for event in range(EVENTS):
            state.times[EVENTS * node + event] = state.kept[EVENTS * node + event]
        start, finish = state.kept[EVENTS * node + START], state.kept[EVENTS * node + FINISH]
        occupy(work, BASE, mode, start, finish, 1)
        walk.settled_duration = max(walk.settled_duration, finish)
        walk.settled_overflow += mode.share * max(0, finish - max(start, walk.deadline))
        if model.dated:
            walk.settled_broken += missed(work, node, mode)
        walk.settled += 1
        walk.effort += 10
