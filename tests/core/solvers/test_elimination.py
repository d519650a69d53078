"""Elimination against the brute force and against the other solvers, and how a run uses it."""

import os
import random
import subprocess
import sys
import threading
import tracemalloc
from dataclasses import replace
from itertools import pairwise

import pytest

from paretoplan.core import Activity, Link, Mode, Project, Settings, optimize
from paretoplan.core.algorithms.annealing.annealer import Annealer
from paretoplan.core.algorithms.context import Context
from paretoplan.core.algorithms.proving import eliminating
from paretoplan.core.plan.front import thinned
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.problem import archive
from paretoplan.core.problem.reduction import reduced
from paretoplan.core.solvers.cp_sat import sat
from paretoplan.core.solvers.elimination import tables
from paretoplan.core.solvers.elimination.corridor import Corridor
from paretoplan.core.solvers.elimination.curve import Elimination
from paretoplan.core.solvers.elimination.events import TooLargeError, event_graph
from paretoplan.core.solvers.elimination.simplifying import simplified
from paretoplan.core.solvers.elimination.windows import windows
from paretoplan.core.timing.soft_limits import give_way
from paretoplan.formats import WriteOptions
from paretoplan.formats.registry import render
from tests.brute_force import exact_front
from tests.core.projects import activity, front_of, in_odd_minutes, network_project
from tests.generators import random_project
from tests.support import DAY

SEEDS = int(os.environ.get("PARETOPLAN_SEEDS", 150))


@pytest.fixture
def elimination_alone(monkeypatch):
    monkeypatch.delattr(Annealer, "advance")
    monkeypatch.delattr("paretoplan.core.algorithms.proving.first_bounds.Network")


def planned(project):
    problem = reduced(project)
    return Elimination(problem, simplified(event_graph(problem)), problem.horizon)


def curve_of(project):
    unit = reduced(project).unit
    return [(duration * unit, cost) for duration, cost in planned(project).curve()]


def in_series(*projects):
    """Each project begins once all of the one before is done."""
    names = [{a.id: f"{number}.{a.id}" for a in project.activities} for number, project in enumerate(projects)]
    activities, links = [], []
    for own, project in zip(names, projects, strict=True):
        activities += (replace(a, id=own[a.id], parent=own.get(a.parent)) for a in project.activities)
        links += (replace(k, predecessor=own[k.predecessor], successor=own[k.successor]) for k in project.links)
    for (before, first), (after, second) in pairwise(zip(names, projects, strict=True)):
        links += (Link(before[a.id], after[b.id]) for a in first.scheduled for b in second.scheduled)
    return Project(tuple(activities), tuple(links))


def test_it_equals_the_brute_force_with_every_feature_that_it_takes(elimination_alone):
    fronts = []
    for seed in range(SEEDS):
        kinds = {"half_days": seed % 3 == 0, "large_costs": seed % 4 == 0, "midnight": seed % 5 == 0}
        project = random_project(seed, 5 + seed % 3, elapsed=False, limits=False, **kinds)
        project = give_way(in_odd_minutes(project, seed) if seed % 7 == 0 else project)
        fronts.append(exact_front(project))
        assert curve_of(project) == fronts[-1], seed
        if fronts[-1]:
            result, front = front_of(project)
            assert (front, result.complete) == (fronts[-1], True), seed
    assert [] in fronts
    assert sum(len(front) > 2 for front in fronts) > SEEDS / 5


def test_a_plan_that_is_cut_equals_the_brute_force(elimination_alone):
    cut = 0
    for seed in range(SEEDS // 3):
        parts = (random_project(3 * seed + n, 3, elapsed=False, limits=False) for n in range(3))
        project = in_series(*(replace(part, resources=()) for part in parts))
        bare = (replace(a, pin=None, modes=tuple(replace(m, demands={}) for m in a.modes)) for a in project.activities)
        project = replace(project, activities=tuple(bare))
        cut += bool(planned(project)._parts)
        assert curve_of(project) == (expected := exact_front(project)), seed
        assert not expected or front_of(project)[1] == expected, seed
    assert cut > SEEDS // 30


@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_branch_and_bound_on_larger_plans(seed, monkeypatch):
    rng, project = random.Random(seed), network_project(seed, 22)
    kinds = ["FS", "FS", "FS", "SS", "FF"]
    links = tuple(replace(link, kind=rng.choice(kinds), lag=rng.randint(-1, 3) * DAY) for link in project.links)
    project = replace(project, links=links)
    monkeypatch.setattr(tables, "_BLOCK_CELLS", 40)  # so that small tables are summed in blocks too
    monkeypatch.setattr(eliminating, "_MOST_NODES", 0)
    result, front = front_of(project, algorithm="exact")
    assert result.complete
    assert curve_of(project) == front


def test_copies_in_series_add_their_curves_and_their_time(elimination_alone):
    one = network_project(1, 16)
    curve, sums = curve_of(one), [(0, 0)]
    for _ in range(6):
        added = sorted((days + more, cost + extra) for days, cost in sums for more, extra in curve)
        sums = [point for n, point in enumerate(added) if all(point[1] < cost for _, cost in added[:n])]
    result, front = front_of(in_series(*[one] * 6))
    assert (front, result.complete) == (sums, True)
    assert planned(in_series(*[one] * 12)).seconds < 3 * planned(in_series(*[one] * 6)).seconds


def test_the_memory_is_known_beforehand():
    plan = planned(network_project(3, 45, modes=5))
    tracemalloc.start()
    plan.curve()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    assert 2 < peak < plan.megabytes < 5 * peak


def test_one_duration_in_odd_minutes_at_most_doubles_the_times_to_try():
    project = network_project(2, 20)
    first, *others = project.activities
    odd = replace(first, modes=tuple(replace(mode, duration=mode.duration + 7) for mode in first.modes))
    problems = reduced(project), reduced(replace(project, activities=(odd, *others)))
    in_days, in_minutes = (
        max(map(len, windows(simplified(event_graph(p)), p.horizon, lambda: None).values())) for p in problems
    )
    assert [problem.unit for problem in problems] == [DAY, 1]
    assert in_days < in_minutes <= 2 * in_days


def test_a_stop_ends_it_and_keeps_the_first_schedules(monkeypatch):
    stop, least, steps = threading.Event(), tables.least, []

    def stopping(*arguments):
        steps.append(stop.set())
        return least(*arguments)

    monkeypatch.setattr(tables, "least", stopping)
    result = optimize(network_project(1, 30), Settings("direct"), stop=stop)
    assert (len(steps), result.run.interrupted, result.complete) == (1, True, False)
    assert len(result.points) > 1


def test_a_front_too_large_to_hold_is_proven_thinned_and_said(elimination_alone, monkeypatch):
    project, said = network_project(1, 16), []
    curve = curve_of(project)
    monkeypatch.setattr(archive, "MAX_POINTS", 5)
    with notices_to(said.append):
        result, front = front_of(project)
    assert set(front) < set(curve)
    assert (front[0], front[-1], result.complete) == (curve[0], curve[-1], False)
    assert all(point.proven for point in result.points)
    assert said == [f"The exact front has {len(curve)} points, and there is room for 5 of a plan this large."]


def test_limits_that_might_bind_but_do_not_need_no_other_solver(monkeypatch):
    project = network_project(2, 25, crews=1, capacity=9)
    project = replace(project, resources=(replace(project.resources[0], limit=30),))
    monkeypatch.delattr(Annealer, "advance")
    monkeypatch.delattr(sat, "ask")
    assert reduced(project).renewables
    assert front_of(project)[0].complete


def test_corridors_lead_from_the_fastest_modes_to_a_cheapest_schedule():
    project = network_project(4, 25)
    problem, (deadline, least) = reduced(project), planned(project).curve()[8]
    corridor = Corridor(simplified(event_graph(problem)), 25, random.Random(1).random, lambda: None)
    options, costs = [0] * 25, []
    for _ in range(8):
        rows = corridor.improved(options, deadline).tolist()
        found = [(sum(n.options[o].cost for n, o in zip(problem.nodes, row, strict=True)), row) for row in rows]
        cost, options = min(entry for entry in found if _duration(problem, entry[1]) <= deadline)
        costs.append(cost)
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == least


def _duration(problem, options):
    finishes = {}
    for number in problem.order:
        node = problem.nodes[number]
        ready = max((finishes[arc.source] for arc in node.into), default=0)
        finishes[number] = ready + node.options[options[number]].duration
    return max(finishes.values())


def test_a_slower_mode_can_give_the_shorter_project(elimination_alone):
    """B must finish after A, and C may start once B has: the longer B is, the sooner C can start."""
    activities = activity("A", (6, 0)), activity("B", (1, 0), (5, 70)), activity("C", (6, 0))
    project = Project(activities, (Link("A", "B", "FF"), Link("B", "C", "SS")))
    assert front_of(project)[1] == [(7 * DAY, 70), (11 * DAY, 0)]


def test_a_plan_that_it_solves_loads_neither_numba_nor_or_tools():
    script = (
        "import sys; from paretoplan import core, formats\n"
        "assert core.optimize(formats.read(sys.stdin.buffer.read())).complete\n"
        "assert not {'numba', 'ortools'} & set(sys.modules)"
    )
    subprocess.run(
        [sys.executable, "-c", script], input=render(network_project(1, 12), "json", WriteOptions()), check=True
    )


def test_a_cap_on_schedules_is_spread_over_the_curve_and_kept_within_the_budget(elimination_alone):
    project = network_project(1, 16)
    curve = curve_of(project)
    assert front_of(project, max_schedules=10)[1] == [curve[place] for place in thinned(curve, 10)]
    assert front_of(project, max_schedules=1, deadline=curve[5][0], budget=curve[5][1])[1] == [curve[5]]


def test_under_limits_most_of_a_cap_on_schedules_is_left_to_the_search():
    context = Context(network_project(2, 30, crews=2), Settings("direct", max_schedules=30))
    eliminator = eliminating.Eliminator(context)
    eliminator.run(10)
    assert eliminator.has_curve
    assert 0 < context.budget.schedules <= 3


def test_a_plan_with_too_many_times_is_given_up_before_they_are_listed():
    rng = random.Random(1)
    modes = ([Mode(str(m), rng.randrange(1, 10**7), m) for m in range(500)] for _ in range(4))
    activities = tuple(Activity(str(n), modes=tuple(own)) for n, own in enumerate(modes))
    links = tuple(Link(str(n), str(n + 1), "SS", percent=100) for n in range(3))
    with pytest.raises(TooLargeError):
        planned(Project(activities, links))
