"""A profile with one byte per resource and time step, tested 64 steps at once. It serves coarse time units."""

from typing import Any

import numpy as np

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.compiling.vectors import copy_blocks, enough, lowest_bit, take
from paretoplan.core.builder.layout import BLOCK, TRIAL, Workspace

_BYTE = np.uint64(255)


@inline
def _fitting(work: Workspace, mode: Any, time: int) -> Any:
    """Return a bit for each step from `time` to the end of the next block: whether the mode's demands fit there."""
    model, cells = work.model, work.profile.cells
    at = TRIAL * model.layer + (time & -BLOCK)
    fitting, use = ~np.uint64(0), np.int64(mode.first_use)
    while use < mode.end_use:
        one, other = model.amounts[use], model.amounts[use + 1]
        fitting &= enough(cells, at + one.resource * model.row, one.amount)
        fitting &= enough(cells, at + other.resource * model.row, other.amount)
        use += 2
    return fitting >> np.uint64(time & (BLOCK - 1))


@inline
def earliest_fit(work: Workspace, mode: Any, start: int) -> int:
    while True:
        runs = _fitting(work, mode, start)
        for byte in range(5):
            runs &= runs >> (mode.erosion >> np.uint64(8 * byte) & _BYTE)
        if not runs:
            start = (start | (BLOCK - 1)) + 1
            work.state.status[0].effort += 4
            continue
        start += lowest_bit(runs)
        checked = BLOCK
        while checked < mode.duration:
            free = lowest_bit(~_fitting(work, mode, start + checked))
            checked += min(free, BLOCK)
            if free < BLOCK:
                break
        if checked >= mode.duration:
            return int(start)
        start += checked + 1


@inline
def occupy(work: Workspace, layer: int, mode: Any, start: int, sign: int) -> None:
    model, cells = work.model, work.profile.cells
    at, skip, left = layer * model.layer + (start & -BLOCK), start & (BLOCK - 1), mode.duration
    while True:
        length, use = min(left, 2 * BLOCK - skip), np.int64(mode.first_use)
        while use < mode.end_use:
            one, other = model.amounts[use], model.amounts[use + 1]
            take(cells, at + one.resource * model.row, sign * one.amount, skip, length)
            take(cells, at + other.resource * model.row, sign * other.amount, skip, length)
            use += 2
        left -= length
        if left <= 0:
            return
        at, skip = at + 2 * BLOCK, 0


@inline
def copy(work: Workspace, source: int, target: int, first_time: int, last_time: int) -> None:
    model = work.model
    for resource in range(model.resource_count):
        row, time = source * model.layer + resource * model.row, first_time & -BLOCK
        while time <= last_time:
            copy_blocks(work.profile.cells, row + time, (target - source) * model.layer)
            time += 2 * BLOCK


@step
def fill(work: Workspace, layer: int, resource: int, start: int, finish: int, free: int) -> None:
    row = layer * work.model.layer + resource * work.model.row
    for cell in range(row + start, row + min(finish, work.model.row)):
        work.profile.cells[cell] = free
