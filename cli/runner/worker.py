"""A worker process. It answers each pickled request on standard input: a task, or an algorithm to load."""

import gc
import os
import pickle
import sys
import threading
from importlib import import_module
from queue import SimpleQueue

from paretoplan.cli.runner.tasks import Task, perform, warm_up
from paretoplan.core.plan.errors import UsageError

IS_COMPILING = "compiling"


def main() -> None:
    replies, requests = os.fdopen(os.dup(1), "wb"), SimpleQueue[Task | str]()
    os.dup2(2, 1)  # whatever a library prints must stay out of the replies

    def reply(value: object) -> None:
        try:
            replies.write(pickle.dumps(value))
            replies.flush()
        except OSError:
            os._exit(0)

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:  # the pipe closes however the parent ends, even by a kill
            os._exit(0)

    gc.set_threshold(50_000)
    import_module("numba")  # while another worker compiles
    threading.Thread(target=listen, daemon=True).start()
    while True:
        request = requests.get()
        try:
            if isinstance(request, Task):
                reply(perform(request))
            else:
                warm_up(request, lambda: reply(IS_COMPILING))
                gc.freeze()
                reply(None)
        except UsageError as error:
            reply(error)
