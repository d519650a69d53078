"""One run of `optimize`: what every algorithm is given, and where it leaves its schedules."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import numpy as np

from paretoplan.core.builder.arrays import laid_out
from paretoplan.core.builder.layout import Work
from paretoplan.core.builder.workspace import workspace
from paretoplan.core.plan import costs
from paretoplan.core.plan.front import longest_within, non_dominated
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.settings import Phase, Progress, Settings
from paretoplan.core.problem.archive import Archive, Find
from paretoplan.core.problem.chains import without_idle_limits
from paretoplan.core.problem.evidence import Evidence
from paretoplan.core.problem.reduction import reduced
from paretoplan.core.problem.threads import core_count, load_kernel
from paretoplan.core.timing.dates import forced_finish
from paretoplan.core.timing.rules import Timing

_REPORT_SECONDS = 0.1
_LOADING_SHARE = 0.1  # of the time limit; loading that takes longer is not counted
_MOST_EXCUSED_SECONDS = 1.0
_CLOSING_SECONDS = 5e-6  # to tidy, check and write one activity of one point


class Job:
    """An algorithm offers feasible schedules to `archive`, adds up `placements`, and returns once `is_over`.

    One schedule counts as one placement for each node: a partial rebuild is a fraction of one.
    """

    def __init__(
        self, project: Project, settings: Settings, watch: Callable[[Progress], object] | None, stop: threading.Event
    ) -> None:
        self._began = self._reported = time.monotonic()
        self._loading, self._excused = 0.0, 0.0
        self._watch, self._threads = watch, threading.local()
        self.project, self.settings, self.stop = project, settings, stop
        self.problem = problem = without_idle_limits(reduced(project))
        self.model = laid_out(problem, project.clock)
        self.archive = Archive(len(problem.nodes))
        self.evidence = Evidence(problem.least_cost)
        self.threads = settings.jobs or core_count()
        self.halt = np.zeros(1, "i8")
        self.placements, self.has_builder = 0, False
        self.is_solved = False  # the exact front is known, though the archive may lack room for all of it
        self.phase: Phase = "searching"
        self.patience = float("inf")  # seconds after which a search that has found nothing is over
        self.share = 0.0  # of the work budget, for the progress display
        self.is_first_enough = False  # whether the search is over as soon as it has any schedule
        self.timing = Timing(project)
        self.forced_finish = forced_finish(self.timing)
        self.longest = problem.horizon
        if settings.deadline is not None:
            longest = longest_within(project, settings.deadline, self.forced_finish)
            self.longest = min(self.longest, longest // problem.unit)
        self.time_cost: Callable[[int], int] = cache(self._time_cost)
        self.given_budget = settings.budget
        dearest = sum(max(option.cost for option in node.options) for node in problem.nodes)
        if settings.budget is not None and settings.budget >= dearest + self.time_cost(problem.horizon):
            self.settings = replace(settings, budget=None)  # it cannot bind, so it must not steer the search

    def _time_cost(self, duration: int) -> int:
        """Return what the objective adds to the direct cost of a schedule this long; at least, if it may end later."""
        if self.settings.objective == "direct":
            return 0
        return costs.time_cost(self.project, duration * self.problem.unit, self.forced_finish)

    def cost(self, find: Find) -> int:
        return find.cost + self.time_cost(find.duration)

    def front(self) -> list[Find]:
        """Return the archive's points that the objective keeps, within the deadline and the budget."""
        finds, budget = self.archive.finds, self.settings.budget
        kept = [finds[place] for place in non_dominated([(find.duration, self.cost(find)) for find in finds])]
        kept = [f for f in kept if f.duration <= self.longest and (budget is None or self.cost(f) <= budget)]
        return kept[:1] if self.settings.objective == "duration" else kept

    @property
    def work(self) -> Work:
        """The calling thread's own workspace."""
        if not hasattr(self._threads, "work"):
            self._threads.work = workspace(self.model, self.halt)
        work: Work = self._threads.work
        return work

    @property
    def schedules(self) -> int:
        return -(-self.placements // self.model.node_count)

    @property
    def placements_left(self) -> int:
        most = self.settings.max_schedules
        return 2**62 if most is None else min(2**62, most * self.model.node_count - self.placements)

    @property
    def seconds(self) -> float:
        """The time that has counted against the limit."""
        return time.monotonic() - self._began - self._excused

    @property
    def seconds_left(self) -> float:
        """The time limit also covers the work after the search, which grows with the front."""
        if self.settings.time_limit is None:
            return float("inf")
        points = min(len(self.archive.finds), self.settings.max_points or len(self.archive.finds))
        closing = min(_CLOSING_SECONDS * points * self.model.node_count, self.settings.time_limit / 2)
        return self.settings.time_limit - closing - self.seconds

    @property
    def is_over(self) -> bool:
        has_tried_enough = self.is_first_enough if self.archive else self.seconds > self.patience
        return self.stop.is_set() or self.seconds_left <= 0 or has_tried_enough

    @contextmanager
    def loading(self) -> Iterator[None]:
        """Loading libraries must not eat a short time limit, nor make the run much longer than it."""
        seconds = time.monotonic() - self._began
        yield
        self._loading += time.monotonic() - self._began - seconds
        counted = _LOADING_SHARE * (self.settings.time_limit or 0)
        self._excused = min(max(0, self._loading - counted), _MOST_EXCUSED_SECONDS)

    def load(self, first_call: Callable[[], object]) -> None:
        """Load a kernel by calling it. If it has to be compiled, that is announced and is not counted as time."""

        def poll(compiling: bool) -> None:
            if self.stop.is_set():
                raise KeyboardInterrupt
            if compiling and self._watch:
                self._watch(Progress("compiling"))

        began = time.monotonic()
        with self.loading():
            if load_kernel(first_call, poll):
                self._began += time.monotonic() - began

    def poll(self) -> None:
        """Halt the kernels if the run is over, and report progress. Call it often, from the main thread."""
        self.halt[0] = self.is_over
        if self._watch and time.monotonic() - self._reported > _REPORT_SECONDS:
            self._reported, share = time.monotonic(), self.share
            if self.settings.time_limit:
                share = max(share, 1 - self.seconds_left / self.settings.time_limit)
            front = tuple((find.duration * self.problem.unit, self.cost(find)) for find in self.front())
            self._watch(Progress(self.phase, min(1.0, share), self.schedules, front))
