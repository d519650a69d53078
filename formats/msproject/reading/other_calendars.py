"""Where a task falls when it follows a calendar that is not the plan's."""

from collections.abc import Sequence
from fractions import Fraction

from paretoplan.core.plan.calendar import NOMINAL_START, Clock
from paretoplan.core.plan.notices import listed
from paretoplan.core.plan.units import rounded
from paretoplan.formats.msproject.reading.calendars import Calendars
from paretoplan.formats.msproject.reading.rows import Row


class OtherCalendars:
    """`label` names them for a notice."""

    def __init__(self, calendars: Calendars, main: str, rows: Sequence[Row]) -> None:
        self._calendars, self._main = calendars, main
        self._clocks: dict[str, Clock] = {}
        keys = {key: None for row in rows for key in row.calendars if key != main and not calendars.never_stops(key)}
        self.label = listed([f'"{calendars.name(key)}"' for key in keys], 2)

    def holds(self, row: Row) -> bool:
        return any(key != self._main for key in row.calendars)

    def span(self, row: Row, duration: int, start_bound: int, finish_bound: int) -> tuple[int, int]:
        """Return the wall times of the earliest start and finish that keep both bounds."""
        lengths = self._lengths(row, duration)
        bound = max(start_bound, min(clock.begins(clock.minute(finish_bound) - length) for clock, length in lengths))
        start = min(clock.begins(clock.minute(bound)) for clock, _ in lengths)
        return start, max(clock.begins(clock.minute(bound) + length - 1) + 1 for clock, length in lengths)

    def _lengths(self, row: Row, duration: int) -> list[tuple[Clock, int]]:
        """Resources on different calendars each do their own work in their own hours."""
        lengths = []
        for key, assignments in row.calendars.items():
            if key not in self._clocks:
                self._clocks[key] = Clock(self._calendars[key], NOMINAL_START)
            own = (
                work / Fraction(a.demand) + a.record.number("Delay") / 10
                for a in assignments
                if len(row.calendars) > 1 and (work := a.record.minutes("Work"))
            )
            lengths.append((self._clocks[key], max(1, min(duration, rounded(max(own, default=duration))))))
        return lengths
