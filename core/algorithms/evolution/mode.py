"""`--algorithm mode`: multi-objective differential evolution, on one vector of modes and priorities."""

from collections.abc import Sequence

import numpy as np

from paretoplan.core.algorithms.evolution.kernels.ranking import VIOLATION
from paretoplan.core.algorithms.evolution.kernels.variation import differential_trials
from paretoplan.core.algorithms.evolution.trials import Population, Trials
from paretoplan.core.algorithms.parameters import resolved
from paretoplan.core.builder.layout import Array
from paretoplan.core.plan.result import Schedule
from paretoplan.core.problem.job import Job


def search(job: Job, known: Sequence[Schedule]) -> None:
    values = resolved("mode", job.settings.params)
    size, scale, rate = int(values["NP"]), float(values["F"]), float(values["CR"])
    with Trials(job) as trials:
        population = trials.scored(trials.uniform(size, known))
        for _ in trials.generations(size, values.get("generations")):
            tried = trials.scored(differential_trials(trials.dice, population.vectors, size, 0, scale, rate))
            population = contenders(population, tried).best(size)


def contenders(targets: Population, tried: Population) -> Population:
    """Return the better of each target and its trial: the trial if they are equal, and both if neither dominates."""
    wins = _covers(tried.scores, targets.scores)
    return tried.joined(targets).rows(np.concatenate((wins | ~_covers(targets.scores, tried.scores), ~wins)))


def _covers(ones: Array, others: Array) -> Array:
    """`ranking.covers`, row by row."""
    is_feasible = ones[:, VIOLATION] + others[:, VIOLATION] == 0
    return np.where(is_feasible, (ones <= others).all(axis=1), ones[:, VIOLATION] <= others[:, VIOLATION])
