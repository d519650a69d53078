"""The sheets that compare points: the front, what changes from the cheapest, and the modes of each."""

from decimal import Decimal
from itertools import zip_longest
from math import ceil, floor, log10
from typing import Any

from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.worksheet.worksheet import Worksheet

from paretoplan.core.analysis.changes import changes
from paretoplan.core.plan.front import pairs, thinned
from paretoplan.core.plan.notices import notice
from paretoplan.core.plan.units import decimal_text
from paretoplan.core.timing.dates import finish_days
from paretoplan.formats.report import words
from paretoplan.formats.report.explanation import figure
from paretoplan.formats.report.layout import Layout, marks
from paretoplan.formats.report.workbook import sheets
from paretoplan.formats.result_tables import cost_per_day_saved
from paretoplan.formats.table.output import Cell, Table

_MONEY = ("Direct cost", "Indirect cost", "Penalty", "Total cost", "Per day saved")
_MOST_COLUMNS = 16_000  # Excel has 16,384


def add_front(book: Workbook, layout: Layout) -> None:
    result, project, points, named = layout.result, layout.project, layout.result.points, marks(layout.result)
    rows: list[list[Cell]] = []
    for place, (point, slower, finish) in enumerate(zip_longest(points, points[1:], finish_days(result, *points))):
        rate = cost_per_day_saved(result, point, slower) if slower else None
        notes = (named.get(place), point.proven and "proven", point is layout.point and points[1:] and "chosen")
        rows.append(
            [
                point.number,
                sheets.days(project, point.duration),
                finish,
                *map(figure, (point.direct_cost, point.indirect_cost, point.penalty, point.total_cost)),
                None if rate is None else figure(words.round_rate(rate)),
                ", ".join(note for note in notes if isinstance(note, str)),
            ]
        )
    table = Table(["Point", "Days", "Finish", *_MONEY, "Note"], rows)
    table = sheets.without_empty(table, "Finish", "Indirect cost", "Penalty", "Per day saved", "Note")
    sheet = sheets.add_sheet(book, "Front", layout, table, _MONEY)
    if points[1:]:
        sheets.mark_row(sheet, points.index(layout.point) + 2, sheets.PALE, len(table.header))
        _add_curve(sheet, layout, table)
    currency = f" Costs are in {words.one_line(project.currency)}." if project.currency else ""
    sheet.cell(len(rows) + 3, 1, words.assurance(result) + currency)


def _add_curve(sheet: Worksheet, layout: Layout, table: Table) -> None:
    points, chart = layout.result.points, ScatterChart()
    objective = "Direct cost" if layout.result.run.objective == "direct" else "Total cost"

    def add(title: str, column: str, first: int, last: int, colour: str, size: int) -> None:
        days, costs = (Reference(sheet, table.header.index(c) + 1, first, max_row=last) for c in ("Days", column))
        series = Series(costs, days, title=title)
        sheets.style_line(series, colour)
        series.marker.symbol, series.marker.size = "circle", size
        series.marker.spPr = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
        chart.series.append(series)

    add(objective, objective, 2, len(points) + 1, sheets.ACCENT, 5)
    if any(point.total_cost != point.direct_cost for point in points):
        other = "Total cost" if objective == "Direct cost" else "Direct cost"
        add(other, other, 2, len(points) + 1, sheets.GREY, 3)
    row = points.index(layout.point) + 2
    add(f"Point {layout.point.number}", objective, row, row, sheets.RED, 10)
    day = layout.project.calendar.minutes_per_day
    _frame(chart.x_axis, [point.duration / day for point in points])
    _frame(chart.y_axis, [cost / 100 for point in points for cost in (point.direct_cost, point.total_cost)])
    chart.x_axis.title, chart.scatterStyle = "Working days", "lineMarker"
    sheets.place_chart(sheet, chart, "Time and cost", len(table.header) + 2)


def _frame(axis: Any, values: list[float]) -> None:
    """Fit an axis to its values, which left to itself would begin at zero."""
    low, high = min(values), max(values)
    power = 10 ** floor(log10((high - low) / 8))
    step = next(power * digit for digit in (1, 2, 5, 10) if high - low <= 8 * power * digit)
    axis.scaling.min, axis.scaling.max, axis.majorUnit = floor(low / step) * step, ceil(high / step) * step, step


def add_changes(book: Workbook, layout: Layout) -> None:
    cheapest = layout.result.points[-1]
    if found := changes(layout.timing, layout.point.schedule, cheapest.schedule):
        rows: list[list[Cell]] = [
            [c.activity.id, c.activity.name, *words.changed_modes(c), Decimal(decimal_text(c.days)), figure(c.cost)]
            for c in found
        ]
        rows.append([None, "Direct cost", None, None, None, figure(sum(change.cost for change in found))])
        modes = f"Mode at point {cheapest.number}", f"Mode at point {layout.point.number}"
        table = Table(["Id", "Activity", *modes, "Days added", "Cost added"], rows)
        sheet = sheets.add_sheet(book, "Changes", layout, table, ["Cost added"])
        sheets.mark_row(sheet, len(rows) + 1, sheets.PALE, len(table.header))


def add_modes(book: Workbook, layout: Layout) -> None:
    """List the activities that have a choice. A mode that differs from the cheapest point's is shaded."""
    result = layout.result
    choices = [(position, a) for position, a in enumerate(layout.project.scheduled) if a.modes[1:]]
    if not choices or result.run.is_as_given:
        return
    points = [result.points[place] for place in thinned(pairs(result), _MOST_COLUMNS)]
    if len(points) < len(result.points):
        notice(f"The sheet of modes has room for only {len(points):,} of the {len(result.points):,} points.")
    titles = [f"{point.number}: {words.length(layout.project, point.duration)}" for point in points]
    rows: list[list[Cell]] = [
        [a.id, a.name, *(a.modes[point.schedule.modes[position]].name for point in points)] for position, a in choices
    ]
    sheet = sheets.add_sheet(book, "Modes", layout, Table(["Id", "Activity", *(f"Point {t}" for t in titles)], rows))
    for column, point in enumerate(points, 3):
        for row, (position, _) in enumerate(choices, 2):
            if point.schedule.modes[position] != points[-1].schedule.modes[position]:
                sheet.cell(row, column).fill = sheets.fill(sheets.PALE)
        if point is layout.point:
            sheet.cell(1, column).fill = sheets.fill(sheets.RED)
    sheet.freeze_panes, sheet.print_title_cols = "C2", "A:B"
    sheet.page_setup.fitToWidth = ceil(len(points) / 8)
