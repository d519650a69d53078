"""Reads the values of flags, naming the flag when one is wrong."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import floor

from paretoplan.core.plan.calendar import When
from paretoplan.core.plan.errors import UsageError
from paretoplan.core.plan.model import Project


@contextmanager
def reading(flag: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise UsageError(f"{flag}: {error}") from None


def deadline_of(text: str, project: Project) -> When:
    from paretoplan.formats.notation import parse_when

    with reading("--deadline"):
        return parse_when(text, project.calendar.minutes_per_day)


def budget_of(text: str) -> int:
    from paretoplan.formats.notation import parse_money

    with reading("--budget"):
        return floor(parse_money(text))
