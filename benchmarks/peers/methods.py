"""The methods compared, and how one of them is timed and checked on an instance."""

import time
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Literal, NamedTuple

from benchmarks.peers.instance import Instance, Schedule
from benchmarks.peers.rows import Row
from paretoplan.core.plan.front import non_dominated

Goal = Literal["front", "fastest"]


class Method(NamedTuple):
    """Its module has a function named after its goal. An anytime method is run once, and read at each budget."""

    label: str
    module: str
    goal: Goal
    budgets: tuple[float, ...]
    is_anytime: bool = False
    is_single_core: bool = False


METHODS = {
    "paretoplan": Method("paretoplan", "ours", "front", (1, 10)),
    "cpsat": Method("CP-SAT sweep", "sweep", "front", (10, 60)),
    "nsga2": Method("pymoo NSGA-II", "nsga2", "front", (1, 3, 10, 30, 60), is_anytime=True, is_single_core=True),
    "duration": Method("paretoplan", "ours", "fastest", (1, 10)),
    "pyjobshop": Method("PyJobShop", "jobshop", "fastest", (10,)),
}
OURS: dict[Goal, str] = {"front": "paretoplan", "fastest": "duration"}

_WARM_UP_SECONDS = 1.0
_warm: set[tuple[str, str]] = set()


def measure(name: str, instance: Instance, budgets: Sequence[float]) -> list[Row]:
    """Run a method once, for the longest budget, and return a row for each budget."""
    method, longest = METHODS[name], max(budgets)
    solve: Callable[[Instance, float], list[Schedule]]
    solve = getattr(import_module(f"benchmarks.peers.{method.module}"), method.goal)
    if (name, instance.group) not in _warm:  # so that no method pays for compiling or importing
        import_module("ortools.sat.python.cp_model")
        solve(instance, min(longest, _WARM_UP_SECONDS))
        _warm.add((name, instance.group))
    began = time.perf_counter()
    schedules = solve(instance, longest)
    seconds = time.perf_counter() - began
    found = [(schedule.seconds, instance.verified(schedule)) for schedule in schedules]
    rows = []
    for budget in budgets:
        pairs = [pair for when, pair in found if when <= budget]
        front = tuple(pairs[place] for place in non_dominated(pairs))
        taken = min(seconds, budget) if method.is_anytime else seconds
        rows.append(Row(instance.group, instance.path.name, name, budget, taken, front))
    return rows
