"""Every front, bound and proof against brute force, on random projects with all features."""

import random
from dataclasses import replace

import pytest

from paretoplan.core import Link, Project, Resource
from paretoplan.core.algorithms.annealing.annealer import Annealer
from paretoplan.core.algorithms.proving import first_bounds
from paretoplan.core.plan.errors import NotFoundError
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.solvers.cp_sat import calendars, sat
from paretoplan.core.timing.soft_limits import give_way
from tests.brute_force import exact_front
from tests.core.projects import activity, assert_sound, front_of, in_odd_minutes, network_project
from tests.generators import random_project
from tests.support import DAY

pytestmark = pytest.mark.usefixtures("without_elimination")


@pytest.fixture
def solvers_alone(monkeypatch):
    monkeypatch.setattr(Annealer, "advance", lambda *_: None)


@pytest.mark.parametrize("seed", range(100))
def test_the_solvers_find_and_prove_the_front_within_the_limits(seed, solvers_alone):
    project, rng, limits = random_project(seed), random.Random(seed), {}
    objective = rng.choice(["direct", "total", "total", "duration"])
    expected = exact_front(give_way(project), objective)
    if expected and rng.random() < 0.3:
        limits["deadline"] = max(0, rng.choice(expected)[0] - rng.choice([0, 1, DAY]))
    if expected and rng.random() < 0.3:
        limits["budget"] = rng.choice(expected)[1] - rng.choice([0, 1])
    expected = [(d, c) for d, c in expected if d <= limits.get("deadline", d) and c <= limits.get("budget", c)]
    result, front = front_of(project, algorithm="exact", objective=objective, **limits)
    assert front == (expected[:1] if objective == "duration" else expected)
    if result:
        assert all(point.proven and point.cost_bound == point.direct_cost for point in result.points)
        assert result.complete or objective == "duration"
        assert not result.complete or front == expected


@pytest.mark.parametrize("seed", range(100, 160))
def test_cp_sat_alone_proves_the_front(seed, solvers_alone, monkeypatch):
    monkeypatch.setattr("paretoplan.core.algorithms.exact.find_first_bounds", lambda job, guesses: None)
    project = random_project(seed)
    result, front = front_of(project, algorithm="exact")
    assert front == exact_front(give_way(project))
    assert not result or result.complete


@pytest.mark.parametrize("algorithm", ["anneal", "auto", "exact"])
def test_a_starved_run_claims_only_what_is_true(algorithm):
    unproven = 0
    for seed in range(200, 240):
        project = give_way(random_project(seed))
        try:
            result, _ = front_of(project, algorithm=algorithm, objective=["total", "direct"][seed % 2], max_schedules=2)
        except NotFoundError:
            continue
        if result is None:
            assert not exact_front(project)
        else:
            assert_sound(result, project)
            assert result.run.schedules <= 2
            unproven += not result.complete
    assert unproven > 5


def test_relaxed_elapsed_time_claims_only_what_is_true(monkeypatch):
    monkeypatch.setattr(calendars, "_MOST_PERIODS", -1)
    projects = [project for seed in range(60) if (project := give_way(random_project(seed))).clocks.are_several]
    results = [(front_of(project, algorithm="exact")[0], project) for project in projects if exact_front(project)]
    for result, project in results:
        assert_sound(result, project)
    assert {result.complete for result, _ in results} == {True, False}


@pytest.mark.parametrize("seed", range(12))
def test_the_annealer_and_the_solvers_agree_on_larger_projects(seed, monkeypatch):
    project = random_project(seed, 8 + seed % 3)
    try:
        annealed = front_of(project, algorithm="anneal", max_schedules=500_000)[1]
    except NotFoundError:
        annealed = []
    monkeypatch.setattr(Annealer, "advance", lambda *_: None)
    result, front = front_of(project, algorithm="exact")
    assert front == annealed
    assert not result or result.complete


def test_elapsed_time_is_exact_to_the_minute(monkeypatch):
    projects = [in_odd_minutes(p, seed) for seed in range(70) if (p := random_project(seed)).clocks.are_several]
    for project in projects:
        try:
            annealed = front_of(project, algorithm="anneal")[1]
        except NotFoundError:
            annealed = []
        with monkeypatch.context() as patch:
            patch.setattr(Annealer, "advance", lambda *_: None)
            result, front = front_of(project, algorithm="exact")
        assert front == annealed
        assert not result or result.complete
    assert len(projects) > 10


def test_a_sweep_that_is_cut_short_still_gives_true_bounds(monkeypatch):
    project = network_project(3, 40)
    _, front = front_of(project)
    sums = []
    for seconds in (1e-6, 1e-4, 3e-4, 1):
        monkeypatch.setattr(first_bounds, "_BRIEF_SECONDS", seconds)
        result, _ = front_of(project, algorithm="anneal", max_schedules=300)
        assert all(p.cost_bound <= min(c for d, c in front if d <= p.duration) for p in result.points)
        sums.append(sum(point.cost_bound for point in result.points))
    assert sums[0] < sums[1] < sums[-1]


def test_a_thinned_front_is_proven_but_not_complete():
    result, front = front_of(network_project(1, 12), max_points=3)
    assert len(front) == 3
    assert all(point.proven for point in result.points)
    assert not result.complete


def test_nothing_to_choose_is_proven_by_any_algorithm():
    links = (Link("Pour", "Strip", lag=7 * 1440, elapsed=True),)
    result, front = front_of(Project((activity("Pour", (2, 5)), activity("Strip", (1, 5))), links), algorithm="anneal")
    assert front == [(8 * DAY, 10)]
    assert result.complete
    assert result.duration_bound == 8 * DAY


@pytest.mark.parametrize("crews", [0, 1])
@pytest.mark.parametrize("size", [10**9, 10**12])
def test_huge_costs_are_told_apart_by_a_hundredth(size, crews):
    project, rng = network_project(2, 5, crews=crews), random.Random(0)
    activities = tuple(
        replace(a, modes=tuple(replace(m, cost=m.cost // 1000 * size * 1000 + rng.randint(0, 3)) for m in a.modes))
        for a in project.activities
    )
    project = replace(project, activities=activities)
    result, front = front_of(project, algorithm="exact")
    assert front == exact_front(project)
    assert result.complete


def test_a_verdict_that_a_schedule_contradicts_is_dropped_with_a_notice(monkeypatch):
    project, ask, said = network_project(4, 6, crews=2, capacity=6), sat.ask, []

    def overstating(problem, gap, *others, **named):
        answer = ask(problem, gap, *others, **named)
        return answer._replace(facts=[(gap.deadline, gap.ceiling)]) if answer.guess else answer

    monkeypatch.setattr(Annealer, "advance", lambda *_: None)
    monkeypatch.setattr(sat, "ask", overstating)
    with notices_to(said.append):
        result, _ = front_of(project, algorithm="exact")
    assert_sound(result, project)
    assert sum("CP-SAT had ruled out" in line for line in said) == 1


def test_infeasible_needs_a_second_solve_to_agree(solvers_alone, monkeypatch):
    """A presolve that loses every solution, as OR-Tools has had, must not end in exit 3."""
    crew = {"crew": 2}
    activities = (activity("A", (2, 5, crew), (3, 1, {"crew": 1})), activity("B", (2, 5, crew)))
    project, solve = Project(activities, resources=(Resource("crew", limit=2),)), sat.cp_model.CpSolver.solve

    def losing(solver, model):
        if solver.parameters.cp_model_presolve:
            model = model.clone()
            model.add_bool_or([])
        return solve(solver, model)

    monkeypatch.setattr("paretoplan.core.algorithms.exact.find_first_bounds", lambda job, guesses: None)
    monkeypatch.setattr(sat.cp_model.CpSolver, "solve", losing)
    assert front_of(project, algorithm="exact")[1]
