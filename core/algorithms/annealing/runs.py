"""A trip: one call of the search kernel, from one schedule."""

from typing import NamedTuple

import numpy as np

from paretoplan.core.builder import layout, workspace
from paretoplan.core.builder.layout import Array, Work
from paretoplan.core.problem.archive import Find

_LATE_PRICE, _DATE_PRICE, _CONSUMABLE_PRICE = 15.0, 2.0, 0.3  # at first, in cost ranges


Orders = dict[str, float]


class Trip(NamedTuple):
    """`orders` are fields of `layout.TRIP`; the others are 0. `known` is the front to match, as `layout.POINT`."""

    start: Find
    orders: Orders
    seed: int = 0
    known: Array = np.zeros(0, layout.POINT)
    prices: tuple[float, ...] = ()  # for this trip alone, in place of those of `start`


class Outcome(NamedTuple):
    finds: list[Find]
    last: Find  # perhaps not feasible
    effort: int
    placements: int


def take(work: Work, trip: Trip) -> Outcome:
    from paretoplan.core.algorithms.annealing.kernels.entry import execute

    model, record, walk = work.model, work.state.trip, work.state.walk
    record.fill(0)
    walk.fill(0)
    for name, value in trip.orders.items():
        record[name] = value
    walk["random"], walk["known"] = trip.seed, len(trip.known)
    usual = _LATE_PRICE / model.mean_duration, *_CONSUMABLE_PRICE / model.consumables["typical"]
    walk["late_price"], *purses = trip.prices or trip.start.prices or usual
    walk["date_price"] = _DATE_PRICE / model.mean_duration
    work.state.purses["price"] = purses
    work.finds.known[: len(trip.known)] = trip.known
    workspace.load(work, trip.start.modes, trip.start.starts)
    execute(work)
    prices = trip.start.prices if trip.prices else (float(walk["late_price"][0]), *work.state.purses["price"].tolist())
    return Outcome(
        workspace.found(work, prices), workspace.current(work), int(walk["effort"][0]), int(walk["placements"][0])
    )


def tidied(work: Work, find: Find) -> tuple[Find, Array]:
    """Return a feasible schedule in its final form, and its finishes."""
    last = take(work, Trip(find, {"tidies": True, "holds": True, "deadline": work.model.horizon})).last
    return last, work.state.times[layout.FINISH :: layout.EVENTS].copy()
