"""The rows of a plan's task sheet, with their outline."""

from collections import Counter
from dataclasses import dataclass, field

from paretoplan.core.plan.limits import MAX_ACTIVITIES, MAX_OUTLINE_DEPTH
from paretoplan.formats.msproject.reading.calendars import Calendars
from paretoplan.formats.msproject.reading.resources import Assignment
from paretoplan.formats.msproject.record import Record
from paretoplan.formats.msproject.remarks import Remarks
from paretoplan.formats.msproject.schema import FIXED_DURATION


@dataclass(slots=True)
class Row:
    """`calendars` are the keys of those that the task's work follows: its own, or its resources'."""

    record: Record
    id: str
    assignments: list[Assignment]
    parent: str | None = None
    is_summary: bool = False
    active: bool = True
    calendars: dict[str, list[Assignment]] = field(default_factory=dict)

    @property
    def work(self) -> list[Assignment]:
        return [assignment for assignment in self.assignments if assignment.is_work and assignment.demand]


def project_summaries(root: Record) -> list[Record]:
    return list(filter(_is_project_summary, root.records("Tasks", "Task", UID="0")))


def _is_project_summary(record: Record) -> bool:
    return record.text("UID") == "0" and (record.flag("Summary") or not record.integer("OutlineLevel"))


def read_rows(root: Record, assignments: dict[str, list[Assignment]], remarks: Remarks) -> list[Row]:
    """Return the rows that are not blank. Only their order and OutlineLevel say what is a summary."""
    rows = []
    for record in root.records("Tasks", "Task"):
        if not record.flag("IsNull") and not _is_project_summary(record):
            rows.append(Row(record, record.text("ID"), assignments.get(record.text("UID"), [])))
        if len(rows) > MAX_ACTIVITIES:
            raise record.error(f"the plan has over {MAX_ACTIVITIES:,} tasks. Split it into smaller ones.")
    if not rows:
        raise root.error("the plan has no tasks. Add some in MS Project, and save it as XML again.")
    if len({row.id for row in rows} - {""}) < len(rows):
        remarks.add("tasks are numbered by row, as IDs are missing or repeated")
        for number, row in enumerate(rows, 1):
            row.id = str(number)
    above: list[tuple[int, Row]] = []
    for row in rows:
        level = row.record.integer("OutlineLevel", 1)
        while above and above[-1][0] >= level:
            above.pop()
        if above:
            row.parent, above[-1][1].is_summary = above[-1][1].id, True
        row.active = row.record.flag("Active", True) and (not above or above[-1][1].active)
        above.append((level, row))
        if len(above) > MAX_OUTLINE_DEPTH:
            raise row.record.error(f"task {row.id} is over {MAX_OUTLINE_DEPTH} levels deep. Flatten the outline.")
    return rows


def choose_calendar(rows: list[Row], calendars: Calendars) -> str:
    """Note the calendars of each task, and return the one that most of them follow."""
    votes = Counter({calendars.default: 0})
    for row in rows:
        if row.is_summary:
            continue
        own = calendars.key(row.record.text("CalendarUID"))
        if own is None and row.record.integer("Type") != FIXED_DURATION:
            for assignment in row.work:
                assert assignment.supply
                key = calendars.key(assignment.supply.record.text("CalendarUID")) or calendars.default
                row.calendars.setdefault(key, []).append(assignment)
        row.calendars = {key: work for key, work in row.calendars.items() if any(calendars[key].week)}
        row.calendars = row.calendars or {own if own and any(calendars[own].week) else calendars.default: []}
        votes.update(key for key in row.calendars if key == calendars.default or not calendars.never_stops(key))
    return votes.most_common(1)[0][0]
