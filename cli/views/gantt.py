"""One point as a text Gantt chart, with each resource's load below it."""

from itertools import groupby
from math import ceil

from rich.cells import cell_len
from rich.text import Text

from paretoplan.cli.views.layout import Column, fitted, paragraph, rows
from paretoplan.cli.views.outline import outline_columns, title
from paretoplan.cli.views.timeline import Timeline
from paretoplan.core.analysis.chain import chain
from paretoplan.core.analysis.outline import Row, outline
from paretoplan.core.analysis.usage import Use, consumed, uses
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Result, Schedule
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.report.words import amount

_LEVELS = " ▁▂▃▄▅▆▇█!"
_LEVEL_STYLES = {"█": "yellow", "!": "bold red"}
_HOLDING = "red"


def gantt_view(result: Result, width: int) -> list[Text]:
    """Draw a result of one point."""
    project, point, timing = result.project, result.points[0], Timing.of(result)
    holding = chain(timing, point.schedule).holding
    listed = outline(timing, point.schedule)
    header, *labels = rows(outline_columns(project, listed, min(28, width * 2 // 9)), width * 7 // 10 - 3)
    loads = {name: stretches for name, stretches in uses(timing, point.schedule).items() if stretches}
    margin = max(cell_len(header), min(30, width // 2) if loads else 0)
    timeline = Timeline(project, point.duration, width - margin - 4)

    def line(mark: str, label: str, style: str, *chart: tuple[str, str]) -> Text:
        return Text.assemble((mark, _HOLDING), " ", (fitted(label, margin), style), (" │", "dim"), *chart)

    name, summary = title(result)
    lines = [*paragraph(name, width, "bold"), *paragraph(summary, width), Text()]
    lines.append(line(" ", header, "bold underline", (timeline.axis(), "underline")))
    drawn = set()
    for row, label in zip(listed, labels, strict=True):
        holds = row.position in holding
        glyph, cells = _bar(row, holds, timeline)
        drawn.add(glyph)
        bar = glyph * len(cells), _HOLDING if holds else "blue" if glyph in "▒◆" else "dim"
        lines.append(line("*" if holds else " ", label, "" if row.mode else "bold", (" " * cells.start, ""), bar))
    if loads:
        header, *labels = rows(_load_columns(loads), margin)
        lines += [Text(), line(" ", header, "bold underline", (timeline.axis(), "underline"))]
        lines += [
            line(" ", label, "", *_load(own, timeline)) for label, own in zip(labels, loads.values(), strict=True)
        ]
    return [*lines, Text(), *_notes(project, point.schedule, drawn, bool(loads), width)]


def _bar(row: Row, holds: bool, timeline: Timeline) -> tuple[str, range]:
    cells = timeline.cells(row.start.minute, row.finish.minute)
    if row.mode is None:
        return "─", cells
    if not row.mode.duration:
        return "◆", cells
    return "█" if holds else "░" if row.activity.is_finished else "▒", cells


def _load_columns(loads: dict[str, list[Use]]) -> list[Column]:
    def limit(stretches: list[Use]) -> str:
        limits = {use.limit for use in stretches}
        return "varies" if len(limits) > 1 else amount(limits.pop())

    return [
        Column("Resource", list(loads), least=8),
        Column("Peak", [amount(max(use.load for use in own)) for own in loads.values()], right=True, spare=1),
        Column("Limit", [limit(own) for own in loads.values()], right=True),
    ]


def _load(stretches: list[Use], timeline: Timeline) -> list[tuple[str, str]]:
    """Draw the highest load in each cell. Only a resource that is at its limit fills the cell."""
    peak, levels = max(use.load for use in stretches), [0] * timeline.width
    for use in stretches:
        level = 9 if use.is_over else 8 if use.load == use.limit else ceil(7 * use.load / (use.limit or peak))
        for cell in timeline.cells(use.start, use.finish):
            levels[cell] = max(levels[cell], level)
    runs = groupby(_LEVELS[level] for level in levels)
    return [("".join(run), _LEVEL_STYLES.get(glyph, "green")) for glyph, run in runs]


def _notes(project: Project, schedule: Schedule, drawn: set[str], has_loads: bool, width: int) -> list[Text]:
    notes, used = [], []
    for name, total in consumed(project, schedule).items():
        if total:
            limit = project.resource_by_name[name].limit
            used.append(f"{name} {amount(total)}" + ("" if limit is None else f" of {amount(limit)}"))
    if used:
        notes += paragraph(f"Consumed: {', '.join(used)}", width)
    meanings = {"▒": "other work", "░": "finished", "◆": "milestone", "─": "summary"}
    key = ["* █ holds the finish date", *(f"{glyph} {text}" for glyph, text in meanings.items() if glyph in drawn)]
    notes += paragraph("   ".join(key), width, "dim")
    if has_loads:
        notes += paragraph("▁▃▅ under its limit   █ at it   ! over", width, "dim")
    return notes
