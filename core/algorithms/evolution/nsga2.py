"""`--algorithm nsga2`: the non-dominated sorting genetic algorithm II, on one vector of modes and priorities."""

from paretoplan.core.algorithms.context import Context
from paretoplan.core.algorithms.evolution.kernels.ranking import best_first
from paretoplan.core.algorithms.evolution.kernels.variation import Rates, offspring
from paretoplan.core.algorithms.evolution.trials import GENERATIONS, Trials, population_size
from paretoplan.core.algorithms.parameters import Parameter, resolved

# docs/methods.md says how the defaults were measured.
PARAMETERS = {
    "NP": population_size(100),
    "crossover": Parameter(0.9, 0, 1),
    "crossover_eta": Parameter(1, 0, 1000),
    "mutations": Parameter(8, 0, 1000),
    "mutation_eta": Parameter(2, 0, 1000),
    "generations": GENERATIONS,
}


def search(context: Context) -> None:
    values = resolved("nsga2", context.job.settings.params)
    size, rates = int(values["NP"]), Rates(*(float(values[name]) for name in Rates._fields))
    with Trials(context) as trials:
        candidates = trials.scored(trials.uniform(size, context.known))
        for _share in trials.generations(size, values.get("generations")):
            order, _, room = best_first(candidates.scores, False)
            parents = candidates.rows(order[:size])
            children = trials.scored(offspring(trials.generator, *parents, room[order[:size]], rates))
            candidates = children.joined(parents)  # children win ties, so that the search can drift
