"""A whole document as a project, with what the writer needs to find its way back into the document."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, time

from paretoplan.core.plan.calendar import NOMINAL_START, moment_of
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.units import money_label, rounded
from paretoplan.core.plan.validation import validate
from paretoplan.core.timing.critical_path import given_intervals
from paretoplan.core.timing.rules import Interval, Time, Timing
from paretoplan.formats.msproject.reading.activities import ActivityReader
from paretoplan.formats.msproject.reading.calendars import Calendars
from paretoplan.formats.msproject.reading.links import read_links
from paretoplan.formats.msproject.reading.other_calendars import OtherCalendars
from paretoplan.formats.msproject.reading.placement import Placement
from paretoplan.formats.msproject.reading.resources import Assignment, Supply, read_assignments, read_supplies
from paretoplan.formats.msproject.reading.rows import Row, choose_calendar, project_summaries, read_rows
from paretoplan.formats.msproject.record import Record
from paretoplan.formats.msproject.remarks import Remarks

_LONG_AGO = datetime(1950, 1, 2)
_ROUNDING = 5  # minutes: MS Project counts in tenths of them


@dataclass(frozen=True)
class Plan:
    """`unbounded` is the project as MS Project sees it, with no time 0 to keep work from starting earlier."""

    project: Project
    unbounded: Project
    rows: dict[str, Row]
    supplies: dict[str, Supply]
    calendar: Record | None
    remarks: Remarks


def read_plan(root: Record) -> Plan:
    remarks, calendars = Remarks(), Calendars(root)
    supplies = read_supplies(root, calendars[calendars.default].minutes_per_day)
    assignments = read_assignments(root, supplies)
    rows = read_rows(root, assignments, remarks)
    _remark_on_summary_costs(root, rows, assignments, remarks)
    main, by_id = choose_calendar(rows, calendars), {row.id: row for row in rows}
    if not any(calendars[main].week):
        raise calendars.records[main].error("the calendar's week has no working time. Give one of its days some hours.")
    if main != calendars.default:
        remarks.add(f'the main calendar is "{calendars.name(main)}", which most tasks follow')
    frame = Project(
        (),
        resources=tuple(supply.resource for supply in supplies.values() if supply.resource),
        name=root.text("Title") or root.text("Name"),
        description=root.text("Subject"),
        currency=root.text("CurrencySymbol") or root.text("CurrencyCode"),
        calendar=calendars[main],
        start=_LONG_AGO,
        status_date=root.moment("StatusDate"),
        soft_dates=True,
    )
    activities = tuple(map(ActivityReader(root, frame, calendars, remarks).read, rows))
    draft = replace(frame, activities=activities, links=read_links(rows, remarks))
    start = _start_date(root, rows, remarks)
    with _placing_errors(by_id):
        validate(
            replace(draft, links=tuple(replace(link, percent=0) if link.percent else link for link in draft.links))
        )
        placement = Placement(draft, by_id, start, OtherCalendars(calendars, main, rows), remarks)
        unbounded = validate(_without_idle_percent_lags(placement.placed()))
    intervals = given_intervals(Timing(unbounded, replanning=False))[: len(unbounded.scheduled)]
    if unexplained := list(_saved_elsewhere(unbounded, intervals, by_id)):
        remarks.add("links and constraints give other starts than the saved ones", *unexplained)
    project = _from_earliest_start(unbounded, min(interval.start for interval in intervals), start, placement.anchored)
    return Plan(project, unbounded, by_id, supplies, calendars.records.get(main), remarks)


def _remark_on_summary_costs(
    root: Record, rows: Sequence[Row], assignments: dict[str, list[Assignment]], remarks: Remarks
) -> None:
    """Only modes have costs, so the planner is told by how much the totals differ from MS Project's."""
    summaries = {row.id: row.record for row in rows if row.is_summary and row.active}
    for whole in project_summaries(root):
        summaries[whole.text("ID") or "0"] = whole
    costs = {
        name: task.number("FixedCost")
        + sum(each.cost(rounded(task.length("Duration"))) for each in assignments.get(task.text("UID"), ()))
        for name, task in summaries.items()
    }
    if total := rounded(sum(costs.values())):
        remarks.add(f"the summaries' own costs, {money_label(total)}, are left out", *filter(costs.get, costs))


@contextmanager
def _placing_errors(rows: dict[str, Row]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.activity in rows and not str(error).startswith("line "):
            raise InputError(str(rows[error.activity].record.error(str(error))), error.activity) from None
        raise


def _start_date(root: Record, rows: Sequence[Row], remarks: Remarks) -> datetime:
    if start := root.moment("StartDate"):
        return start
    for fields in (("Start", "ActualStart"), ("ConstraintDate", "Finish")):
        if dates := [moment for row in rows for field in fields if (moment := row.record.moment(field))]:
            remarks.add(f"there is no start date, so the first date of a task, {min(dates).date()}, is taken")
            return min(dates) if "Start" in fields else datetime.combine(min(dates), time.min)
    remarks.add(f"there are no dates, so the start is {NOMINAL_START} until you give --start")
    return datetime.combine(NOMINAL_START, time.min)


def _without_idle_percent_lags(project: Project) -> Project:
    """The pass does not reach the links of inactive tasks, and a percent lag from a summary is not allowed."""
    by_id = project.by_id
    links = (replace(k, percent=0) if k.percent and not by_id[k.predecessor].modes else k for k in project.links)
    return replace(project, links=tuple(links))


def _saved_elsewhere(project: Project, intervals: Sequence[Interval], rows: dict[str, Row]) -> Iterator[str]:
    for activity, interval in zip(project.scheduled, intervals, strict=True):
        saved = None if activity.pin else rows[activity.id].record.moment("Start")
        if saved and abs(project.clock.opening(saved) - interval.start.minute) > _ROUNDING:
            yield activity.id


def _from_earliest_start(project: Project, first: Time, start: datetime, anchored: set[str]) -> Project:
    """Move time 0 to the earliest start. StartDate then needs stating only if it is later."""
    if first.minute < project.clock.opening(start):
        return replace(project, start=moment_of(first.wall))
    activities = (replace(a, earliest_start=None) if a.id in anchored else a for a in project.activities)
    return replace(project, activities=tuple(activities), start=moment_of(first.wall))
