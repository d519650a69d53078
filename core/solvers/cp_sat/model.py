"""A problem as a CP-SAT model, for one deadline."""

from collections.abc import Sequence
from math import gcd
from typing import Any

from ortools.sat.python import cp_model

from paretoplan.core.plan.calendar import Clock
from paretoplan.core.problem.evidence import NEVER
from paretoplan.core.problem.model import Node, Problem, Renewable
from paretoplan.core.problem.reach import heads, tails
from paretoplan.core.solvers.cp_sat.elapsed import Event, WallClock

SAFE_SUM = 2**31
"""Where coefficients add up to more, the presolve of OR-Tools 9.15 can lose solutions (its report 5293)."""


class ScheduleModel:
    """It allows every schedule within the deadline. Only where elapsed time had to be relaxed does it allow more.

    `cost` counts steps of `grain` above the problem's least cost, if the model has a `ceiling`. `picks` holds a literal
    for each option. `largest_sum` is the most that the coefficients of one constraint add up to.
    """

    def __init__(self, problem: Problem, clock: Clock, deadline: int, ceiling: int) -> None:
        self._problem, self._deadline, self.largest_sum = problem, deadline, 0
        self.sat = sat = cp_model.CpModel()
        self.duration = sat.new_int_var(0, deadline, "")
        self.picks: list[list[Any]] = []
        self.events: list[tuple[Event, Event]] = []
        self._intervals: list[Any] = []
        for node, head, tail in zip(problem.nodes, heads(problem), tails(problem), strict=True):
            start = self._event(head.start, min(node.latest_start, deadline - tail.start))
            finish = self._event(head.finish, min(node.latest_finish, deadline - tail.finish))
            self._add_node(node, start, finish)
        for number, node in enumerate(problem.nodes):
            self._add_arcs(number, node)
        self._add_resources()
        if problem.elapsed:
            WallClock(sat, problem, clock, self.events, self.picks).add_rules()
        if ceiling < NEVER:
            costs = {number: [option.cost for option in node.options] for number, node in enumerate(problem.nodes)}
            self.cost, self.grain = self._limited(costs, ceiling - 1)

    def _event(self, earliest: int, latest: int) -> Event:
        if earliest > latest:
            self.sat.add_bool_or([])
            earliest = latest = 0
        return Event(self.sat.new_int_var(earliest, latest, ""), earliest, latest)

    def _total(self, amounts: dict[int, list[int]]) -> Any:
        """Return the sum over some nodes of the amount that goes with the chosen option."""
        picks = [pick for number in amounts for pick in self.picks[number]]
        self.largest_sum = max(self.largest_sum, sum(map(sum, amounts.values())))
        return cp_model.LinearExpr.weighted_sum(picks, [amount for row in amounts.values() for amount in row])

    def _limited(self, amounts: dict[int, list[int]], limit: int) -> tuple[Any, int]:
        """Hold a sum within a limit. Return its excess over the least that it can be, and the step that this counts in.

        That keeps the coefficients small, as does ruling out each option that would pass the limit on its own.
        """
        room = limit - sum(map(min, amounts.values()))
        extras = {number: [amount - min(row) for amount in row] for number, row in amounts.items()}
        for number, row in extras.items():
            for place, extra in enumerate(row):
                if extra > room:
                    self.sat.add(self.picks[number][place] == 0)
                    row[place] = 0
        grain = gcd(*(extra for row in extras.values() for extra in row)) or 1
        total = self._total({number: [extra // grain for extra in row] for number, row in extras.items()})
        if 0 <= room < sum(map(max, extras.values())):
            self.sat.add(total <= room // grain)
        return total, grain

    def _chosen(self, picks: Sequence[Any], values: Sequence[int]) -> Any:
        if len(set(values)) == 1:
            return values[0]
        self.largest_sum = max(self.largest_sum, sum(map(abs, values)))
        variable = self.sat.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
        self.sat.add(variable == cp_model.LinearExpr.weighted_sum(picks, values))
        for pick, value in zip(picks, values, strict=True):
            self.sat.add(variable == value).only_enforce_if(pick)
        return variable

    def _add_node(self, node: Node, start: Event, finish: Event) -> None:
        sat, options = self.sat, node.options
        picks = [sat.new_bool_var("") for _ in options]
        sat.add_exactly_one(picks)
        if any(option.elapsed for option in options):
            length = sat.new_int_var(0, max(option.longest for option in options), "")
            for pick, option in zip(picks, options, strict=True):
                sat.add_linear_constraint(length, option.shortest, option.longest).only_enforce_if(pick)
        else:
            length = self._chosen(picks, [option.duration for option in options])
        sat.add(start.time + length == finish.time)
        is_user = any(option.uses for option in options)
        self._intervals.append(sat.new_interval_var(start.time, length, finish.time, "") if is_user else None)
        self.picks.append(picks)
        self.events.append((start, finish))

    def _add_arcs(self, number: int, node: Node) -> None:
        sat, (start, finish) = self.sat, self.events[number]
        allowed = [
            self.events[arc.source][not arc.from_start].time
            + self._chosen(self.picks[arc.source], [lag.least for lag in arc.lags])
            for arc in node.into
        ]
        if node.takes_first:
            sat.add_min_equality(start.time, allowed)
        else:
            for arc, time in zip(node.into, allowed, strict=True):
                sat.add((finish if arc.to_finish else start).time >= time)
        after = (arc for arc in node.out if not arc.from_start and not self._problem.nodes[arc.target].takes_first)
        if not any(min(lag.least for lag in arc.lags) >= 0 for arc in after):
            sat.add(self.duration >= finish.time)

    def _add_resources(self) -> None:
        problem = self._problem
        uses: list[dict[int, list[int]]] = [{} for _ in problem.renewables]
        draws: list[dict[int, list[int]]] = [{} for _ in problem.consumables]
        for number, node in enumerate(problem.nodes):
            for place, option in enumerate(node.options):
                for tables, amounts in ((uses, option.uses), (draws, option.draws)):
                    for resource, amount in amounts:
                        tables[resource].setdefault(number, [0] * len(node.options))[place] = amount
        for consumable, table in zip(problem.consumables, draws, strict=True):
            self._limited(table, consumable.limit)
        for renewable, table in zip(problem.renewables, uses, strict=True):
            self._add_renewable(renewable, table)

    def _add_renewable(self, renewable: Renewable, needs: dict[int, list[int]]) -> None:
        sat, nodes = self.sat, self._problem.nodes
        steps = [step for step in renewable.steps if step[0] <= self._deadline]
        peak = max(free for _, free in steps)
        intervals = [self._intervals[number] for number in needs]
        demands = [self._chosen(self.picks[number], row) for number, row in needs.items()]
        for (begin, free), end in zip(steps, [*(time for time, _ in steps[1:]), self._deadline + 1], strict=True):
            if free < peak:
                intervals.append(sat.new_fixed_size_interval_var(begin, end - begin, ""))
                demands.append(peak - free)
        sat.add_cumulative(intervals, demands, peak)
        work = {
            n: [o.shortest * need for o, need in zip(nodes[n].options, row, strict=True)] for n, row in needs.items()
        }
        if sum(map(sum, work.values())) + peak * self._deadline < SAFE_SUM:
            sat.add(self._total(work) <= peak * self.duration)  # implied, but it ties the modes to the deadline
