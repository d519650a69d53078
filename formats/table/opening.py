"""Bytes to a sheet: choosing the separator, or the workbook's sheet, under which the table makes sense."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from paretoplan.core.plan.errors import InputError, UsageError, suggestion
from paretoplan.core.plan.notices import listed, notice
from paretoplan.formats.notation.numbers import quoted
from paretoplan.formats.options import ReadOptions
from paretoplan.formats.table import delimited, workbook
from paretoplan.formats.table.grid import Grid, folded
from paretoplan.formats.table.header import Header, headers
from paretoplan.formats.table.headings import Vocabulary
from paretoplan.formats.table.sheet import Sheet
from paretoplan.formats.text import decode


@dataclass(frozen=True)
class Purpose:
    """A kind of table. Of each group in `needs` it has a field; a workbook's sheet is known by `titles` or `marks`.

    A table `beside` a plan shares the plan's flags, so a sheet or column that they name need not be in it.
    """

    vocabulary: Vocabulary
    needs: Sequence[Sequence[str]]
    example: str
    titles: str = "(?!)"
    marks: frozenset[str] = frozenset()
    beside: bool = False

    def lacks(self, header: Header) -> list[str]:
        return [group[0] for group in self.needs if header.fields.isdisjoint(group)]


Reading = tuple[Grid, Header]


def open_sheet(data: bytes, name: str, options: ReadOptions, purpose: Purpose) -> Sheet:
    known = {field: title for field, title in options.columns.items() if field in purpose.vocabulary.fields}
    if unknown := [field for field in options.columns if field not in known and not purpose.beside]:
        cure = suggestion(unknown[0], purpose.vocabulary.fields) or " Use id, name, predecessors, duration, cost..."
        raise UsageError(f'--column: "{unknown[0]}" is not a field of a table.{cure}')
    options = replace(options, columns=known)
    if workbook.is_workbook(data):
        grid, header = _from_workbook(workbook.sheets(data, name), name, options, purpose)
    else:
        text = decode(data, name, options.encoding)
        head, _ = _best(delimited.heads(text, name), name, options, purpose)
        grid, header = _best([delimited.whole(text, name, head.separator)], name, options, purpose)
    sheet = Sheet(grid, header)
    titles = [column.heading.title for column in sheet.columns if column.heading.title]
    if missing := [field for field, title in known.items() if title and field not in header.fields]:
        if not purpose.beside:
            found = suggestion(known[missing[0]], titles) or f" Its headers are {listed([*map(quoted, titles)], 20)}."
            raise grid.error(None, f'no column is headed "{known[missing[0]]}", as --column says.{found}')
        kept = {field: title for field, title in known.items() if field not in missing}
        return open_sheet(data, name, replace(options, columns=kept), purpose)
    if lacking := purpose.lacks(header):
        fault = f"no column holds the {lacking[0]}; the headers are {listed([*map(quoted, titles)], 12)}."
        cure = f"Head the columns like {purpose.example}, or give --column {lacking[0]}=HEADER."
        raise grid.error(sheet.header_rows[-1], f"{fault} {cure}")
    if not sheet.rows:
        raise grid.error(None, "the table has a header but no rows. Fill in a row under it.")
    return sheet


def _best(grids: Iterable[Grid], name: str, options: ReadOptions, purpose: Purpose) -> Reading:
    def rank(reading: Reading) -> tuple[bool, int, bool]:
        grid, header = reading
        return not purpose.lacks(header), header.score, grid.separator != " " and len(header.headings) > 1

    def readings(grids: Iterable[Grid]) -> list[Reading]:
        return [(grid, header) for grid in grids for header in headers(grid, purpose.vocabulary, options)]

    filled = [grid for grid in grids if grid.rows]
    if not filled:
        raise InputError(f"{name} is empty. Give a table headed like {purpose.example}.")
    marked = [grid for grid in filled if grid.separator != " "]
    found = readings(marked or filled)
    if all(purpose.lacks(header) for _, header in found):  # only then try the rarer shapes
        rarer = [grid for grid in filled if grid.separator == " " and marked]
        rarer += [grid.turned() for grid in marked if len(grid.rows) < 30]
        found += [(grid, header) for grid, header in readings(rarer) if not purpose.lacks(header)]
    return max(found, key=rank)


def _from_workbook(grids: list[Grid], name: str, options: ReadOptions, purpose: Purpose) -> Reading:
    titles = [grid.title for grid in grids]
    chosen = [grid for grid in grids if re.search(purpose.titles, folded(grid.title)) and not grid.hidden]
    if options.sheet is not None and len(chosen) != 1:
        chosen = [grid for grid in grids if folded(grid.title) == folded(options.sheet)]
        chosen = chosen or [grid for number, grid in enumerate(grids, 1) if str(number) == options.sheet]
        if not chosen and not purpose.beside:
            cure = suggestion(options.sheet, titles) or f" It has {listed([*map(quoted, titles)], 20)}."
            raise InputError(f'{name} has no sheet "{options.sheet}".{cure}')
    if len(chosen) == 1:
        return _best(chosen, chosen[0].name, options, purpose)
    readings = [_best([grid], name, options, purpose) for grid in grids if grid.rows]
    tables = [(grid, header) for grid, header in readings if not purpose.lacks(header) and grid.rows[header.end :]]
    fitting = [(grid, header) for grid, header in tables if not grid.hidden]
    fitting = [(grid, header) for grid, header in fitting if header.fields & purpose.marks] or fitting
    if len(fitting) > 1 or (tables and not fitting):
        names = listed([quoted(grid.title) for grid, _ in fitting or tables])
        fault = (
            f"the sheets {names} could each be the table" if fitting else f"only a hidden sheet has a table: {names}"
        )
        raise InputError(f"{name}: {fault}. Choose with --sheet NAME.")
    if not fitting:
        return _best(grids, name, options, purpose)
    if others := [quoted(grid.title) for grid in grids if grid.rows and grid.title != fitting[0][0].title]:
        notice(f'{name}: read the sheet "{fitting[0][0].title}", not {listed(others)}. --sheet chooses another.')
    return fitting[0]
