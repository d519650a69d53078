from datetime import date, datetime

import pytest

from paretoplan.core import Activity, Link, Mode, Pin, Project, check
from paretoplan.core.timing.critical_path import cpm, slacks
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing
from tests.generators import mixed_project, random_project
from tests.support import DAY

MONDAY = date(2027, 3, 1)


def work(name, days, *, elapsed=False, **fields):
    return Activity(name, modes=(Mode("1", days * (1440 if elapsed else DAY), elapsed=elapsed),), **fields)


def starts(project):
    return [start / DAY for start in cpm(project).points[0].schedule.starts]


def dates(project):
    return Dates(Timing(project, replanning=False)).moments(cpm(project).points[0].schedule)


@pytest.mark.parametrize(
    ("link", "start"),
    [
        (Link("A", "B", "FS", DAY), 7),
        (Link("A", "B", "SS", 2 * DAY), 2),
        (Link("A", "B", "FF"), 4),
        (Link("A", "B", "SF", 5 * DAY), 3),
        (Link("A", "B", "FS", -9 * DAY), 0),
        (Link("A", "B", "FS", percent=-25), 4.5),
    ],
)
def test_each_link_type_gives_its_start(link, start):
    assert starts(Project((work("A", 6), work("B", 2)), (link,))) == [0, start]


def test_curing_runs_through_the_weekend_and_chains_exactly():
    activities = work("pour", 5), work("cure", 2, elapsed=True), work("dry", 2, elapsed=True), work("strip", 1)
    links = Link("pour", "cure"), Link("cure", "dry"), Link("dry", "strip")
    assert dates(Project(activities, links, start=MONDAY))[1:] == [
        (datetime(2027, 3, 5, 17), datetime(2027, 3, 7, 17)),
        (datetime(2027, 3, 7, 17), datetime(2027, 3, 9, 17)),
        (datetime(2027, 3, 10, 8), datetime(2027, 3, 10, 17)),
    ]


def test_a_summary_starts_with_its_first_member_and_holds_all_of_them():
    activities = (
        work("before", 2),
        Activity("S"),
        work("A", 3, parent="S"),
        work("B", 1, parent="S", earliest_start=6 * DAY),
        work("with", 1),
        work("after", 1),
    )
    links = Link("before", "S"), Link("S", "with", "SS", DAY), Link("S", "after")
    assert starts(Project(activities, links)) == [0, 2, 6, 3, 7]


def test_pinned_work_stays_and_late_work_pushes_its_successor():
    activities = (
        work("A", 10),
        work("B", 1, pin=Pin("started", DAY)),
        work("C", 2, as_late_as_possible=True),
        work("D", 3),
    )
    assert starts(Project(activities, (Link("A", "B"), Link("C", "D")))) == [0, 1, 5, 7]


def test_total_and_free_float():
    project = Project((work("A", 9), work("B", 2), work("C", 3)), (Link("B", "C"),))
    found = slacks(Timing(project), cpm(project).points[0].schedule)
    assert [(slack.total / DAY, slack.free / DAY) for slack in found] == [(0, 0), (4, 0), (4, 4)]


def test_the_plan_as_given_passes_the_independent_checker():
    for seed in range(500):
        assert check(cpm(random_project(seed, 6))) == [], seed
        assert check(cpm(mixed_project(seed, 6))) == [], seed


@pytest.mark.parametrize(("deadline", "expected"), [(None, [0, 7, 9]), (6 * DAY, [0, 3, 5]), (DAY, [0, 0, 2])])
def test_work_is_as_late_as_possible_only_within_the_deadlines_after_it(deadline, expected):
    activities = work("long", 10), work("order", 2, as_late_as_possible=True), work("fit", 1, deadline=deadline)
    assert starts(Project(activities, (Link("order", "fit"),))) == expected
