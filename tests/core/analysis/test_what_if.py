from dataclasses import replace

import pytest

from paretoplan.core import Activity, Mode, Period, Project, Resource, Result, Run, Schedule, Settings, optimize
from paretoplan.core.analysis.what_if import Gain, WhatIf, what_if, with_one_more
from paretoplan.core.plan.errors import InfeasibleError, NotFoundError
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from tests.brute_force import exact_front
from tests.generators import random_project
from tests.support import DAY

QUICK = Settings("direct", "anneal", max_schedules=2000, jobs=1)


def test_gains_are_those_of_brute_force_for_every_resource():
    gaining = set()
    for seed in range(24):
        try:
            result = optimize(random_project(seed, 4, elapsed=False), Settings(objective="direct", jobs=1))
        except (InfeasibleError, NotFoundError):
            continue
        assert result.complete, seed
        project, point = result.project, result.points[len(result.points) // 2]
        found = {gain.resource.name: (gain.sooner, gain.cheaper, gain.fastest) for gain in what_if(result, point).gains}
        for resource in project.resources:
            front = exact_front(with_one_more(project, resource))
            exact = (
                point.duration - min(duration for duration, cost in front if cost <= point.direct_cost),
                point.direct_cost - min(cost for duration, cost in front if duration <= point.duration),
                result.points[0].duration - front[0][0],
            )
            assert found.get(resource.name, (0, 0, 0)) == exact, (seed, resource.name)
            gaining |= {resource.kind} if any(exact) else set()
    assert gaining == {"renewable", "consumable"}


def test_what_the_first_search_missed_is_not_put_down_to_a_resource():
    """Two cranes take the four lifts in two days, not the three that the result has; with three it is still two."""
    lifts = tuple(Activity(name, modes=(Mode("1", DAY, 100, {"crane": 1}),)) for name in "ABCD")
    project = Project(lifts, resources=(Resource("crane", limit=2),))
    slow = Schedule((0,) * 4, (0, DAY, 2 * DAY, 2 * DAY), (DAY, 2 * DAY, 3 * DAY, 3 * DAY))
    result = Result(project, Run("auto", 1), (Pricing(Timing(project)).point(slow),))
    assert what_if(result, result.points[0]) == WhatIf((Gain(project.resources[0], 0, 0, 0),), improvable=True)


@pytest.mark.parametrize("limit", [None, 2])
def test_a_limit_that_cannot_bind_is_not_tried(limit):
    lifts = tuple(Activity(name, modes=(Mode("1", DAY, 100, {"crane": 1}),)) for name in "AB")
    result = optimize(Project(lifts, resources=(Resource("crane", limit=limit),)), QUICK)
    assert what_if(result, result.points[0]) == WhatIf(())


def test_one_more_unit_is_there_in_every_period():
    crane = Resource("crane", limit=1, periods=(Period(0, DAY, 2 * DAY), Period(None, 5 * DAY)))
    more = with_one_more(Project((), resources=(crane, Resource("crew", limit=1))), crane).resources
    assert more[0] == replace(crane, limit=2, periods=(Period(1, DAY, 2 * DAY), Period(None, 5 * DAY)))
    assert more[1].limit == 1
