"""The `calendar` and `calendars` keys, in and out."""

import re
from dataclasses import replace
from datetime import date, datetime
from statistics import mode
from typing import Any

from paretoplan.core.plan.calendar import Calendar, Shifts
from paretoplan.core.plan.limits import MAX_CALENDARS
from paretoplan.formats.native.layout import Day
from paretoplan.formats.native.values import Value, later
from paretoplan.formats.notation import parse_date
from paretoplan.formats.notation.dates import WEEKDAYS
from paretoplan.formats.notation.workdays import on_days, parse_workdays

_SHIFT = re.compile(r"([0-9]{1,2}):([0-5][0-9]) ?- ?([0-9]{1,2}):([0-5][0-9])")


_READERS = {"minutes_per_day": Value.whole, "week": lambda week: _week(week), "holidays": later, "exceptions": later}


def read_calendar(value: Value, date_order: str | None) -> Calendar:
    return _calendar(value.record(_READERS), date_order)


def read_calendars(value: Value, main: Calendar, date_order: str | None) -> dict[str, Calendar]:
    if isinstance(value.raw, dict) and len(value.raw) > MAX_CALENDARS:
        raise value.fault(f"there are {len(value.raw):,} calendars; the limit is {MAX_CALENDARS:,}. Remove some.")
    return {name.text(): _named(calendar, main, date_order) for name, calendar in value.pairs()}


def _named(value: Value, main: Calendar, date_order: str | None) -> Calendar:
    """With a `week` it stands alone. Without, it is the main calendar but for what it says."""
    if isinstance(value.raw, str | list) and not value.is_null:
        return on_days(main, _workdays(value))
    given = value.record({**_READERS, "workdays": _workdays})
    if "week" in given and "workdays" in given:
        raise value.fault('"workdays" stands beside "week", which already says on which days it works. Keep one.')
    own = _calendar(given, date_order)
    if "week" in given:
        return own
    base = on_days(main, given["workdays"]) if "workdays" in given else main
    day = given.get("minutes_per_day", base.minutes_per_day)
    return replace(base, exceptions={**base.exceptions, **own.exceptions}, minutes_per_day=day)


def _workdays(value: Value) -> set[int]:
    parts = value.items() if isinstance(value.raw, list) and value.raw else [value]
    return {day for part in parts for day in part.parsed(parse_workdays)}


def _calendar(given: dict[str, Any], date_order: str | None) -> Calendar:
    """Unless it is given, a day is as long as most of the week's working days."""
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


def calendar_tree(calendar: Calendar, *, is_named: bool = False) -> dict[str, Any]:
    """Return only what differs from the standard calendar; but without its week, a named one would follow the main."""
    tree: dict[str, Any] = {}
    if is_named or (calendar.week, calendar.minutes_per_day) != (Calendar.week, Calendar.minutes_per_day):
        tree["minutes_per_day"] = calendar.minutes_per_day
        tree["week"] = {day: _hours(shifts) for day, shifts in zip(WEEKDAYS, calendar.week, strict=True) if shifts}
    special = [(Day(day.isoformat()), shifts) for day, shifts in sorted(calendar.exceptions.items())]
    tree["holidays"] = [day for day, shifts in special if not shifts]
    tree["exceptions"] = {day: _hours(shifts) for day, shifts in special if shifts}
    return {key: value for key, value in tree.items() if value}


def _hours(shifts: Shifts) -> list[str]:
    return ["-".join(f"{edge // 60:02}:{edge % 60:02}" for edge in shift) for shift in shifts]
