"""The model, the search and the checker. Nothing here reads a file or writes to a terminal."""

from paretoplan.core.checker import check
from paretoplan.core.optimizer import optimize
from paretoplan.core.plan.calendar import Calendar
from paretoplan.core.plan.errors import ParetoplanError
from paretoplan.core.plan.model import Activity, Link, Mode, Period, Pin, Project, Resource
from paretoplan.core.plan.result import Point, Result, Run, Schedule
from paretoplan.core.plan.settings import Settings

__all__ = [
    "Activity",
    "Calendar",
    "Link",
    "Mode",
    "ParetoplanError",
    "Period",
    "Pin",
    "Point",
    "Project",
    "Resource",
    "Result",
    "Run",
    "Schedule",
    "Settings",
    "check",
    "optimize",
]
