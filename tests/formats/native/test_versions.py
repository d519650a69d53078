"""Which version is written, and what a result's dates say in each."""

import json
from dataclasses import replace
from datetime import date

import pytest

from paretoplan.core import Activity, Calendar, Mode, Pin, Project, Resource, Result, Run, check
from paretoplan.core.plan.errors import CheckError
from paretoplan.core.plan.model import Approximation
from paretoplan.core.timing.dates import schedule_at
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from paretoplan.formats import read
from tests.formats.documents import refusal, written
from tests.support import DAY

WORK = Activity("A", modes=(Mode("1", 5 * DAY),))
CURE = Activity("C", modes=(Mode("1", 1440, 0, {"pump": 1}, elapsed=True),))
STARTS = pytest.mark.parametrize("start", [date(2027, 3, 1), None])


def version(document):
    return json.loads(written(document, "json"))["version"]


@pytest.mark.parametrize(
    "change",
    [
        {"activities": (replace(WORK, split=DAY),)},
        {"activities": (replace(WORK, starts_work=True),)},
        {"activities": (replace(WORK, pin=Pin("started", 0, remaining=0)),)},
        {"activities": (WORK, Activity("S", modes=(Mode("1", 0),), span=True))},
        {"activities": (Activity("A", modes=(Mode("1", 1, ignores_resource_calendars=True),)),)},
        {"calendars": {"same": Calendar()}},
        {"status_binds_plan": True},
        {"late_moves_alone": True},
        {"approximations": (Approximation("It is a guess."),)},
    ],
)
def test_only_a_project_that_needs_it_is_version_2(change):
    plain = Project((WORK,))
    assert (version(plain), version(replace(plain, **change))) == (1, 2)
    assert read(written(replace(plain, **change), "yaml")) == replace(plain, **change)


def curing(start, hours_after_friday):
    """Return a result in which a day's curing begins so long after the week's work has ended."""
    project = Project((WORK, CURE), resources=(Resource("pump", limit=1),), start=start)
    origin = project.clock.origin
    friday = origin + (4 * 24 + 9) * 60
    begin = friday + hours_after_friday * 60
    schedule = schedule_at(project, (0, 0), (origin, begin), (friday, begin + 1440))
    return Result(project, Run("anneal"), (Pricing(Timing(project)).point(schedule),))


@STARTS
@pytest.mark.parametrize(("hours", "expected"), [(0, 1), (30, 2)])
def test_a_result_is_version_2_if_its_working_minutes_do_not_give_its_dates(start, hours, expected):
    result = curing(start, hours)
    assert (version(result), check(result)) == (expected, [])
    assert read(written(result, "json")) == result


def test_without_a_start_date_elapsed_days_come_last():
    entry = json.loads(written(curing(None, 27), "json"))["solutions"][0]["activities"][1]
    assert list(entry.items())[-3:] == [("finish_date", None), ("elapsed_start", 5.5), ("elapsed_finish", 6.5)]


@pytest.mark.parametrize(
    ("start", "key", "value"),
    [
        (date(2027, 3, 1), "start_date", "2027-03-05T16:00"),
        (date(2027, 3, 1), "finish_date", "2027-03-07"),
        (date(2027, 3, 1), "finish_date", "soon"),
        (None, "elapsed_start", 2),
        (None, "elapsed_finish", 1e30),
        (None, "start_date", "2027-03-06T08:00"),
    ],
)
def test_dates_must_agree_with_working_minutes(start, key, value):
    tree = json.loads(written(curing(start, 30), "json"))
    tree["solutions"][0]["activities"][1][key] = value
    assert f'"C" has the {key}' in refusal(json.dumps(tree), error=CheckError)


def test_a_date_that_is_changed_within_a_break_reaches_the_checker():
    tree = json.loads(written(curing(date(2027, 3, 1), 30), "json"))
    tree["solutions"][0]["activities"][1]["finish_date"] = "2027-03-07T08:00"
    assert check(read(json.dumps(tree).encode()))
