"""The kinds of trip, each with the temperatures and odds that were measured to suit it."""

from collections.abc import Callable
from itertools import pairwise

from paretoplan.core.algorithms.annealing.runs import Orders, Trip
from paretoplan.core.builder.layout import Model
from paretoplan.core.problem.archive import Find
from paretoplan.core.problem.model import Problem

TINY = 16  # nodes; so few that it pays to start afresh, and to run hot
LIST_SIZE = 120  # nodes; past this a move on the list costs too much, and the packer takes over


class Recipes:
    """`draw` gives random numbers from 0 to 1. Temperatures are in mean cost ranges of an activity."""

    def __init__(self, problem: Problem, model: Model, draw: Callable[[], float]) -> None:
        self._model, self._draw = model, draw
        self.build_effort = sum(25 + len(node.into) for node in problem.nodes)
        costs = (sorted(option.cost for option in node.options) for node in problem.nodes)
        steps = sorted(dearer - cheaper for row in costs for cheaper, dearer in pairwise(row) if dearer > cheaper)
        self.has_costs = bool(steps)
        # Where some modes differ by little, a trip must end colder to tell them apart.
        self._fineness = min(1.0, 4 * steps[len(steps) // 4] / model.cost_range) ** 0.5 if steps else 1.0

    def justify(self, seed: Find, *, holds: bool = False) -> Trip:
        """Build a seed forwards and backwards a few times. With `holds`, it first keeps its own starts."""
        orders = self._orders(self._model.horizon, 6 * self.build_effort)
        orders |= {"moves_per_pass": 0, "repairs": 0 if holds else 200 * self._model.node_count}
        return Trip(seed, orders | {"holds": holds, "turns": True, "scatter": 0})

    def rescue(self, start: Find, effort: float) -> Trip:
        """Look for any feasible schedule, whatever it costs."""
        orders = self._orders(self._model.horizon, effort)
        orders |= {"repairs": 200 * self._model.node_count, "hot": 0.5, "cold": 0.05, "cost_weight": 0}
        orders["scatter"] = self._draw() ** 3
        if self._model.dated and self._draw() < 0.5:
            return self._packed(start, orders | {"deadline": start.duration, "scatter": 0})
        return Trip(start, orders)

    def cheapen(self, start: Find, deadline: int, effort: float, *, packs: bool, drift: int) -> Trip:
        """Look for the cheapest schedule within a deadline. On the list, the deadline may `drift` meanwhile."""
        orders = self._orders(deadline, effort)
        if packs:
            return self._packed(start, orders)
        return Trip(start, orders | {"drift": 0 if self._model.dated else max(drift, 1 - deadline)})

    def hasten(self, start: Find, deadline: int, effort: float, *, packs: bool, step: int) -> Trip:
        """Look for a schedule within a deadline, with cost weighted down. Once it is met, it falls by `step`."""
        orders = self._orders(deadline, effort) | {"step": step}
        if packs:
            orders["cost_weight"] *= 0.1 ** self._draw()
            return self._packed(start, orders)
        orders["cost_weight"] *= 0.03
        orders |= {"hot": 0.03, "cold": 0.006, "adaptation": 0, "mode_chance": 0.6, "second_chance": 0.4}
        orders["work_price"] = 0
        return Trip(start, orders, prices=(1 / self._model.mean_duration, *0.03 / self._model.consumables["typical"]))

    def _orders(self, deadline: int, effort: float) -> Orders:
        model, draw = self._model, self._draw
        holds, is_tiny = model.needs_holds and draw() < 0.5, model.node_count < TINY
        heat = 10 if is_tiny and draw() < 0.3 else 1
        return {
            "deadline": deadline,
            "anneal_effort": effort,
            "hot": 0.055 * heat,
            "cold": 0.016 * self._fineness,
            "pack_hot": 0.09 * heat,
            "pack_cold": 0.015 * self._fineness,
            "cost_weight": 1 / model.cost_range,
            "work_price": 0 if is_tiny else 0.15,
            "adaptation": 0.024 * heat,
            "mode_chance": 0.6 if is_tiny else 0.92,
            "second_chance": 0.4 if is_tiny else 0.12,
            "moves_per_pass": min(85, 2 * model.node_count),
            "scatter": draw() if is_tiny and draw() < 0.25 else 0,
            "holds": holds,
            "turns": not holds and (model.reversible or draw() < 0.7),
            "eases": self.has_costs,
        }

    def _packed(self, start: Find, orders: Orders) -> Trip:
        """Give most of a trip to the packer, half the time on one stretch of the schedule; the list then polishes."""
        effort, first, last = orders["anneal_effort"], 0.0, 1.0
        if self._draw() < 0.5:
            width, middle = 0.2 + 0.4 * self._draw(), self._draw()
            effort, first, last = effort * width, max(0.0, middle - width / 2), min(1.0, middle + width / 2)
        polish = 0.3 * min(1, LIST_SIZE / self._model.node_count)
        orders |= {"focus_from": first * start.duration, "focus_until": last * start.duration}
        orders |= {"pack_effort": effort * (1 - polish), "anneal_effort": effort * polish, "hot": 1.5 * orders["cold"]}
        return Trip(start, orders)
