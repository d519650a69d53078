"""Eliminates the events of one graph, which leaves the least cost for each time of its END."""

from collections.abc import Iterator, Sequence

import numpy as np

from paretoplan.core.solvers.elimination import tables
from paretoplan.core.solvers.elimination.delays import Delay, after
from paretoplan.core.solvers.elimination.events import END, NO_CHOICE, Edge, EventGraph, Times, TooLargeError, edges_by
from paretoplan.core.solvers.elimination.ordering import Factor, Scope, Step, best_order
from paretoplan.core.solvers.elimination.tables import Poll, Table
from paretoplan.core.solvers.elimination.windows import Windows


class Buckets:
    """Making one finds its `seconds` and `megabytes`; `solve` spends them.

    The variables are the events with more than one time, and the choices on which several edges hang. The costs of the
    graph are read only when it is solved. None of its schedules costs `impossible` or more.
    """

    def __init__(self, graph: EventGraph, times: Windows, impossible: int) -> None:
        self._graph, self._times, self._impossible = graph, times, impossible
        self.durations = times[END]
        edges = [edge for edge in graph.edges if self._may_bind(edge)] if len(self.durations) else []
        self._by_choice = edges_by("choice", (edge for edge in edges if edge.choice != NO_CHOICE))
        self._shared = [choice for choice, own in self._by_choice.items() if len(own) > 1]
        self._sizes = {event: len(own) for event, own in times.items() if len(own) > 1 or event == END}
        self._sizes |= {_variable(choice): len(graph.costs[choice]) for choice in self._shared}
        self._given: list[Edge | int] = [*edges, *self._shared]
        self._order = order = best_order(list(map(self._shape, self._given)), self._sizes, END)
        widest = tables.cell_type(impossible, max(1, *self._sizes.values()))
        if widest.kind != "u":
            raise TooLargeError
        self.seconds = order.seconds * max(1, widest.itemsize / 4)
        self.megabytes, self.kept_megabytes = order.cells * widest.itemsize / 1e6, 2 * order.pointers / 1e6
        self._pointers: list[Table] = []

    def solve(self, poll: Poll) -> Table:
        """Return the least cost for each of `durations`. `poll` is called often, and may raise to stop the work."""
        made: dict[int, tuple[Scope, Table]] = {}

        def aligned(number: int, axes: Scope) -> Table:
            scope, table = made.pop(number) if number in made else self._table(self._given[number])
            table = table.transpose([scope.index(axis) for axis in axes if axis in scope])
            return table.reshape([self._sizes[axis] if axis in scope else 1 for axis in axes])

        *steps, last = self._order.steps
        for number, step in enumerate(steps, len(self._given)):
            poll()
            axes = (step.variable, *step.scope)
            own = [aligned(factor, axes) for factor in step.factors if factor != step.across]
            costs, pointers = self._least(step, own or [self._free(axes)], poll)
            made[number] = step.scope, costs
            self._pointers.append(pointers)
        return tables.total(
            [self._free((END,)), *(aligned(number, (END,)) for number in last.factors)], self._impossible
        )

    def choices(self, places: Times) -> Iterator[tuple[int, Times]]:
        """Yield each choice that matters, with its alternative in a cheapest schedule for each of some `durations`."""
        values = {END: places}
        for step, pointers in zip(self._order.steps[-2::-1], self._pointers[::-1], strict=True):
            values[step.variable] = np.broadcast_to(pointers[tuple(values[axis] for axis in step.scope)], len(places))
        anywhere = np.zeros(len(places), np.int64)
        for choice, edges in self._by_choice.items():
            ends = [[self._times[event][values.get(event, anywhere)] for event in edge[:2]] for edge in edges]
            costs, chosen = self._graph.costs[choice], anywhere.copy()
            for alternative in sorted(range(len(costs)), key=costs.__getitem__)[::-1]:
                fits = [
                    after(tail, edge.delays[alternative]) <= head
                    for edge, (tail, head) in zip(edges, ends, strict=True)
                ]
                chosen[np.all(fits, axis=0)] = alternative
            yield choice, chosen

    def _may_bind(self, edge: Edge) -> bool:
        return bool(max(edge.ends(int(self._times[edge.tail][-1]))) > self._times[edge.head][0])

    def _shape(self, given: Edge | int) -> Factor:
        if isinstance(given, int):
            return Factor((_variable(given),))
        events = tuple(event for event in given[:2] if event in self._sizes)
        if _variable(given.choice) in self._sizes:
            return Factor((_variable(given.choice), *events))
        return Factor(events, len(given.delays))

    def _costs(self, choice: int) -> Sequence[int]:
        return [0] if choice == NO_CHOICE else self._graph.costs[choice]

    def _free(self, axes: Scope) -> Table:
        return np.zeros([self._sizes[axes[0]], *[1] * (len(axes) - 1)], tables.cell_type(self._impossible, 1))

    def _table(self, given: Edge | int) -> tuple[Scope, Table]:
        """Return the table of an edge, or of a choice on which several edges hang."""
        scope, kind = self._shape(given).scope, tables.cell_type(self._impossible, 1)
        if isinstance(given, int):
            return scope, np.array(self._costs(given), kind)
        tails, heads = self._times[given.tail], self._times[given.head]
        costs, is_shared = self._costs(given.choice), _variable(given.choice) in self._sizes
        table = np.full((len(costs) if is_shared else 1, len(tails), len(heads) + 1), self._impossible, kind)
        rows = np.arange(len(tails))
        for alternative in sorted(range(len(costs)), key=costs.__getitem__)[::-1]:  # at the first head that it allows
            first_heads = np.searchsorted(heads, after(tails, given.delays[alternative]))
            table[alternative * is_shared, rows, first_heads] = 0 if is_shared else costs[alternative]
        table = np.minimum.accumulate(table[..., :-1], axis=2)
        return scope, table.reshape([self._sizes[variable] for variable in scope])

    def _least(self, step: Step, own: list[Table], poll: Poll) -> tuple[Table, Table]:
        if step.across is None:
            return tables.least(own, self._impossible, poll)
        edge = self._given[step.across]
        assert isinstance(edge, Edge)
        tails, heads, is_tail = self._times[edge.tail], self._times[edge.head], edge.tail == step.variable

        def allowed(delay: Delay) -> Table:
            if is_tail:
                return np.searchsorted(after(tails, delay), heads, "right")
            return len(heads) - np.searchsorted(heads, after(tails, delay))

        axis = 1 + step.scope.index(edge.head if is_tail else edge.tail)
        reach = zip(map(allowed, edge.delays), self._costs(edge.choice), strict=True)
        return tables.least_across(tables.total(own, self._impossible), axis, reach, is_tail, self._impossible, poll)


def _variable(choice: int) -> int:
    """Choices are numbered below the events."""
    return -2 - choice
