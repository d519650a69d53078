"""A new document that lists a project's tasks in their outline, and says nothing else about them yet."""

from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.model import Project
from paretoplan.formats.msproject.document import parse
from paretoplan.formats.msproject.record import Record, hours
from paretoplan.formats.msproject.schema import DAYS, FIXED_DURATION, NAME_LENGTH, NAMESPACE
from paretoplan.formats.msproject.writing.calendar import time_text, write_week
from paretoplan.formats.msproject.writing.choice import in_outline_order

_TEXT1 = 188743731
_PRORATED = 3


def new_plan(project: Project) -> Record:
    root = parse(f'<Project xmlns="{NAMESPACE}"/>'.encode())
    calendar = project.calendar
    shifts = next(day for day in calendar.week if day)
    root.set(
        SaveVersion=14,
        ScheduleFromStart=1,
        StartDate=moment_of(project.clock.origin),
        CurrencyDigits=2,
        CalendarUID=1,
        DefaultStartTime=time_text(shifts[0][0]),
        DefaultFinishTime=time_text(shifts[-1][1]),
        MinutesPerDay=calendar.minutes_per_day,
        MinutesPerWeek=calendar.minutes_per_day * sum(map(bool, calendar.week)),
        DaysPerMonth=20,
        DurationFormat=DAYS,
        NewTasksAreManual=0,
    )
    standard = root.add("Calendars").add("Calendar", UID=1, Name="Standard", IsBaseCalendar=1, BaseCalendarUID=-1)
    write_week(standard, calendar.week)
    _list_tasks(root, project)
    return root


def _list_tasks(root: Record, project: Project) -> None:
    ordered, tasks = in_outline_order(project), root.add("Tasks")
    if keeps_ids := any(activity.id != str(row) for row, activity in enumerate(ordered, 1)):
        root.add("ExtendedAttributes").add("ExtendedAttribute", FieldID=_TEXT1, FieldName="Text1", Alias="Activity id")
    _add_task(tasks, 0, "0", 0).set(Name=project.name[:NAME_LENGTH] or "Project", Summary=1)
    numbers: dict[str | None, str] = {None: ""}
    counts: dict[str | None, int] = {}
    for row, activity in enumerate(ordered, 1):
        counts[activity.parent] = counts.get(activity.parent, 0) + 1
        number = numbers[activity.id] = f"{numbers[activity.parent]}.{counts[activity.parent]}".lstrip(".")
        task = _add_task(tasks, row, number, number.count(".") + 1)
        task.set(Milestone=bool(activity.modes) and not activity.modes[0].duration, Summary=not activity.modes)
        if keeps_ids:
            task.add("ExtendedAttribute", FieldID=_TEXT1, Value=activity.id)


def _add_task(tasks: Record, row: int, number: str, level: int) -> Record:
    nothing = hours(0)
    return tasks.add(
        "Task",
        UID=row,
        ID=row,
        Active=1,
        Manual=0,
        Type=FIXED_DURATION,
        IsNull=0,
        WBS=number,
        OutlineNumber=number,
        OutlineLevel=level,
        Duration=nothing,
        DurationFormat=DAYS,
        Work=nothing,
        EffortDriven=0,
        Estimated=0,
        FixedCostAccrual=_PRORATED,
        PercentComplete=0,
        Cost=0,
        ActualDuration=nothing,
        RemainingDuration=nothing,
        RemainingCost=0,
        RemainingWork=nothing,
        ConstraintType=0,
        CalendarUID=-1,
    )
