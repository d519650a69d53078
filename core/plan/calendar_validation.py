"""Whether a project's calendars make sense, alone and together."""

from itertools import pairwise

from paretoplan.core.plan.calendar import Calendar, Shifts
from paretoplan.core.plan.errors import InputError, suggestion
from paretoplan.core.plan.model import Mode, Project
from paretoplan.core.plan.notices import listed
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY


def check_calendars(project: Project) -> None:
    _calendar(project, "The calendar's week", project.calendar)
    for name, calendar in project.calendars.items():
        if not name:
            raise InputError("A calendar has no name. Give it one.")
        _calendar(project, f'The week of calendar "{name}"', calendar)


def check_name(project: Project, what: str, name: str | None) -> None:
    if name is not None and name not in project.calendars:
        cure = suggestion(name, project.calendars) or " Add it to the calendars."
        raise InputError(f'{what} follows the calendar "{name}", which is not in the project.{cure}')


def check_hours(project: Project, mode: Mode) -> None:
    """The calendars that a mode waits for must work together at some time of an ordinary week."""
    check_name(project, f'mode "{mode.name}"', mode.calendar)
    if not any(project.clocks.calendar_of(mode).week):
        own = "the main calendar" if mode.calendar is None else f'the calendar "{mode.calendar}"'
        resources = [f'"{r.name}" ("{r.calendar}")' for r in project.clocks.resources_with_calendars(mode)]
        raise InputError(
            f'mode "{mode.name}" can never work: {own} and that of {listed(resources)} have no hour of the week in '
            "common. Give it another calendar or resource."
        )


def _calendar(project: Project, week: str, calendar: Calendar) -> None:
    if len(calendar.week) != 7 or not any(calendar.week):
        raise InputError(f"{week} has no working time. Give at least one of its seven days working hours.")
    if not 0 < calendar.minutes_per_day <= MINUTES_PER_ELAPSED_DAY:
        raise InputError(f"A working day of {calendar.minutes_per_day} minutes is impossible. Give 1 to 1440.")
    for shifts in {*calendar.week, *calendar.exceptions.values()}:
        _shifts(shifts)
    if calendar.exceptions and project.start is None:
        raise InputError("Holidays need a start date. Add --start DATE.")


def _shifts(shifts: Shifts) -> None:
    edges = [0, *(edge for shift in shifts for edge in shift), MINUTES_PER_ELAPSED_DAY]
    if any(a > b for a, b in pairwise(edges)) or any(begin == end for begin, end in shifts):
        hours = ", ".join("-".join(f"{edge // 60:02}:{edge % 60:02}" for edge in shift) for shift in shifts)
        raise InputError(f"The working hours {hours} overlap or are out of order. List them from 00:00 to 24:00.")
