"""A sheet or a CSV file as rows of trimmed text, before anything is known about its meaning."""

import re
import unicodedata
from dataclasses import dataclass, replace

from paretoplan.core.plan.errors import InputError
from paretoplan.formats.notation.numbers import plain

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384  # as in Excel
MAX_CELLS = 20_000_000

_NOTHING = {"", "n/a", "n.a.", "n.a", "na", "none", "nil", "null", "nan", "/", "\\", "无", "無", "なし", "keine", "∅"}


class Figure(str):
    """A workbook's number, with a decimal point. `shown` has the zeros that its format adds, as in 007 or 1.10."""

    shown = ""


class Stamp(str):
    """A workbook's date, in ISO form."""


class Fault(str):
    """A workbook's cell that has no value. The text says why, and what to do."""


class Indented(str):
    depth = 0


def trimmed(text: str, indent: int = 0) -> str:
    """Strip a cell, keeping how far it was indented."""
    body = text.strip().strip("\u200b\ufeff")
    if len(body) > 100:
        body = re.sub(r"\s{40,}", " ", body)  # or patterns that skip spaces would take quadratic time
    if not body or not (depth := indent + len(text) - len(text.lstrip())):
        return body
    cell = Indented(body)
    cell.depth = depth
    return cell


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or holds one of the marks that people write for nothing."""
    return not text or (
        len(text) < 20 and not text[-1].isdigit() and plain(text).strip("-_―:… ").casefold() in _NOTHING
    )


def folded(text: str) -> str:
    """Return a name without the differences that people do not see: letter case, spacing and width."""
    return unicodedata.normalize("NFC", plain(text)).casefold()


@dataclass(frozen=True, slots=True)
class Row:
    """`merged` holds the columns whose cell continues one from the row above."""

    number: int
    cells: list[str]
    merged: frozenset[int] = frozenset()

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything. A workbook's sheet has a `title`, and a CSV file a `separator`."""

    file: str
    rows: list[Row]
    title: str = ""
    separator: str = ""
    hidden: bool = False
    line: str = "row"

    @property
    def name(self) -> str:
        return f'{self.file}, sheet "{self.title}"' if self.title else self.file

    def error(self, row: Row | None, message: str) -> InputError:
        return InputError(f"{self.name}, {self.line} {row.number}: {message}" if row else f"{self.name}: {message}")

    def turned(self) -> "Grid":
        """Return the grid with its columns as rows: textbooks often run the activities across the page."""
        width = max(len(row.cells) for row in self.rows)
        columns = (Row(index + 1, [row.at(index) for row in self.rows]) for index in range(width))
        return replace(self, rows=[column for column in columns if any(column.cells)], line="column")
