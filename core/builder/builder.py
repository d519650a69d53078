"""The builder as Python calls it."""

import threading

import numpy as np

from paretoplan.core.builder import workspace
from paretoplan.core.builder.arrays import laid_out
from paretoplan.core.builder.layout import AS_BUILT, EARLIEST, EVENTS, FINISH, KEEPING_SPANS, NEAREST, Workspace
from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.integers import Array
from paretoplan.core.problem.model import Problem


class Builder:
    """Any thread may call it. A guess is a `Solution` of which only the modes and the order of the starts count."""

    def __init__(self, problem: Problem, halt: Array) -> None:
        self.model, self._halt, self._threads = laid_out(problem), halt, threading.local()

    @property
    def work(self) -> Workspace:
        """The calling thread's own workspace."""
        if not hasattr(self._threads, "work"):
            self._threads.work = workspace.workspace(self.model, self._halt)
        work: Workspace = self._threads.work
        return work

    def guess(self, options: Array | int = 0, starts: Array | int = 0) -> Solution:
        """Return a guess from each node's option, counted from 0 within the node, and its start or priority."""
        modes = (self.model.nodes["first_mode"] + options).astype("i4")
        return Solution(0, 0, modes, np.zeros(len(modes), "i8") + starts)

    def build(self, guess: Solution, *, keeps_starts: bool = False) -> Solution | None:
        """Return a guess as a schedule, or None if that breaks a latest date or the limit of a consumable.

        With `keeps_starts`, nothing starts before its guessed time, so a feasible guess is built as it is.
        """
        work = self._run(guess, AS_BUILT, keeps_starts=keeps_starts)
        is_overspent = (work.state.consumption["spent"] > self.model.consumables["limit"]).any()
        built = workspace.current(work)
        return None if work.state.status[0]["broken"] or built.duration > self.model.horizon or is_overspent else built

    def tidied(self, solution: Solution) -> Solution:
        """Return a feasible schedule in its final form, with its finishes."""
        if solution.finishes is not None:
            return solution
        forms = (EARLIEST, KEEPING_SPANS) if self.model.charge_count else (EARLIEST,)  # nothing waits for no gain
        return min((self._final(solution, form) for form in forms), key=lambda final: final.cost)

    def nearest(self, solution: Solution, starts: Array) -> Solution:
        """Return a feasible schedule in a final form that is no longer or dearer, and starts nearer to some times."""
        self.work.state.slots["wanted"] = starts
        return self._final(solution, NEAREST)

    def _final(self, solution: Solution, form: int) -> Solution:
        work = self._run(solution, form, keeps_starts=True)
        finishes = work.state.times[FINISH::EVENTS].copy()
        return workspace.current(work)._replace(prices=solution.prices, finishes=finishes)

    def _run(self, solution: Solution, form: int, *, keeps_starts: bool) -> Workspace:
        from paretoplan.core.builder.kernels.entry import build_schedule  # numba loads slowly, and may not be needed

        workspace.load(self.work, solution)
        build_schedule(self.work, keeps_starts, form)
        return self.work
