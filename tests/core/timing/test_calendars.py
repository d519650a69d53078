"""Dates, floats and charges with calendars, spans and remaining work, worked out by hand. 1 March is a Monday."""

from dataclasses import replace
from datetime import date

import pytest

from paretoplan.core import Activity, Calendar, Link, Mode, Pin, Resource, check
from paretoplan.core.timing.critical_path import cpm, slacks
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing
from tests.core.weeks import CALENDARS, FRIDAY, SATURDAY, cure, plan, work
from tests.support import DAY

CRANE = Resource("crane", calendar="weekend")
LIFT = Mode("1", 2 * DAY, 0, {"crane": 1}, calendar="six")
MORNINGS = {"mornings": Calendar((((480, 720),),) * 7, minutes_per_day=240)}
LEAVE = {"leave": Calendar(exceptions={date(2027, 3, 2): ()})}


def started(remaining, **fields):
    return work("B", 5, pin=Pin("started", 0, remaining=remaining * DAY, **fields))


CASES = {
    "six days": (plan(work("A", 7, "six")), "1@8-8@17"),
    "weekends": (plan(work("A", 3, "weekend")), "6@8-13@17"),
    "leave": (plan(work("A", 2, "leave"), calendars=LEAVE), "1@8-3@17"),
    "with a resource": (plan(Activity("A", modes=(LIFT,)), CRANE), "6@8-13@17"),
    "without it": (plan(Activity("A", modes=(replace(LIFT, ignores_resource_calendars=True),)), CRANE), "1@8-2@17"),
    "lag of the successor": (plan(work("A", 5), work("B", 1, "six"), Link("A", "B", lag=DAY)), "1@8-5@17 8@8-8@17"),
    "lag of the link": (
        plan(work("A", 5), work("B", 1), Link("A", "B", lag=2 * DAY, calendar="weekend")),
        "1@8-5@17 8@8-8@17",
    ),
    "lag not of a resource": (
        plan(work("A", 1), Activity("B", modes=(LIFT,)), Link("A", "B", lag=2 * DAY), CRANE),
        "1@8-1@17 6@8-13@17",
    ),
    "lag ends before a break": (plan(work("A", 4), work("M", 0), Link("A", "M", lag=DAY)), "1@8-4@17 5@17-5@17"),
    "named lead ends after it": (
        plan(work("A", 6), work("M", 0), Link("A", "M", lag=-DAY, calendar="six")),
        "1@8-8@17 8@8-8@8",
    ),
    "held finish": (
        plan(work("A", 6, "six"), work("B", 1), cure("C", 1), Link("A", "B", "FF"), Link("B", "C")),
        "1@8-6@17 5@8-6@17 6@17-7@17",
    ),
    "earliest finish holds nothing": (plan(work("A", 1, "six", earliest_finish=date(2027, 3, 7))), "6@8-6@17"),
    "a whole day": (plan(work("A", 1, "six", earliest_start=SATURDAY)), "6@8-6@17"),
    "start milestone": (
        plan(work("A", 5), work("M", 0, starts_work=True), work("B", 1, "six"), Link("A", "M"), Link("M", "B")),
        "1@8-5@17 8@8-8@8 8@8-8@17",
    ),
    "last milestone": (plan(work("A", 5), work("M", 0, starts_work=True), Link("A", "M")), "1@8-5@17 5@17-5@17"),
    "split": (plan(work("A", 2, split=2 * DAY)), "1@8-4@17"),
    "remainder": (plan(started(2), status_date=FRIDAY), "1@8-8@17"),
    "no status date": (plan(started(2)), "1@8-5@17"),
    "resume": (plan(started(1, resume=FRIDAY), status_date=DAY), "1@8-5@17"),
    "out of sequence": (plan(work("A", 3), started(1), Link("A", "B"), status_date=DAY), "1@8-3@17 1@8-4@17"),
    "progress overrides": (
        plan(work("A", 3), replace(started(1), ignores_links=True), Link("A", "B"), status_date=DAY),
        "1@8-3@17 1@8-2@17",
    ),
    "from the actual start": (
        plan(work("A", 1), started(1), Link("B", "A", "SS", DAY), status_date=FRIDAY),
        "2@8-2@17 1@8-5@17",
    ),
    "status binds the plan": (plan(work("A", 1), status_date=FRIDAY, status_binds_plan=True), "5@8-5@17"),
    "span between": (
        plan(
            work("A", 1), work("B", 1, earliest_start=FRIDAY), work("H", 0, span=True), Link("A", "H"), Link("H", "B")
        ),
        "1@8-1@17 5@8-5@17 2@8-4@17",
    ),
    "span never negative": (
        plan(work("A", 3), work("B", 1), work("H", 0, span=True), Link("A", "H"), Link("B", "H", "FF", DAY)),
        "1@8-3@17 1@8-1@17 1@17-1@17",
    ),
    "span trimmed": (plan(work("A", 8), work("H", 0, "weekend", span=True)), "1@8-10@17 6@8-7@17"),
    "late alone": (
        plan(
            work("A", 9),
            work("B", 1, as_late_as_possible=True),
            work("C", 1, earliest_start=FRIDAY),
            Link("B", "C"),
            late_moves_alone=True,
        ),
        "1@8-11@17 4@8-4@17 5@8-5@17",
    ),
}


@pytest.mark.parametrize(("project", "expected"), CASES.values(), ids=CASES)
def test_the_plan_as_given_has_these_dates(project, expected):
    result = cpm(project)
    moments = Dates(Timing.of(result)).moments(result.points[0].schedule)
    assert " ".join("-".join(f"{time.day}@{time.hour}" for time in own) for own in moments) == expected
    assert check(result) == []


def floats(project):
    result = cpm(project)
    return [(slack.total / DAY, slack.free / DAY) for slack in slacks(Timing.of(result), result.points[0].schedule)]


def test_float_counts_on_the_calendar_of_the_work():
    project = plan(work("A", 10), work("B", 2, "six"), work("C", 1, "weekend"), work("D", 2))
    assert floats(project) == [(0, 0), (9, 9), (1, 1), (8, 8)]


def test_work_before_a_weekend_job_has_float_until_friday():
    assert floats(plan(work("A", 2), work("B", 2, "weekend"), Link("A", "B"))) == [(3, 3), (0, 0)]


def test_the_float_of_started_work_is_that_of_its_remainder_and_a_span_takes_none_away():
    span = work("H", 0, span=True), Link("B", "H", "SS"), Link("B", "H", "FF"), Link("H", "A")
    assert floats(plan(work("A", 9), started(2), *span, status_date=3 * DAY))[:2] == [(0, 0), (4, 4)]


def test_rates_are_for_the_days_of_the_calendar_that_is_worked():
    parts = work("A", 3, "mornings", ["crew"]), work("H", 0, "six", ["office"], span=True)
    rates = Resource("crew", rate=100), Resource("office", rate=10)
    (point,) = cpm(plan(*parts, *rates, calendars=CALENDARS | MORNINGS, due=FRIDAY, penalty=7, indirect=1000)).points
    assert (point.duration, point.direct_cost, point.indirect_cost, point.penalty) == (5 * DAY, 600 + 55, 5000, 7)
