"""One schedule as rows in outline order, summaries included."""

from typing import NamedTuple

from paretoplan.core.plan.model import Activity, Mode
from paretoplan.core.plan.result import Schedule
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Time, Timing


class Row(NamedTuple):
    """`position` is in `Project.scheduled`. A summary has none, and no mode."""

    activity: Activity
    position: int | None
    mode: Mode | None
    start: Time
    finish: Time


def outline(timing: Timing, schedule: Schedule) -> list[Row]:
    project, rows = timing.project, []
    starts, finishes = zip(*Dates(timing).intervals(schedule), strict=True)
    for activity in project.activities:
        members = project.members.get(activity.id)
        if members and activity.modes:
            own = members[0]
            rows.append(Row(activity, own, activity.modes[schedule.modes[own]], starts[own], finishes[own]))
        elif members:
            rows.append(Row(activity, None, None, min(starts[m] for m in members), max(finishes[m] for m in members)))
    return rows
