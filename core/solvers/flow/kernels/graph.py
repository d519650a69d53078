"""The flow solver's arrays."""

from typing import Any, NamedTuple

import numpy as np

ENDLESS = 2**62


def _record(names: str, kind: str = "i8") -> np.dtype[Any]:
    return np.dtype([(name, kind) for name in names.split()])


CHOICE = _record("length cost")
HALF = _record("need room flow choice")
"""Halves 2e and 2e + 1 run with and against edge e, and hold its first and last allowed choice.

A half is in kilter if its head is at least `need` after its tail. `room` more flow would lower that.
"""
EVENT = _record("first_half end_half distance via")
ENTRY = _record("distance event")
BRANCH = _record("half choice value distance")
GAIN = _record("total count", "f8")
RUN = _record("limit effort most_effort branches bound found finished")


class Graph(NamedTuple):
    """`halves` and `times` hold the current state, then a copy for each of `levels` open branches.

    The first `discrete` edges must take one of their choices. Then come `rivals` pairs of edges, of which one must not
    be negative. Costs are multiples of `scale`.
    """

    choices: Any
    heads: Any
    leaving: Any
    events: Any
    halves: Any
    times: Any
    best_times: Any
    heap: Any
    queue: Any
    branches: Any
    gains: Any
    run: Any
    halt: Any
    event_count: int
    edge_count: int
    discrete: int
    rivals: int
    levels: int
    scale: int
    most_flow: int
