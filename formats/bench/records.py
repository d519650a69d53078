"""A CSV file with known column titles, however a spreadsheet has saved it."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from paretoplan.core.bench.rows import DAY
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.units import rounded
from paretoplan.formats.notation.numbers import LONGEST, parse_number, quoted
from paretoplan.formats.table import delimited
from paretoplan.formats.table.grid import Grid, Row, folded, is_blank
from paretoplan.formats.text import decode

_NUMBER = re.compile(r"[0-9]{1,20}([.,][0-9]+)?([eE][-+]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FLAGS = dict.fromkeys(("1", "1.0", "true", "yes"), True) | dict.fromkeys(("0", "0.0", "false", "no", ""), False)
_MOST_TITLE_ROWS = 20


@dataclass(frozen=True)
class Record:
    grid: Grid
    row: Row
    columns: Mapping[str, int]

    def text(self, column: str) -> str:
        return str(self.row.at(self.columns[column])) if column in self.columns else ""

    def number(self, column: str) -> Fraction | None:
        if is_blank(text := self.text(column)):
            return None
        grouped, decimal = _GROUPED.fullmatch(text), "," if self.grid.separator == ";" else "."
        if len(text) >= LONGEST or not _NUMBER.fullmatch(text) or (grouped and grouped[1] != decimal):
            raise self.fault(column, "a number without a sign or a thousands separator")
        return parse_number(text.replace(",", "."))

    def duration(self, column: str) -> int | None:
        return None if (days := self.number(column)) is None else rounded(days * DAY)

    def whole(self, column: str) -> int:
        if (number := self.number(column)) is None or number.denominator != 1:
            raise self.fault(column, "a whole number")
        return number.numerator

    def flag(self, column: str) -> bool:
        if (flag := _FLAGS.get(self.text(column).casefold())) is None:
            raise self.fault(column, "1 or 0, or true or false")
        return flag

    def fault(self, column: str, wanted: str) -> InputError:
        return self.grid.error(self.row, f"{column} is {quoted(self.text(column))}. It must be {wanted}.")


def records(data: bytes, name: str, required: Sequence[str], cure: str) -> Iterator[Record]:
    """Yield the rows under the first that has the required titles."""
    text = decode(data, name)
    before = csv.field_size_limit(max(len(text), csv.field_size_limit()))  # a whole front is one cell
    try:
        tops = [(grid, row) for grid in delimited.heads(text, name) for row in grid.rows[:_MOST_TITLE_ROWS]]
        if not (headed := [(grid, row) for grid, row in tops if set(required) <= set(_titles(row))]):
            raise InputError(f"{name} has no row of titles with {', '.join(required)}. {cure}")
        top, header = max(headed, key=lambda pair: len(pair[1].filled))
        grid = delimited.whole(text, name, top.separator if len(header.cells) > 1 else ",")
    finally:
        csv.field_size_limit(before)
    titles = _titles(header)
    if twice := next((title for title in titles if title and titles.count(title) > 1), None):
        raise grid.error(header, f"the column {quoted(twice)} stands twice. Keep one.")
    columns = {title: place for place, title in enumerate(titles) if title}
    for row in grid.rows:
        if row.number > header.number and _titles(row) != titles:  # joined files repeat their header
            if any(row.cells[len(titles) :]) or len(row.cells) <= max(columns.values()):
                raise grid.error(row, f"it has {len(row.cells)} cells under {len(titles)} titles. Correct the row.")
            yield Record(grid, row, columns)


def _titles(row: Row) -> list[str]:
    return [re.sub(r"[\s-]+", "_", folded(cell[:100])) for cell in row.cells]
