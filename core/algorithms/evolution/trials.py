"""What the three algorithms share: the encoding, the scoring of vectors on all cores, and the stopping rules."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from paretoplan.core.algorithms.context import Context
from paretoplan.core.algorithms.evolution.kernels.evaluation import Batch, InnerSearch, evaluate
from paretoplan.core.algorithms.evolution.kernels.ranking import best_first, pareto_selection
from paretoplan.core.algorithms.evolution.kernels.variation import Rates, differential_trials, offspring
from paretoplan.core.algorithms.parameters import Parameter
from paretoplan.core.builder.layout import STATUS
from paretoplan.core.builder.seeds import seed_of
from paretoplan.core.builder.threads import Pipeline
from paretoplan.core.plan.result import Schedule
from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.integers import Array

GENERATIONS = Parameter(None, 1, 1_000_000_000, whole=True)
_MOST_GENERATIONS, _DEFAULT_PLACEMENTS = 2000, 50_000_000
_PLACEMENTS_PER_TASK = 8000  # less is done sooner than handed to another thread


def population_size(default: int) -> Parameter:
    return Parameter(default, 4, 10_000, whole=True)  # a mutant takes three vectors besides its target


class Population(NamedTuple):
    """A row of `scores` is (duration, cost, violation), where a violation of 0 is feasible and within all limits."""

    vectors: Array
    scores: Array

    def rows(self, chosen: Array) -> "Population":
        return Population(self.vectors[chosen], self.scores[chosen])

    def joined(self, other: "Population") -> "Population":
        return Population(np.concatenate((self.vectors, other.vectors)), np.concatenate((self.scores, other.scores)))

    def best(self, size: int, *, by_entropy: bool = False) -> "Population":
        """Return the best by rank, and within a rank by crowding distance or entropy, best first."""
        return self.rows(best_first(self.scores, by_entropy)[0][:size])


class Trials:
    """A vector has a gene for each node with a choice of modes and, without an `inner` search, a priority for each.

    Without renewable limits every order gives the same schedule, so there are no priorities and no inner search.
    """

    def __init__(self, context: Context, inner: InnerSearch | None = None) -> None:
        self._job, self._budget, self._builder = context.job, context.budget, context.builder
        self._keep = context.keep
        self._model = model = context.builder.model
        self._mode_counts = model.nodes["end_mode"] - model.nodes["first_mode"]
        self._choosers = np.flatnonzero(self._mode_counts >= min(2, self._mode_counts.max()))
        if self._mode_counts.max() == 1:
            self._choosers = self._choosers[:1]  # a vector needs a gene
        self._inner = inner if inner and model.resource_count else InnerSearch()
        self.length = len(self._choosers) + (model.node_count if model.resource_count and not inner else 0)
        self._random = np.random.PCG64(context.job.settings.seed)
        self.generator = np.zeros(1, STATUS)
        context.load_builder()
        self._budget.load(self._load_kernels)
        self.generator["random"] = self._random.random_raw()
        self._pipeline = Pipeline[None](self._budget.threads, self._budget.poll)

    def __enter__(self) -> "Trials":
        return self

    def __exit__(self, *_: object) -> None:
        self._pipeline.__exit__()

    def _load_kernels(self) -> None:
        vectors, scores = np.ones((4, self.length)), np.zeros((4, 3))
        evaluate(self._builder.work, self._batch(vectors), self._inner, 0, 0)
        differential_trials(self.generator, vectors, 4, 0, 1.0, 1.0)
        offspring(self.generator, vectors, scores, np.zeros(4), Rates(1.0, 1.0, 1.0, 1.0))
        best_first(scores, True)
        pareto_selection(scores, 2)

    def uniform(self, size: int, known: Sequence[Schedule] = ()) -> Array:
        """Draw vectors. The first ones stand for the `known` schedules."""
        job = self._job
        vectors: Array = ((self._random.random_raw((size, self.length)) >> 11) + 1) * 2.0**-53
        for vector, schedule in zip(vectors, known, strict=False):
            seed = seed_of(job, self._model, schedule)
            modes = (seed.modes - self._model.nodes["first_mode"] + 0.5) / self._mode_counts
            priorities = (seed.starts + 1) / (seed.starts.max() + 1)
            vector[:] = np.concatenate((modes[self._choosers], priorities))[: self.length]
        return vectors

    def generations(self, size: int, most: float | None) -> Iterator[float]:
        """Yield, for each generation, the share of the run that is done: by the limit that is nearest."""
        budget, settings = self._budget, self._job.settings
        if most is None and not settings.max_schedules and not settings.time_limit:
            placements = size * self._inner.schedules * self._model.node_count
            most = max(1, min(_MOST_GENERATIONS, _DEFAULT_PLACEMENTS // placements))
        for generation in count(1):
            if budget.is_over or budget.placements_left <= 0 or (most and generation > most):
                return
            budget.share = max(
                generation / most if most else 0,
                budget.schedules / settings.max_schedules if settings.max_schedules else 0,
                1 - budget.seconds_left / settings.time_limit if settings.time_limit else 0,
            )
            yield budget.share

    def scored(self, vectors: Array) -> Population:
        """Schedule vectors, and offer the job what they give. Those that the budget does not reach score worst."""
        budget, batch = self._budget, self._batch(vectors)
        wanted = int(np.count_nonzero(batch.allowances))
        tasks = min(
            budget.threads, wanted, int(batch.allowances.sum()) * self._model.node_count // _PLACEMENTS_PER_TASK
        )
        if tasks:
            for first, end in pairwise(wanted * task // tasks for task in range(tasks + 1)):
                self._pipeline.add(partial(self._evaluate, batch, first, end))
            while self._pipeline:
                self._pipeline.take()
        else:
            self._evaluate(batch, 0, wanted)
        budget.placements += int(batch.built.sum()) * self._model.node_count
        self._offer(batch)
        budget.poll()
        return Population(vectors, self._scores(batch))

    def _evaluate(self, batch: Batch, first: int, end: int) -> None:
        evaluate(self._builder.work, batch, self._inner, first, end)

    def _batch(self, vectors: Array) -> Batch:
        size, nodes, each = len(vectors), self._model.node_count, self._inner.schedules
        left = min(self._budget.placements_left // nodes, size * each)
        return Batch(
            self._choosers,
            vectors,
            self._random.random_raw(size),
            allowances=np.maximum(0, np.minimum(each, left - each * np.arange(size))),
            built=np.zeros(size, "i8"),
            durations=np.zeros(size, "i8"),
            costs=np.zeros(size, "i8"),
            violations=np.full(size, np.inf),
            modes=np.empty((size, nodes), "i4"),
            starts=np.empty((size, nodes), "i8"),
        )

    def _offer(self, batch: Batch) -> None:
        archive, durations, costs = self._job.archive, batch.durations.tolist(), batch.costs.tolist()
        for row in np.flatnonzero(batch.violations == 0).tolist():
            rival = archive.within(durations[row])
            if rival is None or costs[row] < rival.cost:
                self._keep(Solution(durations[row], costs[row], batch.modes[row].copy(), batch.starts[row].copy()))

    def _scores(self, batch: Batch) -> Array:
        job, model, scores = self._job, self._model, np.empty((len(batch.vectors), 3))
        added = list(map(job.time_cost, np.minimum(batch.durations, model.horizon).tolist()))
        costs = batch.costs + np.array(added, "f8")
        excess = np.maximum(0, batch.durations - job.longest) / model.mean_duration
        if job.settings.budget is not None:
            excess += np.maximum(0, costs - job.settings.budget) / model.cost_range
        scores[:, 0], scores[:, 2] = batch.durations, batch.violations + excess
        scores[:, 1] = 0 if job.settings.objective == "duration" else costs
        return scores
