"""Simulated annealing over the activity list and the modes, for one deadline.

A pass goes down the list and tries its moves at the front of the unsettled part, so that only the rest is rebuilt.
Each pass runs the other way, which justifies the schedule at no extra cost. What is minimized is the weighted cost,
plus the prices of lateness, of missed dates and of overspent consumables.
"""

import numpy as np

from paretoplan.core.algorithms.annealing.kernels.found import record_if_non_dominated
from paretoplan.core.algorithms.annealing.kernels.layout import RunArrays
from paretoplan.core.algorithms.annealing.kernels.moves import try_move
from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels.chance import exponential, to_float32, uniform
from paretoplan.core.builder.kernels.lists import measure_tails, turn
from paretoplan.core.builder.kernels.profile import fill_capacities
from paretoplan.core.builder.kernels.serial import build, settle
from paretoplan.core.builder.kernels.spending import adapt_prices, overspend

# Prices are in cost ranges for one mean duration. They settle where a run spends some time on each side of a limit.
_LEAST_PRICE, _MOST_LATE_PRICE, _MOST_DATE_PRICE = 0.01, 1e6, 1e9
_LATE_PRICE_FALL = 0.8  # of its rise, so that a run is in time a little more often than late
_DATE_PRICE_RISE, _DATE_PRICE_FALL = 1.1, 0.98  # a missed date makes a schedule useless, so it is driven out faster


@inline
def may_build(run: RunArrays) -> bool:
    """Whether the run has time and schedules left for one more move, and the build that closes it."""
    state, needed = run.work.state, 2 * run.work.model.node_count + 2
    return not state.halt[0] and state.status[0].placements + needed < run.parameters[0].placements


@step
def anneal_list(run: RunArrays) -> None:
    """Needs a built schedule.

    Leaves the last accepted one in `kept`, on either side, and the unbeaten ones in `found`.
    """
    work, parameters = run.work, run.parameters[0]
    status = work.state.status[0]
    began, first_deadline = status.effort, status.deadline
    while status.effort - began < parameters.list_effort and may_build(run):
        progress = max((status.effort - began) / parameters.list_effort, status.placements / parameters.placements)
        temperature = to_float32(parameters.hot * (parameters.cold / parameters.hot) ** progress)
        _move_deadline(run, first_deadline, progress)
        _begin_pass(run)
        stride = work.model.node_count / parameters.moves_per_pass
        for move in range(parameters.moves_per_pass):
            if not may_build(run) or status.effort - began >= parameters.list_effort:
                break
            settle(work, int((move + uniform(status)) * stride))
            try_move(run, temperature * exponential(work))


@inline
def _move_deadline(run: RunArrays, first_deadline: int, progress: float) -> None:
    """Lower a deadline that is met by `step`, or let it `drift`."""
    work, parameters, status = run.work, run.parameters[0], run.work.state.status[0]
    is_met = status.duration <= status.deadline and not status.broken
    if parameters.step and is_met and not overspend(work):
        status.deadline = max(0, status.duration - parameters.step)
        if work.model.dated:
            fill_capacities(work, status.deadline)
    if parameters.drift:
        status.deadline = first_deadline + int((parameters.drift + np.sign(parameters.drift)) * progress)


@inline
def _begin_pass(run: RunArrays) -> None:
    """Leaves the whole list built at the new prices, with nothing settled."""
    work, status = run.work, run.work.state.status[0]
    if run.parameters[0].turns:
        turn(work)
    _adapt_prices(run)
    status.settled = 0
    measure_tails(work, work.model.node_count - 1)
    build(work)
    record_if_non_dominated(run)
    status.overspend = overspend(work)


@step
def _adapt_prices(run: RunArrays) -> None:
    """Raise the price of each limit that the accepted schedule breaks, and lower the others."""
    rate, status, length = run.parameters[0].adaptation, run.work.state.status[0], run.work.model.mean_duration
    adapt_prices(run.work)
    late = status.late_price * length * (1 + rate if status.duration > status.deadline else 1 - _LATE_PRICE_FALL * rate)
    dates = status.date_price * length * (_DATE_PRICE_RISE if status.broken else _DATE_PRICE_FALL)
    status.late_price = min(max(late, _LEAST_PRICE), _MOST_LATE_PRICE) / length
    status.date_price = min(max(dates, _LEAST_PRICE), _MOST_DATE_PRICE) / length
