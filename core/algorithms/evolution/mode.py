"""`--algorithm mode`: multi-objective differential evolution, on one vector of modes and priorities."""

import numpy as np

from paretoplan.core.algorithms.context import Context
from paretoplan.core.algorithms.evolution.kernels.ranking import VIOLATION
from paretoplan.core.algorithms.evolution.kernels.variation import differential_trials
from paretoplan.core.algorithms.evolution.trials import GENERATIONS, Population, Trials, population_size
from paretoplan.core.algorithms.parameters import Parameter, resolved
from paretoplan.core.problem.integers import Array

# docs/methods.md says how the defaults were measured.
PARAMETERS = {
    "NP": population_size(100),
    "F": Parameter(0.9, 0, 1, above=True),
    "CR": Parameter(0.2, 0, 1),
    "generations": GENERATIONS,
}


def search(context: Context) -> None:
    values = resolved("mode", context.job.settings.params)
    size, scale, rate = int(values["NP"]), float(values["F"]), float(values["CR"])
    with Trials(context) as trials:
        population = trials.scored(trials.uniform(size, context.known))
        for _ in trials.generations(size, values.get("generations")):
            tried = trials.scored(differential_trials(trials.generator, population.vectors, size, 0, scale, rate))
            population = contenders(population, tried).best(size)


def contenders(targets: Population, tried: Population) -> Population:
    """Return the better of each target and its trial: the trial if they are equal, and both if neither dominates."""
    wins = _covers(tried.scores, targets.scores)
    return tried.joined(targets).rows(np.concatenate((wins | ~_covers(targets.scores, tried.scores), ~wins)))


def _covers(ones: Array, others: Array) -> Array:
    """`ranking.covers`, row by row."""
    is_feasible = ones[:, VIOLATION] + others[:, VIOLATION] == 0
    return np.where(is_feasible, (ones <= others).all(axis=1), ones[:, VIOLATION] <= others[:, VIOLATION])
