"""The sheets that follow the chosen point period by period: resource load, and cost with its cumulative curve."""

from decimal import Decimal
from itertools import accumulate
from typing import Any

from openpyxl import Workbook
from openpyxl.chart import BarChart, LineChart, Reference, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.styles import Alignment
from openpyxl.worksheet.worksheet import Worksheet

from paretoplan.core.analysis.cash_flow import peaks, spending
from paretoplan.core.analysis.scales import Scale, scale
from paretoplan.core.analysis.usage import consumed
from paretoplan.core.plan.model import Amount
from paretoplan.core.plan.units import decimal_text
from paretoplan.formats.report import words
from paretoplan.formats.report.explanation import figure
from paretoplan.formats.report.layout import LOADS, Layout, load_kind
from paretoplan.formats.report.workbook import sheets
from paretoplan.formats.table.output import Cell, Table

_MOST_LOAD_PERIODS = 130
_MOST_COST_PERIODS = 60
_MONEY = ("Direct cost", "Indirect cost", "Penalty", "Total cost", "Cumulative")


def add_loads(book: Workbook, layout: Layout) -> None:
    """Give each renewable resource's highest load in each period, and each consumable's total."""
    project, periods = layout.project, scale(layout.axis, _MOST_LOAD_PERIODS)
    highest = {name: peaks(project.clocks.axis, stretches, periods.walls) for name, stretches in layout.uses.items()}
    needs = {name: max(use.load for use in stretches) for name, stretches in layout.uses.items()}
    totals = {name: total for name, total in consumed(project, layout.point.schedule).items() if total}
    if not needs and not totals:
        return

    def limit(name: str) -> Cell:
        resource = project.resource_by_name[name]
        return words.limit_of(resource) if resource.periods or resource.limit is None else _amount(resource.limit)

    rows: list[list[Cell]] = [
        [name, limit(name), _amount(needs.get(name, 0)), _amount(totals.get(name, 0))] for name in (*needs, *totals)
    ]
    table = sheets.without_empty(Table(["Resource", "Limit", "Peak", "Consumed"], rows), "Peak", "Consumed")
    sheet = sheets.add_sheet(book, "Resource load", layout, table)
    sheet.freeze_panes = "B2"
    for (cell,) in sheet.iter_rows(min_col=2, max_col=2):
        cell.alignment = Alignment(horizontal="right")
    if not needs:
        return
    first, centred = len(table.header) + 2, Alignment(horizontal="center")
    sheets.add_axis(
        sheet,
        project,
        periods,
        first,
        1.5 + max(len(decimal_text(u.load)) for own in layout.uses.values() for u in own),
    )
    sheets.shade_days_off(sheet, project, periods, first, len(highest))
    for row, own in enumerate(highest.values(), 2):
        for column, use in enumerate(own, first):
            if use:
                cell = sheet.cell(row, column, _amount(use.load))
                cell.fill, cell.alignment, cell.border = sheets.fill(LOADS[load_kind(use)][1]), centred, sheets.GAP
    sheet.print_title_cols, sheet.page_setup.fitToWidth = "A:A", 1 + len(periods.edges) // 50
    drawn = {load_kind(use) for own in highest.values() for use in own if use}
    sheet.cell(len(rows) + 3, 1, f"The highest load per {words.period_name(periods)}")
    sheets.add_key(sheet, len(rows) + 4, 1, [meaning for kind, meaning in LOADS.items() if kind in drawn])


def _amount(amount: Amount) -> Decimal | None:
    return Decimal(decimal_text(amount)) if amount else None


def add_costs(book: Workbook, layout: Layout) -> None:
    project, point = layout.project, layout.point
    if not (point.direct_cost or point.total_cost):
        return
    periods = scale(layout.axis, _MOST_COST_PERIODS)
    spent = spending(project, point, layout.rows, periods.walls)
    rows: list[list[Cell]] = [
        [beginning, *map(figure, (*costs, sum(costs), so_far))]
        for beginning, costs, so_far in zip(
            sheets.beginnings(project, periods), spent, accumulate(map(sum, spent)), strict=True
        )
    ]
    rows.append(
        ["Total", *map(figure, (point.direct_cost, point.indirect_cost, point.penalty, point.total_cost)), None]
    )
    table = sheets.without_empty(Table([sheets.period_title(periods), *_MONEY], rows), *_MONEY[:3])
    sheet = sheets.add_sheet(book, "Cost per period", layout, table, _MONEY)
    for (cell,) in sheet.iter_rows(min_row=2, max_row=len(rows), max_col=1):
        cell.number_format, cell.alignment = sheets.period_format(periods), sheets.indented(0)
    sheets.mark_row(sheet, len(rows) + 1, sheets.PALE, len(table.header))
    _add_curve(sheet, table, periods)


def _add_curve(sheet: Worksheet, table: Table, periods: Scale) -> None:
    def series(chart: Any, title: str, name: str) -> Any:
        chart.series.append(
            Series(Reference(sheet, table.header.index(title) + 1, 2, max_row=len(table.rows)), title=name)
        )
        chart.set_categories(Reference(sheet, 1, 2, max_row=len(table.rows)))
        return chart.series[0]

    columns, curve = BarChart(gapWidth=20), LineChart()
    each = series(columns, "Total cost", f"Per {words.period_name(periods)}")
    each.graphicalProperties, each.invertIfNegative = GraphicalProperties(solidFill=sheets.PALE), False
    sheets.style_line(series(curve, "Cumulative", "Cumulative (right axis)"), sheets.ACCENT)
    curve.y_axis.axId, curve.y_axis.crosses, curve.y_axis.majorGridlines = 200, "max", None
    sheets.style_axis(curve.y_axis)
    columns.x_axis.number_format = sheets.period_format(periods)
    columns.y_axis.number_format = curve.y_axis.number_format = "#,##0"
    columns += curve
    sheets.place_chart(sheet, columns, "Cost per period, and cumulative", len(table.header) + 2)
