"""The `calendar` key, in and out."""

import re
from datetime import date, datetime
from statistics import mode
from typing import Any

from paretoplan.core.plan.calendar import Calendar, Shifts
from paretoplan.formats.native.layout import Day
from paretoplan.formats.native.values import Value, later
from paretoplan.formats.notation import parse_date
from paretoplan.formats.notation.dates import WEEKDAYS

_SHIFT = re.compile(r"([0-9]{1,2}):([0-5][0-9]) ?- ?([0-9]{1,2}):([0-5][0-9])")


def read_calendar(value: Value, date_order: str | None) -> Calendar:
    """Unless it is given, a day is as long as most of the week's working days."""
    given = value.record({"minutes_per_day": Value.whole, "week": _week, "holidays": later, "exceptions": later})
    week = given.get("week", Calendar.week)
    special: list[tuple[Value, Shifts]] = []
    if "holidays" in given:
        special += [(day, ()) for day in given["holidays"].items()]
    if "exceptions" in given:
        special += [(day, _shifts(hours)) for day, hours in given["exceptions"].pairs()]
    exceptions: dict[date, Shifts] = {}
    for entry, shifts in special:
        day = entry.parsed(lambda text: parse_date(text, date_order))
        if isinstance(day, datetime):
            raise entry.fault(f"{entry.kind} has a time of day. Give only the date.")
        if exceptions.setdefault(day, shifts) != shifts:
            raise entry.fault(f"{day} is listed twice, with different hours. Keep one.")
    lengths = [sum(end - begin for begin, end in shifts) for shifts in week if shifts]
    return Calendar(week, exceptions, given.get("minutes_per_day", mode(lengths or [Calendar.minutes_per_day])))


def _week(value: Value) -> tuple[Shifts, ...]:
    week: dict[int, Shifts] = {}
    for days, hours in value.pairs():
        ends = days.text().lower().split("-", 1)
        if not set(ends) <= set(WEEKDAYS):
            raise days.fault(f"{days.kind} is not a weekday. Use {', '.join(WEEKDAYS)}, or a range like mon-fri.")
        first, last = WEEKDAYS.index(ends[0]), WEEKDAYS.index(ends[-1])
        for day in ((first + step) % 7 for step in range((last - first) % 7 + 1)):
            if day in week:
                raise days.fault(f"{WEEKDAYS[day]} is given twice. Keep one.")
            week[day] = _shifts(hours)
    return tuple(week.get(day, ()) for day in range(7))


def _shifts(value: Value) -> Shifts:
    return () if value.is_null else tuple(map(_shift, value.items()))


def _shift(value: Value) -> tuple[int, int]:
    if not (match := _SHIFT.fullmatch(value.text())):
        raise value.fault(f"{value.kind} is not a span of working hours. Write it like 08:00-12:00.")
    begin, end = int(match[1]) * 60 + int(match[2]), int(match[3]) * 60 + int(match[4])
    if not begin < end <= 24 * 60:
        raise value.fault(f"{value.kind} does not run forwards within one day. Split a night shift at 24:00.")
    return begin, end


def calendar_tree(calendar: Calendar) -> dict[str, Any]:
    """Return only what differs from the standard calendar."""
    tree: dict[str, Any] = {}
    if (calendar.week, calendar.minutes_per_day) != (Calendar.week, Calendar.minutes_per_day):
        tree["minutes_per_day"] = calendar.minutes_per_day
        tree["week"] = {day: _hours(shifts) for day, shifts in zip(WEEKDAYS, calendar.week, strict=True) if shifts}
    special = [(Day(day.isoformat()), shifts) for day, shifts in sorted(calendar.exceptions.items())]
    tree["holidays"] = [day for day, shifts in special if not shifts]
    tree["exceptions"] = {day: _hours(shifts) for day, shifts in special if shifts}
    return {key: value for key, value in tree.items() if value}


def _hours(shifts: Shifts) -> list[str]:
    return ["-".join(f"{edge // 60:02}:{edge % 60:02}" for edge in shift) for shift in shifts]
