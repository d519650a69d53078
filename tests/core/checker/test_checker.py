"""Each rule of the checker must catch a schedule that breaks only that rule."""

from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest

from paretoplan.core import Activity, Link, Mode, Period, Pin, Point, Project, Resource, Result, Run, Schedule, check
from tests.support import DAY

# A runs on days 0 to 2 and B on days 2 to 5.
A = Activity("A", modes=(Mode("1", 2 * DAY, 1000, {"crew": 1, "steel": 2}),), parent="S")
B = Activity("B", modes=(Mode("1", 3 * DAY, 2000, {"crew": Fraction(3, 2), "steel": 2}),))
SUMMARY, CREW, STEEL = Activity("S"), Resource("crew", limit=2, rate=101), Resource("steel", "consumable", 4, 10)
PROJECT = Project(
    (SUMMARY, A, B),
    (Link("A", "B"),),
    (CREW, STEEL),
    start=date(2027, 3, 4),
    indirect=100,
    due=date(2027, 3, 7),
    penalty=7,
)
SCHEDULE = Schedule((0, 0), (0, 2 * DAY), (2 * DAY, 5 * DAY))
DIRECT = 1000 + 202 + 20 + 2000 + 455 + 20  # 454.5 rounds up
POINT = Point(1, 5 * DAY, DIRECT, 500, 21, DIRECT + 521, SCHEDULE)
RESULT = Result(PROJECT, Run("anneal"), (POINT,))


def test_a_right_result_has_no_fault():
    assert check(RESULT) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"links": (Link("A", "B", "FS", 1),)}, "FS link"),
        ({"links": (Link("A", "B", "SS", percent=101),)}, "SS link"),
        ({"links": (Link("A", "B", "FF", 3 * DAY + 1),)}, "FF link"),
        ({"links": (Link("A", "B", "SF", 5 * DAY + 1),)}, "SF link"),
        ({"links": (Link("A", "B", "FS", 3 * 1440, elapsed=True),)}, "FS link"),
        ({"links": (Link("S", "B", "FS", 1),)}, 'link from "S"'),
        ({"links": (Link("B", "S", "SS"),)}, '"S" is too early'),
        ({"resources": (replace(CREW, limit=Fraction("1.499999")), STEEL)}, "overloaded on day 2"),
        ({"resources": (replace(CREW, periods=(Period(1, 4 * DAY, 4 * DAY + 1),)), STEEL)}, "overloaded on day 4"),
        ({"resources": (CREW, replace(STEEL, limit=3))}, "overspent"),
        ({"status_date": 1}, "status date"),
        ({"activities": (replace(SUMMARY, earliest_start=1), A, B)}, "earliest start"),
        ({"activities": (SUMMARY, A, replace(B, earliest_finish=5 * DAY + 1))}, "earliest finish"),
        ({"activities": (SUMMARY, A, replace(B, latest_start=date(2027, 3, 5)))}, "latest start"),
        ({"activities": (SUMMARY, A, replace(B, latest_finish=5 * DAY - 1))}, "latest finish"),
        ({"activities": (SUMMARY, A, replace(B, pin=Pin("started", DAY)))}, "does not stay"),
        ({"indirect": 101}, "indirect cost"),
        ({"due": 3 * DAY}, "penalty"),
        ({"resources": (replace(CREW, rate=100), STEEL)}, "direct cost"),
    ],
)
def test_a_broken_rule_is_named(changes, words):
    assert words in check(replace(RESULT, project=replace(PROJECT, **changes)))[0]


def test_curing_over_the_weekend_holds():
    project = replace(PROJECT, links=(Link("A", "B", "FS", 2 * 1440, elapsed=True),))
    assert check(replace(RESULT, project=project)) == []


@pytest.mark.parametrize(
    ("schedule", "words"),
    [
        (replace(SCHEDULE, modes=(0, 1)), "no such mode"),
        (replace(SCHEDULE, modes=(0,)), "each activity"),
        (replace(SCHEDULE, starts=(0, 2 * DAY + 1)), "as long as its mode"),
        (replace(SCHEDULE, starts=(-DAY, 2 * DAY), finishes=(DAY, 5 * DAY)), "before the project"),
        (replace(SCHEDULE, starts=(0, 3 * DAY), finishes=(2 * DAY, 6 * DAY)), "last finish"),
    ],
)
def test_a_damaged_schedule_is_named(schedule, words):
    assert words in check(replace(RESULT, points=(replace(POINT, schedule=schedule),)))[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"points": (POINT, replace(POINT, number=2))}, "out of order"),
        ({"complete": True}, "not proven"),
        ({"duration_bound": 5 * DAY + 1}, "duration bound"),
        ({"points": (replace(POINT, cost_bound=DIRECT + 1),)}, "cost bound"),
        ({"run": Run("anneal", deadline=4 * DAY)}, "deadline"),
        ({"run": Run("anneal", budget=DIRECT)}, "budget"),
    ],
)
def test_a_false_claim_is_named(changes, words):
    assert words in check(replace(RESULT, **changes))[0]


def test_the_plan_as_given_may_overload():
    project = replace(PROJECT, resources=(replace(CREW, limit=1), STEEL))
    assert check(Result(project, Run("cpm"), (POINT,))) == []
