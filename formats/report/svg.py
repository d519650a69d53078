"""One point as an SVG Gantt chart, with each resource's load below it."""

import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from paretoplan.core.analysis.usage import Use
from paretoplan.core.plan.result import Result
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.report import words
from paretoplan.formats.report.layout import DAY_OFF, KINDS, LOADS, Layout, load_kind, mode_name, ticks
from paretoplan.formats.report.templates import filled

_MARGIN, _GAP, _INDENT, _CHART = 20, 14, 12, 720


class _Column(NamedTuple):
    title: str
    cells: list[str]
    x: float
    anchor: str


def write(result: Result, options: WriteOptions) -> bytes:
    """Draw the result's cheapest point."""
    layout = Layout(result, result.points[-1])
    project, rows, axis = layout.project, layout.rows, layout.axis
    indents = [_INDENT * min(8, len(project.ancestors(row.activity))) for row in rows]
    columns, left = _columns(layout, indents)

    def x(place: int) -> float:
        return left + _CHART * place / axis.length

    def box(start: int, finish: int, least: float = 1.5) -> tuple[float, float]:
        return x(start), max(least, x(finish) - x(start))

    bars = [
        {
            "kind": layout.kind(row),
            "name": words.name_of(row.activity),
            "indent": indent,
            "whole": box(axis.place(row.start.wall), axis.place(row.finish.wall)),
            "pieces": [box(*piece) for piece in axis.pieces(row)],
            "is_milestone": row.is_milestone,
        }
        for row, indent in zip(rows, indents, strict=True)
    ]

    def load(name: str, stretches: Sequence[Use]) -> dict[str, Any]:
        peak = max(use.load for use in stretches)
        top = max(peak, *(use.limit or 0 for use in stretches))
        return {
            "name": _cut(name, left - _MARGIN - 170),
            "figures": f"peak {words.amount(peak)}, limit {words.limit_of(project.resource_by_name[name])}",
            "blocks": [(*box(use.start, use.finish, 1.0), float(use.load / top), load_kind(use)) for use in stretches],
        }

    loads = [load(name, stretches) for name, stretches in layout.loads.items()]
    drawn = {bar["kind"] for bar in bars} | {block[-1] for own in loads for block in own["blocks"]}
    days_off = [box(*days, 0) for days in axis.days_off(project.clock)]
    key = {kind: meaning for kind, meaning in (*KINDS.items(), *LOADS.items()) if kind in drawn}
    return filled(
        "gantt.svg.j2",
        title=_cut(project.name or "Schedule", (left + _CHART) / 1.6),
        summary=words.summary(result, layout.point),
        margin=_MARGIN,
        left=left,
        right=left + _CHART,
        columns=columns,
        bars=bars,
        loads=loads,
        ticks=[(x(place), label) for place, label in ticks(axis)],
        days_off=days_off,
        key=key | ({"off": DAY_OFF} if days_off else {}),
    )


def _columns(layout: Layout, indents: Sequence[int]) -> tuple[list[_Column], float]:
    """Return the columns of text, and where the chart begins."""
    rows, side = layout.rows, "start" if layout.project.start else "end"
    names = [_cut(words.name_of(row.activity), 360 - indent) for row, indent in zip(rows, indents, strict=True)]
    wanted = (
        ("Activity", names, "start"),
        ("Mode", [_cut(mode_name(row), 170) for row in rows], "start"),
        ("Deadline", ["missed" * (row.activity.id in layout.missed) for row in rows], "start"),
        ("Minutes" if layout.axis.is_by_the_hour else "Days", [layout.length(row) for row in rows], "end"),
        *((title, times, side) for title, times in zip(("Start", "Finish"), layout.times(), strict=True)),
    )
    columns: list[_Column] = []
    left: float = _MARGIN
    for title, cells, anchor in wanted:
        if any(cells) or not columns:
            least = [_width(title)] if columns else [150, *map(sum, zip(map(_width, cells), indents, strict=True))]
            width = max(*least, *map(_width, cells))
            columns.append(_Column(title, cells, left + width * (anchor == "end"), anchor))
            left += width + _GAP
    return columns, round(left)


def _width(text: str) -> float:
    """Estimate the pixels of bold 12 px text, generously, since the reader's fonts are unknown."""
    return sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
        return 12
    return 4 if letter in " fijlrtI.,:;'()-/" else 9 if letter.isupper() else 7


def _cut(text: str, room: float) -> str:
    for count, letter in enumerate(text):
        if (room := room - _letter_width(letter)) < 0:
            return text[: max(1, count - 2)] + "…"
    return text
