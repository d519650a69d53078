"""What a solver gives back, and how it is stopped."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from paretoplan.core.problem.archive import Solution

SECONDS_PER_OPTION = 1e-4
"""To build a CP-SAT model and load it."""


class Answer(NamedTuple):
    """`facts` are for `Evidence.note`.

    `guess` may come from a relaxation, and `keeps_starts` says whether its starts are of use.
    """

    facts: Sequence[tuple[int, int]] = ()
    guess: Solution | None = None
    keeps_starts: bool = True
    seconds: float = 0.0
    is_final: bool = False  # more time would not change it


class StopSignal:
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

    def send(self) -> None:
        self.flag[0] = 1
        for _ in range(10):  # a solver that is only about to start does not hear it
            if stop := self._stop:
                stop()
            if self._free.wait(0.01):
                return
