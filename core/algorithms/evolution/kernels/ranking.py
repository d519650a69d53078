"""Which individuals are better: dominance, non-dominated sorting and crowding."""

import math

import numpy as np

from paretoplan.core.builder.compiling.jit import inline, kernel, step
from paretoplan.core.problem.integers import Array

DURATION, COST, VIOLATION = 0, 1, 2


@inline
def covers(scores: Array, one: int, other: int) -> bool:
    """Whether one dominates the other or equals it. The smaller violation wins, whatever the duration and cost."""
    if scores[one, VIOLATION] or scores[other, VIOLATION]:
        return bool(scores[one, VIOLATION] <= scores[other, VIOLATION])
    return bool(scores[one, DURATION] <= scores[other, DURATION] and scores[one, COST] <= scores[other, COST])


@step
def sorted_by(rows: Array, values: Array) -> Array:
    """Return rows in the order of their values; ties keep theirs. numba's own merge sort takes seconds to compile."""
    count, width = len(rows), 1
    rows, merged = rows.copy(), rows.copy()
    while width < count:
        for first in range(0, count, 2 * width):
            middle, end = min(first + width, count), min(first + 2 * width, count)
            left, right = first, middle
            for place in range(first, end):
                if right == end or (left < middle and values[rows[left]] <= values[rows[right]]):
                    merged[place], left = rows[left], left + 1
                else:
                    merged[place], right = rows[right], right + 1
        rows, merged, width = merged, rows, 2 * width
    return rows


@step
def non_dominated_ranks(scores: Array) -> Array:
    """Return each row's rank, from 0. With two objectives, only the last row of a rank can dominate a later row."""
    order: Array = np.arange(len(scores))
    ranks, last, count = order.copy(), order.copy(), 0
    for column in (COST, DURATION, VIOLATION):
        order = sorted_by(order, scores[:, column])
    for row in order:
        low, high = 0, count
        while low < high:
            middle = (low + high) >> 1
            is_dominated = covers(scores, last[middle], row) and not covers(scores, row, last[middle])
            low, high = (middle + 1, high) if is_dominated else (low, middle)
        ranks[row], last[low], count = low, row, max(count, low + 1)
    return ranks


@inline
def gap_entropy(lower: float, upper: float) -> float:
    """Return the width of a point's two gaps, times the entropy of how it divides that width."""
    width = lower + upper
    return -lower * math.log2(lower / width) - upper * math.log2(upper / width) if lower and upper else 0.0


@step
def _distinct(scores: Array, rows: Array) -> Array:
    """Return the rows without those that repeat an earlier one's duration and cost."""
    order, count = sorted_by(sorted_by(rows, scores[:, COST]), scores[:, DURATION]), 0
    for row in order:
        kept = order[max(0, count - 1)]
        if not count or scores[row, DURATION] != scores[kept, DURATION] or scores[row, COST] != scores[kept, COST]:
            order[count], count = row, count + 1
    return order[:count]


@step
def measure_crowding(scores: Array, rows: Array, by_entropy: bool, room: Array) -> None:
    """Write into `room` the crowding entropy or distance of some rows among themselves. Higher is less crowded."""
    for row in rows:
        room[row] = 0.0 if len(rows) > 2 else math.inf
    if by_entropy:
        rows = _distinct(scores, rows)
    for column in (DURATION, COST):
        values = scores[:, column]
        order = sorted_by(rows, values)
        extent = values[order[-1]] - values[order[0]]
        if extent:
            room[order[0]] = room[order[-1]] = math.inf
            for place in range(1, len(order) - 1):
                row = order[place]
                lower, upper = values[row] - values[order[place - 1]], values[order[place + 1]] - values[row]
                room[row] += (gap_entropy(lower, upper) if by_entropy else (lower + upper) / 2) / extent


@kernel
def best_first(scores: Array, by_entropy: bool) -> tuple[Array, Array, Array]:
    """Return the rows by rank and then by falling crowding within their rank, and each row's rank and crowding."""
    count, ranks = len(scores), non_dominated_ranks(scores)
    levels, room, crowded = np.empty(count), np.empty(count), np.empty(count)
    for row in range(count):
        levels[row] = ranks[row]
    order, first = sorted_by(np.arange(count), levels), 0
    for end in range(1, count + 1):
        if end == count or ranks[order[end]] != ranks[order[first]]:
            measure_crowding(scores, order[first:end], by_entropy, room)
            first = end
    for row in range(count):
        crowded[row] = -room[row]
    return sorted_by(sorted_by(np.arange(count), crowded), levels), ranks, room


@kernel
def pareto_selection(scores: Array, count: int) -> Array:
    """Return whether each trial replaces its target. The rows are `count` targets, their trials, and the elite.

    If neither dominates, the one with the higher crowding entropy among the elite and these two goes on.
    """
    wins, room = np.empty(count, np.bool_), np.empty(len(scores))
    rows = np.arange(2 * count - 2, len(scores))
    for target in range(count):
        trial = count + target
        wins[target] = covers(scores, trial, target)
        if not wins[target] and not covers(scores, target, trial):
            rows[0], rows[1] = target, trial
            measure_crowding(scores, rows, True, room)
            wins[target] = room[trial] > room[target]
    return wins
