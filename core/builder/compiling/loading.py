"""Loads a kernel, and tells whether it has to be compiled. Importing this does not import numba."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextvars import copy_context

from paretoplan.core.builder.threads import awaited

_listeners: set[threading.Event] = set()


def announce_compiling() -> None:
    """Tell every load under way, since each waits for numba's one compiler."""
    for listener in _listeners.copy():
        listener.set()


def load_kernel(call: Callable[[], object], poll: Callable[[bool], object]) -> bool:
    """Make a kernel's first call, and return whether that had to compile it. `poll` is told so too.

    It runs on a daemon thread, since Ctrl-C cannot reach the compiler.
    """
    compiling, done = threading.Event(), Future[object]()

    def first_call() -> None:
        try:
            done.set_result(call())
        except BaseException as error:
            done.set_exception(error)

    _listeners.add(compiling)
    try:
        threading.Thread(target=copy_context().run, args=[first_call], daemon=True).start()  # notices need the context
        awaited(done, lambda: poll(compiling.is_set()))
    finally:
        _listeners.remove(compiling)
    return compiling.is_set()
