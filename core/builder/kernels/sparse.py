"""A profile with a list of change points for each shift of a resource. Its speed does not depend on the time unit."""

from typing import Any

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels.clock import ends, left_of_period, worked
from paretoplan.core.builder.layout import BASE, TRIAL, Workspace
from paretoplan.core.problem.integers import FAR

_CLASH_EFFORT, _OCCUPYING_EFFORT, _SEARCH_STEPS = 20, 30, 6  # beside the steps that are looked at or moved

# Each list ends in a step at time FAR, which `size` does not count.


@inline
def _first(work: Workspace, layer: int, resource: int) -> int:
    return int(layer * work.model.layer + work.model.shifts[resource].first_cell)


@inline
def _list(work: Workspace, layer: int, resource: int) -> Any:
    return work.profile.lists[layer * work.model.shift_count + resource]


@inline
def _step_at(work: Workspace, layer: int, resource: int, time: int) -> int:
    at, size = _first(work, layer, resource), _list(work, layer, resource).size
    while size > 1:
        half = size >> 1
        at += half & -(work.profile.steps[at + half].time <= time)
        size -= half
    return int(at)


@step
def earliest_fit(work: Workspace, mode: Any, start: int) -> int:
    """Return the first start at which a mode fits. Only for a problem without calendars."""
    steps, count, length = work.profile.steps, mode.end_need - mode.first_need, mode.duration
    use = agreed = looked = 0
    while agreed < count:
        need = work.model.amounts[mode.first_need + use]
        at = first = _step_at(work, TRIAL, need.resource, start)
        asked = start
        while steps[at].time < start + length:
            at += 1
            if steps[at - 1].free < need.amount:
                start = steps[at].time
        looked += _SEARCH_STEPS + at - first
        agreed = agreed + 1 if start == asked else 1
        use = use + 1 if use + 1 < count else 0
    work.state.status[0].effort += 2 * looked
    return start


@inline
def past_clashes(work: Workspace, mode: Any, start: int, finish: int) -> int:
    """Return `start` if a mode fits between two times, and otherwise a later time before which it cannot start."""
    steps = work.profile.steps
    for number in range(mode.first_need, mode.end_need):
        need = work.model.amounts[number]
        calendar = work.model.shifts[need.resource].calendar
        first, end = worked(work, calendar, start), worked(work, calendar, finish)
        if first == end:
            continue
        at = last = _step_at(work, TRIAL, need.resource, end - 1)
        while steps[at].free >= need.amount and steps[at].time > first:
            at -= 1
        work.state.status[0].effort += _CLASH_EFFORT + 2 * (last - at)
        if steps[at].free < need.amount:
            clear = steps[at + 1].time
            if calendar and clear > end:  # it may yet fit between two periods of the shift
                clear = min(clear, end - 1 + left_of_period(work, calendar, end - 1))
            return ends(work, calendar, clear)
    return start


@inline
def _shift(work: Workspace, first: int, last: int, distance: int) -> None:
    """Move the steps from `first` to `last` up or down the list."""
    steps = work.profile.steps
    for done in range(last - first + 1):
        at = last - done if distance > 0 else first + done
        steps[at + distance].time, steps[at + distance].free = steps[at].time, steps[at].free


@step
def occupy(work: Workspace, layer: int, mode: Any, from_time: int, to_time: int, sign: int) -> None:
    steps = work.profile.steps
    for number in range(mode.first_need, mode.end_need):
        need = work.model.amounts[number]
        calendar = work.model.shifts[need.resource].calendar
        start, finish = worked(work, calendar, from_time), worked(work, calendar, to_time)
        if start == finish:
            continue
        first, listed = _first(work, layer, need.resource), _list(work, layer, need.resource)
        end, at = first + listed.size, _step_at(work, layer, need.resource, start)
        changed = _list(work, TRIAL, need.resource)
        changed.changed_from = min(changed.changed_from, at - first)
        if steps[at].time < start:
            _shift(work, at, end, 1)
            at, end = at + 1, end + 1
            steps[at].time = start
        last = at
        while steps[last + 1].time < finish:
            last += 1
        if steps[last + 1].time > finish:
            _shift(work, last, end, 1)
            end += 1
            steps[last + 1].time = finish
        for inside in range(at, last + 1):
            steps[inside].free -= sign * need.amount
        for edge in (last + 1, at):  # equal neighbours merge, so that a list never outgrows its room
            if edge > first and steps[edge].free == steps[edge - 1].free:
                _shift(work, edge + 1, end, -1)
                end -= 1
        listed.size = end - first
        work.state.status[0].effort += _OCCUPYING_EFFORT + end - at


@step
def copy(work: Workspace, source: int, target: int) -> None:
    """Make a layer like another. From BASE, only what has changed since the last copy is looked at."""
    steps, distance = work.profile.steps, (target - source) * work.model.layer
    for resource in range(work.model.shift_count):
        first, size, changed = (
            _first(work, source, resource),
            _list(work, source, resource).size,
            _list(work, TRIAL, resource),
        )
        for at in range(first + (min(changed.changed_from, size + 1) if source == BASE else 0), first + size + 1):
            steps[at + distance].time, steps[at + distance].free = steps[at].time, steps[at].free
        _list(work, target, resource).size = size
        changed.changed_from = FAR


@step
def fill(work: Workspace, layer: int, resource: int, start: int, free: int) -> None:
    """Append a step to a list; one at time 0 begins it anew."""
    listed = _list(work, layer, resource)
    listed.size = listed.size + 1 if start else 1
    at = _first(work, layer, resource) + listed.size
    work.profile.steps[at - 1].time, work.profile.steps[at - 1].free = start, free
    work.profile.steps[at].time, work.profile.steps[at].free = FAR, -1
