"""The rows around a table's body: titles, section headings, totals and footnotes, and the units that they state."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from paretoplan.core.plan.notices import listed
from paretoplan.formats.notation.durations import Unit
from paretoplan.formats.notation.numbers import CURRENCY, parse_money, quoted
from paretoplan.formats.table.grid import Row, folded, is_blank
from paretoplan.formats.table.headings import words_of
from paretoplan.formats.table.names import CODE
from paretoplan.formats.table.sheet import Column, Sheet
from paretoplan.formats.table.vocabulary import KEY_FIELDS, TERMS, TOTAL

_SCALE = re.compile(
    rf"(?:\bin|单位|units?)[ :]*(?:of )?((?:{CURRENCY})? ?(?:thousands?|millions?|lakhs?|crores?|k(?![a-z])"
    rf"|'?1?,?000s?(?![\d,.])|[百千]?[万千]))|[(]((?:{CURRENCY}) ?(?:'?000s?|k)|[万千]元)[)]"
)
_UNIT = re.compile(
    r"(?:durations?|times?)\b[^.;,]{0,30}?\bin (?:working )?(weeks|months|hours)|单位[ :]*(?:.元[,、;/ ]*)?(周|月|小时)"
)
_FIGURE = re.compile(r"\W{0,2}(?:[A-Za-z]{3,9}\.? )?\d")
_FOOTNOTE = re.compile(r"(?:notes?|sources?|legend|key|nb|注|说明|备注) ?\d?:|\* |.*:$")


def noted_scale(notes: Sequence[Row]) -> int:
    found = next(_matches(_SCALE, notes), None)
    return words_of(f"cost {found}").scale if found else 1


def noted_unit(notes: Sequence[Row]) -> Unit | None:
    found = next(_matches(_UNIT, notes), None)
    return words_of(found).unit if found else None


def _matches(pattern: re.Pattern[str], notes: Sequence[Row]) -> Iterator[str]:
    for row in notes:
        if match := pattern.search(folded(" ".join(row.filled)[:1000])):
            yield match[1] or match[2]


def set_notes_aside(sheet: Sheet, *telling: str) -> None:
    """Move the rows that are not activities to the sheet's notes. A row that another refers to is never one.

    An activity is known by a time, or by a value in one of the `telling` fields.
    """
    keys, links = sheet.candidates(*KEY_FIELDS), sheet.candidates("predecessors", "successors")
    times = sheet.candidates("duration", "crash_duration", "max_reduction", "finish", "to_node", "milestone", *telling)
    mentioned = {cell for column in (*links, *sheet.candidates("parent")) for cell in sheet.values(column)}
    end = _footer_start(sheet.rows, times)
    body: list[Row] = []
    aside: list[Row] = []
    for position, (row, following) in enumerate(zip(sheet.rows, [*sheet.rows[1:], None], strict=True)):
        is_note = (
            position >= end or _is_total(row, keys, links, times) or _is_heading(row, following, keys, links, times)
        )
        (aside if is_note and not any(row.at(column.index) in mentioned for column in keys) else body).append(row)
    if _is_unlabelled_total(body, [*keys, *sheet.candidates("mode")], sheet.candidates("cost")):
        aside.append(body.pop())
    sheet.rows = body
    sheet.notes = sorted([*sheet.notes, *aside], key=lambda row: row.number)
    if places := [f"{row.number} ({quoted(row.filled[0])})" for row in sheet.notes if row.filled[0][:2] != "# "]:
        sheet.notice(f"passed over as a title, note or total: {sheet.grid.line} {listed(places)}.")
    sheet.check_widths()


def _has(row: Row, columns: Sequence[Column]) -> bool:
    return any(not is_blank(row.at(column.index)) for column in columns)


def _footer_start(rows: Sequence[Row], times: Sequence[Column]) -> int:
    """A footer lies under the last duration, after an empty row or from a label such as "Note:"."""
    start = len(rows)
    for position in range(len(rows) - 1, 0, -1):
        row, label = rows[position], folded(rows[position].filled[0])
        is_term = len(row.filled) <= 3 and bool(re.fullmatch(TERMS, label))
        if not is_term and any(_FIGURE.match(row.at(column.index)) for column in times):
            break
        is_apart = ":" in label or (row.number > rows[position - 1].number + 1 and not CODE.fullmatch(label))
        if is_term or _FOOTNOTE.match(label) or (is_apart and not _has(row, times)):
            start = position
    return start


def _is_total(row: Row, keys: Sequence[Column], links: Sequence[Column], times: Sequence[Column]) -> bool:
    def says_total(cell: str) -> bool:
        return len(cell) < 60 and bool(re.fullmatch(TOTAL, re.sub(r" ?\(.*\)", "", folded(cell)).strip(" :=")))

    labels = [cell for column in keys if not is_blank(cell := row.at(column.index))]
    if not says_total(labels[-1] if labels else row.filled[0]) and not (labels and says_total(labels[0])):
        is_subtotal = bool(labels) and bool(re.search(r"(?i)^(?:sub-?)?total\b|\b(?:sub-?)?total$|小计", labels[0]))
        return is_subtotal and not _has(row, times) and not _has(row, links)
    has_id = len(labels) > 1 and not says_total(labels[0])
    return not (labels and _has(row, links)) and not (has_id and _has(row, times))


def _is_heading(
    row: Row, following: Row | None, keys: Sequence[Column], links: Sequence[Column], times: Sequence[Column]
) -> bool:
    if len(row.filled) > 1 and row.cells[0].startswith("#") and not row.cells[0][1:2].isdigit():
        return not any(re.match(r"\d", row.at(column.index)) for column in times)
    if len(row.filled) != 1 or _has(row, times) or (_has(row, links) and not row.cells[0]):
        return False
    text, index = row.filled[0], row.cells.index(row.filled[0])
    if text.isdecimal() and len(keys) > 1 and index == keys[0].index:  # MS Project numbers its empty rows
        return True
    is_summary = following and getattr(following.at(index), "depth", 0) > getattr(text, "depth", 0) + 1
    return not (_has(row, keys) and (is_summary or CODE.fullmatch(text)))


def _is_unlabelled_total(rows: Sequence[Row], keys: Sequence[Column], costs: Sequence[Column]) -> bool:
    """A last row without an id would otherwise be one more mode of the activity above it."""
    if len(rows) < 3 or not costs or _has(rows[-1], keys):
        return False
    for mark in ".,":
        with suppress(ValueError):
            cells = [row.at(costs[0].index) for row in rows]
            *amounts, last = [Fraction(0) if is_blank(cell) else parse_money(cell, mark) for cell in cells]
            firsts = sum(amount for amount, row in zip(amounts, rows, strict=False) if _has(row, keys[:1]))
            if last and last in (sum(amounts), firsts) and last > max(amounts):
                return True
    return False
