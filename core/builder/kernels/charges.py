"""What spans and sections cost. Unlike the cost of modes, that is known only once a forward schedule is built."""

from typing import Any

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels.clock import worked
from paretoplan.core.builder.layout import Workspace
from paretoplan.core.problem.integers import FAR


@inline
def extent(work: Workspace, charge: Any) -> tuple[int, int]:
    """Return when a span begins and ends in `times`."""
    events, times, first, last = work.model.charged_events, work.state.times, FAR, -FAR
    for number in range(charge.first_event, charge.last_event):
        first = min(first, times[events[number]])
    for number in range(charge.last_event, charge.end_event):
        last = max(last, times[events[number]])
    return first, last


@step
def charged(work: Workspace) -> int:
    """Return the sum of all charges for `times`. The backward side keeps that of the last forward schedule."""
    status, total = work.state.status[0], 0
    if status.side:
        return int(status.charges)
    for number in range(work.model.charge_count):
        charge = work.model.charges[number]
        first, last = extent(work, charge)
        if charge.first_event == charge.last_event:
            length = max(charge.least, _days_late(work, charge, last))
        else:
            length = max(0, worked(work, charge.calendar, last) - worked(work, charge.calendar, first))
        total += charge.rate * length + (2 * charge.odd_rate * length + charge.parts) // (2 * charge.parts)
        status.effort += 10 + charge.end_event - charge.first_event
    return total


@inline
def _days_late(work: Workspace, charge: Any, finish: int) -> int:
    low, high = charge.first_day, charge.end_day
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if work.model.day_ends[middle] < finish else (low, middle)
    return int(low - charge.first_day)
