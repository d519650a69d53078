"""Working days, "mon-sat" or "mon,tue,thu", and the calendars that they stand for."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from paretoplan.core.plan.calendar import Calendar
from paretoplan.core.plan.errors import suggestion
from paretoplan.core.plan.model import Link, Project
from paretoplan.core.plan.notices import listed
from paretoplan.formats.notation.numbers import plain, quoted

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MAIN = ("main", "standard", "default", "project", "标准")


def parse_workdays(text: str) -> set[int]:
    """Read "mon-sat", "sun-thu" or "mon,tue,thu"."""
    days: set[int] = set()
    for part in re.split("[,; ]+", re.sub(r" ?(?:-|\.\.| to ) ?", "-", plain(text).casefold())):
        ends = [[n for n, name in enumerate(_DAY_NAMES) if name.startswith(word)] for word in part.split("-")]
        if len(ends) > 2 or any(len(found) != 1 for found in ends):
            raise ValueError(f"{quoted(text)} is not a set of weekdays. Write it like mon-sat or mon,tue,thu.")
        days.update((ends[0][0] + step) % 7 for step in range((ends[-1][0] - ends[0][0]) % 7 + 1))
    return days


def workdays_in(name: str) -> set[int] | None:
    """Return the days that a calendar's name spells, if it does. "W" is more likely a code than Wednesday."""
    try:
        return parse_workdays(name) if len(name) > 2 else None
    except ValueError:
        return None


def days_per_week(calendar: Calendar) -> int:
    return sum(map(bool, calendar.week))


def with_days(calendar: Calendar, workdays: set[int] | None, holidays: Sequence[date]) -> Calendar:
    """A day that becomes a working day gets the week's commonest hours."""
    usual = max(filter(None, calendar.week), key=calendar.week.count, default=())
    week = tuple((hours or usual) if day in (workdays or ()) else () for day, hours in enumerate(calendar.week))
    exceptions = {**calendar.exceptions, **dict.fromkeys(holidays, ())}
    return replace(calendar, week=week if workdays else calendar.week, exceptions=exceptions)


def on_days(main: Calendar, workdays: set[int]) -> Calendar:
    """Return the main calendar's hours and holidays on other days. Its special hours count only on those days."""
    kept = {day: hours for day, hours in main.exceptions.items() if not hours or day.weekday() in workdays}
    return with_days(replace(main, exceptions=kept), workdays, ())


class NamedCalendars:
    """The calendars that a file may name. Working days need no definition: naming them adds them to `named`."""

    def __init__(
        self, main: Calendar, named: Mapping[str, Calendar], how_to_define: str = 'define it under "calendars"'
    ) -> None:
        self.main, self.named, self._how_to_define = main, dict(named), how_to_define

    def name(self, text: str) -> str | None:
        """Return the name under which a calendar is in `named`, None for the main one, or raise `ValueError`."""
        if text in self.named:
            return text
        if len(alike := [name for name in self.named if name.casefold() == text.casefold()]) == 1:
            return alike[0]
        if text.casefold() in _MAIN:
            return None
        if (workdays := workdays_in(text)) is None:
            known = f" The calendars are {listed([quoted(name) for name in self.named])}." if self.named else ""
            cure = f"{known} Give working days, like mon-sat, or {self._how_to_define}."
            raise ValueError(f"there is no calendar {quoted(text)}.{suggestion(text, self.named) or cure}")
        self.named[text] = on_days(self.main, workdays)
        return text

    @property
    def main_name(self) -> str:
        """A word for the main calendar that no other has taken."""
        taken = {name.casefold() for name in self.named}
        return next((word for word in _MAIN if word not in taken), "")

    def of(self, name: str | None) -> Calendar:
        return self.main if name is None else self.named[name]

    def of_lag(self, name: str | None, of_modes: Iterable[str | None]) -> Calendar:
        """Return the calendar whose days and weeks a lag is spelt in: the link's, or that of the successor's modes."""
        if name is not None or not self.named:
            return self.of(name)
        calendars = list(map(self.of, of_modes))
        return calendars[0] if len({calendar.minutes_per_day for calendar in calendars}) == 1 else self.main

    def of_link(self, link: Link, project: Project) -> Calendar:
        return self.of_lag(link.calendar, (mode.calendar for mode in project.by_id[link.successor].modes))
