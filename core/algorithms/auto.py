"""`--algorithm auto`: annealing, with turns for the solvers for as long as they pay."""

import threading
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from paretoplan.core.algorithms.annealing.annealer import EFFORT_PER_SECOND, Annealing
from paretoplan.core.algorithms.proving.first_bounds import lay_groundwork
from paretoplan.core.algorithms.proving.prover import Allowance, Prover
from paretoplan.core.plan.result import Schedule
from paretoplan.core.problem.gaps import gaps
from paretoplan.core.problem.job import Job

_WORK_SECONDS = 4.0  # for proofs, without a time limit; more for a plan on which the annealer has more
_STAGES = (0.12, 0.3, 0.6, 1.0)
# The shares of the budget that may go on questions which stay open:
_GLANCE_SHARE = 0.002  # before there is a good front; enough for the flow solver only
_TRIAL_SHARE = 0.03  # while few gaps are closed
_FASTEST_SHARE = 0.1  # for the one fastest schedule
_CLOSING_SHARE = 0.6  # once nearly all gaps are closed, or while there is no schedule
_SIZE_IN_ONE_SECOND = 52  # of which the annealer finds the whole front; twice the size takes 16 times as long


def search(job: Job, known: Sequence[Schedule]) -> None:
    network = lay_groundwork(job, guesses=True)
    if job.is_solved or not gaps(job):
        return
    annealing = Annealing(job, known)
    work = max(_WORK_SECONDS, annealing.budget / EFFORT_PER_SECOND / 2)
    prover = Prover(job, network, work if job.settings.time_limit is None else job.seconds_left * job.threads)
    allowance = partial(_allowance, job, prover.budget, job.problem.size)
    if network and network.is_tight:
        prover.prove(lambda _: _TRIAL_SHARE * prover.budget)
    elif 100 < job.problem.size < 1000:
        # OR-Tools loads on one core while the annealer has the others.
        threading.Thread(target=import_module, args=["paretoplan.core.solvers.cp_sat.sat"]).start()
    opening = opening_share(job, annealing)
    stages: list[tuple[float, Allowance]] = [
        (opening / 8, lambda _: _GLANCE_SHARE * prover.budget),
        (opening, allowance),
    ]
    for until, granted in stages + [(until, allowance) for until in _STAGES if until > 1.5 * opening]:
        if not gaps(job):
            return
        annealing.advance(until)
        prover.prove(granted)


def opening_share(job: Job, annealing: Annealing) -> float:
    """Return the share of the annealer's budget after which a front is good enough for the solvers to start on."""
    return min(0.1, 4e4 * job.problem.size**2 / max(1, annealing.budget))


def _allowance(job: Job, budget: float, size: int, open_count: int) -> float:
    """Return the seconds that may go on questions that stay open: many only if the annealer can spare them."""
    points = len(job.front())
    if not points:
        return _CLOSING_SHARE * budget
    spare = min(0.8, 1 - (size / _SIZE_IN_ONE_SECOND) ** 4 / max(budget, 1e-9))
    if job.settings.objective == "duration":
        return budget * max(spare, _FASTEST_SHARE)
    closed = max(0, 1 - open_count / (points + 1))
    return budget * max(spare, _TRIAL_SHARE + _CLOSING_SHARE * closed**4)
