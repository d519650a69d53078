"""Finds the order in which to eliminate the variables, and what that will take, before any table is made."""

import heapq
import random
from collections.abc import Mapping, Sequence
from itertools import combinations
from math import prod
from typing import NamedTuple

from paretoplan.core.solvers.elimination.events import TooLargeError

# Seconds on one core, as measured: for each cell that is summed, for each that is stored, and for each call of NumPy.
_SUM_SECONDS, _STORE_SECONDS, _CALL_SECONDS = 5e-10, 4e-9, 6e-6
_SEARCH_SUMS = 40  # as many take as long as finding where one alternative of an edge ends, for one time
_PAIR_SECONDS = 4e-7  # to look at one pair of neighbours while ordering
_ORDERING_SHARE = 0.15  # of the best order's time, which may go on looking for a better one
_MOST_ORDERING_SECONDS = 0.4
_FIRST_TRIES = 4  # a graph on which these all fail by far is given up
_MOST_CELLS = 10**12  # of a table in an order that is still worth finishing, since the next may be far better
_MOST_NEIGHBOURS = 40

Scope = tuple[int, ...]


class Factor(NamedTuple):
    """The shape of a cost over some variables. One with `alternatives` is an edge, which needs no table of its own."""

    scope: Scope
    alternatives: int = 0


class Step(NamedTuple):
    """Eliminates a variable from the `factors` that mention it, and leaves a new factor over `scope`.

    Factors are numbered in the order in which they come to be. If `across` is one of them, it is an edge to a variable
    that no other mentions, so only its alternatives need be tried, and not all the variable's values.
    """

    variable: int
    factors: list[int]
    scope: Scope
    across: int | None


class Order(NamedTuple):
    """`cells` is the most that are held at once, and `pointers` the number that stay for tracing schedules back."""

    steps: list[Step]
    seconds: float
    cells: int
    pointers: int


def best_order(factors: Sequence[Factor], sizes: Mapping[int, int], kept: int) -> Order:
    """Return the quickest of several greedy orders that eliminate all variables but one."""
    draw, best, spent, tries = random.Random(0), None, 0.0, 0
    while spent < min(_MOST_ORDERING_SECONDS, _ORDERING_SHARE * best.seconds) if best else tries < _FIRST_TRIES:
        greedy = _Greedy(factors, sizes, by_fill=tries % 2 == 0, noise=draw if tries > 1 else None)
        if (variables := greedy.order(kept)) is not None:
            order = _costed(factors, sizes, [*variables, kept])
            best = order if best is None or order.seconds < best.seconds else best
        spent, tries = spent + greedy.pairs * _PAIR_SECONDS + len(factors) * 4 * _CALL_SECONDS, tries + 1
    if best is None:
        raise TooLargeError
    return best


class _Greedy:
    """Takes the variable that leaves the smallest table or, `by_fill`, that ties the fewest others together anew."""

    def __init__(
        self, factors: Sequence[Factor], sizes: Mapping[int, int], *, by_fill: bool, noise: random.Random | None
    ) -> None:
        self._sizes, self._by_fill, self._noise, self.pairs = sizes, by_fill, noise, 0
        self._neighbours: dict[int, set[int]] = {}
        for factor in factors:
            for variable in factor.scope:
                self._neighbours.setdefault(variable, set()).update(
                    other for other in factor.scope if other != variable
                )

    def order(self, kept: int) -> list[int] | None:
        scores = {variable: self._score(variable) for variable in self._neighbours if variable != kept}
        heap, order = sorted((score, variable) for variable, score in scores.items()), []
        while heap:
            score, variable = heapq.heappop(heap)
            if scores.get(variable) != score:
                continue
            del scores[variable]
            order.append(variable)
            around = self._neighbours.pop(variable)
            if prod(self._sizes[other] for other in around) > _MOST_CELLS:
                return None
            for other in around:
                self._neighbours[other] = (self._neighbours[other] | around) - {other, variable}
            for other in sorted(around - {kept}):
                scores[other] = self._score(other)
                heapq.heappush(heap, (scores[other], other))
        return order

    def _score(self, variable: int) -> tuple[float, float]:
        around, sizes = self._neighbours[variable], self._sizes
        if len(around) > _MOST_NEIGHBOURS:
            return float("inf"), len(around)
        self.pairs += 10 + len(around) ** 2 // 2
        cells = float(prod(sizes[other] for other in around))
        pairs = combinations(around, 2) if self._by_fill else ()
        fill = sum(sizes[one] * sizes[other] for one, other in pairs if other not in self._neighbours[one])
        blur = 1 + 2 * self._noise.random() ** 2 if self._noise else 1
        return (fill * blur, cells) if self._by_fill else (cells / sizes[variable] * blur**3, cells)


def _costed(factors: Sequence[Factor], sizes: Mapping[int, int], variables: Sequence[int]) -> Order:
    """Every scope lists its variables in the order of their elimination, so a factor waits for its first."""
    rank, factors = {variable: place for place, variable in enumerate(variables)}, list(factors)
    buckets: dict[int, list[int]] = {variable: [] for variable in variables}
    for number, factor in enumerate(factors):
        buckets[min(factor.scope, key=rank.__getitem__, default=variables[-1])].append(number)

    def cells(scope: Sequence[int] | set[int]) -> int:
        return prod(sizes[variable] for variable in scope)

    steps, seconds, held, most, pointers, given = [], 0.0, 0, 0, 0, len(factors)
    for variable in variables[:-1]:
        own = buckets[variable]
        mentioned = [other for number in own for other in factors[number].scope if other != variable]
        scope = tuple(sorted(set(mentioned), key=rank.__getitem__))
        size, summed, across = cells(scope), cells(scope) * sizes[variable] * min(len(own), 3), None
        for number in own:
            far = [other for other in factors[number].scope if other != variable]
            if factors[number].alternatives and far and mentioned.count(far[0]) == 1:
                tried = 3 * size * factors[number].alternatives + 10 * size // sizes[far[0]] * sizes[variable]
                summed, across = (tried, number) if tried < summed else (summed, across)
        fresh = [factors[number] for number in own if number < given]
        made = sum(cells(factors[number].scope) for number in own if number < given and number != across)
        read = sum(cells(factors[number].scope) for number in own if number >= given)
        calls = 10 + sum(3 * max(factor.alternatives, 2) for factor in fresh)
        summed += _SEARCH_SUMS * sum(f.alternatives * max(map(sizes.__getitem__, f.scope)) for f in fresh)
        seconds += summed * _SUM_SECONDS + (size + (made + read) / 2) * _STORE_SECONDS + calls * _CALL_SECONDS
        base = 0 if across is None else size // cells(factors[across].scope) * sizes[variable] ** 2
        most = max(most, held + 2 * made + read + 3 * size + 2 * base)
        held, pointers = held + size - read, pointers + size
        steps.append(Step(variable, own, scope, across))
        buckets[scope[0] if scope else variables[-1]].append(len(factors))
        factors.append(Factor(scope))
    return Order([*steps, Step(variables[-1], buckets[variables[-1]], (), None)], seconds, most, pointers)
