"""A workbook to grids: one for each sheet."""

import io
import re
import warnings
import zipfile
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from paretoplan.core.plan.errors import InputError
from paretoplan.formats.notation.durations import unit_named
from paretoplan.formats.table.grid import MAX_CELLS, MAX_ROWS, Fault, Figure, Grid, Row, Stamp, trimmed

MAX_UNPACKED = 200_000_000
MAX_SWELLING = 100  # real sheets unpack to 5 to 30 times their size

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_UNSAVED = Fault("a formula with no saved value. Open the workbook in Excel or LibreOffice and save it again.")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets(data: bytes, name: str) -> list[Grid]:
    if not data.startswith(b"PK"):
        raise InputError(f"{name} is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without one.")
    from openpyxl import load_workbook

    try:
        _check_archive(data, name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which are not needed
            values, formulas = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=saved, keep_links=False).worksheets
                for saved in (True, False)
            )
            return [_grid(name, *pair) for pair in zip(values, formulas, strict=True)]
    except InputError:
        raise
    except Exception as error:  # a damaged archive makes openpyxl raise almost anything
        raise InputError(f"{name} is damaged, or is not an xlsx workbook. Save it again as .xlsx or CSV.") from error


def _check_archive(data: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        if size > min(MAX_UNPACKED, 5_000_000 + MAX_SWELLING * len(data)):
            cure = "Copy the table to a new workbook, or save it as CSV."
            raise InputError(f"{name} unpacks to {size // 10**6:,} MB, too much for a plan of its size. {cure}")
        for part in archive.infolist():
            with archive.open(part) as content:
                if b"<!ENTITY" in content.read(100_000).replace(b"\0", b""):
                    raise InputError(f"{name} declares XML entities, which are not read. Save it again from Excel.")


def _grid(name: str, sheet: Any, formulas: Any) -> Grid:
    grid = Grid(name, [], sheet.title, hidden=sheet.sheet_state != "visible")
    with sheet._get_source() as source:  # a read-only sheet does not report its merged cells
        markup = source.read()
    sheet.reset_dimensions()  # some programs state them wrongly
    formulas.reset_dimensions()
    written = formulas.iter_rows() if _FORMULA.search(markup) else iter(())
    rows: dict[int, Row] = {}
    room = MAX_CELLS
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if (room := room - len(cells)) < 0 or number > MAX_ROWS:
            raise grid.error(None, "the sheet has too many cells. Copy the table alone to a new workbook.")
        texts = [_text(cell) for cell in cells]
        for index, cell in enumerate(next(written, ())):
            if cell.data_type == "f" and cells[index].value is None and cells[index].data_type == "n":
                texts[index] = _UNSAVED
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            rows[number] = Row(number, texts)
    _fill_merged(rows, [found.decode() for found in _MERGE.findall(markup)], room)
    return replace(grid, rows=list(rows.values()))


def _fill_merged(rows: dict[int, Row], ranges: list[str], room: int) -> None:
    """Repeat a merged cell in each row that it spans."""
    from openpyxl.utils import range_boundaries

    end = max(rows, default=0)
    for bounds in ranges:
        column, top, _, bottom = (edge or 1 for edge in range_boundaries(bounds))
        spanned = range(top + 1, min(bottom, end) + 1)
        if top in rows and (text := rows[top].at(column - 1)) and (room := room - len(spanned) * column) > 0:
            for row in (rows[number] for number in spanned if number in rows):
                row.cells.extend([""] * (column - len(row.cells)))
                row.cells[column - 1] = text
                rows[row.number] = replace(row, merged=row.merged | {column - 1})


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Fault(f"the error {value}. Correct its formula.")
    if isinstance(value, str):
        return trimmed(value.replace("_x000D_", ""), 2 * int(cell.alignment.indent or 0))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime):
        moment = value + timedelta(seconds=30)  # a stored time can fall just short of its minute
        return Stamp(moment.isoformat(timespec="minutes").removesuffix("T00:00"))
    if isinstance(value, date):
        return Stamp(value.isoformat())
    if isinstance(value, time):
        return f"{value.hour * 60 + value.minute} min"
    if isinstance(value, timedelta):
        return f"{round(value.total_seconds() / 60)} min"
    return _figure(value, cell.number_format or "")


def _figure(value: float, style: str) -> Figure:
    """A number means what the planner sees: 50%, or 2 weeks."""
    style = style.partition(";")[0]
    words = "".join(map("".join, re.findall(r'"([^"]*)"|\\(.)', style))).strip()
    if "%" in style and "%" not in words:
        return Figure(f"{value * 100:.15g}%")
    figure = Figure(f"{value:.15g}" + (f" {words}" if len(words) > 1 and unit_named(words) else ""))
    if zeros := re.fullmatch(r"0+(?:\.(0+))?", style):
        figure.shown = f"{value:0{len(style)}.{len(zeros[1] or '')}f}"
    elif style == "#,##0":
        figure.shown = f"{value:,.0f}"
    return figure
