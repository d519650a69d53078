"""A result as tables: its front, one point's schedule, and the critical path."""

from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from itertools import zip_longest

from paretoplan.core.analysis.floats import floats
from paretoplan.core.analysis.outline import Row, activity_rows
from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.errors import UsageError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Point, Result
from paretoplan.core.plan.units import decimal_text, money_text, rounded
from paretoplan.core.timing.critical_path import Slack, slacks
from paretoplan.core.timing.dates import finish_dates
from paretoplan.core.timing.rules import Interval, Timing
from paretoplan.formats.table.output import Cell, Table, Tables

_FRONT = "point,duration,finish_date,direct_cost,indirect_cost,penalty,total_cost,cost_per_day_saved,proven,cost_bound"
_SCHEDULE = "id,name,mode,duration,start,finish,start_date,finish_date,cost,resources,total_float"
_CPM = (
    "id,name,duration,start,finish,start_date,finish_date,"
    "late_start,late_finish,late_start_date,late_finish_date,total_float,free_float,critical"
)


def tables_of(result: Result) -> Tables:
    if result.run.is_as_given:
        return Tables.of("Critical path", cpm_table(result))
    return Tables.of("Front", front_table(result))


def front_table(result: Result) -> Table:
    project = result.project
    rows: list[list[Cell]] = [
        [
            point.number,
            *_days(project, point.duration),
            finish,
            *map(_money, (point.direct_cost, point.indirect_cost, point.penalty, point.total_cost)),
            _money(cost_per_day_saved(result, point, slower) if slower else None),
            point.proven,
            _money(point.cost_bound),
        ]
        for point, slower, finish in zip_longest(result.points, result.points[1:], finish_dates(result, *result.points))
    ]
    return Table(_FRONT.split(","), rows)


def cost_per_day_saved(result: Result, point: Point, slower: Point) -> int | None:
    """Return, in hundredths, what a working day saved against a slower point adds to the run's objective."""
    days = Fraction(slower.duration - point.duration, result.project.calendar.minutes_per_day)
    return rounded((result.cost(point) - result.cost(slower)) / days) if days else None


def schedule_table(result: Result) -> Table:
    """Return a row for each activity of the result's one point."""
    project, schedule = result.project, _only_point(result).schedule
    rows: list[list[Cell]] = []
    timing = Timing.of(result)
    for row, slip in zip(activity_rows(timing, schedule), floats(timing, schedule), strict=True):
        assert row.mode
        slack = None if slip is None else Decimal(decimal_text(slip))
        demands = ", ".join(f"{name}[{decimal_text(demand)}]" for name, demand in row.mode.demands.items() if demand)
        times = _length(project, row), *_ends(project, Interval(row.start, row.finish))
        rows.append([row.activity.id, row.activity.name, row.mode.name, *times, _money(row.cost), demands, slack])
    return Table(_SCHEDULE.split(","), rows)


def cpm_table(result: Result) -> Table:
    """Return each activity's early and late times and its floats, by links and dates alone."""
    project, schedule = result.project, _only_point(result).schedule
    timing = Timing.shared(project, replanning=False)
    rows: list[list[Cell]] = [
        [
            row.activity.id,
            row.activity.name,
            _length(project, row),
            *_ends(project, interval := Interval(row.start, row.finish)),
            *_ends(project, slack.late if slack.total else interval),
            *(Decimal(decimal_text(days)) for days in float_days(project, row, slack)),
            is_critical(row, slack),
        ]
        for row, slack in zip(activity_rows(timing, schedule), slacks(timing, schedule), strict=True)
    ]
    return Table(_CPM.split(","), rows)


def float_days(project: Project, row: Row, slack: Slack) -> tuple[Fraction, Fraction]:
    """Return the total and the free float, in days of the calendar on which they are counted."""
    is_own = row.mode and row.mode.duration and not row.mode.elapsed
    day = row.minutes_per_day if is_own else project.calendar.minutes_per_day
    return Fraction(slack.total, day), Fraction(slack.free, day)


def is_critical(row: Row, slack: Slack) -> bool:
    return slack.total <= 0 and not (row.activity.is_finished or row.activity.span)


def _only_point(result: Result) -> Point:
    if len(result.points) != 1:
        raise UsageError(f"The result has {len(result.points)} points, and this table shows one. Use `pick` first.")
    return result.points[0]


def _length(project: Project, row: Row) -> Cell:
    """The column holds working days, so for elapsed work it has those of the main calendar that go by."""
    if row.mode and row.mode.elapsed:
        return Decimal(project.days(row.finish.minute - row.start.minute))
    return Decimal(decimal_text(row.days))


def _ends(project: Project, interval: Interval) -> list[Cell]:
    return [
        *_days(project, interval.start.minute, interval.finish.minute),
        *(_date(project, time.wall) for time in interval),
    ]


def _days(project: Project, *minutes: int) -> list[Cell]:
    return [Decimal(project.days(time)) for time in minutes]


def _date(project: Project, wall: int) -> datetime | None:
    return moment_of(wall) if project.start else None


def _money(hundredths: int | None) -> Decimal | None:
    return None if hundredths is None else Decimal(money_text(hundredths))
