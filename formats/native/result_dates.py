"""What the dates in a result file say, beside its working minutes of the main calendar.

With one calendar, and in version 1, dates follow from the minutes: they may be left out, but must not say otherwise.
With several they say where in a break of the main calendar work lies. Without a start date, elapsed days do.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from paretoplan.core.plan.calendar import wall_of
from paretoplan.core.plan.errors import CheckError
from paretoplan.core.plan.limits import MAX_DAYS
from paretoplan.core.plan.result import Schedule
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY, decimal_text, rounded
from paretoplan.core.timing.dates import Dates, schedule_at
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.native.times import date_text, remembered
from paretoplan.formats.native.values import exact_number
from paretoplan.formats.notation import parse_date

_FURTHEST = 10**6 * MAX_DAYS

Walls = Sequence[Sequence[int]]
"""The wall times of the starts, and those of the finishes."""


class StatedDates:
    def __init__(self, timing: Timing, *, is_first_version: bool) -> None:
        self._project, self._dates, self._is_first_version = timing.project, Dates(timing), is_first_version
        self._are_several = timing.clocks.are_several
        self._wall, self._minute = remembered(self._wall_of), remembered(timing.clock.minute)
        self._text = remembered(date_text if timing.project.start else self._elapsed_text)

    def applied(self, plain: Schedule, texts: Sequence[Sequence[Any]]) -> tuple[Schedule, Schedule]:
        """Return a schedule at the times that hold for it, and at those that the file states."""
        if self._are_several and not self._is_first_version and not any(None in own for own in texts):
            return (schedule := self._at(plain, self._stated(plain, texts, None))), schedule
        derived = self._dates.walls(plain)
        stated = self._stated(plain, texts, derived)
        as_stated = self._at(plain, stated)
        return self._at(plain, derived) if self._is_first_version and stated != derived else as_stated, as_stated

    def _at(self, plain: Schedule, walls: Walls) -> Schedule:
        """Times that are derived move if the minutes break a link. Those are left for the checker to find."""
        if not self._are_several:
            return plain
        schedule = schedule_at(self._project, plain.modes, *walls)
        return schedule if (schedule.starts, schedule.finishes) == (plain.starts, plain.finishes) else plain

    def _stated(self, plain: Schedule, texts: Sequence[Sequence[Any]], derived: Walls | None) -> Walls:
        """The first release put some times elsewhere in their break than today's rules do."""
        is_free_in_a_break = self._are_several or self._is_first_version
        found = []
        for side, minutes in enumerate((plain.starts, plain.finishes)):
            if derived is None:
                stated: list[Any] = list(map(self._wall, texts[side]))
                if None not in stated and tuple(map(self._minute, stated)) == minutes:
                    found.append(stated)
                    continue
            walls = list(derived[side] if derived else minutes)
            if derived is None or list(texts[side]) != list(map(self._text, walls)):
                for number, text in enumerate(texts[side]):
                    if text is None or ((wall := self._wall(text)) == walls[number] and derived):
                        continue
                    if wall is None or not is_free_in_a_break or self._minute(wall) != minutes[number]:
                        raise self._disagreement(plain, side, number, text)
                    walls[number] = wall
            found.append(walls)
        return tuple(found)

    def _disagreement(self, plain: Schedule, side: int, number: int, text: Any) -> CheckError:
        end, true = ("start", "finish")[side], self._text(self._dates.walls(plain)[side][number])
        key = f"{end}_date" if self._project.start else f"elapsed_{end}"
        label = self._project.scheduled[number].label
        return CheckError(f"activity {label} has the {key} {text}, but its {end} falls on {true}.")

    def _wall_of(self, text: Any) -> int | None:
        try:
            if self._project.start:
                moment = parse_date(str(text))
                return wall_of(moment) if isinstance(moment, datetime) else None
            days = exact_number(str(text))
        except ValueError:
            return None
        is_possible = -_FURTHEST <= days <= _FURTHEST
        return self._project.clock.origin + rounded(days * MINUTES_PER_ELAPSED_DAY) if is_possible else None

    def _elapsed_text(self, wall: int) -> str:
        return decimal_text(wall - self._project.clock.origin, MINUTES_PER_ELAPSED_DAY)
