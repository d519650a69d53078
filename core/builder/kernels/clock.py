"""Working minutes and wall times, from a table of working periods that repeats by the week past its end."""

from paretoplan.core.builder.compiling.jit import step
from paretoplan.core.builder.layout import Model

_WEEK = 7 * 24 * 60


@step
def _period(model: Model, time: int, is_wall: bool) -> int:
    low, high = 0, model.period_count - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if (model.periods[middle].wall if is_wall else model.periods[middle].minute) <= time:
            low = middle
        else:
            high = middle
    return low


@step
def begins(model: Model, minute: int) -> int:
    """Return the wall time at which work that starts at a working minute begins."""
    if minute < 0:
        return model.origin + minute
    weeks = max(0, (minute - model.periods[model.period_count - 1].minute) // model.week_minutes + 1)
    minute -= weeks * model.week_minutes
    period = model.periods[_period(model, minute, False)]
    return int(period.wall + minute - period.minute + weeks * _WEEK)


@step
def ends(model: Model, minute: int) -> int:
    """Return the wall time at which work that finishes at a working minute ends."""
    return begins(model, minute - 1) + 1 if minute > 0 else model.origin + minute


@step
def minute_at(model: Model, wall: int) -> int:
    """Return the working minutes up to a wall time; 0 for any before the start."""
    if wall <= model.origin or wall < model.periods[0].wall:
        return 0
    weeks = max(0, (wall - model.periods[model.period_count - 1].wall) // _WEEK + 1)
    wall -= weeks * _WEEK
    number = _period(model, wall, True)
    period = model.periods[number]
    return int(min(period.minute + wall - period.wall, model.periods[number + 1].minute) + weeks * model.week_minutes)


@step
def next_break(model: Model, minute: int) -> int:
    """Return the next working minute at which a working period begins."""
    weeks = max(0, (minute - model.periods[model.period_count - 1].minute) // model.week_minutes + 1)
    shift = weeks * model.week_minutes
    return int(model.periods[_period(model, minute - shift, False) + 1].minute + shift)
