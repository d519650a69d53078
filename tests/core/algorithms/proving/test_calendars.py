"""Fronts and claims against brute force, on projects that mix calendars, spans, progress and all other features."""

import os
import random

import pytest

from paretoplan.core.plan.errors import NotFoundError
from paretoplan.core.problem.reduction import reduced
from paretoplan.core.timing.soft_limits import give_way
from tests.brute_force import exact_front
from tests.core.projects import assert_sound, front_of
from tests.generators import mixed_project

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
