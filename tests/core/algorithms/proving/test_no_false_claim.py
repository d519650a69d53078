"""Claims against brute force where money and days are hardest to get right: large costs, and shifts at midnight."""

import os
import random

import pytest

from paretoplan.core.algorithms.annealing.annealer import Annealer
from paretoplan.core.timing.soft_limits import give_way
from tests.brute_force import exact_front
from tests.core.projects import assert_sound, front_of
from tests.generators import random_project

# PARETOPLAN_SEEDS=2000 gives the long version.
SEEDS = range(int(os.environ.get("PARETOPLAN_SEEDS", 24)))
each_algorithm = pytest.mark.parametrize("algorithm", ["exact", "auto"])


def drawn(seed, **options):
    """Return a project of five or six activities, and an objective."""
    rng = random.Random(f"claims {seed}")
    options = {"limits": rng.random() < 0.5, "half_days": rng.random() < 0.3, "midnight": rng.random() < 0.2} | options
    return give_way(random_project(seed, rng.randint(5, 6), **options)), rng.choice(["direct", "total"])


def assert_no_false_claim(project, objective, algorithm):
    result, front = front_of(project, algorithm=algorithm, objective=objective)
    if result is None:
        assert exact_front(project) == []
    else:
        assert_sound(result, project)
        if objective == "direct":  # so that claiming nothing does not pass
            assert front == exact_front(project)
            assert result.complete


@each_algorithm
@pytest.mark.parametrize("seed", SEEDS)
def test_no_false_claim_with_large_costs(seed, algorithm):
    assert_no_false_claim(*drawn(seed, large_costs=True), algorithm)


@each_algorithm
@pytest.mark.parametrize("seed", SEEDS)
def test_no_false_claim_with_shifts_at_midnight(seed, algorithm):
    project, _ = drawn(seed, midnight=True)
    assert_no_false_claim(project, "total", algorithm)


@pytest.mark.parametrize("seed", [160, 313, 431])
def test_cp_sat_alone_loses_no_schedule_to_large_costs(seed, monkeypatch):
    """Unguarded, the presolve of OR-Tools 9.15 proves a false optimum on each of these."""
    monkeypatch.setattr(Annealer, "advance", lambda *_: None)
    monkeypatch.setattr("paretoplan.core.algorithms.exact.find_first_bounds", lambda job, guesses: None)
    project = give_way(random_project(seed, 6, limits=False, large_costs=True, half_days=True))
    assert_no_false_claim(project, "direct", "exact")
