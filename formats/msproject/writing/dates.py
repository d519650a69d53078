"""The dates of tasks, assignments and summaries, and the removal of what they make stale."""

from datetime import datetime

from paretoplan.core.plan.model import Project
from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats.msproject.reading.plan import Plan
from paretoplan.formats.msproject.reading.rows import Row, project_summaries
from paretoplan.formats.msproject.record import Record, hours
from paretoplan.formats.msproject.remarks import Remarks
from paretoplan.formats.msproject.schema import EDITED_CONTOUR, FIXED_DURATION, REMAINING_WORK
from paretoplan.formats.msproject.writing.choice import Choice, dates_of

_STALE = (
    "EarlyStart",
    "EarlyFinish",
    "LateStart",
    "LateFinish",
    "FreeSlack",
    "TotalSlack",
    "StartSlack",
    "FinishSlack",
)


def write_dates(
    root: Record, before: Plan, choice: Choice, reshaped: set[str], *, is_new: bool, remarks: Remarks
) -> bool:
    """Write the chosen dates, unless they are all as the document has them. Return whether they were written."""
    project, given = choice.project, {} if is_new else dates_of(cpm(before.project))
    if choice.dates == given and not reshaped and not choice.replanned:
        return False
    for name, members in project.members.items():
        row, activity = before.rows[name], project.by_id[name]
        row.record.drop(*_STALE)
        if not activity.modes:
            starts, finishes = zip(*(choice.dates[project.scheduled[member].id] for member in members), strict=True)
            _write_summary(row.record, project, min(starts), max(finishes))
        elif name in reshaped or choice.dates[name] != given.get(name):
            _move(row, *choice.dates[name])
        elif not activity.pin:
            _write_span(row.record, *choice.dates[name])
        if activity.modes and not activity.pin:
            _keep_duration(row)
            for record in (row.record, *(assignment.record for assignment in row.assignments)):
                record.drop("LevelingDelay")
    first, last = min(start for start, _ in choice.dates.values()), max(finish for _, finish in choice.dates.values())
    for task in project_summaries(root):
        _write_summary(task, project, first, last)
    if not root.flag("ScheduleFromStart", True):
        remarks.add("the plan is now scheduled from its start date")
        root.set(ScheduleFromStart=1)
    if not root.moment("StartDate"):
        root.set(StartDate=first)
    root.set(FinishDate=last)
    return True


def _write_span(task: Record, start: datetime, finish: datetime) -> None:
    task.set(Start=start, Finish=finish).refresh(ManualStart=start, ManualFinish=finish)


def _write_summary(task: Record, project: Project, start: datetime, finish: datetime) -> None:
    if not task.flag("Manual"):
        length = project.clock.closing(finish) - project.clock.opening(start)
        _write_span(task.set(Duration=hours(length)), start, finish)
        left = length - task.length("ActualDuration")
        task.refresh(ManualDuration=hours(length), RemainingDuration=hours(left))


def _move(row: Row, start: datetime, finish: datetime) -> None:
    """Work by day would put the task back where it was. Baselines by day stay."""
    _write_span(row.record, start, finish)
    for assignment in row.assignments:
        record = assignment.record.set(Start=start, Finish=finish)
        if record.integer("WorkContour") == EDITED_CONTOUR:
            record.set(WorkContour=0)
        for piece in record.records("TimephasedData"):
            if piece.integer("Type") == REMAINING_WORK:
                piece.remove()


def _keep_duration(row: Row) -> None:
    """Unless its duration is fixed, MS Project works it out again from the longest assignment."""
    lengths = [assignment.record.length("Work") / assignment.demand for assignment in row.work]
    if lengths and abs(max(lengths) - row.record.length("Duration")) >= 1:
        row.record.set(Type=FIXED_DURATION, EffortDriven=0)
