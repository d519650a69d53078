"""Runs tasks on all cores, and takes their outcomes in a repeatable order."""

import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Generic, TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.02


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def awaited(future: Future[T], poll: Callable[[], object]) -> T:
    """Wait for a future, and call `poll` now and then: it may raise, or ask the work to stop."""
    while not wait([future], _POLL_SECONDS).done:
        poll()
    return future.result()


class Pipeline(Generic[T]):
    """Tasks run on any free thread, but their outcomes are taken in the order given.

    So a caller that plans each task from the outcomes taken so far does the same with any number of threads.
    """

    def __init__(self, threads: int, poll: Callable[[], object]) -> None:
        self._pool, self._poll = ThreadPoolExecutor(threads), poll
        self._pending: deque[Future[T]] = deque()

    def __len__(self) -> int:
        return len(self._pending)

    def add(self, task: Callable[[], T]) -> None:
        self._pending.append(self._pool.submit(task))

    def take(self, *, in_order: bool = True) -> T:
        """A run that need not be repeatable can take whichever outcome is there first."""
        self._poll()
        while not in_order:
            if done := wait(self._pending, _POLL_SECONDS, FIRST_COMPLETED).done:
                self._pending.remove(first := done.pop())
                return first.result()
            self._poll()
        return awaited(self._pending.popleft(), self._poll)

    def __enter__(self) -> "Pipeline[T]":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
