"""The sheets that set the chosen point against the plan: the summary, what to do, and which starts move."""

from decimal import Decimal
from math import ceil

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.worksheet import Worksheet

from paretoplan.core.analysis.changes import Difference
from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.units import decimal_text
from paretoplan.core.timing.dates import finish_days
from paretoplan.core.timing.rules import Time
from paretoplan.formats.report import verdict, words
from paretoplan.formats.report.explanation import figure
from paretoplan.formats.report.layout import Layout
from paretoplan.formats.report.workbook import sheets
from paretoplan.formats.table.output import Cell, Table

_COSTS = {
    "Direct cost": "direct_cost",
    "Indirect cost": "indirect_cost",
    "Penalty": "penalty",
    "Total cost": "total_cost",
}
_WIDTH, _LINE_HEIGHT = 22, 15.5  # of each of the summary's columns, in letters; of a line, in points
_COLUMNS = "ABCD"


def add_summary(book: Workbook, layout: Layout) -> None:
    result, project, point = layout.result, layout.project, layout.point
    sheet = book.create_sheet("Summary")
    sheets.set_up_page(sheet, layout)
    sheet.sheet_view.showGridLines, sheet.page_setup.orientation = False, "portrait"
    for column in _COLUMNS:
        sheet.column_dimensions[column].width = _WIDTH
    _write(sheet, 1, project.name or "Schedule", size=16, bold=True)
    _write(sheet, 2, verdict.headline(result, point, layout.timing) or words.summary(result, point) + ".", size=12)
    row = _add_figures(sheet, layout, 4) + 1
    missed = verdict.missed(project, list(layout.missed.values()))
    for title, lines in (
        ("Missed deadlines", [("", line) for line in missed]),
        ("Assumptions", verdict.assumptions(result)),
    ):
        if lines:
            _write(sheet, row := row + 1, title, size=12, bold=True)
            for name, text in lines:
                sheet.cell(row := row + 1, 1, name).alignment = Alignment(vertical="top")
                _write(sheet, row, text, column=2 if name else 1)
            row += 1


def _write(sheet: Worksheet, row: int, text: str, *, column: int = 1, size: int = 11, bold: bool = False) -> None:
    """Write text up to the last column. A spreadsheet does not fit a row's height to merged cells by itself."""
    cell = sheet.cell(row, column, words.one_line(text))
    cell.data_type = "s"  # never a formula
    cell.font, cell.alignment = Font(name="Calibri", size=size, bold=bold), Alignment(wrap_text=True, vertical="top")
    sheet.merge_cells(start_row=row, end_row=row, start_column=column, end_column=len(_COLUMNS))
    letters = _WIDTH * (len(_COLUMNS) + 1 - column) * 11 / size
    sheet.row_dimensions[row].height = ceil(len(text) / letters) * _LINE_HEIGHT * size / 11


def _add_figures(sheet: Worksheet, layout: Layout, first: int) -> int:
    """Set the point beside the plan, and return the last row."""
    result, project = layout.result, layout.project
    points = [*filter(None, [result.plan]), layout.point]

    def with_difference(values: list[Decimal]) -> list[Cell]:
        return [*values, *([values[1] - values[0]] if values[1:] else [])]

    rows: list[list[Cell]] = [
        [None, *(words.point_name(result, p) for p in points), *["Difference"] * (len(points) - 1)]
    ]
    rows += [["Finish", *finish_days(result, *points)]] if project.start else []
    rows.append(["Working days", *with_difference([sheets.days(project, point.duration) for point in points])])
    costs = {title: [getattr(point, field) for point in points] for title, field in _COSTS.items()}
    rows += ([title, *with_difference(list(map(figure, own)))] for title, own in costs.items() if any(own))
    money = "#,##0.00" if any(cost % 100 for own in costs.values() for cost in own) else "#,##0"
    for number, row in enumerate(rows, first):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, value)
            if column > 1:
                cell.number_format = money if row[0] in _COSTS else sheets.DATE if row[0] == "Finish" else "General"
                cell.alignment = Alignment(horizontal="right")
        if row[0] in (None, "Total cost"):
            sheets.mark_row(sheet, number, sheets.PALE, len(row))
    return first + len(rows) - 1


def add_changes(book: Workbook, layout: Layout) -> None:
    """List what to do in date order, against the plan or, if that has no schedule, the cheapest point."""
    project, against = layout.project, layout.result.plan or layout.result.points[-1]
    difference = Difference(layout.timing, layout.point, against)
    if found := difference.changes:
        rows: list[list[Cell]] = [
            [
                c.activity.id,
                c.activity.name,
                *words.changed_modes(c),
                Decimal(decimal_text(c.days)),
                figure(c.cost),
                _day(project, c.decide_by),
            ]
            for c in found
        ]
        rows.append([None, "Direct cost", None, None, None, figure(sum(change.cost for change in found)), None])
        was = "Mode in the plan" if layout.result.plan else f"Mode at point {against.number}"
        header = [
            "Id",
            "Activity",
            was,
            f"Mode at point {layout.point.number}",
            "Days added",
            "Cost added",
            "Decide by",
        ]
        sheet = sheets.add_sheet(book, "Changes", layout, Table(header, rows), ["Cost added"])
        sheets.mark_row(sheet, len(rows) + 1, sheets.PALE, len(header))
    if difference.moves:
        rows = [
            [a.id, a.name, _day(project, was), _day(project, start), sheets.days(project, start.minute - was.minute)]
            for a, was, start in difference.moves
        ]
        sheets.add_sheet(book, "Moves", layout, Table(["Id", "Activity", "Was", "Start", "Days moved"], rows))


def _day(project: Project, time: Time) -> Cell:
    return moment_of(time.wall).date() if project.start else sheets.days(project, time.minute)
