"""The sheets of the chosen schedule: its rows beside a Gantt chart of shaded cells, and a coarser chart to print."""

from collections.abc import Iterable
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import Outline
from openpyxl.worksheet.worksheet import Worksheet

from paretoplan.core.analysis.cash_flow import periods_of
from paretoplan.core.analysis.outline import Row
from paretoplan.core.analysis.scales import Scale, scale
from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.units import decimal_text
from paretoplan.core.timing.dates import days_of
from paretoplan.formats.report import words
from paretoplan.formats.report.explanation import figure
from paretoplan.formats.report.layout import DAY_OFF, KINDS, Layout, mode_name
from paretoplan.formats.report.workbook import sheets
from paretoplan.formats.table.output import Cell, Table

_MOST_PERIODS = 130
_MOST_PRINTED_PERIODS = 52  # with the names, as wide as a landscape page at three quarters of full size
_PRINTED_NAME_WIDTH = 36
_DEEPEST_GROUP = 7  # Excel's limit


def add_schedule(book: Workbook, layout: Layout) -> None:
    project, periods = layout.project, scale(layout.axis, _MOST_PERIODS)

    def times(row: Row) -> Iterable[Cell]:
        if not project.start:
            return (sheets.days(project, time.minute) for time in (row.start, row.finish))
        if periods.unit == "minute":
            return (moment_of(time.wall) for time in (row.start, row.finish))
        return days_of(project, row.start, row.finish)

    rows: list[list[Cell]] = [
        [
            row.activity.id,
            words.name_of(row.activity),
            mode_name(row),
            Decimal(decimal_text(row.days)),
            *times(row),
            figure(row.cost) if row.mode else None,
            None if slip is None else Decimal(decimal_text(slip, 1, 2)),
            words.progress(row.activity),
            "missed" * (row.activity.id in layout.missed),
        ]
        for row, slip in zip(layout.rows, layout.floats, strict=True)
    ]
    header = ["Id", "Activity", "Mode", "Days", "Start", "Finish", "Cost", "Float", "Progress", "Deadline"]
    table = sheets.without_empty(Table(header, rows), "Mode", "Cost", "Progress", "Deadline")
    sheet = _add_chart(book, "Schedule", layout, table, periods)
    for number, row in enumerate(layout.rows, 2):
        if row.mode and row.mode.elapsed and row.minutes:
            sheet.cell(number, table.header.index("Days") + 1).number_format = 'General"e"'
    sheet.print_area = f"A1:{get_column_letter(len(table.header))}{len(rows) + 1}"


def add_gantt(book: Workbook, layout: Layout) -> None:
    rows: list[list[Cell]] = [
        [row.activity.id, words.name_of(row.activity) + " (misses its deadline)" * (row.activity.id in layout.missed)]
        for row in layout.rows
    ]
    periods = scale(layout.axis, _MOST_PRINTED_PERIODS)
    sheet = _add_chart(book, "Gantt", layout, Table(["Id", "Activity"], rows), periods)
    sheet.column_dimensions["B"].width = max(24, min(_PRINTED_NAME_WIDTH, sheet.column_dimensions["B"].width))
    for (cell,) in sheet.iter_rows(min_row=2, max_row=len(rows) + 1, min_col=2, max_col=2):
        cell.alignment = Alignment(horizontal="left", indent=cell.alignment.indent, wrap_text=True)


def _add_chart(book: Workbook, title: str, layout: Layout, table: Table, periods: Scale) -> Worksheet:
    project, sheet = layout.project, sheets.add_sheet(book, title, layout, table, ["Cost"])
    depths = [min(_DEEPEST_GROUP, len(project.ancestors(row.activity))) for row in layout.rows]
    for number, (row, depth) in enumerate(zip(layout.rows, depths, strict=True), 2):
        sheet.row_dimensions[number].outlineLevel = depth
        sheet.cell(number, 2).alignment = sheets.indented(1 + depth)
        if row.mode is None:
            sheets.mark_row(sheet, number, "EDF0F4", len(table.header))
    sheet.column_dimensions["B"].width = min(50, sheet.column_dimensions["B"].width + max(depths))
    sheet.sheet_properties.outlinePr = Outline(summaryBelow=False)
    sheet.sheet_format.outlineLevelRow = max(depths)
    sheet.freeze_panes = "C2"
    first = len(table.header) + 2
    sheets.add_axis(sheet, project, periods, first, 2.2)
    _add_bars(sheet, layout, periods, first)
    return sheet


def _add_bars(sheet: Worksheet, layout: Layout, periods: Scale, first: int) -> None:
    project, walls = layout.project, periods.walls
    has_days_off = sheets.shade_days_off(sheet, project, periods, first, len(layout.rows))
    for number, row in enumerate(layout.rows, 2):
        colour, whole = KINDS[layout.kind(row)][1], periods_of(walls, row.start.wall, row.finish.wall)
        at_work = {
            period
            for part in row.parts
            for period in periods_of(walls, part.start, part.finish)
            if row.mode and not sheets.is_day_off(project.clocks.of(row.mode), periods, period)
        }
        for period in whole:
            cell = sheet.cell(number, first + period)
            if row.is_milestone:
                cell.value, cell.font = "◆", Font(name="Calibri", size=10, color=colour[1:])
                cell.alignment = Alignment(horizontal="center")
            else:
                is_paused = at_work and period not in at_work
                cell.fill, cell.border = sheets.fill(_pale(colour) if is_paused else colour), sheets.GAP
    drawn = set(map(layout.kind, layout.rows))
    key = [meaning for kind, meaning in KINDS.items() if kind in drawn]
    sheets.add_key(sheet, len(layout.rows) + 3, 2, key + [(DAY_OFF[0], "#AEB6C2")] * has_days_off)


def _pale(colour: str) -> str:
    return bytes(255 - (255 - level) * 3 // 10 for level in bytes.fromhex(colour[1:])).hex().upper()
