"""The field `clndr_data`, in and out: nested records of the form (0||name(key|value|...)(children))."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from paretoplan.core.plan.calendar import Calendar, Shifts
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY as DAY

_DAY_ZERO = date(1899, 12, 30)
_TOKEN = re.compile(r"\(\d*\|\|([^()]*)\(([^()]*)\)\(|\)\)")
_TIME = re.compile(r"(\d\d?)[:.](\d\d)(?::\d\d)?([AP]M)?", re.ASCII | re.IGNORECASE)


class _Record(NamedTuple):
    name: str
    values: dict[str, str]
    children: list["_Record"]


def parse_hours(text: str) -> tuple[tuple[Shifts, ...] | None, dict[date, Shifts]]:
    """Return the week, if one is stated, and the exceptions; or raise `ValueError`."""
    sections = {record.name: record.children for record in _records(re.sub(r"[\0- \x7f]", "", text))}
    days = {day.name: _shifts(day) for day in sections.get("DaysOfWeek", ())}
    if days.keys() - set("1234567"):
        raise ValueError("its weekdays are not numbered 1 to 7")
    exceptions = {_day(record): _shifts(record) for record in sections.get("Exceptions", ())}
    return tuple(days.get(number, ()) for number in "2345671") if days else None, exceptions


def _records(text: str) -> list[_Record]:
    """Return all records, however deep."""
    records, position, open_ones = list[_Record](), 0, [_Record("", {}, [])]
    while position < len(text) and (open_ones[1:] or not records):
        if not (token := _TOKEN.match(text, position)) or (token[1] is None and not open_ones[1:]):
            raise ValueError(f"it cannot be read from character {position + 1} on")
        position = token.end()
        if token[1] is None:
            open_ones.pop()
            continue
        parts = token[2].split("|")
        records.append(record := _Record(token[1], dict(zip(parts[::2], parts[1::2], strict=False)), []))
        open_ones[-1].children.append(record)
        open_ones.append(record)
    if open_ones[1:]:
        raise ValueError("it is cut short")
    return records


def _day(record: _Record) -> date:
    if not re.fullmatch("[0-9]{1,6}", number := record.values.get("d", "")):
        raise ValueError("an exception has no date")
    return _DAY_ZERO + timedelta(int(number))


def _shifts(day: _Record) -> Shifts:
    """A shift that ends at or before its start runs to midnight. Those that overlap are joined."""
    stated = [shift.values for shift in day.children if shift.values.get("s") and shift.values.get("f")]
    shifts: list[tuple[int, int]] = []
    for begin, end in sorted((_time(shift["s"]) % DAY, _time(shift["f"]) or DAY) for shift in stated):
        end = DAY if end < begin else end
        if shifts and begin <= shifts[-1][1]:
            shifts[-1] = shifts[-1][0], max(end, shifts[-1][1])
        elif begin < end:
            shifts.append((begin, end))
    return tuple(shifts)


def _time(text: str) -> int:
    if match := _TIME.fullmatch(text):
        hour = int(match[1]) % 12 + 12 * (match[3].upper() == "PM") if match[3] else int(match[1])
        if int(match[2]) < 60 and (minute := hour * 60 + int(match[2])) <= DAY:
            return minute
    raise ValueError(f'"{text[:20]}" is not a time of day')


def hours_text(calendar: Calendar) -> str:
    def record(name: object, values: str = "", children: str = "") -> str:
        return f"(0||{name}({values})({children}))"

    def time(minute: int) -> str:
        return f"{minute // 60 % 24:02}:{minute % 60:02}"

    def hours(shifts: Shifts) -> str:
        return "".join(record(n, f"s|{time(begin)}|f|{time(end)}") for n, (begin, end) in enumerate(shifts))

    week = "".join(record(number, "", hours(calendar.week[(number - 2) % 7])) for number in range(1, 8))
    special = enumerate(sorted(item for item in calendar.exceptions.items() if item[0] > _DAY_ZERO))
    exceptions = "".join(record(n, f"d|{(day - _DAY_ZERO).days}", hours(shifts)) for n, (day, shifts) in special)
    return record("CalendarData", "", record("DaysOfWeek", "", week) + record("Exceptions", "", exceptions))
