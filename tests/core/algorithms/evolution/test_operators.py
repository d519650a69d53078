"""Each operator on a worked value. Called from Python, they are plain functions."""

import math

import numpy as np
import pytest

from paretoplan.core.algorithms.evolution import mode, tpde
from paretoplan.core.algorithms.evolution.kernels import variation
from paretoplan.core.algorithms.evolution.kernels.evaluation import mode_of
from paretoplan.core.algorithms.evolution.kernels.ranking import covers, gap_entropy, pareto_selection
from paretoplan.core.algorithms.evolution.trials import Population
from paretoplan.core.builder.layout import STATUS


@pytest.fixture
def draws(monkeypatch):
    """The numbers that the operators will draw. All must be used."""
    script = []
    monkeypatch.setattr(variation, "uniform", lambda _: script.pop(0))
    monkeypatch.setattr(variation, "below", lambda _, count: int(script.pop(0) * count))
    yield script
    assert not script


def population(*scores, first=0):
    """Each vector holds its own number."""
    return Population(np.arange(first, first + len(scores), dtype=float)[:, None], np.array(scores, float))


def numbers(vectors):
    return vectors[:, 0].tolist()


def test_a_gene_chooses_the_mode_that_it_rounds_up_to():
    assert [mode_of(gene, 4) for gene in (1e-16, 0.25, 0.26, 0.5, 0.76, 1.0)] == [0, 0, 1, 1, 3, 3]


def test_a_gene_is_reflected_at_both_ends():
    genes = [variation.reflected(gene) for gene in (0.3, 1.0, -0.25, 1.25, 2.5, -1.75)]
    assert genes == [0.3, 1.0, 0.25, 0.75, 0.5, 0.25]
    assert variation.reflected(0.0) == variation.reflected(2.0) > 0


def test_the_chaotic_start_follows_the_logistic_map():
    assert numbers(tpde.chaotic(np.array([0.1]), 3)) == pytest.approx([0.36, 0.9216, 0.28901376])


@pytest.mark.parametrize("gene", [2.0**-53, 0.25, 0.5, 0.75, 1.0, 0.5 - math.sqrt(2) / 4])
def test_the_chaotic_start_leaves_the_fixed_points(gene):
    genes = tpde.chaotic(np.array([gene]), 60)
    assert 0 < genes.min() <= genes.max() <= 1
    assert genes[30:].std() > 0.2


def test_the_stages_change_at_ms_and_twice_ms():
    assert [tpde.donors_from_fittest(g / 10, 0.2) for g in range(1, 7)] == [0, 0, 1, 1, 3, 3]


@pytest.mark.parametrize(
    ("stage", "script", "rows"),
    [(0, [0, 0.3, 0.3, 0.9, 0.5], (1, 3, 2)), (1, [0.5, 0.9, 0, 0.3], (5, 3, 1)), (3, [0.9, 0.9, 0, 0.5], (6, 4, 5))],
)
def test_donors_differ_and_come_from_the_stage_s_pool(draws, stage, script, rows):
    """Rows 0 to 3 are the population, with the target first, and 4 to 6 the fittest."""
    draws += script
    assert variation.donors(None, 0, 4, 7, stage) == rows


def test_a_trial_takes_mutant_genes_by_chance_and_one_for_certain(draws):
    vectors, trial = (
        np.array([[0.1] * 4, [0.5, 0.5, 0.9, 0.2], [0.8, 0.8, 0.8, 0.1], [0.2, 0.2, 0.2, 0.9]]),
        np.zeros(4),
    )
    draws += [0.5, 0.29, 0.31, 0.99, 0.0]  # the third gene is the certain one
    variation.differential_trial(None, vectors, 0, (1, 2, 3), 0.5, 0.3, trial)
    assert trial.tolist() == pytest.approx([0.8, 0.1, 2 - 1.2, 0.2])


def test_with_no_crossover_a_compiled_trial_differs_in_one_gene():
    vectors = np.random.default_rng(1).random((30, 8))
    trials = variation.differential_trials(np.zeros(1, STATUS), vectors, 30, 0, 0.5, 0.0)
    assert (trials != vectors).sum(axis=1).tolist() == [1] * 30


def test_a_tournament_is_won_by_dominance_and_then_by_room(draws):
    scores, room = np.array([[1, 9, 0], [5, 5, 0], [6, 6, 0]]), np.array([2, 1, 3])
    draws += [0.9, 0.5, 0, 0.5, 0, 0.9]
    assert [variation.tournament(None, scores, room) for _ in range(3)] == [1, 0, 2]


def test_simulated_binary_crossover_spreads_about_the_mean():
    assert variation.simulated_binary(0.4, 0.6, 0.125, 1) == pytest.approx((0.45, 0.55))
    assert variation.simulated_binary(0.4, 0.6, 0.875, 1) == pytest.approx((0.3, 0.7))


def test_polynomial_mutation_reaches_from_bound_to_bound():
    moved = [variation.polynomial(0.4, draw, 1) for draw in (0, 0.25, 0.5, 0.75, 1)]
    assert moved == pytest.approx([0, math.sqrt(0.68) - 0.6, 0.4, 1.4 - math.sqrt(0.58), 1])


def test_children_are_crossed_swapped_and_mutated(draws):
    draws += [0, 0.9, 0.9, 0.9, 0.5]  # both parents, to be crossed
    draws += [0.1, 0.125, 0.1, 0.9]  # the first gene is crossed and swapped, the second is not
    draws += [0.9, 0.9, 0.9, 0.1, 1.0]  # only the very last gene mutates
    parents, rates = np.array([[0.4, 0.1], [0.6, 0.2]]), variation.Rates(0.9, 1, 1, 1)
    children = variation.offspring.py_func([None], parents, np.zeros((2, 3)), np.ones(2), rates)
    assert children.ravel().tolist() == pytest.approx([0.55, 0.1, 0.45, 1])


def test_any_feasible_individual_beats_a_violation_and_less_of_one_beats_more():
    scores = np.array([[9, 9, 0], [1, 1, 0.5], [0, 0, 2]])
    assert [[covers(scores, a, b) for b in range(3)] for a in range(3)] == [[1, 1, 1], [0, 1, 1], [0, 0, 1]]


def test_entropy_is_highest_midway_between_the_neighbours():
    assert [gap_entropy(2, 2), gap_entropy(1, 3), gap_entropy(0, 4)] == pytest.approx([4, 4 * 0.811278, 0])


def test_selection_is_by_dominance_and_then_by_crowding_entropy():
    """Between the elite's (0, 10) and (10, 0), the point (5, 5) has more room than (1, 9)."""
    targets = [(5, 5, 0), (5, 5, 0), (5, 5, 0), (5, 5, 0), (1, 9, 0), (9, 9, 0)]
    trials = [(5, 6, 0), (4, 5, 0), (5, 5, 0), (1, 9, 0), (5, 5, 0), (1, 1, 3)]
    scores = np.array([*targets, *trials, (0, 10, 0), (10, 0, 0)], float)
    assert pareto_selection(scores, 6).tolist() == [False, True, True, False, True, False]


def test_the_archive_admits_what_nothing_dominates_and_evicts_what_that_dominates():
    elite = population((1, 9, 0), (4, 6, 0), (8, 2, 0))
    selected = population((3, 5, 0), (9, 3, 0), (8, 2, 0), (0, 0, 1), first=10)
    assert numbers(tpde.archived(selected.joined(elite)).vectors) == [0, 10, 12, 2]
    assert numbers(tpde.archived(population(*[(1, 1, 0)] * 30)).vectors) == list(range(20))


def test_a_small_elite_is_made_up_from_the_best_of_the_population():
    everyone = population((4, 4, 0), (1, 1, 0), (3, 3, 0), (2, 2, 0))
    assert numbers(tpde.fittest(tpde.archived(everyone), everyone)) == [1, 3, 2]


def test_mode_keeps_the_better_of_a_target_and_its_trial_or_both():
    targets = population((5, 5, 0), (5, 5, 0), (5, 5, 0), (5, 5, 0), (9, 9, 0), (1, 1, 2))
    trials = population((5, 6, 0), (4, 5, 0), (5, 5, 0), (1, 9, 0), (1, 1, 1), (9, 9, 1), first=10)
    assert numbers(mode.contenders(targets, trials).vectors) == [11, 12, 13, 15, 0, 3, 4]
