"""The parameters of each kind of run.

The numbers were tuned on PSPLIB and MMLIB; `runs.Parameters` gives their units.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from paretoplan.core.algorithms.annealing.runs import Kind, Parameters, Task
from paretoplan.core.builder.layout import Model
from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.model import Problem

TINY = 16  # nodes; so few that it pays to start afresh, and to run hot
LIST_SIZE = 120  # nodes; past this a move on the list costs too much, and the draft takes over


class _Temperatures(NamedTuple):
    """A hotter start leaves the given schedule farther behind, and a colder end tells smaller savings apart."""

    hot: float
    cold: float


class _Moves(NamedTuple):
    mode_chance: float
    second_chance: float
    work_price: float


_LIST, _DRAFT = _Temperatures(0.055, 0.016), _Temperatures(0.09, 0.015)
_RESCUE, _HASTEN = _Temperatures(0.5, 0.05), _Temperatures(0.03, 0.006)
_FOR_COST = _Moves(0.92, 0.12, 0.15)  # mostly one mode at a time, and little is built that adds work
_FOR_ORDER = _Moves(0.6, 0.4, 0)  # more shifts and joint changes, where the order matters more than cost
_ADAPTATION = 0.024  # a faster one follows the deadline sooner, and swings more
_FINE_STEPS = 4  # a step in cost is fine if the cost range holds more of them
_SCATTER_EXPONENT = 3  # most rescues change little
_MOVES_PER_NODE = 2
_MOST_MOVES_PER_PASS = 85  # each pass ends in a whole build, which justifies the schedule but takes time
# A tiny plan is soon searched around one schedule, so some of its runs leave that far behind.
_TINY_HEAT, _TINY_HEAT_CHANCE, _TINY_SCATTER_CHANCE = 10, 0.3, 0.25
_TURN_CHANCE = 0.7  # where a backward schedule is only an estimate
_HASTE_COST_WEIGHT, _LEAST_DRAFT_HASTE_WEIGHT = 0.03, 0.1  # of the usual weight of cost
_HASTE_CONSUMABLE_PRICE = 0.03
_FOCUS_WIDTHS = 0.2, 0.4  # of the duration: the least, and the most that is added to it
_POLISH_SHARE, _POLISH_HEAT = 0.3, 1.5  # of the effort and of `cold`, for the list after a draft
_REPAIRS_PER_NODE, _JUSTIFYING_BUILDS, _EFFORT_PER_NODE = 200, 6, 25


class Presets:
    """`draw` gives random numbers from 0 to 1. `build_effort` is about that of building one schedule."""

    def __init__(self, problem: Problem, model: Model, draw: Callable[[], float]) -> None:
        self._model, self._draw, self._repairs = model, draw, _REPAIRS_PER_NODE * model.node_count
        self.build_effort = sum(_EFFORT_PER_NODE + len(node.into) for node in problem.nodes)
        costs = (sorted(option.cost for option in node.options) for node in problem.nodes)
        steps = sorted(dearer - cheaper for row in costs for cheaper, dearer in pairwise(row) if dearer > cheaper)
        self.has_costs = bool(steps or problem.has_timed_costs)
        # Where some modes differ by little, as the lowest quartile of steps tells, a run must end colder.
        self._fineness = min(1.0, _FINE_STEPS * steps[len(steps) // 4] / model.cost_range) ** 0.5 if steps else 1.0

    def justify(self, seed: Solution, *, keeps_starts: bool = False) -> Task:
        usual = self._usual(Kind.JUSTIFY, self._model.horizon, _JUSTIFYING_BUILDS * self.build_effort)
        repairs = 0 if keeps_starts else self._repairs
        return Task(
            seed, usual._replace(moves_per_pass=0, repairs=repairs, may_wait=keeps_starts, turns=True, scatter=0)
        )

    def rescue(self, start: Solution, effort: float) -> Task:
        parameters = self._usual(Kind.RESCUE, self._model.horizon, effort)._replace(
            repairs=self._repairs,
            hot=_RESCUE.hot,
            cold=_RESCUE.cold,
            cost_weight=0,
            scatter=self._draw() ** _SCATTER_EXPONENT,
        )
        if self._model.dated and self._coin():
            return self._on_draft(start, parameters._replace(deadline=start.duration, scatter=0))
        return Task(start, parameters)

    def cheapen(self, start: Solution, deadline: int, effort: float, *, on_draft: bool, drift: int) -> Task:
        usual = self._usual(Kind.CHEAPEN, deadline, effort)
        if on_draft:
            return self._on_draft(start, usual)
        return Task(start, usual._replace(drift=0 if self._model.dated else max(drift, 1 - deadline)))

    def hasten(self, start: Solution, deadline: int, effort: float, *, on_draft: bool, step: int) -> Task:
        model, usual = self._model, self._usual(Kind.HASTEN, deadline, effort)._replace(step=step)
        if on_draft:
            weight = usual.cost_weight * _LEAST_DRAFT_HASTE_WEIGHT ** self._draw()
            return self._on_draft(start, usual._replace(cost_weight=weight))
        weight = usual.cost_weight * _HASTE_COST_WEIGHT
        parameters = usual._replace(cost_weight=weight, adaptation=0, **_HASTEN._asdict(), **_FOR_ORDER._asdict())
        prices = 1 / model.mean_duration, *_HASTE_CONSUMABLE_PRICE / model.consumables["typical"]
        return Task(start, parameters, prices=prices)

    def _coin(self) -> bool:
        return self._draw() < 0.5

    def _usual(self, kind: Kind, deadline: int, effort: float) -> Parameters:
        model, draw = self._model, self._draw
        may_wait, is_tiny = model.needs_waiting and self._coin(), model.node_count < TINY
        heat = _TINY_HEAT if is_tiny and draw() < _TINY_HEAT_CHANCE else 1
        return Parameters(
            kind,
            deadline,
            effort,
            hot=_LIST.hot * heat,
            cold=_LIST.cold * self._fineness,
            draft_hot=_DRAFT.hot * heat,
            draft_cold=_DRAFT.cold * self._fineness,
            cost_weight=1 / model.cost_range,
            adaptation=_ADAPTATION * heat,
            moves_per_pass=min(_MOST_MOVES_PER_PASS, _MOVES_PER_NODE * model.node_count),
            scatter=draw() if is_tiny and draw() < _TINY_SCATTER_CHANCE else 0,
            may_wait=may_wait,
            turns=not may_wait and (model.reversible or draw() < _TURN_CHANCE),
            spends_float=self.has_costs,
            **(_FOR_ORDER if is_tiny else _FOR_COST)._asdict(),
        )

    def _on_draft(self, start: Solution, parameters: Parameters) -> Task:
        """Give most of a run to the draft, half the time on one stretch of the schedule. The list then polishes."""
        effort, first, last = parameters.list_effort, 0.0, 1.0
        if self._coin():
            width, middle = _FOCUS_WIDTHS[0] + _FOCUS_WIDTHS[1] * self._draw(), self._draw()
            effort, first, last = effort * width, max(0.0, middle - width / 2), min(1.0, middle + width / 2)
        polish = _POLISH_SHARE * min(1, LIST_SIZE / self._model.node_count)
        focused = parameters._replace(focus_from=first * start.duration, focus_until=last * start.duration)
        hot = _POLISH_HEAT * parameters.cold
        return Task(start, focused._replace(draft_effort=effort * (1 - polish), list_effort=effort * polish, hot=hot))
