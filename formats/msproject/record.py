"""One XML element, with its children read and written as typed fields."""

import re
from collections.abc import Iterator
from datetime import datetime
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.units import decimal_text, rounded
from paretoplan.formats.msproject.schema import FIRST_DAY, RANKS
from paretoplan.formats.notation.numbers import LONGEST, parse_number, quoted
from paretoplan.formats.text import fit_for_xml

if TYPE_CHECKING:
    from lxml.etree import _Element

Value = str | int | Fraction | datetime

_NUMBER = re.compile(r"[-+]?(?:\d{1,20}(?:\.\d*)?|\.\d+)(?:[eE](?:-\d{1,2}|\+?[01]?\d))?", re.ASCII)
_PART = r"(\d{1,12}(?:\.\d+)?)"
_DURATION = re.compile(rf"(-?)P(?:0Y)?(?:0M)?(?:{_PART}D)?(?:T(?:{_PART}H)?(?:{_PART}M)?(?:{_PART}S)?)?", re.ASCII)
_TIME = re.compile(r"([01]?\d|2[0-4]):([0-5]\d)(?::(\d\d).*)?", re.ASCII)
_LAST_YEAR = 9000


def hours(minutes: Fraction | int) -> str:
    """Write a duration or an amount of work as MS Project does, which knows none below 0."""
    whole, seconds = divmod(max(0, rounded(minutes * 60)), 60)
    return f"PT{whole // 60}H{whole % 60}M{seconds}S"


@lru_cache(maxsize=4096)  # a plan repeats few values, and fractions are slow to make
def _number(text: str) -> Fraction | None:
    return parse_number(text) if len(text) < LONGEST and _NUMBER.fullmatch(text) else None


@lru_cache(maxsize=4096)
def _minutes(text: str, minutes_per_day: int) -> Fraction | None:
    if len(text) >= LONGEST or not (match := _DURATION.fullmatch(text)) or text[-1] in "PT":
        return None
    parts = zip(match.groups()[1:], (60 * minutes_per_day, 3600, 60, 1), strict=True)
    seconds = sum(parse_number(part) * size for part, size in parts if part)
    return Fraction(-seconds if match[1] else seconds, 60)


class Record:
    """An empty field counts as a missing one. A field that cannot be read raises `InputError` with its line."""

    __slots__ = ("_fields", "_prefix", "element", "tag")

    def __init__(self, element: "_Element") -> None:
        self.element = element
        cut = element.tag.find("}") + 1
        self._prefix, self.tag = element.tag[:cut], element.tag[cut:]
        self._fields = {child.tag: child for child in element}

    def error(self, fault: str, field: str = "") -> InputError:
        place = self._fields.get(self._prefix + field, self.element)
        return InputError(f"line {place.sourceline}: {fault}")

    def records(self, *path: str, **having: str) -> Iterator["Record"]:
        if self._prefix + path[0] in self._fields:
            tests = "".join(f"[{self._prefix}{field}='{text}']" for field, text in having.items())
            yield from map(Record, self.element.findall("/".join(self._prefix + step for step in path) + tests))

    def text(self, field: str) -> str:
        child = self._fields.get(self._prefix + field)
        return "" if child is None else (child.text or "").strip()

    def flag(self, field: str, default: bool = False) -> bool:
        text = self.text(field).lower()
        if text not in ("", "0", "1", "-1", "true", "false"):
            raise self._wrong(field, "0 or 1")
        return text not in ("0", "false") if text else default

    def number(self, field: str, default: int = 0) -> Fraction:
        if (number := _number(self.text(field) or str(default))) is None:
            raise self._wrong(field, "a number such as 12.5")
        return number

    def integer(self, field: str, default: int = 0, within: range | None = None) -> int:
        number = self.number(field, default)
        if number.denominator != 1 or (within is not None and number.numerator not in within):
            raise self._wrong(field, "a whole number" + (f" from {within[0]} to {within[-1]}" if within else ""))
        return number.numerator

    def minutes(self, field: str, minutes_per_day: int = 480) -> Fraction | None:
        if not (text := self.text(field)):
            return None
        if (minutes := _minutes(text, minutes_per_day)) is None:
            raise self._wrong(field, "hours, minutes and seconds such as PT16H30M0S")
        return minutes

    def length(self, field: str, minutes_per_day: int = 480) -> Fraction:
        """Return a duration or an amount of work in minutes, and 0 if there is none."""
        return self.minutes(field, minutes_per_day) or Fraction(0)

    def moment(self, field: str) -> datetime | None:
        """Return a date and time, to the minute. Other programs write 1970 or year 1 for "no date"."""
        if (text := self.text(field)) in ("", "NA"):
            return None
        try:
            moment = datetime.fromisoformat(text.replace("T24:00:00", "T23:59:59"))
        except ValueError:
            raise self._wrong(field, "a date such as 2027-03-01T08:00:00") from None
        if moment.year > _LAST_YEAR or moment.year < FIRST_DAY.year:
            return None
        return moment.replace(second=0, microsecond=0, tzinfo=None)

    def time(self, field: str) -> int | None:
        """Return a time of day as minutes after midnight."""
        if not (text := self.text(field)):
            return None
        if not (match := _TIME.fullmatch(text.rpartition("T")[2])):
            raise self._wrong(field, "a time such as 08:00:00")
        return min(int(match[1]) * 60 + int(match[2]) + (match[3] == "59"), 24 * 60)

    def _wrong(self, field: str, wanted: str) -> InputError:
        return self.error(f"<{field}> is {quoted(self.text(field))}. Give {wanted}, or save the plan again.", field)

    def set(self, **values: Value) -> "Record":
        for field, value in values.items():
            child = self._fields.get(self._prefix + field)
            (self._insert(field) if child is None else child).text = _text(value)
        return self

    def refresh(self, **values: Value) -> None:
        """Set only the fields that are there already."""
        self.set(**{field: value for field, value in values.items() if self._prefix + field in self._fields})

    def add(self, field: str, **values: Value) -> "Record":
        return Record(self._insert(field)).set(**values)

    def section(self, field: str) -> "Record":
        """Return the one child of this name, adding it if need be."""
        child = self._fields.get(self._prefix + field)
        return Record(self._insert(field) if child is None else child)

    def drop(self, *fields: str) -> None:
        for field in fields:
            if self._fields.pop(self._prefix + field, None) is not None:
                for child in self.element.findall(self._prefix + field):
                    self.element.remove(child)

    def remove(self) -> None:
        if (parent := self.element.getparent()) is not None:
            parent.remove(self.element)

    def _insert(self, field: str) -> "_Element":
        child = self._fields[self._prefix + field] = self.element.makeelement(self._prefix + field)
        ranks, cut = RANKS.get(self.tag, {}), len(self._prefix)
        if field not in ranks:
            self.element.append(child)
            return child
        for sibling in self.element.iterchildren(reversed=True):
            if ranks.get(sibling.tag[cut:], len(ranks)) <= ranks[field]:
                sibling.addnext(child)
                return child
        self.element.insert(0, child)
        return child


def _text(value: Value) -> str:
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    return fit_for_xml(value) if isinstance(value, str) else decimal_text(value, places=10)
