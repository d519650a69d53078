import math

import pytest

from paretoplan.core import Project
from paretoplan.core.bench.comparison import Attempt, compared, holm, landmarks, quartiles
from paretoplan.core.bench.indicators import coverage, igd_plus

BEST, WORSE = [(0, 100), (40, 40), (100, 0)], [(0, 100), (70, 80)]


def runs(*fronts):
    return [Attempt(seed, "feasible" if front else "not found", 9, front) for seed, front in enumerate(fronts)]


def test_igd_plus_counts_only_the_sides_on_which_a_front_is_worse():
    assert igd_plus(WORSE, BEST, (0, 0), (100, 100)) == pytest.approx((0 + 0.5 + 0.8) / 3)
    assert igd_plus(BEST, WORSE, (0, 0), (100, 100)) == 0


def test_coverage_is_the_share_that_is_dominated_or_equalled():
    assert (coverage(BEST, WORSE), coverage(WORSE, BEST), coverage([], BEST)) == (1, 1 / 3, 0)


def test_runs_are_scored_against_the_best_points_of_all():
    """In the box up to (110, 110), BEST dominates 400 + 4200 + 1100, and WORSE 700 + 1200."""
    comparison = compared(Project(()), {"a": runs(WORSE, []), "b": runs(BEST, BEST[1:])})
    worse, failed = comparison.scores["a"]
    assert (comparison.reference, comparison.fronts["a"]) == (BEST, WORSE)
    assert (worse.hypervolume, worse.covers) == (pytest.approx(1900 / 5700), {"b": 1 / 3})
    assert failed[1:] == (0, math.inf, {"b": 0})
    assert [score.covers for score in comparison.scores["b"]] == [{"a": 1}, {}]


def test_the_rank_test_names_the_leader():
    """Of the 70 ways to deal eight ranks to two, two leave one wholly ahead."""
    fronts = [[(cost, cost)] for cost in range(8)]
    (duel,) = compared(Project(()), {"slow": runs(*fronts[4:]), "quick": runs(*fronts[:4])}).duels
    assert duel == ("quick", "slow", pytest.approx(2 / 70), pytest.approx(2 / 70))


def test_equal_runs_of_one_point_do_not_differ():
    comparison = compared(Project(()), {"a": runs([(5, 0)], [(5, 0)]), "b": runs([(5, 0)], [(5, 0)])})
    assert (comparison.duels, comparison.scores["a"][0][1:3]) == ([("a", "b", 1, 1)], (1, 0))


def test_holm_multiplies_by_the_tests_that_are_left_and_keeps_the_order():
    assert holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def test_quartiles_and_landmarks():
    assert quartiles([5, 1, 4, 2, 3]) == (2, 3, 4)
    assert quartiles([1, 2, 4, math.inf]) == (1.5, 3, math.inf)
    assert landmarks(BEST) == tuple(BEST)
