"""What a solver gives back, and how it is stopped."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from paretoplan.core.algorithms.annealing.runs import Trip, take, tidied
from paretoplan.core.problem.archive import Find
from paretoplan.core.problem.job import Job

SECONDS_PER_OPTION = 1e-4
"""To build a CP-SAT model and load it."""


class Answer(NamedTuple):
    """`facts` are for `Evidence.note`. `guess` may come from a relaxation; it `holds` if its starts are of use."""

    facts: Sequence[tuple[int, int]] = ()
    guess: Find | None = None
    holds: bool = True
    seconds: float = 0.0
    is_final: bool = False  # more time would not change it


class Brake:
    """Stops the solvers of one question. If it `is_timed`, they count seconds by the clock and not by work done."""

    def __init__(self, is_timed: bool) -> None:
        self.is_timed, self.flag = is_timed, np.zeros(1, "i8")
        self._stop: Callable[[], object] | None = None
        self._free = threading.Event()
        self._free.set()

    @property
    def is_on(self) -> bool:
        return bool(self.flag[0])

    @contextmanager
    def holding(self, stop: Callable[[], object]) -> Iterator[None]:
        self._free.clear()
        self._stop = stop
        try:
            yield
        finally:
            self._stop = None
            self._free.set()

    def pull(self) -> None:
        self.flag[0] = 1
        for _ in range(10):  # a solver that is only about to start does not hear it
            if stop := self._stop:
                stop()
            if self._free.wait(0.01):
                return


def offer(job: Job, guess: Find, *, holds: bool) -> None:
    """Build a guess by the real rules, and keep it if it is feasible.

    With `holds`, nothing starts before its guessed time, so a feasible guess is built as it is.
    """
    if job.placements_left < job.model.node_count:
        return
    job.placements += job.model.node_count
    for find in take(job.work, Trip(guess, {"holds": holds, "deadline": job.model.horizon})).finds:
        job.archive.offer(tidied(job.work, find)[0] if holds else find)


def load_builder(job: Job) -> None:
    if not job.has_builder:
        job.load(lambda: take(job.work, earliest_trip(job)))
        job.has_builder = True


def earliest_trip(job: Job) -> Trip:
    """Return the trip that builds each node's first option as early as it can."""
    first = Find(0, 0, job.model.nodes["first_mode"], np.zeros(len(job.problem.nodes), "i8"))
    return Trip(first, {"deadline": job.problem.horizon})
