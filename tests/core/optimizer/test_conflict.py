"""Proven infeasibility names the limits that conflict, and no others."""

from dataclasses import replace

import pytest

from paretoplan.core import Link, Project, Resource, optimize
from paretoplan.core.plan.errors import InfeasibleError, NotFoundError
from paretoplan.core.plan.settings import Settings
from tests.core.projects import activity
from tests.support import DAY

PLAN = Project(
    (
        activity("Dig", (4, 1000, {"crane": 1}), (2, 5000, {"crane": 1})),
        activity("Lift", (3, 1000, {"crane": 1, "crew": 1})),
        activity("Paint", (1, 0, {"crew": 1}), latest_finish=50 * DAY),
    ),
    resources=(Resource("crane", limit=1), Resource("crew", limit=1)),
)
TWO_MATERIALS = Project(
    tuple(activity(name, (1, 0, {"steel": 2, "crew": 1}), (2, 0, {"timber": 2, "crew": 1})) for name in "ABC"),
    resources=(Resource("crew", limit=1), *(Resource(name, "consumable", 3) for name in ("steel", "timber"))),
)


def refusal(project, **settings):
    with pytest.raises(InfeasibleError, match="It is proven") as caught:
        optimize(project, Settings(**settings))
    return str(caught.value)


def named(message):
    words = ["--deadline", "--budget", '"crane"', '"crew"', '"steel"', '"timber"', '"Dig"', '"Lift"', '"Paint"']
    return {word.strip('"') for word in words if word in message}


@pytest.mark.parametrize("algorithm", ["auto", "exact"])
@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"deadline": 2 * DAY, "budget": 10**6}, {"--deadline"}),
        ({"deadline": 4 * DAY}, {"--deadline", "crane"}),
        ({"deadline": 9 * DAY, "budget": 1999}, {"--budget"}),
        ({"deadline": 6 * DAY, "budget": 5999}, {"--deadline", "--budget", "crane"}),
    ],
)
def test_flags_are_among_the_limits(algorithm, limits, expected):
    assert named(refusal(PLAN, algorithm=algorithm, **limits)) == expected


def test_a_budget_counts_the_cost_of_time():
    project = replace(PLAN, indirect=1500)
    assert named(refusal(project, budget=12_499)) == {"--budget", "crane"}
    assert optimize(project, Settings(budget=12_500)).complete


def test_latest_dates_that_compete_for_a_resource():
    dated = tuple(replace(a, latest_finish=4 * DAY) for a in PLAN.activities[:2])
    assert named(refusal(replace(PLAN, activities=(*dated, PLAN.activities[2])))) == {"Dig", "Lift", "crane"}


def test_a_limit_that_rules_out_the_fast_mode_is_named():
    project = Project((activity("Dig", (4, 0), (2, 9, {"crew": 2})),), resources=(Resource("crew", limit=1),))
    assert named(refusal(project, deadline=3 * DAY)) == {"--deadline", "crew"}


def test_two_materials_that_each_would_do():
    assert named(refusal(TWO_MATERIALS)) == {"steel", "timber"}


def test_the_annealer_does_not_take_finding_nothing_for_a_proof():
    with pytest.raises(NotFoundError, match="not proven"):
        optimize(TWO_MATERIALS, Settings(algorithm="anneal", max_schedules=500))


def test_the_critical_path_refutes_a_deadline_for_any_algorithm():
    project = Project((activity("Dig", (4, 0)), activity("Lift", (3, 0))), (Link("Dig", "Lift"),))
    assert "None takes less than 7 days" in refusal(project, algorithm="anneal", deadline=5 * DAY)
