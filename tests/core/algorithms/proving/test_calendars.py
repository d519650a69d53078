"""Fronts and claims against brute force, on projects that mix calendars, spans, progress and all other features."""

import os
import random

import pytest

from paretoplan.core import Activity, Link, Mode, Project, Resource
from paretoplan.core.plan.errors import NotFoundError
from paretoplan.core.problem.reduction import reduced
from paretoplan.core.timing.soft_limits import give_way
from tests.brute_force import exact_front
from tests.core.projects import assert_sound, front_of
from tests.generators import mixed_project
from tests.support import DAY

# PARETOPLAN_SEEDS=1000 gives the long version.
SEEDS = range(int(os.environ.get("PARETOPLAN_SEEDS", 60)))


def drawn(seed):
    """Return a project of three to six activities, and an objective."""
    rng = random.Random(f"calendars {seed}")
    return give_way(mixed_project(seed, rng.randint(3, 6))), rng.choice(["direct", "total"])


def front_or_doubt(project, **settings):
    """Split work is an approximation, and with it "no schedule" is not stated as proven."""
    try:
        return front_of(project, **settings)
    except NotFoundError as error:
        assert "split work holds its resources" in str(error)
        return None, []


@pytest.mark.parametrize("seed", SEEDS)
def test_the_front_is_that_of_the_brute_force_and_no_claim_is_false(seed):
    project, objective = drawn(seed)
    result, front = front_or_doubt(project, algorithm="auto", objective=objective)
    step = reduced(project).unit if result else 60
    assert front == exact_front(project, objective, step)
    if result:
        assert_sound(result, project, step)


def supervised(latest_finish):
    """The span runs from the start of two days of work to the end of ten others, at 1,000 a day."""
    activities = (
        Activity("a", modes=(Mode("1", 2 * DAY),), latest_finish=int(latest_finish * DAY)),
        Activity("b", modes=(Mode("1", 10 * DAY),)),
        Activity("s", modes=(Mode("1", 0, demands={"foreman": 1}),), span=True),
    )
    links = Link("a", "s", "SS"), Link("b", "s", "FF")
    return Project(activities=activities, links=links, resources=(Resource("foreman", rate=1000_00),))


@pytest.mark.parametrize(("latest_finish", "cost"), [(3, 9000_00), (3.5, 8500_00)])
def test_work_is_held_back_to_a_latest_finish_off_the_durations_grid(latest_finish, cost):
    result, _ = front_of(supervised(latest_finish), algorithm="auto")
    assert [(point.direct_cost, point.proven) for point in result.points] == [(cost, True)]


def test_a_plan_with_a_span_has_a_result_when_time_is_up_at_once():
    result, _ = front_of(supervised(3), algorithm="auto", time_limit=1e-6)
    assert [point.duration for point in result.points] == [10 * DAY]
