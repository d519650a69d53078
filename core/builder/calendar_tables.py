"""Lays a problem's calendars out for `kernels/clock.py`."""

from collections.abc import Sequence

import numpy as np

from paretoplan.core.builder import layout
from paretoplan.core.problem.calendars import AxisCalendar
from paretoplan.core.problem.integers import Array

_HINTS_PER_PERIOD = 8  # with fewer, a look-up has to step through more periods


def calendar_tables(calendars: Sequence[AxisCalendar]) -> tuple[Array, Array, Array]:
    """Return the calendars, their periods and their hints. Calendar n is number n + 1."""
    records, periods, hints = [(0,) * len(layout.CALENDAR.names or ())], list[tuple[int, int]](), list[int]()
    for calendar in calendars:
        starts, before = np.append(0, calendar.starts), np.append(0, calendar.before)  # an empty period at time 0
        end, total = int(starts[-1]), int(before[-1])
        bits, firsts = (end // (_HINTS_PER_PERIOD * len(starts))).bit_length(), []
        for edges in (starts, before):
            firsts.append(len(hints))
            hints += (len(periods) + np.searchsorted(edges, np.arange(0, edges[-1], 1 << bits), "right") - 1).tolist()
        records.append((end, total, calendar.week, calendar.own_week, bits, *firsts))
        periods += zip(starts.tolist(), before.tolist(), strict=True)
    return np.array(records, layout.CALENDAR), np.array(periods, layout.PERIOD), np.array(hints, "i8")
