"""Lays a problem's renewable resources out for the profiles, and chooses between a dense and a sparse one."""

from collections import Counter

import numpy as np

from paretoplan.core.builder import layout
from paretoplan.core.builder.layout import BLOCK
from paretoplan.core.problem.calendars import AxisCalendar
from paretoplan.core.problem.integers import Array
from paretoplan.core.problem.model import Problem, Steps

Numbers = dict[AxisCalendar | None, int]
"""The number by which the kernels know each calendar."""

_DENSE_MEAN_DURATION = 96  # time steps; with longer work, a list of steps is quicker
_DENSE_CELLS = 20_000_000
_DENSE_PEAK = 255  # a cell is one byte


def resource_tables(problem: Problem, numbers: Numbers, mean_duration: float) -> tuple[Array, Array, Array, int, int]:
    """Return the resources, their shifts, the steps of both, and the model's `row` and `layer`.

    Past the horizon everything fits, so that placing always ends; a schedule that gets there is never kept.
    """
    users, peaks = Counter[int](), [max(free for _, free in renewable.steps) for renewable in problem.renewables]
    for node in problem.nodes:
        users.update({resource for option in node.options for resource, _ in option.uses})
        for resource, amount in (use for option in node.options for use in option.uses):
            peaks[resource] = max(peaks[resource], amount)
    resources, shifts, steps, cells = [], [], list[tuple[int, int]](), 0

    def added(own: Steps, horizon: int, peak: int) -> tuple[int, int, int]:
        first = len(steps)
        steps.extend([*own, (max(horizon, own[-1][0] + 1), peak)] if own[-1][1] < peak else own)
        return first, len(steps), peak

    for resource, (renewable, peak) in enumerate(zip(problem.renewables, peaks, strict=True)):
        resources.append((*added(renewable.steps, problem.horizon, peak), 0, 0))
        for calendar, own, _ in renewable.shifts:
            first, end, _ = added(own, calendar.worked(problem.horizon) if calendar else problem.horizon, peak)
            shifts.append((first, end, peak, cells, numbers[calendar]))
            cells += end - first + 2 * users[resource] + 4
    row = (2 * problem.horizon // BLOCK + 6) * BLOCK
    is_small = max(peaks, default=0) <= _DENSE_PEAK and row * len(peaks) <= _DENSE_CELLS
    is_dense = not problem.calendars and is_small and mean_duration <= _DENSE_MEAN_DURATION
    sizes = (row, row * len(peaks)) if is_dense else (0, cells)
    return np.array(resources, layout.RESOURCE), np.array(shifts, layout.RESOURCE), np.array(steps, layout.STEP), *sizes
