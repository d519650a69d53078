"""Sections with their own damages, against brute force."""

import os
import random
from dataclasses import replace
from datetime import date

import pytest

from paretoplan.core import Link, Project, check
from paretoplan.core.algorithms.annealing.annealer import Annealer
from paretoplan.core.plan.errors import InputError
from paretoplan.core.timing.soft_limits import give_way
from tests.brute_force import exact_front
from tests.core.projects import activity, front_of
from tests.generators import mixed_project
from tests.support import DAY

# PARETOPLAN_SEEDS=500 gives the long version.
SEEDS = range(int(os.environ.get("PARETOPLAN_SEEDS", 30)))
MONDAY = date(2027, 3, 1)


def with_sections(seed):
    rng = random.Random(f"sections {seed}")
    project = mixed_project(seed, rng.randint(3, 5), span_rates=False, splits=False, calendars=rng.random() < 0.4)
    chosen = rng.sample([a.id for a in project.activities if not a.span], 2)

    def section(own):
        is_dated = project.start and rng.random() < 0.8
        deadline = date(2027, 3, rng.randint(2, 12)) if is_dated else rng.randint(0, 5) * DAY
        return replace(own, deadline=deadline, penalty=rng.choice([3001, 9000, 25_000]))

    return give_way(replace(project, activities=tuple(section(a) if a.id in chosen else a for a in project.activities)))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_front_is_that_of_the_brute_force_and_is_proven(seed):
    project = with_sections(seed)
    result, front = front_of(project, objective="total")
    assert front == exact_front(project, "total")
    assert not result or result.complete or any(own.span for own in project.activities)


def showroom(**limits):
    return Project(
        (activity("Showroom", (5, 1000), (3, 1600), **limits), activity("Workshop", (10, 4000))), start=MONDAY
    )


def test_overtime_is_bought_where_it_avoids_more_damages(monkeypatch):
    monkeypatch.delattr(Annealer, "advance")
    project = showroom(deadline=date(2027, 3, 3), penalty=500)
    result, front = front_of(project, objective="total")
    assert (front, result.points[0].penalty, result.complete) == ([(10 * DAY, 5600)], 0, True)
    direct, front = front_of(project)
    assert (front, direct.points[0].penalty) == ([(10 * DAY, 5000)], 1000)
    wrong = replace(direct.points[0], penalty=500, total_cost=5500)
    assert "the penalty is 10, not 5." in check(replace(direct, points=(wrong,)))[0]


def test_a_milestone_that_waits_for_monday_pays_for_the_weekend():
    activities = (
        activity("A", (5, 0)),
        activity("B", (1, 0)),
        activity("M", (0, 0), deadline=date(2027, 3, 5), penalty=7),
    )
    for kind, paid in (("SS", 21), ("FS", 0)):
        links = Link("A", "B"), Link("B" if kind == "SS" else "A", "M", kind)
        result, _ = front_of(Project(activities, links, start=MONDAY), objective="total")
        assert (result.points[0].penalty, result.complete) == (paid, True)


def test_a_penalty_without_a_deadline_is_refused():
    with pytest.raises(InputError, match='"Showroom": a penalty needs a deadline'):
        front_of(showroom(penalty=500))
