"""A row of table TASK, as P6 states it."""

from dataclasses import dataclass
from datetime import datetime

from paretoplan.core.plan.limits import MAX_DAYS
from paretoplan.formats.primavera.document import EXPORT_AGAIN, Row

_TYPES = ("TT_Task", "TT_Rsrc", "TT_Mile", "TT_FinMile", "TT_LOE", "TT_WBS")
_STATUSES = ("TK_NotStart", "TK_Active", "TK_Complete")
_CONSTRAINTS = (
    *("CS_MSO", "CS_MSOA", "CS_MSOB", "CS_MEO", "CS_MEOA", "CS_MEOB"),
    *("CS_MANDSTART", "CS_MANDFIN", "CS_ALAP"),
)


@dataclass(slots=True)
class Task:
    """`start` and `finish` are actual dates, and lengths are minutes. `calendar` is the key of its own."""

    row: Row
    id: str
    type: str
    calendar: str
    planned: int
    remaining: int
    start: datetime | None
    finish: datetime | None

    @property
    def is_span(self) -> bool:
        return self.type in ("TT_LOE", "TT_WBS")

    @property
    def is_milestone(self) -> bool:
        return self.type in ("TT_Mile", "TT_FinMile")


def read_task(row: Row, default_calendar: str) -> Task:
    """The status says how far it is. Without one, the actual dates do."""
    kind = row.choice("task_type", _TYPES, "TT_Task")
    start, finish = row.moment("act_start_date"), row.moment("act_end_date")
    status = row.choice("status_code", _STATUSES, "TK_Complete" if finish else "TK_Active" if start else "TK_NotStart")
    planned = length(row, "target_drtn_hr_cnt")
    remaining = length(row, "remain_drtn_hr_cnt") if row["remain_drtn_hr_cnt"] else planned
    task = Task(row, row.text("task_code"), kind, row["clndr_id"] or default_calendar, planned, remaining, None, None)
    if not task.id:
        raise row.error(f"it has no Activity ID in task_code. {EXPORT_AGAIN}")
    if task.is_milestone:
        task.planned = task.remaining = 0
    if status == "TK_NotStart":
        return task
    if (first := start or finish) is None:
        raise row.error(f"{task.id} is {status} and has no actual date. Give it one in P6, and export it again.")
    task.start = first
    if status == "TK_Complete" or task.is_milestone:
        task.finish, task.remaining = max(first, finish or first), 0
    return task


def length(row: Row, field: str) -> int:
    """P6 leaves a length below 0 where dates were typed in the wrong order, and schedules it as none."""
    return max(0, bounded(row, field))


def bounded(row: Row, field: str) -> int:
    if abs(minutes := row.minutes(field)) > MAX_DAYS * 60:
        raise row.error(f"{field} is {row[field]} hours; the limit is {MAX_DAYS:,}. Correct it in P6.")
    return minutes


def constraints(row: Row) -> dict[str, datetime | None]:
    """Return the primary and the secondary constraint. P6 ignores one that lacks its date."""
    if not (row["cstr_type"] or row["cstr_type2"]):
        return {}
    stated = ((row.choice(f"cstr_type{n}", _CONSTRAINTS), row.moment(f"cstr_date{n}")) for n in ("", "2"))
    return {kind: when for kind, when in stated if kind and (when or kind == "CS_ALAP")}
