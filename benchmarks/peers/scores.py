"""How far each result is from the best that any method found on its instance, in percent."""

from collections.abc import Sequence
from statistics import mean
from typing import NamedTuple

from benchmarks.peers.methods import METHODS, Goal
from benchmarks.peers.rows import Row
from paretoplan.core.plan.front import Pair, non_dominated

Column = tuple[str, float]
"""A method and its budget."""


class Scores(NamedTuple):
    """One set's figures, by instance and then by column. None is a run for the fastest that found no schedule."""

    columns: list[Column]
    gaps: dict[str, dict[Column, float | None]]

    @property
    def whole(self) -> list[str]:
        """The instances with a figure in every column: only over these can means be compared."""
        return [name for name, gaps in self.gaps.items() if all(gaps.get(c) is not None for c in self.columns)]

    def mean(self, column: Column) -> float | None:
        whole = self.whole
        return mean(self.gaps[name][column] or 0 for name in whole) if whole and column in self.columns else None


def hypervolume_gap(front: Sequence[Pair], best: Sequence[Pair]) -> float:
    """Return the share of the best front's area that a front misses.

    The area ends a tenth of the best front's extent, and at least 1, beyond its slowest and its dearest point.
    """
    last_day = best[-1][0] + max(1, (best[-1][0] - best[0][0]) / 10)
    top_cost = best[0][1] + max(1, (best[0][1] - best[-1][1]) / 10)

    def area(pairs: Sequence[Pair]) -> float:
        days = [min(duration, last_day) for duration, _ in pairs] + [last_day]
        return sum((days[at + 1] - days[at]) * max(0, top_cost - cost) for at, (_, cost) in enumerate(pairs))

    return max(0, 100 * (1 - area(front) / area(best)))


def scores_by_set(rows: Sequence[Row], goal: Goal) -> dict[str, Scores]:
    """Instances on which nothing was found are left out. Fronts are held against fronts, durations against all rows."""
    own = [row for row in rows if METHODS[row.method].goal == goal]
    found: dict[tuple[str, str], list[Pair]] = {}
    for row in own if goal == "front" else rows:
        found.setdefault((row.group, row.instance), []).extend(row.front)
    sets: dict[str, Scores] = {}
    for row in sorted(own, key=lambda row: (list(METHODS).index(row.method), row.budget, row.instance)):
        pairs, column = found[row.group, row.instance], (row.method, row.budget)
        if not pairs:
            continue
        best, gap = [pairs[place] for place in non_dominated(pairs)], None
        if goal == "front":
            gap = hypervolume_gap(row.front, best)
        elif row.front:
            gap = 100 * (row.front[0][0] / best[0][0] - 1)
        scores = sets.setdefault(row.group, Scores([], {}))
        scores.gaps.setdefault(row.instance, {})[column] = gap
        if column not in scores.columns:
            scores.columns.append(column)
    return dict(sorted(sets.items(), key=lambda item: (len(item[0]), item[0])))
