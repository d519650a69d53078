"""`--algorithm exact`: a short annealing for a first front, and then the solvers until it is proven."""

from collections.abc import Sequence

from paretoplan.core.algorithms.annealing.annealer import Annealing
from paretoplan.core.algorithms.auto import opening_share
from paretoplan.core.algorithms.proving.first_bounds import lay_groundwork
from paretoplan.core.algorithms.proving.prover import Prover
from paretoplan.core.plan.result import Schedule
from paretoplan.core.problem.gaps import gaps
from paretoplan.core.problem.job import Job

_WORK_SECONDS = 120.0  # without a time limit


def search(job: Job, known: Sequence[Schedule]) -> None:
    network = lay_groundwork(job, guesses=True)
    if job.is_solved or not gaps(job):
        return
    annealing = Annealing(job, known)
    annealing.advance(opening_share(job, annealing))
    budget = _WORK_SECONDS if job.settings.time_limit is None else job.seconds_left * job.threads
    Prover(job, network, budget).prove(lambda _: budget)
