"""The contract's terms and the crash rule, from their flags."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from fractions import Fraction
from typing import TypeVar

from paretoplan.core.plan.calendar import Calendar, When
from paretoplan.core.plan.crashing import CrashRule
from paretoplan.core.plan.limits import MAX_DAYS, MAX_MONEY
from paretoplan.core.plan.model import Project, Rate
from paretoplan.core.plan.units import money_label
from paretoplan.formats.additions.config import Given
from paretoplan.formats.notation import parse_number, parse_when
from paretoplan.formats.notation.numbers import quoted
from paretoplan.formats.notation.rates import parse_rate

T = TypeVar("T")


def parse_daily(text: str, calendar: Calendar, days_per_week: int = 0) -> Fraction:
    rate = parse_rate(text, calendar.minutes_per_day, days_per_week=days_per_week or sum(map(bool, calendar.week)))
    if not 0 <= rate <= MAX_MONEY:
        raise ValueError(f"{quoted(text)} is out of range. Give 0 to {money_label(MAX_MONEY)}.")
    return rate


def with_terms(project: Project, given: Given, order: str | None) -> Project:
    def when(text: str) -> When:
        time = parse_when(text, project.calendar.minutes_per_day, order=order)
        if isinstance(time, date) and project.start is None:
            raise ValueError(f"{text} is a date, but the project has no start date. Add --start DATE.")
        if isinstance(time, int) and not 0 <= time <= MAX_DAYS * project.calendar.minutes_per_day:
            raise ValueError(f"{quoted(text)} is out of range. Give a date, or 0 to {MAX_DAYS:,} working days.")
        return time

    def contract_rate(text: str) -> Rate:
        rate = parse_daily(text, project.calendar, 7 if isinstance(due, date) else 0)
        if rate and due is None:
            raise ValueError("there is no due date to count from. Add --due DAYS or --due DATE.")
        return rate

    def penalty(text: str) -> Rate:
        if text.casefold() == "file" and (not project.listed_penalty or due is None):
            raise ValueError("the file lists no penalty. Give it as money per day.")
        return project.listed_penalty if text.casefold() == "file" else contract_rate(text)

    def first(field: str, parse: Callable[[str], T]) -> T:
        value = given.parsed(field, parse)
        own: T = getattr(project, field)
        return own if value is None else value

    due: When | None = first("due", when)
    return replace(
        project,
        due=due,
        status_date=first("status_date", when),
        indirect=first("indirect", lambda text: parse_daily(text, project.calendar)),
        penalty=first("penalty", penalty),
        bonus=first("bonus", contract_rate),
    )


def crash_rule(given: Given, calendar: Calendar) -> CrashRule | None:
    def cost(text: str) -> CrashRule:
        if share is None:
            raise ValueError("say how far activities can be shortened too, like --crash 20%.")
        if not text.endswith("%"):
            return CrashRule(share, per_day=parse_daily(text, calendar))
        if not 0 <= (premium := parse_number(text[:-1]) / 100) <= 1000:
            raise ValueError(f"{quoted(text)} is out of range. Give 0% to 100,000%.")
        return CrashRule(share, premium=premium)

    share = given.parsed("crash", _share)
    rule = given.parsed("crash_cost", cost)
    if share is not None and rule is None:
        raise given.error("crash", "say what it costs too: --crash-cost 500 for each day saved, or --crash-cost 30%.")
    if given.additions.crash_started and rule is None:
        raise given.error("crash_started", "say how far and at what cost too, like --crash 20% --crash-cost 500.")
    return rule and replace(rule, started=given.additions.crash_started)


def _share(text: str) -> Fraction:
    with suppress(ValueError):
        if text.endswith("%") and 0 <= (share := parse_number(text[:-1]) / 100) < 1:
            return share
    raise ValueError(f"{quoted(text)} is not a share of a duration. Give a percentage below 100, like 20%.")
