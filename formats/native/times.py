"""A result's times as text. It may hold millions, but few different ones, so each is converted only once."""

from collections.abc import Callable
from functools import lru_cache

from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.result import Schedule
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing

remembered = lru_cache(maxsize=200_000)


def date_texts(timing: Timing) -> Callable[[Schedule], list[list[str]]]:
    """Return a function that gives a schedule's start dates and its finish dates."""
    dates, text = Dates(timing), remembered(lambda wall: moment_of(wall).isoformat(timespec="minutes"))
    return lambda schedule: [list(map(text, walls)) for walls in dates.walls(schedule)]
