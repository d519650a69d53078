"""`--algorithm exact`: a short annealing for a first front, and then the solvers until it is proven."""

from collections.abc import Sequence

from paretoplan.core.proof.auto import opening_share
from paretoplan.core.proof.gaps import gaps
from paretoplan.core.proof.groundwork import lay_groundwork
from paretoplan.core.proof.prover import Prover
from paretoplan.core.result import Schedule
from paretoplan.core.search.annealing import Annealing
from paretoplan.core.search.job import Job

_WORK_SECONDS = 120.0  # without a time limit


def search(job: Job, known: Sequence[Schedule]) -> None:
    network = lay_groundwork(job, guesses=True)
    if job.is_solved or not gaps(job):
        return
    annealing = Annealing(job, known)
    annealing.advance(opening_share(job, annealing))
    budget = _WORK_SECONDS if job.settings.time_limit is None else job.seconds_left * job.threads
    Prover(job, network, budget).prove(lambda _: budget)
