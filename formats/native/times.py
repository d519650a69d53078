"""A result's times as text. It may hold millions, but few different ones, so each is converted only once."""

from dataclasses import replace
from functools import lru_cache

from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.result import Schedule

remembered = lru_cache(maxsize=200_000)


def date_text(wall: int) -> str:
    return moment_of(wall).isoformat(timespec="minutes")


def in_working_minutes(schedule: Schedule) -> Schedule:
    """Return what version 1 holds of a schedule."""
    return replace(schedule, elapsed_starts=(), elapsed_finishes=())
