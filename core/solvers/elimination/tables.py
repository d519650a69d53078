"""The arithmetic of elimination: sums of cost tables, and their minimum over one variable.

All tables of one step have the same axes, of which the first is the variable that goes; an axis that a table does not
depend on has length 1. While a minimum is taken, the low bits of each cost hold that variable's value, so that one pass
gives both the least cost and where it lies.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = NDArray[Any]
Poll = Callable[[], object]

_BLOCK_CELLS = 100_000  # summed at once: few enough to stay in the processor's cache
_HEADROOM = 4  # a cell holds the sum of this many impossible costs


def cell_type(impossible: int, values: int) -> np.dtype[Any]:
    """Return the narrowest type for costs up to `impossible` with one of `values` in their low bits."""
    return np.min_scalar_type((_HEADROOM * impossible + 1 << _bits(values)) - 1)


def _bits(values: int) -> int:
    return (values - 1).bit_length()


def total(tables: Iterable[Table], impossible: int) -> Table:
    """Return the sum of some tables, in which nothing exceeds `impossible`."""
    first, *others = sorted(tables, key=lambda table: table.size)
    for table in others:
        first = first + table
        np.minimum(first, impossible, out=first)
    return first


def least(tables: Sequence[Table], impossible: int, poll: Poll) -> tuple[Table, Table]:
    """Return the least sum of some tables along their first axis, and where it lies."""
    shape = np.broadcast_shapes(*(table.shape for table in tables))
    terms = _few_terms(tables, impossible)
    terms = [_packed(term, impossible, shape[0], with_values=not place) for place, term in enumerate(terms)]
    terms = [np.broadcast_to(term, shape) for term in terms]
    split = next((axis for axis in range(1, len(shape)) if shape[0] * prod(shape[axis + 1 :]) <= _BLOCK_CELLS), 0)
    if not split:
        return _unpacked(sum(terms[1:], terms[0]).min(axis=0), impossible, shape[0], tables[0].dtype)
    rows = max(1, _BLOCK_CELLS // (shape[0] * prod(shape[split + 1 :])))
    found = np.empty(shape[1:], terms[0].dtype)
    for outer in product(*map(range, shape[1:split])):
        for row in range(0, shape[split], rows):
            poll()
            block: tuple[int | slice, ...] = (*outer, slice(row, row + rows))
            first, *others = (term[:, *block] for term in terms)
            sum(others, first).min(axis=0, out=found[block])
    return _unpacked(found, impossible, shape[0], tables[0].dtype)


def least_across(
    table: Table, axis: int, reach: Iterable[tuple[Table, int]], is_tail: bool, impossible: int, poll: Poll
) -> tuple[Table, Table]:
    """Like `least`, for a table and an edge from its first axis to another, on which it does not depend.

    `reach` gives each alternative's cost and, for each value on the other axis, how many on the first it allows: the
    lowest if the first axis is the edge's tail, and otherwise the highest.
    """
    values = len(table)
    packed = _packed(table.squeeze(axis), impossible, values, with_values=True)
    best = np.empty((values + 1, *packed.shape[1:]), packed.dtype)  # by the number of values that are allowed
    best[0], best[1:] = impossible << _bits(values), packed if is_tail else packed[::-1]
    if best[0].size < values:
        np.minimum.accumulate(best, axis=0, out=best)
    else:  # NumPy accumulates a column at a time, which is slow for wide rows
        for row in range(values):
            np.minimum(best[row], best[row + 1], out=best[row + 1])
    found = None
    for allowed, cost in reach:
        poll()
        costs = best[allowed]
        costs += cost << _bits(values)
        found = costs if found is None else np.minimum(found, costs, out=found)
    assert found is not None
    return _unpacked(np.moveaxis(found, 0, axis - 1), impossible, values, table.dtype)


def _few_terms(tables: Sequence[Table], impossible: int) -> list[Table]:
    """Add up the tables whose sum is no larger than one of them, and more if their sum might overflow."""
    terms: list[Table] = []
    for table in sorted(tables, key=lambda table: -table.size):
        sizes = [prod(np.broadcast_shapes(term.shape, table.shape)) for term in terms]
        places = [place for place, term in enumerate(terms) if sizes[place] == term.size or len(terms) == _HEADROOM]
        if places:
            place = min(places, key=sizes.__getitem__)
            terms[place] = total([terms[place], table], impossible)
        else:
            terms.append(table)
    return terms[::-1]


def _packed(table: Table, impossible: int, values: int, *, with_values: bool) -> Table:
    packed = table.astype(cell_type(impossible, values))
    packed <<= _bits(values)
    if with_values:
        packed |= np.arange(values, dtype=packed.dtype).reshape(-1, *[1] * (table.ndim - 1))
    return packed


def _unpacked(packed: Table, impossible: int, values: int, kind: np.dtype[Any]) -> tuple[Table, Table]:
    costs = np.minimum(packed >> _bits(values), impossible)
    places = packed & (1 << _bits(values)) - 1
    return np.asarray(costs, kind, "C"), np.asarray(places, np.min_scalar_type(values - 1), "C")
