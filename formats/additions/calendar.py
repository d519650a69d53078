"""The working week and the holidays that flags give, and what they do to a project's calendars."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

from paretoplan.core.plan.calendar import ALWAYS, Calendar, when_any_works
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.notices import listed, notice
from paretoplan.formats.additions.config import Given
from paretoplan.formats.files import read_whole
from paretoplan.formats.notation.dates import AmbiguousDateError, order_shown, parse_date
from paretoplan.formats.notation.numbers import quoted
from paretoplan.formats.notation.workdays import with_days, workdays_in
from paretoplan.formats.table import workbook
from paretoplan.formats.text import decode

_RANGE = re.compile(r"\s*\.\.+\s*|\s+(?:to|-|–)\s+|\s*[~至]\s*|(?<=-\d\d)/(?=\d{4})")
_LONGEST_HOLIDAY = 366


def with_calendars(
    project: Project, given: Given, workdays: set[int] | None, holidays: Sequence[date], order: str | None
) -> Project:
    """A calendar with the main one's week, such as that of a crane with leave, keeps step with it."""
    old, main = project.calendar, with_days(project.calendar, workdays, holidays)
    named, defined = dict(project.calendars), given.calendars(main, order)
    if main.week != old.week:
        others = [name for name in named if name not in defined]
        alike = {name for name in others if named[name].week == old.week and workdays_in(name) is None}
        named |= {name: replace(named[name], week=main.week) for name in alike}
        if kept := [quoted(name) for name in others if name not in alike]:
            notice(f"--workdays does not change calendars with working days of their own: {listed(kept)}.")
    named |= defined
    if holidays and (endless := [quoted(name) for name, own in named.items() if _never_stops(own)]):
        notice(f"--holidays does not stop calendars that work round the clock all week: {listed(endless)}.")
    named = {name: own if _never_stops(own) else with_days(own, None, holidays) for name, own in named.items()}
    return replace(project, calendar=main, calendars=named)


def _never_stops(calendar: Calendar) -> bool:
    return when_any_works([Calendar(calendar.week)]).week == ALWAYS.week


def holidays_of(given: Given, order: str | None, encoding: str | None) -> list[date]:
    if path := given.holiday_file:
        return _from_file(path, order, encoding)

    def parse(text: str) -> list[date]:
        items = [item for item in re.split(r"\s*[,;\n]\s*|(?<=-\d\d) +(?=\d{4}-)", text) if item]
        shown = order or order_shown(end for item in items for end in _RANGE.split(item))
        return [day for item in items for day in _span([parse_date(end, shown) for end in _RANGE.split(item)])]

    return given.parsed("holidays", parse) or []


def _span(ends: Sequence[date]) -> list[date]:
    first, last = (end.date() if isinstance(end, datetime) else end for end in (ends[0], ends[-1]))
    if len(ends) > 2 or not 0 <= (last - first).days < _LONGEST_HOLIDAY:
        raise ValueError(f"{first} to {last} is not a range of up to a year. Write it like 2027-12-24..2027-12-31.")
    return [first + timedelta(days=step) for step in range((last - first).days + 1)]


def _from_file(path: Path, order: str | None, encoding: str | None) -> list[date]:
    """A line holds dates or ranges, and perhaps a name; under headers such as "from" and "to", it is one range."""
    lines = list(_lines(path, encoding))
    order = order or order_shown(end for _, cells in lines for cell in cells for end in _RANGE.split(cell))
    days: list[date] = []
    is_ranged = False
    for number, cells in lines:
        try:
            spans = [ends for cell in cells if (ends := _dates_in(cell, order))]
            if not spans and not days and not re.search(r"\d[-/.]\d", " ".join(cells)):  # a title or a header
                is_ranged = bool(re.search(r"(?i)\b(?:to|end|finish|until|last)\b|结束", " ".join(cells)))
                continue
            if not spans or any(re.match(r"\d+[-/.]\d+[-/.]", cell) and not _dates_in(cell, order) for cell in cells):
                raise ValueError(f"{quoted(', '.join(cells))} is not a date. Write it like 2027-12-24.")
            spans = [[end for ends in spans for end in ends]] if is_ranged else spans
            days += [day for ends in spans for day in _span(ends)]
        except ValueError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    if not days:
        raise InputError(f"{path} holds no dates. Write one to a line, like 2027-12-24.")
    return days


def _lines(path: Path, encoding: str | None) -> Iterator[tuple[int, list[str]]]:
    data = read_whole(path)
    if workbook.is_workbook(data):
        grids = [grid for grid in workbook.sheets(data, str(path)) if grid.rows and not grid.hidden]
        grids = [grid for grid in grids if re.search("(?i)holiday|假", grid.title)] or grids
        if len(grids) > 1:
            raise InputError(f'{path} has several sheets. Name the one with the dates "Holidays".')
        yield from ((row.number, row.filled) for grid in grids for row in grid.rows)
        return
    for number, line in enumerate(decode(data, str(path), encoding).splitlines(), 1):
        cells = re.split(
            r"[;\t]|,(?! ?\d{4}(?![-/.\d]))|(?<=-\d\d) +(?=\d{4}-)", re.sub(" +", " ", line.partition("#")[0])
        )
        if filled := [text for cell in cells if (text := cell.strip(' "'))]:
            yield number, filled


def _dates_in(cell: str, order: str | None) -> list[date]:
    """Return the date or range that a cell begins with; its name may follow."""
    words = cell.split(maxsplit=12)
    for count in range(len(words), 0, -1):
        try:
            ends = [parse_date(end, order) for end in _RANGE.split(" ".join(words[:count]))]
        except AmbiguousDateError:
            raise
        except ValueError:
            continue
        return [] if re.search(r"\d[-/.]\d", " ".join(words[count:])) else ends
    return []
