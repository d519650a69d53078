"""Sorting, crowding and NSGA-II, against pymoo's."""

from statistics import fmean

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.survival.rank_and_crowding.metrics import get_crowding_function
from pymoo.optimize import minimize
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

from paretoplan import formats
from paretoplan.core import Settings
from paretoplan.core.algorithms.context import Context
from paretoplan.core.algorithms.evolution import nsga2
from paretoplan.core.algorithms.evolution.kernels.ranking import best_first
from paretoplan.core.algorithms.evolution.trials import Trials
from paretoplan.core.algorithms.parameters import resolved
from paretoplan.core.bench.comparison import Attempt, compared
from tests.support import SAMPLES


def random_scores(seed):
    """Half of the sets are full of ties and repeats."""
    rng = np.random.default_rng(seed)
    pairs = rng.integers(0, 7 if seed % 2 else 10**6, (rng.integers(1, 50), 2))
    return np.column_stack((pairs, np.zeros(len(pairs))))


def test_ranks_agree():
    for scores in map(random_scores, range(60)):
        _, theirs = NonDominatedSorting().do(scores[:, :2], return_rank=True)
        assert best_first(scores, False)[1].tolist() == theirs.tolist()


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # pymoo takes the logarithm of 0
@pytest.mark.parametrize("name", ["cd", "ce"])
def test_crowding_agrees_and_orders_each_rank(name):
    for scores in map(random_scores, range(60)):
        order, ranks, ours = best_first(scores, name == "ce")
        theirs = np.zeros(len(scores))
        for rank in set(ranks):
            rows = np.flatnonzero(ranks == rank)
            theirs[rows] = get_crowding_function(name).do(scores[rows, :2])
        assert ours == pytest.approx(theirs)
        keys = [(ranks[row], -round(theirs[row], 9)) for row in order]
        assert keys == sorted(keys)


def pymoo_search(context):
    """pymoo's NSGA-II with the job's parameters, on our encoding and builder, and with the same archive."""
    values, settings = resolved("nsga2", context.job.settings.params), context.job.settings
    with Trials(context) as trials:

        class Scheduling(Problem):
            def _evaluate(self, vectors, out):
                scores = trials.scored(np.ascontiguousarray(vectors)).scores
                out["F"], out["G"] = scores[:, :2], scores[:, 2]

        algorithm = NSGA2(
            values["NP"],
            crossover=SBX(prob=values["crossover"], eta=values["crossover_eta"]),
            mutation=PM(prob=1, prob_var=values["mutations"] / trials.length, eta=values["mutation_eta"]),
        )
        problem = Scheduling(n_var=trials.length, n_obj=2, n_ieq_constr=1, xl=1e-12, xu=1)
        minimize(problem, algorithm, ("n_eval", settings.max_schedules), seed=settings.seed)


def attempt(project, search, seed, schedules, params):
    context = Context(project, Settings(seed=seed, max_schedules=schedules, jobs=1, params=params))
    search(context)
    job = context.job
    assert context.budget.schedules == schedules
    return Attempt(seed, "feasible", schedules, [(solution.duration, job.cost(solution)) for solution in job.front()])


def mean_hypervolumes(project, runs, schedules, params):
    searches = {"ours": nsga2.search, "pymoo": pymoo_search}
    attempts = {
        name: [attempt(project, s, seed, schedules, params) for seed in range(runs)] for name, s in searches.items()
    }
    return [fmean(score.hypervolume for score in own) for own in compared(project, attempts).scores.values()]


@pytest.mark.parametrize(
    "params", [{}, {"crossover_eta": 15, "mutations": 1, "mutation_eta": 20}], ids=["ours", "usual"]
)
def test_our_nsga2_is_no_weaker_with_the_same_values(params):
    ours, theirs = mean_hypervolumes(formats.read(SAMPLES / "warehouse.yaml"), 6, 3000, params)
    assert ours >= theirs - 0.02  # the allowance is for chance
