"""Free capacity over time, whichever way it is stored."""

from typing import Any

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels import dense, sparse
from paretoplan.core.builder.layout import BACKWARD, BASE, FORWARD, TRIAL, Work
from paretoplan.core.problem.model import FAR


@inline
def earliest_fit(work: Work, mode: Any, start: int) -> int:
    """Return the first time from `start` at which a mode fits into the TRIAL layer."""
    if mode.first_use == mode.end_use:
        return start
    if work.model.row:
        return dense.earliest_fit(work, mode, start)
    return sparse.earliest_fit(work, mode, start, mode.duration, False)


@inline
def occupy(work: Work, layer: int, mode: Any, start: int, finish: int, sign: int) -> None:
    """Take a mode's demands off a layer or, with a sign of -1, give them back."""
    if mode.first_use == mode.end_use:
        return
    if work.model.row:
        walk = work.state.walk[0]
        walk.changed_from, walk.changed_until = min(walk.changed_from, start), max(walk.changed_until, finish)
        dense.occupy(work, layer, mode, start, sign)
    elif finish > start:
        sparse.occupy(work, layer, mode, start, finish, sign)


@inline
def restore(work: Work) -> None:
    """Make the TRIAL layer like BASE."""
    walk = work.state.walk[0]
    if work.model.row:
        dense.copy(work, BASE, TRIAL, walk.changed_from, walk.changed_until)
        walk.used_until = max(walk.used_until, walk.changed_until)
        walk.changed_from, walk.changed_until = FAR, 0
    else:
        sparse.copy(work, BASE, TRIAL)


@step
def clear(work: Work) -> None:
    """Empty the BASE and TRIAL layers, for the side that the walk is on."""
    model, walk = work.model, work.state.walk[0]
    source = BACKWARD if walk.side else FORWARD
    until = min(max(walk.used_until, walk.changed_until, walk.varies_until), model.row - 64)
    for layer in range(BASE, TRIAL + 1):
        if model.row:
            dense.copy(work, source, layer, 0, until)
        else:
            sparse.copy(work, source, layer)
    walk.changed_from, walk.changed_until, walk.used_until = FAR, 0, 0


@step
def draw_capacities(work: Work, end: int) -> None:
    """Draw the empty layer of each side. The backward one runs down from `end`, and is wide open past time 0."""
    model, walk = work.model, work.state.walk[0]
    walk.varies_until, walk.used_until = 0, FAR
    walk.effort += model.layer // 16
    for resource in range(model.resource_count):
        record = model.resources[resource]
        for number in range(record.first_step, record.end_step):
            finish = model.steps[number + 1].time if number + 1 < record.end_step else FAR
            _fill(work, FORWARD, resource, model.steps[number].time, finish, model.steps[number].free)
        reached, varies = 0, record.end_step - record.first_step > 1
        for number in range(record.end_step - 1, record.first_step - 1, -1):
            if model.steps[number].time < end:
                finish = end - model.steps[number].time if varies else FAR
                _fill(work, BACKWARD, resource, reached, finish, model.steps[number].free)
                reached = finish
        if reached < FAR:
            _fill(work, BACKWARD, resource, reached, FAR, record.peak)
        if varies:
            walk.varies_until = max(walk.varies_until, end, model.steps[record.end_step - 1].time)


@step
def _fill(work: Work, layer: int, resource: int, start: int, finish: int, free: int) -> None:
    if work.model.row:
        dense.fill(work, layer, resource, start, finish, free)
    else:
        sparse.fill(work, layer, resource, start, free)
