"""Time on the axis and working time on a calendar, as the current side sees them. Calendar 0 works the whole axis.

The backward side sees each calendar mirrored about the deadline for which `fill_capacities` was last called.
"""

from typing import Any

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.layout import Workspace


@inline
def worked(work: Workspace, calendar: int, time: int) -> int:
    """Return the working time from 0 to a time."""
    if not calendar:
        return time
    model, status = work.model, work.state.status[0]
    own = _worked(
        model.calendars[calendar], model.periods, model.hints, status.deadline - time if status.side else time
    )
    return int(work.state.mirrors[calendar] - own if status.side else own)


@inline
def begins(work: Workspace, calendar: int, done: int) -> int:
    """Return when work goes on after so much working time."""
    if not calendar:
        return done
    model, status = work.model, work.state.status[0]
    forwards = work.state.mirrors[calendar] - done - 1 if status.side else done
    own = _begins(model.calendars[calendar], model.periods, model.hints, forwards)[0]
    return int(status.deadline - own - 1 if status.side else own)


@inline
def ends(work: Workspace, calendar: int, done: int) -> int:
    """Return when so much working time is over."""
    return begins(work, calendar, done - 1) + 1


@inline
def left_of_period(work: Workspace, calendar: int, done: int) -> int:
    """Return for how long work goes on without a break, after so much working time."""
    model, side = work.model, work.state.status[0].side
    forwards = work.state.mirrors[calendar] - done - 1 if side else done
    _, since, until = _begins(model.calendars[calendar], model.periods, model.hints, forwards)
    return int(since + 1 if side else until)


@inline
def mirror(work: Workspace, deadline: int) -> None:
    model = work.model
    for calendar in range(1, model.calendar_count):
        work.state.mirrors[calendar] = _worked(model.calendars[calendar], model.periods, model.hints, deadline)


@step
def _worked(calendar: Any, periods: Any, hints: Any, time: int) -> int:
    if time <= 0:
        return time
    weeks = 0 if time < calendar.end else (time - calendar.end) // calendar.week + 1
    time -= weeks * calendar.week
    at = hints[calendar.first_time_hint + (time >> calendar.hint_bits)]
    while periods[at + 1].start <= time:
        at += 1
    return int(min(periods[at].before + time - periods[at].start, periods[at + 1].before) + weeks * calendar.own_week)


@step
def _begins(calendar: Any, periods: Any, hints: Any, done: int) -> tuple[int, int, int]:
    """Also return how much of its period lies before that time, and how much from it on."""
    if done < 0:
        return done, 0, 1
    weeks = 0 if done < calendar.total else (done - calendar.total) // calendar.own_week + 1
    done -= weeks * calendar.own_week
    at = hints[calendar.first_work_hint + (done >> calendar.hint_bits)]
    while periods[at + 1].before <= done:
        at += 1
    since = done - periods[at].before
    return periods[at].start + since + weeks * calendar.week, since, periods[at + 1].before - done
