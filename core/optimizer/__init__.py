"""`optimize`: from a project to its checked front."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from paretoplan.core.checker import checked
from paretoplan.core.plan.errors import InfeasibleError, NotFoundError, UsageError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.notices import notice, notices_to
from paretoplan.core.plan.result import Result, Schedule
from paretoplan.core.plan.settings import Progress, Settings
from paretoplan.core.plan.validation import validate
from paretoplan.core.timing.soft_limits import free_manual_work, give_way

if TYPE_CHECKING:
    from paretoplan.core.problem.job import Job

Watch = Callable[[Progress], object]

# Each module has `search(job, known)`. They are imported on use, since numba and OR-Tools load slowly.
_ALGORITHMS = {
    "auto": "paretoplan.core.algorithms.auto",
    "anneal": "paretoplan.core.algorithms.annealing.annealer",
    "exact": "paretoplan.core.algorithms.exact",
    "tpde": "paretoplan.core.algorithms.evolution.tpde",
    "mode": "paretoplan.core.algorithms.evolution.mode",
    "nsga2": "paretoplan.core.algorithms.evolution.nsga2",
}
_PROVING = ("auto", "exact")  # these lay their own groundwork, and take its schedules too
_WITHOUT_PARAMETERS = (*_PROVING, "anneal")


def optimize(
    project: Project,
    settings: Settings | None = None,
    *,
    watch: Watch | None = None,
    stop: threading.Event | None = None,
    known: Sequence[Schedule] = (),
) -> Result:
    """Return the checked front of a project. Its `project` is the given one after any soft limits gave way.

    `watch` is told of progress. Once `stop` is set, the best front so far is returned; with none, KeyboardInterrupt
    is raised. The search starts from the `known` schedules too, which need not be feasible.
    """
    settings, stop = settings or Settings(), stop or threading.Event()
    if settings.params and settings.algorithm in _WITHOUT_PARAMETERS:
        takers = ", ".join(name for name in _ALGORITHMS if name not in _WITHOUT_PARAMETERS)
        raise UsageError(
            f'--algorithm {settings.algorithm} takes no parameters, but "{next(iter(settings.params))}" is given. '
            f"Leave it out, or choose one of: {takers}."
        )
    project, said = give_way(validate(project)), list[str]()
    with notices_to(said.append):
        freed = free_manual_work(project) if project.soft_dates else None
    if freed is None:
        return _outcome(_searched(project, settings, watch, stop, known), watch)
    # The plan alone decides what gives way, so the first try knows neither the deadline nor the budget.
    unlimited, keeps_links = replace(settings, deadline=None, budget=None), False
    is_limited = unlimited != settings
    with suppress(InfeasibleError):
        job = _searched(project, unlimited, watch, stop, known, is_first_try=True, is_first_enough=is_limited)
        keeps_links = bool(job.archive) or stop.is_set()
        if keeps_links and not is_limited:
            return _outcome(job, watch)
        if settings.time_limit:
            settings = replace(settings, time_limit=max(job.seconds_left, settings.time_limit / 10))
    with notices_to(lambda _: None):  # the first try has given them
        job = _searched(project if keeps_links else freed, settings, watch, stop, known)
    result = _outcome(job, watch)
    if not keeps_links:
        notice(" ".join(said))
    return result


def _searched(
    project: Project,
    settings: Settings,
    watch: Watch | None,
    stop: threading.Event,
    known: Sequence[Schedule],
    *,
    is_first_try: bool = False,
    is_first_enough: bool = False,
) -> "Job":
    from paretoplan.core.problem.gaps import gaps
    from paretoplan.core.problem.job import Job

    job = Job(project, settings, watch, stop)
    job.is_first_enough = is_first_enough
    if is_first_try and settings.time_limit:
        job.patience = settings.time_limit / 2
    try:
        with job.loading():
            from paretoplan.core.algorithms.proving.first_bounds import lay_groundwork

            search = import_module(_ALGORITHMS[settings.algorithm]).search
        if settings.algorithm not in _PROVING:
            lay_groundwork(job)
        if gaps(job):
            search(job, known)
    finally:
        job.halt[0] = 1
    return job


def _outcome(job: "Job", watch: Watch | None) -> Result:
    from paretoplan.core.optimizer.results import result_of
    from paretoplan.core.problem.gaps import gaps

    if not job.front():
        if job.stop.is_set():
            raise KeyboardInterrupt
        if gaps(job):
            raise NotFoundError(_nothing_found(job))
        from paretoplan.core.optimizer.conflict import infeasible

        raise infeasible(job)
    if watch:
        watch(Progress("checking", 1.0, job.schedules))
    return checked(result_of(job))


def _nothing_found(job: "Job") -> str:
    what = "No schedule was found"
    if job.archive:
        fastest = job.project.days(job.archive.finds[0].duration * job.problem.unit, 2)
        what = f"No schedule was found within --deadline and --budget (the fastest found takes {fastest} days)"
    return f"{what}, and it is not proven that none exists. Search longer with --time-limit, or loosen a limit."
