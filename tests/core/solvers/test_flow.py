"""The flow solver against CP-SAT and a linear program, on projects too large for brute force."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

from paretoplan.core import Link, Project, Resource
from paretoplan.core.plan.crashing import CrashRule, crashed
from paretoplan.core.problem.chains import without_idle_limits
from paretoplan.core.problem.reduction import reduced
from paretoplan.core.solvers.cp_sat import sat
from tests.core.projects import activity, front_of, network_project
from tests.support import DAY

pytestmark = pytest.mark.usefixtures("without_elimination")


@pytest.mark.parametrize(("seed", "crews"), [(1, 0), (2, 0), (3, 3), (4, 2)])
def test_branching_alone_proves_what_cp_sat_proves(seed, crews, monkeypatch):
    project = network_project(seed, 14, crews=crews)
    with monkeypatch.context() as patch:
        patch.delattr(sat, "ask")
        result, front = front_of(project)
    monkeypatch.setattr("paretoplan.core.algorithms.exact.find_first_bounds", lambda job, guesses: None)
    other, expected = front_of(project, algorithm="exact")
    assert result.complete
    assert other.complete
    assert front == expected


def test_a_crashing_curve_is_that_of_the_linear_program(monkeypatch):
    monkeypatch.delattr(sat, "ask")
    plan, count = network_project(5, 120, modes=1), 120
    activities = [
        replace(a, modes=(replace(a.modes[0], cost=1000 * (n % 17 + 1)),)) for n, a in enumerate(plan.activities)
    ]
    project = crashed(replace(plan, activities=tuple(activities)), CrashRule(Fraction(2, 5), premium=Fraction(1, 3)))
    result, front = front_of(project)
    assert result.complete
    assert len(front) > 50
    # Columns: each start, and then each day that can be saved.
    steps = [
        (n, b.cost - a.cost)
        for n, x in enumerate(project.activities)
        for a, b in zip(x.modes, x.modes[1:], strict=False)
    ]
    finishes = np.hstack([np.eye(count), -1.0 * np.equal.outer(range(count), [n for n, _ in steps])])
    days = np.array([a.modes[0].duration // DAY for a in activities])
    before, after = np.array([(int(link.predecessor[1:]), int(link.successor[1:])) for link in project.links]).T
    rows = np.vstack([finishes[before] - np.eye(count, finishes.shape[1])[after], finishes])
    prices, ranges = [0] * count + [price for _, price in steps], [(0, None)] * count + [(0, 1)] * len(steps)
    for duration, cost in front[::9]:
        best = linprog(prices, rows, np.concatenate([-days[before], duration // DAY - days]), bounds=ranges)
        assert cost == round(best.fun) + sum(a.modes[0].cost for a in activities)


@pytest.mark.parametrize(
    ("link", "can_bind"),
    [
        (Link("A", "B"), False),
        (Link("A", "B", lag=-DAY), True),
        (Link("A", "B", "SS"), True),
        (Link("A", "B", "FF"), True),
    ],
)
def test_a_limit_is_dropped_only_if_links_keep_its_users_apart(link, can_bind):
    activities = tuple(activity(name, (3, 0, {"crew": 1})) for name in "AB")
    problem = reduced(Project(activities, (link,), (Resource("crew", limit=1),)))
    assert bool(without_idle_limits(problem).renewables) == can_bind
