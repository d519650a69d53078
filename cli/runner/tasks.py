"""One run of `optimize`, as it is sent to a worker and as it comes back."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from paretoplan.core import Activity, Mode, Project, Resource, Result, Settings, optimize
from paretoplan.core.bench.rows import Status
from paretoplan.core.plan.errors import InfeasibleError, NotFoundError, ParetoplanError, UsageError
from paretoplan.core.plan.front import Pair, pairs
from paretoplan.core.plan.notices import notices_to

_warm: set[str] = set()


@dataclass(frozen=True)
class Task:
    """`keep` asks for the whole result, which costs time and memory to send back."""

    project: Project
    settings: Settings
    keep: bool = False

    def packed(self) -> "Task":
        """Return the task without what its project has cached, to be pickled."""
        return replace(self, project=replace(self.project))


@dataclass(frozen=True)
class Outcome:
    """`front` is in minutes and hundredths. `message` says why it is empty."""

    status: Status
    message: str = ""
    seconds: float = 0.0
    front: tuple[Pair, ...] = ()
    duration_bound: int | None = None
    schedules: int = 0
    notices: tuple[str, ...] = ()
    result: Result | None = None


def perform(task: Task) -> Outcome:
    """Run a task on one thread. The time to load the search is not counted."""
    warm_up(task.settings.algorithm)
    said: list[str] = []
    began = time.perf_counter()
    with notices_to(said.append):
        outcome = _attempt(task)
    return replace(outcome, seconds=time.perf_counter() - began, notices=tuple(said))


def _attempt(task: Task) -> Outcome:
    try:
        result = optimize(task.project, replace(task.settings, jobs=1), with_plan=False)
    except Exception as error:
        return failure(error)
    return Outcome(
        "feasible",
        front=tuple(pairs(result)),
        duration_bound=result.points[0].duration if result.complete else result.duration_bound,
        schedules=result.run.schedules,
        result=replace(result, project=replace(result.project)) if task.keep else None,
    )


def failure(error: Exception) -> Outcome:
    """One run's fault must not cost the others. Wrong settings are raised again, since they are the fault of all."""
    if isinstance(error, UsageError):
        raise error
    if isinstance(error, InfeasibleError | NotFoundError):
        return Outcome("infeasible" if isinstance(error, InfeasibleError) else "not found", str(error))
    if isinstance(error, ParetoplanError):
        return Outcome("error", str(error))
    return Outcome("error", f"paretoplan has a fault ({type(error).__name__}: {error}). Please report it.")


def warm_up(algorithm: str, announce: Callable[[], object] = lambda: None) -> None:
    """Load an algorithm by running it on a tiny project. `announce` is called if it has to be compiled."""
    if algorithm in _warm:
        return
    modes = (Mode("slow", 3, 1, {"crew": 2}), Mode("fast", 2, 2, {"crew": 2}))
    project = Project(tuple(Activity(name, name, modes) for name in "ABC"), (), (Resource("crew", limit=3),))
    settings = Settings(algorithm=algorithm, max_schedules=500, jobs=1)
    with suppress(Exception):  # the first real task meets the same fault, and reports it
        optimize(project, settings, watch=lambda progress: progress.phase == "compiling" and announce())
    _warm.add(algorithm)
