"""`--algorithm nsga2`: the non-dominated sorting genetic algorithm II, on one vector of modes and priorities."""

from collections.abc import Sequence

from paretoplan.core.algorithms.evolution.kernels.ranking import best_first
from paretoplan.core.algorithms.evolution.kernels.variation import Rates, offspring
from paretoplan.core.algorithms.evolution.trials import Trials
from paretoplan.core.algorithms.parameters import resolved
from paretoplan.core.plan.result import Schedule
from paretoplan.core.problem.job import Job


def search(job: Job, known: Sequence[Schedule]) -> None:
    values = resolved("nsga2", job.settings.params)
    size, rates = int(values["NP"]), Rates(*(float(values[name]) for name in Rates._fields))
    with Trials(job) as trials:
        candidates = trials.scored(trials.uniform(size, known))
        for _share in trials.generations(size, values.get("generations")):
            order, _, room = best_first(candidates.scores, False)
            parents = candidates.rows(order[:size])
            children = trials.scored(offspring(trials.dice, *parents, room[order[:size]], rates))
            candidates = children.joined(parents)  # children win ties, so that the search can drift
