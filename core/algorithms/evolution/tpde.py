"""`--algorithm tpde`: Zhang Guofu's two-phase differential evolution. This is phase 1, which chooses the modes."""

import numpy as np

from paretoplan.core.algorithms.context import Context
from paretoplan.core.algorithms.evolution.kernels.evaluation import InnerSearch
from paretoplan.core.algorithms.evolution.kernels.ranking import DURATION, best_first, pareto_selection
from paretoplan.core.algorithms.evolution.kernels.variation import differential_trials
from paretoplan.core.algorithms.evolution.trials import GENERATIONS, Population, Trials, population_size
from paretoplan.core.algorithms.parameters import Parameter, resolved
from paretoplan.core.problem.integers import Array

_NUDGE = 1e-3
_MOST_EQUALS = 20  # in the archive, which would otherwise grow with every generation

# docs/methods.md says how the defaults were measured.
PARAMETERS = {
    "NP": population_size(40),
    "M": population_size(4),
    "F": Parameter(0.4, 0, 1, above=True),
    "CR": Parameter(0.2, 0, 1),
    "ms": Parameter(0.05, 0, 1),
    "generations": GENERATIONS,
    "inner_generations": Parameter(1, 0, 10_000, whole=True),
}


def search(context: Context) -> None:
    values = resolved("tpde", context.job.settings.params)
    size, scale, rate = int(values["NP"]), float(values["F"]), float(values["CR"])
    inner = InnerSearch(int(values["M"]), int(values["M"] * (1 + values["inner_generations"])), scale, rate)
    with Trials(context, inner) as trials:
        start = np.concatenate((trials.uniform(size, context.known), chaotic(trials.uniform(1)[0], size)))
        population = trials.scored(start).best(size, by_entropy=True)
        elite = archived(population)
        for share in trials.generations(size, values.get("generations")):
            vectors = np.concatenate((population.vectors, fittest(elite, population)))
            stage = donors_from_fittest(share, values["ms"])
            tried = trials.scored(differential_trials(trials.generator, vectors, size, stage, scale, rate))
            points = elite.scores[np.unique(elite.scores[:, DURATION], return_index=True)[1]]
            wins = pareto_selection(np.concatenate((population.scores, tried.scores, points)), size)
            population.vectors[wins], population.scores[wins] = winners = tried.rows(wins)
            elite = archived(winners.joined(elite))


def chaotic(genes: Array, size: int) -> Array:
    """Return the next vectors of the logistic map. A gene that would get stuck at 0 or 3/4 is first moved a little."""
    vectors = np.empty((size, len(genes)))
    for vector in vectors:
        is_stuck = np.abs(4 * genes - np.round(4 * genes)) < 1e-7
        genes = np.where(is_stuck, np.abs(genes - _NUDGE), genes)
        vector[:] = genes = 4 * genes * (1 - genes)
    return vectors


def donors_from_fittest(share: float, ms: float) -> int:
    """Return how many of a mutant's three vectors come from the fittest, when a share of the run is done."""
    return 0 if share <= ms else 1 if share <= 2 * ms else 3


def fittest(elite: Population, population: Population) -> Array:
    """Return the elite's vectors, made up to the three that a mutant needs with the population's best."""
    if len(elite.vectors) >= 3:
        return elite.vectors
    ranked = population.best(len(population.vectors), by_entropy=True).vectors
    is_elite = (ranked[:, None] == elite.vectors).all(axis=2).any(axis=1)
    return np.concatenate((elite.vectors, ranked[np.argsort(is_elite, kind="stable")]))[:3]


def archived(candidates: Population) -> Population:
    """Return the candidates that no other dominates; of those with equal scores, the first few."""
    rows = np.flatnonzero(best_first(candidates.scores, False)[1] == 0)
    rows = rows[np.argsort(candidates.scores[rows, DURATION], kind="stable")]
    durations = candidates.scores[rows, DURATION]
    return candidates.rows(rows[np.arange(len(rows)) - np.searchsorted(durations, durations) < _MOST_EQUALS])
