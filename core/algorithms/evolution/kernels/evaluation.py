"""From vectors to schedules, through the builder that all algorithms share."""

import math
from typing import NamedTuple

import numpy as np

from paretoplan.core.algorithms.evolution.kernels.variation import differential_trial, donors
from paretoplan.core.builder.compiling.jit import inline, kernel, step
from paretoplan.core.builder.compiling.pointers import bare
from paretoplan.core.builder.kernels.chance import uniform
from paretoplan.core.builder.kernels.lists import sort_by_keys
from paretoplan.core.builder.kernels.profile import fill_capacities
from paretoplan.core.builder.kernels.serial import build
from paretoplan.core.builder.kernels.spending import count_spending, overspend
from paretoplan.core.builder.layout import EVENTS, START, Workspace
from paretoplan.core.problem.integers import Array

_KEY_RANGE = 2.0**39


class InnerSearch(NamedTuple):
    """Phase 2's settings. With a `size` of 0 there is none: a vector ends in its own priorities."""

    size: int = 0
    schedules: int = 1  # for each individual
    scale: float = 0.0
    rate: float = 0.0


class Batch(NamedTuple):
    """A row for each individual. The first four are given; the kernel writes the rest, of its best schedule."""

    choosers: Array  # the nodes whose modes the genes choose
    vectors: Array
    seeds: Array
    allowances: Array  # the most schedules that it may build
    built: Array
    durations: Array
    costs: Array
    violations: Array
    modes: Array
    starts: Array


@inline
def mode_of(gene: float, count: int) -> int:
    """Return the mode, counted from 0, that a gene in (0, 1] chooses."""
    return math.ceil(gene * count) - 1


@step
def _choose_modes(work: Workspace, batch: Batch, row: int) -> None:
    model, slots = work.model, work.state.slots
    for node in range(model.node_count):
        slots[node].mode, slots[node].not_before, slots[node].tail = model.nodes[node].first_mode, 0, 0
    for gene, node in enumerate(batch.choosers):
        slots[node].mode += mode_of(batch.vectors[row, gene], model.nodes[node].end_mode - model.nodes[node].first_mode)
    count_spending(work)


@step
def schedule_by(work: Workspace, batch: Batch, row: int, priorities: Array) -> tuple[float, int]:
    """Build the current modes, lowest priority value first, and keep the schedule if it is the individual's best.

    Return its violation, in typical durations and draws, and its duration.
    """
    model, state, status = work.model, work.state, work.state.status[0]
    for node in range(model.node_count):
        state.order[node] = model.order[node]
    for node, priority in enumerate(priorities):
        state.keys[node] = int(priority * _KEY_RANGE)
    if len(priorities):
        sort_by_keys(work)
    build(work)
    violation = overspend(work) + (status.broken + max(0, status.duration - model.horizon)) / model.mean_duration
    if not batch.built[row] or (violation, status.duration) < (batch.violations[row], batch.durations[row]):
        batch.violations[row], batch.durations[row], batch.costs[row] = (
            violation,
            status.duration,
            status.cost + status.charges,
        )
        for node in range(model.node_count):
            batch.modes[row, node], batch.starts[row, node] = state.slots[node].mode, state.kept[EVENTS * node + START]
    batch.built[row] += 1
    return violation, status.duration


@step
def search_priorities(
    work: Workspace, batch: Batch, row: int, inner: InnerSearch, vectors: Array, results: Array
) -> None:
    """Phase 2: draw priority vectors, and evolve them by DE/rand/1/bin. The last row of `vectors` is the trial."""
    status, count, trial = work.state.status[0], work.model.node_count, vectors[inner.size]
    status.random = batch.seeds[row]
    for number in range(batch.allowances[row]):
        target = number % inner.size
        if number < inner.size:
            for node in range(count):
                trial[node] = 1 - uniform(status)
        else:
            rows = donors(status, target, inner.size, inner.size, 0)
            differential_trial(status, vectors, target, rows, inner.scale, inner.rate, trial)
        violation, duration = schedule_by(work, batch, row, trial)
        if number < inner.size or (violation, float(duration)) <= (results[target, 0], results[target, 1]):
            results[target, 0], results[target, 1] = violation, duration
            for node in range(count):
                vectors[target, node] = trial[node]
        if work.state.halt[0] or overspend(work):  # no order mends an overspend
            return


@kernel
def evaluate(arrays: Workspace, batch: Batch, inner: InnerSearch, first: int, end: int) -> None:
    """Schedule some rows of a batch. What a row gets depends on nothing but that row."""
    work = bare(arrays)
    model, state, status = work.model, work.state, work.state.status[0]
    vectors, results = np.empty((inner.size + 1, model.node_count)), np.empty((inner.size, 2))
    status.side, status.deadline, status.late_price, status.date_price = 0, model.horizon, 0.0, 0.0
    for number in range(model.consumable_count):
        state.consumption[number].price = 1 / model.consumables[number].typical
    fill_capacities(work, model.horizon)
    for row in range(first, end):
        _choose_modes(work, batch, row)
        if inner.size:
            search_priorities(work, batch, row, inner, vectors, results)
        else:
            schedule_by(work, batch, row, batch.vectors[row, len(batch.choosers) :])
        if state.halt[0]:
            return
