"""The arrays that an annealing run needs beside the builder's."""

from typing import NamedTuple

from paretoplan.core.builder.layout import Workspace, record
from paretoplan.core.problem.integers import Array

MOST_CHANGES = 3  # of mode, in one move

# The fields of `runs.Parameters`, which says what they mean.
PARAMETERS = record(
    deadline="i8", step="i8", drift="i8", placements="i8", cost_weight="f8",
    scatter="f8", repairs="i8", may_wait="?", spends_float="?",
    draft_effort="i8", draft_hot="f8", draft_cold="f8", focus_from="i8", focus_until="i8",
    list_effort="i8", hot="f8", cold="f8", adaptation="f8", work_price="f8",
    moves_per_pass="i8", mode_chance="f8", second_chance="f8", turns="?",
)  # fmt: skip
COUNTS = record(known="i8", found="i8", loose="i8")  # how much of `Found` and of `Draft.loose` is in use
POINT = record(duration="i8", cost="i8")
CHANGE = record(node="i8", mode="i8")  # the mode that a node had before the move on trial
# What an arc asks of a node in the draft: its start or finish is past `time`, in the `direction` 1 or -1.
BOUND = record(time="i8", on_finish="i8", arc="i8", weight="f4", direction="f4")


class Found(NamedTuple):
    """The `known` front that a run has to match, and the schedules with which it did."""

    known: Array
    points: Array
    modes: Array
    starts: Array
    room: int


class Draft(NamedTuple):
    """A schedule that may break limits and links.

    `free` and `weights`, an overload's price, go by resource and cell.
    """

    placed: Array
    loose: Array  # the nodes that may move
    free: Array
    weights: Array
    arc_weights: Array
    sums: Array
    bounds: Array
    row: int


class RunArrays(NamedTuple):
    """All that an annealing run reads and writes on one thread."""

    work: Workspace
    parameters: Array
    counts: Array
    changes: Array
    found: Found
    draft: Draft
