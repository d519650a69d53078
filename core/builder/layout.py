"""The arrays that the kernels work on.

Each node has four *events* in a row of `times`: its start and finish, and their wall times where those matter.
The backward side is the project seen from its end: arcs reversed, and time running down from the deadline.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

EVENTS, START, FINISH, WALL = 4, 0, 1, 2
FORWARD, BACKWARD, BASE, TRIAL, LAYERS = 0, 1, 2, 3, 4
"""A profile's layers: the empty one of each side, the one of the list's settled part, and the one being tried."""
ARC_BATCH = 4  # arcs are padded to batches, so that the loop over them is predictable
BLOCK = 32  # time steps in one vector of a dense profile
LANES = 16  # floats in one vector of the packer


def _record(**fields: str) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# `intricate` nodes are placed by their `rules`; the others by their `arcs`, which for those are only estimates.
NODE = _record(
    first_mode="i4", end_mode="i4", first_rule="i4", end_rule="i4",
    earliest_start="i8", earliest_finish="i8", latest_start="i8", latest_finish="i8", start_wall="i8", finish_wall="i8",
    head_start="i8", head_finish="i8", tail_start="i8", tail_finish="i8", deadline="i8",
    intricate="?", pinned="?", takes_first="?", is_late="?", is_end="?",
)  # fmt: skip
# `release` and `due` are the earliest start and latest finish; `share` is the part of all capacity that it takes.
MODE = _record(
    duration="i8", cost="i8", elapsed="i8", release="i8", due="i8", erosion="u8", share="f8",
    first_use="i4", end_use="i4", first_draw="i4", end_draw="i4",
)  # fmt: skip
FAN = _record(first="i4", end="i4")  # a node's arcs on one side, without the padding
ARC = _record(lag="i8", to_finish="i8", event="i4", number="i4")  # `to_finish` is a mask: all ones or none
RULE = _record(source="i4", first_lag="i4", by_mode="?", from_start="?", to_finish="?")
LAG = _record(length="i8", elapsed="?")
AMOUNT = _record(amount="i8", resource="i8")
RESOURCE = _record(first_step="i8", end_step="i8", peak="i8", first_cell="i8")
STEP = _record(time="i8", free="i8")
PERIOD = _record(wall="i8", minute="i8")
CONSUMABLE = _record(limit="i8", typical="f8")  # `typical` is how much an activity's modes differ


class Model(NamedTuple):
    """A problem, read-only and shared by all threads."""

    nodes: Array
    order: Array
    modes: Array
    fans: Array
    arcs: Array
    rules: Array
    lags: Array
    amounts: Array
    resources: Array
    steps: Array
    consumables: Array
    periods: Array
    noise: Array  # quantiles of the Gumbel distribution, shuffled
    thresholds: Array  # quantiles of the exponential distribution
    node_count: int
    activity_count: int
    resource_count: int
    consumable_count: int
    arc_count: int
    period_count: int
    week_minutes: int
    origin: int
    horizon: int
    row: int  # cells per resource of a dense profile; 0 if the profile is a list of steps
    layer: int  # cells per layer of the profile
    grid: int  # time per cell of the packer
    mean_duration: float
    cost_range: float
    elapsed: bool
    dated: bool  # dates or capacities tie a schedule to the calendar
    exact_arcs: bool  # no node is intricate
    reversible: bool  # neither dated nor intricate, so that a backward schedule is exact
    plain_links: bool  # all are finish-to-start
    needs_holds: bool  # a successor may have to take a resource before its predecessor
    has_late_work: bool


# What one trip is asked to do. Effort is counted in units of one or two nanoseconds; temperatures are in cost ranges.
TRIP = _record(
    deadline="i8", step="i8", drift="i8", placements="i8", cost_weight="f8",
    tidies="?", scatter="f8", repairs="i8", holds="?", eases="?",
    pack_effort="i8", pack_hot="f8", pack_cold="f8", focus_from="i8", focus_until="i8",
    anneal_effort="i8", hot="f8", cold="f8", adaptation="f8", work_price="f8",
    moves_per_pass="i8", mode_chance="f8", second_chance="f8", turns="?",
)  # fmt: skip
# Where a trip stands. `side` is 0 or the node count; `settled` ends the part of the list that is in the BASE layer.
# `broken` is the time by which latest dates are missed, and `penalty` the price of that and of lateness.
WALK = _record(
    random="u8", side="i8", deadline="i8", effort="i8", placements="i8", known="i8", found="i8", loose="i8",
    cost="i8", duration="i8", broken="i8", penalty="f8", overspend="f8", late_price="f8", date_price="f8",
    settled="i8", settled_duration="i8", settled_broken="i8", settled_overflow="f8",
    trial_duration="i8", trial_broken="i8",
    changed_from="i8", changed_until="i8", used_until="i8", varies_until="i8",
)  # fmt: skip
SLOT = _record(mode="i4", position="i4", hold="i8", tail="i8")  # a node's place in the current list
PURSE = _record(spent="i8", price="f8")
LIST = _record(size="i8", changed_from="i8")
POINT = _record(duration="i8", cost="i8")
CHANGE = _record(node="i8", mode="i8")
BOUND = _record(
    time="i8", on_finish="i8", arc="i8", weight="f4", direction="f4"
)  # what an arc asks of a node on the board


class State(NamedTuple):
    """One thread's schedule under construction. `kept` holds the `times` of the accepted schedule."""

    trip: Array
    walk: Array
    halt: Array
    order: Array
    keys: Array
    slots: Array
    times: Array
    kept: Array
    purses: Array
    changes: Array


class Profile(NamedTuple):
    """Free capacity over time: `cells` if it is dense, otherwise `steps` with one of `lists` per resource."""

    cells: Array
    steps: Array
    lists: Array


class Finds(NamedTuple):
    """The front that a trip has to match, and the schedules with which it did."""

    known: Array
    points: Array
    modes: Array
    starts: Array
    room: int


class Board(NamedTuple):
    """The packer's schedule, with the free capacity and the price of an overload per resource and cell."""

    placed: Array
    loose: Array  # the nodes that may move
    free: Array
    weights: Array
    arc_weights: Array
    sums: Array
    bounds: Array
    row: int


class Work(NamedTuple):
    model: Model
    state: State
    profile: Profile
    finds: Finds
    board: Board
