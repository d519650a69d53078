"""Checks a schedule's load on each resource against its limit."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from paretoplan.core.plan.limits import AMOUNT_SCALE
from paretoplan.core.plan.model import Amount, Mode, Project, Resource
from paretoplan.core.plan.units import decimal_text

Ints = NDArray[np.int64]
NO_LIMIT = np.iinfo(np.int64).max


def _scaled(limit: Amount | None) -> int:
    return NO_LIMIT if limit is None else int(limit * AMOUNT_SCALE)


class ResourceRules:
    """`modes` lists all modes of the project, each with the position of its activity."""

    def __init__(self, project: Project, modes: list[tuple[int, Mode]]) -> None:
        self._project = project
        uses: dict[str, list[tuple[int, int, int]]] = {
            resource.name: [] for resource in project.resources if resource.limit is not None or resource.periods
        }
        for row, (position, mode) in enumerate(modes):
            for name, demand in mode.demands.items():
                if demand and name in uses:
                    uses[name].append((row, position, _scaled(demand)))
        self._uses = {name: np.array(rows, dtype=np.int64).T for name, rows in uses.items() if rows}
        self._periods = {name: self._spans(project.resource_by_name[name]) for name in self._uses}

    def _spans(self, resource: Resource) -> list[tuple[int, int, int]]:
        clock = self._project.clock
        return [
            (
                0 if period.start is None else clock.opening(period.start),
                NO_LIMIT if period.finish is None else clock.closing(period.finish),
                _scaled(period.limit),
            )
            for period in resource.periods
        ]

    def faults(self, chosen: Ints, starts: Ints, finishes: Ints) -> Iterator[str]:
        for name, (rows, positions, demands) in self._uses.items():
            resource, used = self._project.resource_by_name[name], chosen[positions] == rows
            if resource.kind == "renewable":
                yield from self._overloads(resource, starts[positions[used]], finishes[positions[used]], demands[used])
            elif (total := int(demands[used].sum())) > _scaled(resource.limit):
                needed, limit = decimal_text(total, AMOUNT_SCALE), decimal_text(resource.limit or 0)
                yield f'"{name}" is overspent: {needed} are needed, and the limit is {limit}.'

    def _overloads(self, resource: Resource, starts: Ints, finishes: Ints, demands: Ints) -> Iterator[str]:
        periods = self._periods[resource.name]
        edges = np.array([edge for period in periods for edge in period[:2]], dtype=np.int64)
        times = np.unique(np.concatenate([starts, finishes, edges]))
        changes = np.zeros(len(times), dtype=np.int64)
        np.add.at(changes, np.searchsorted(times, starts), demands)
        np.subtract.at(changes, np.searchsorted(times, finishes), demands)
        load, limits = np.cumsum(changes), np.full(len(times), _scaled(resource.limit), dtype=np.int64)
        for first, last, limit in periods:
            limits[np.searchsorted(times, first) : np.searchsorted(times, last)] = limit
        for step in np.flatnonzero(load > limits)[:1]:
            needed, allowed = (decimal_text(int(amount[step]), AMOUNT_SCALE) for amount in (load, limits))
            day = self._project.days(int(times[step]), 2)
            yield f'"{resource.name}" is overloaded on day {day}: {needed} are needed, and the limit is {allowed}.'
