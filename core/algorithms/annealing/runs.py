"""An annealing run: one call of the kernel, from one schedule, for one deadline."""

import threading
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from paretoplan.core.algorithms.annealing.kernels import layout
from paretoplan.core.builder import workspace
from paretoplan.core.builder.builder import Builder
from paretoplan.core.builder.layout import EVENTS, LANES, Workspace
from paretoplan.core.problem.archive import MAX_POINTS, Solution
from paretoplan.core.problem.integers import Array

_LATE_PRICE, _DATE_PRICE, _CONSUMABLE_PRICE = 15.0, 2.0, 0.3  # at first, in cost ranges
_FOUND_PER_RUN = 48  # past this, those farthest from the deadline give way
_DRAFT_MARGIN = 8 * LANES  # cells past the horizon that a vector may touch


class Kind(Enum):
    JUSTIFY = auto()  # build a first schedule forwards and backwards a few times
    RESCUE = auto()  # find any feasible schedule, whatever it costs
    CHEAPEN = auto()  # find the cheapest schedule within a deadline
    HASTEN = auto()  # find a schedule faster than any known


class Parameters(NamedTuple):
    """What a run is to do. Temperatures and prices are in cost ranges: how far an activity's modes differ on average.

    Efforts are in the builder's units. A run works on the draft first, if it has effort for that, and then on the list.
    """

    kind: Kind
    deadline: int
    list_effort: float
    hot: float  # the list's first temperature
    cold: float  # and its last
    draft_hot: float
    draft_cold: float
    cost_weight: float  # turns money into cost ranges, or into less if speed matters more
    work_price: float  # the share of the price of lateness that a move must be able to pay for the work that it adds
    adaptation: float  # how fast the price of lateness follows whether the run is late
    mode_chance: float  # that a move changes a mode
    second_chance: float  # that it changes another one
    moves_per_pass: int
    scatter: float  # the share of the nodes that begin in a random mode and place
    may_wait: bool  # nodes keep their given starts at first, and moves may make them wait
    turns: bool  # passes alternate between forwards and backwards
    spends_float: bool  # what is found is then given the cheapest modes that its float allows
    draft_effort: float = 0
    focus_from: float = 0  # only the nodes that run between these two times move in the draft
    focus_until: float = 0
    step: int = 0  # once the deadline is met, it falls by this
    drift: int = 0  # the deadline moves by this in the course of the run
    repairs: int = 0  # tries to bring the consumables within their limits before the first build
    placements: int = 0  # the most that it may make


class Task(NamedTuple):
    """A run that is yet to be made. `known` is the front to match, as `layout.POINT`."""

    start: Solution
    parameters: Parameters
    seed: int = 0
    known: Array = np.zeros(0, layout.POINT)
    prices: tuple[float, ...] = ()  # for this run alone, in place of those of `start`


class Outcome(NamedTuple):
    found: list[Solution]
    last: Solution  # perhaps not feasible
    effort: int
    placements: int


class Runner:
    """Makes runs, on any thread."""

    def __init__(self, builder: Builder) -> None:
        self._builder, self._threads = builder, threading.local()

    def run(self, task: Task) -> Outcome:
        from paretoplan.core.algorithms.annealing.kernels.entry import anneal  # numba loads slowly

        if not hasattr(self._threads, "arrays"):
            self._threads.arrays = _arrays(self._builder.work)
        arrays: layout.RunArrays = self._threads.arrays
        _load(arrays, task)
        anneal(arrays)
        status, consumption = arrays.work.state.status[0], arrays.work.state.consumption
        prices = task.start.prices if task.prices else (float(status["late_price"]), *consumption["price"].tolist())
        last = workspace.current(arrays.work)
        return Outcome(_found(arrays, prices), last, int(status["effort"]), int(status["placements"]))


def _arrays(work: Workspace) -> layout.RunArrays:
    model, count = work.model, work.model.node_count
    found = layout.Found(
        known=np.zeros(MAX_POINTS, layout.POINT),
        points=np.zeros(_FOUND_PER_RUN, layout.POINT),
        modes=np.zeros(_FOUND_PER_RUN * count, "i4"),
        starts=np.zeros(_FOUND_PER_RUN * count, "i8"),
        room=_FOUND_PER_RUN,
    )
    row = (model.horizon // model.grid // LANES + 1) * LANES + _DRAFT_MARGIN
    draft = layout.Draft(
        placed=np.zeros(EVENTS * count, "i8"),
        loose=np.zeros(count, "i4"),
        free=workspace.aligned(row * model.resource_count, "f4"),
        weights=workspace.aligned(row * model.resource_count, "f4"),
        arc_weights=np.zeros(model.arc_count, "f4"),
        sums=workspace.aligned(row, "f4"),
        bounds=np.zeros(2 * int((model.adjacency["end"] - model.adjacency["first"]).max()) + 1, layout.BOUND),
        row=row,
    )
    parameters, counts = np.zeros(1, layout.PARAMETERS), np.zeros(1, layout.COUNTS)
    return layout.RunArrays(work, parameters, counts, np.zeros(layout.MOST_CHANGES, layout.CHANGE), found, draft)


def _load(arrays: layout.RunArrays, task: Task) -> None:
    model, state = arrays.work.model, arrays.work.state
    workspace.load(arrays.work, task.start)
    for name in layout.PARAMETERS.names or ():
        arrays.parameters[name] = getattr(task.parameters, name)
    arrays.counts[0] = len(task.known), 0, 0
    arrays.found.known[: len(task.known)] = task.known
    usual = _LATE_PRICE / model.mean_duration, *_CONSUMABLE_PRICE / model.consumables["typical"]
    state.status["late_price"], *consumable_prices = task.prices or task.start.prices or usual
    state.status["charge_weight"] = task.parameters.cost_weight
    state.consumption["price"] = consumable_prices
    state.status["random"], state.status["date_price"] = task.seed, _DATE_PRICE / model.mean_duration


def _found(arrays: layout.RunArrays, prices: tuple[float, ...]) -> list[Solution]:
    found, count = arrays.found, arrays.work.model.node_count
    rows = [slice(number * count, (number + 1) * count) for number in range(arrays.counts[0]["found"])]
    return [
        Solution(duration, cost, found.modes[row].copy(), found.starts[row].copy(), prices)
        for (duration, cost), row in zip(found.points.tolist(), rows, strict=False)
    ]
