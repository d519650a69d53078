"""A project's dates and its scheduling options, with P6's defaults for those that the file leaves out."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from paretoplan.formats.primavera.document import Document, Row, Table
from paretoplan.formats.primavera.reading.tasks import Task

_LAG_CALENDARS = ("rcal_Predecessor", "rcal_Successor", "rcal_ProjDefault", "rcal_Project", "rcal_24Hour")


@dataclass(frozen=True)
class Scheduling:
    """`start` is the planned start, or the first actual one if that is earlier. `now` is the data date, or `start`.

    Of work out of sequence P6 retains the logic, or lets progress override it, or with neither goes by actual dates.
    """

    start: datetime
    planned_start: datetime
    now: datetime
    default_calendar: str
    lag_calendar: str
    retains_logic: bool
    progress_overrides: bool
    lags_from_remainder: bool
    uses_expected_finish: bool
    uses_other_projects: bool

    @property
    def uses_actual_dates(self) -> bool:
        return not self.retains_logic and not self.progress_overrides

    def calendar_of_lag(self, predecessor: str, successor: str) -> str | None:
        """Return the key of a lag's calendar, given those of its activities. None is round the clock."""
        choices = predecessor, successor, self.default_calendar, self.default_calendar, None
        return choices[_LAG_CALENDARS.index(self.lag_calendar)]


def default_calendar(document: Document, project: Row) -> str:
    return project["clndr_id"] or next((r["clndr_id"] for r in document.rows("CALENDAR") if r.flag("default_flag")), "")


def read_scheduling(document: Document, project: Row, tasks: Collection[Task]) -> Scheduling:
    stated = (row for row in document.rows("SCHEDOPTIONS") if row["proj_id"] == project["proj_id"])
    options = next(stated, None) or Row(Table(document, "SCHEDOPTIONS", []), [], 0, "")
    data_date = project.moment("last_recalc_date")
    if (planned := project.moment("plan_start_date") or data_date) is None:
        raise project.error("it has no plan_start_date. Give the project a planned start in P6, and export it again.")
    start = min([planned, *(task.start for task in tasks if task.start)])
    if data_date and any(task.start and not task.finish for task in tasks):
        start = min(start, data_date)
    overrides = options.flag("sched_progress_override")
    return Scheduling(
        start,
        planned,
        max(start, data_date or planned),
        default_calendar(document, project),
        options.choice("sched_calendar_on_relationship_lag", _LAG_CALENDARS, _LAG_CALENDARS[0]),
        options.flag("sched_retained_logic", True) and not overrides,
        overrides,
        options.flag("sched_lag_early_start_flag", True),
        options.flag("sched_use_expect_end_flag", True),
        options["sched_outer_depend_type"] != "SD_None",
    )
