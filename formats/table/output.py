"""Tables of typed cells, written as CSV or as the sheets of a workbook."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING

from paretoplan.formats.options import WriteOptions
from paretoplan.formats.text import fit_for_xml

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

Cell = str | int | Decimal | date | datetime | bool | None

FORMULA_LIKE = re.compile(r"'*[=+\-@\t\r]")
"""Text that a spreadsheet would run. CSV puts an apostrophe before it, which our reader takes off."""


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Tables:
    """A command's data in two shapes: `main` for a format that holds one table, and `sheets` by their titles."""

    main: Table
    sheets: Mapping[str, Table]

    @classmethod
    def of(cls, title: str, table: Table) -> Tables:
        return cls(table, {title: table})


def write_csv(tables: Tables, options: WriteOptions) -> bytes:
    return csv_bytes(tables.main, options)


def write_xlsx(tables: Tables, options: WriteOptions) -> bytes:
    return xlsx_bytes(tables.sheets)


def cell_text(cell: Cell, decimal: str = ".") -> str:
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, Decimal):
        return f"{cell:f}".replace(".", decimal)
    if isinstance(cell, datetime):
        return cell.isoformat(timespec="minutes")
    return "" if cell is None else str(cell)


def csv_bytes(table: Table, options: WriteOptions) -> bytes:
    """A file that is not ASCII gets the byte-order mark that Excel needs; a pipe never does."""
    separator, decimal = (";", ",") if options.semicolon else (",", ".")
    needs_quotes = re.compile(f'[{separator}"\r\n]').search

    def field(cell: Cell) -> str:
        text = "'" + cell if isinstance(cell, str) and FORMULA_LIKE.match(cell) else cell_text(cell, decimal)
        return '"' + text.replace('"', '""') + '"' if needs_quotes(text) else text

    text = "".join(separator.join(map(field, row)) + "\n" for row in (table.header, *table.rows))
    return text.encode("utf-8-sig" if options.to_file and not text.isascii() else "utf-8", "replace")


def xlsx_bytes(sheets: Mapping[str, Table]) -> bytes:
    from openpyxl import Workbook

    from paretoplan.formats.table.saving import workbook_bytes

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for title, table in sheets.items():
        fill_sheet(workbook.create_sheet(title), table)
    return workbook_bytes(workbook)


def fill_sheet(sheet: Worksheet, table: Table) -> None:
    """Write a table from A1, under a frozen header, with a number format and a width for each column."""
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    for column, title in enumerate(table.header, 1):
        values = [row[column - 1] if column <= len(row) else None for row in table.rows]
        figures = _figure_format(values)
        for row, value in enumerate((title, *values), 1):
            if isinstance(value, str) and value:
                cell = sheet.cell(row, column, fit_for_xml(value))
                cell.data_type = "s"  # never a formula
                cell.number_format = "@"  # and Excel leaves it as text when it is edited
            elif isinstance(value, date):
                moment = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
                sheet.cell(row, column, value).number_format = moment
            elif isinstance(value, bool):
                sheet.cell(row, column, value)
            elif isinstance(value, int | Decimal):
                sheet.cell(row, column, value).number_format = figures
        head = sheet.cell(1, column)
        head.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        head.fill = PatternFill("solid", fgColor="1F3864")
        head.alignment = Alignment(horizontal="left" if any(isinstance(v, str) and v for v in values) else "right")
        sheet.column_dimensions[get_column_letter(column)].width = min(60, max(map(_width, (title, *values))) + 3)
    sheet.freeze_panes = "A2"


def _figure_format(values: Sequence[Cell]) -> str:
    """Group the digits of a column of large figures, such as money; leave days and counts as they are."""
    figures = [Decimal(value) for value in values if isinstance(value, int | Decimal)]
    places = max((-int(figure.normalize().as_tuple().exponent) for figure in figures), default=0)
    if places > 2 or all(abs(figure) < 1000 for figure in figures):
        return "General"
    return "#,##0.00" if places > 0 else "#,##0"


def _width(value: Cell) -> int:
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return len(f"{value:,}") + 2
    text = cell_text(value)[:60]
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
