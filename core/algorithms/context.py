"""What every algorithm is given."""

import threading
import time
from collections.abc import Collection, Sequence

from paretoplan.core.algorithms.budget import Budget, Watch
from paretoplan.core.builder.builder import Builder
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Schedule
from paretoplan.core.plan.settings import Settings
from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.job import Job


class Context:
    """The `job` to do, the `budget` for it, the `builder` to do it with, and `known` schedules to start from.

    Those need not be feasible.
    """

    def __init__(
        self,
        project: Project,
        settings: Settings,
        watch: Watch | None = None,
        stop: threading.Event | None = None,
        known: Sequence[Schedule] = (),
        kept: Collection[tuple[int, int]] = (),
    ) -> None:
        began = time.monotonic()
        self.job, self.known = Job(project, settings, kept), known
        self.budget = Budget(self.job, began, watch, stop or threading.Event())
        self.builder = Builder(self.job.problem, self.budget.halt)
        self._has_builder = False

    def load_builder(self) -> None:
        """Call this before any other use of the builder than `offer`, so that compiling it is announced."""
        if not self._has_builder:
            self.budget.load(lambda: self.builder.build(self.builder.guess()))
            self._has_builder = True

    def offer(self, guess: Solution, *, keeps_starts: bool = False) -> Solution | None:
        """Build a guess and count it as one schedule. If it is feasible, give it to the archive, and return it."""
        if self.budget.placements_left < len(guess.modes):
            return None
        self.load_builder()
        self.budget.placements += len(guess.modes)
        if built := self.builder.build(guess, keeps_starts=keeps_starts):
            self.keep(self.builder.tidied(built) if keeps_starts else built)
        return built

    def keep(self, solution: Solution) -> bool:
        """Give the archive a feasible schedule, and say whether it gained.

        Timed costs depend on its final form.
        """
        return self.job.archive.offer(self.builder.tidied(solution) if self.job.problem.has_timed_costs else solution)
