"""A table with its header understood. Activities, options and resources are all read through this."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.notices import counted, listed, notice
from paretoplan.formats.notation.numbers import quoted
from paretoplan.formats.table.grid import Fault, Grid, Row, is_blank
from paretoplan.formats.table.header import Header
from paretoplan.formats.table.headings import GUESS, Heading


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: Heading

    @property
    def label(self) -> str:
        return quoted(self.heading.title) if self.heading.title else f"column {self.index + 1}"


class Sheet:
    """`rows` is the body, and `notes` the rows around it. It remembers which columns were asked for."""

    def __init__(self, grid: Grid, header: Header) -> None:
        self.grid, self.error = grid, grid.error
        self.notes = grid.rows[: header.first]
        self.header_rows = grid.rows[header.first : header.end]
        repeated = [row.filled for row in self.header_rows]  # on each printed page
        self.rows = [
            row for row in grid.rows[header.end :] if not all(map(is_blank, row.cells)) and row.filled not in repeated
        ]
        width = max((len(row.cells) for row in self.rows), default=0)
        headings = [*header.headings, *[Heading("")] * (width - len(header.headings))]
        self.columns = [Column(index, heading) for index, heading in enumerate(headings)]
        self._used: set[Column] = set()

    def candidates(self, *fields: str) -> list[Column]:
        """Return the columns that may hold some fields, without counting them as used."""
        return [column for column in self.columns if column.heading.field in fields]

    def use(self, columns: Iterable[Column | None]) -> None:
        for column in columns:
            if column and column not in self._used:
                self._used.add(column)
                if column.heading.doubt >= GUESS:
                    field = column.heading.field
                    self.notice(f"{column.label} is read as the {field}. If it is not, give --column {field}=HEADER.")

    def column(self, field: str, option: int = 0, among: list[Column] | None = None) -> Column | None:
        """Return the surest column of a field; two that are as sure, and differ, are an error."""
        found = [c for c in (self.candidates(field) if among is None else among) if c.heading.option == option]
        found = [column for column in found if self.values(column)] or found[:1]
        if not found:
            return None
        best, *others = sorted(found, key=lambda column: column.heading.doubt)
        for other in others:
            differs = any(row.at(best.index) != row.at(other.index) for row in self.rows)
            if other.heading.doubt == best.heading.doubt and differs:
                fault = f"both {best.label} and {other.label} could be the {field.replace('_', ' ')}."
                raise self.error(self.header_rows[-1], f"{fault} Rename one, or choose with --column {field}=HEADER.")
        self.use([best])
        return best

    def values(self, column: Column) -> list[str]:
        return [cell for row in self.rows if not is_blank(cell := row.at(column.index))]

    def text(self, row: Row, column: Column | None) -> str:
        cell = row.at(column.index) if column else ""
        if isinstance(cell, Fault):
            raise self.cell_error(row, column, f"the cell holds {cell}")
        return cell

    def value(self, row: Row, column: Column | None) -> str:
        """Return a cell's text, or "" for a dash or another mark for nothing."""
        cell = self.text(row, column)
        return "" if is_blank(cell) else cell

    def cell_error(self, row: Row, column: Column | None, message: str) -> InputError:
        place = f", {'column ' if column.heading.title else ''}{column.label}" if column else ""
        place = place.replace("column", "row", 1) if self.grid.line == "column" else place
        return InputError(f"{self.grid.name}, {self.grid.line} {row.number}{place}: {message}")

    def notice(self, message: str) -> None:
        notice(f"{self.grid.name}: {message}")

    def check_widths(self) -> None:
        """Refuse a CSV row whose cells have shifted, as they do when a list or a number has no quotes."""
        if not self.grid.separator or self.grid.line != "row" or not self.rows:
            return
        width = max(len(row.cells) for row in self.header_rows)
        usual = max(width, Counter(len(row.cells) for row in self.rows).most_common(1)[0][0])
        may_end_empty = any(not row.at(width - 1) for row in self.rows if len(row.cells) <= usual)
        for row in self.rows:
            is_spaced_short = self.grid.separator == " " and len(row.filled) < width
            if any(row.cells[width:]) or (len(row.cells) > usual and may_end_empty) or is_spaced_short:
                cure = f'Put quotes around any cell that holds "{self.grid.separator}", and give each column a header.'
                cure = "Put a dash in each empty cell, or save the table as CSV." if is_spaced_short else cure
                raise self.error(row, f"it has {counted(len(row.cells), 'cell')}, but the header has {width}. {cure}")

    def unused(self) -> list[Column]:
        return [column for column in self.columns if column not in self._used and self.values(column)]

    def notice_unused(self, hint: str = "") -> None:
        if labels := [column.label for column in self.unused()]:
            self.notice(f"{'columns' if labels[1:] else 'column'} not used: {listed(labels, 20)}. {hint}".strip())
