"""Asks CP-SAT for a schedule that is as good as a given one, and nearer to an earlier one."""

from ortools.sat.python import cp_model

from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.integers import Array
from paretoplan.core.problem.model import Problem
from paretoplan.core.solvers.answers import StopSignal
from paretoplan.core.solvers.cp_sat.model import ScheduleModel
from paretoplan.core.solvers.cp_sat.sat import SECONDS_PER_UNIT, new_solver, schedule_of


def nearest(
    problem: Problem, solution: Solution, options: Array, starts: Array, seconds: float, signal: StopSignal
) -> Solution | None:
    """Keep the most `options`, and then move least from `starts`. A negative one of either is free.

    `seconds` stand for an amount of work, so the answer is repeatable.
    """
    model = ScheduleModel(problem, solution.duration, solution.cost + 1)
    sat, changes, moves, first_mode = model.sat, [], [], 0
    for number, (picks, (start, _)) in enumerate(zip(model.picks, model.events, strict=True)):
        for place, pick in enumerate(picks, first_mode):
            sat.add_hint(pick, place == int(solution.modes[number]))
        sat.add_hint(start.time, int(solution.starts[number]))
        first_mode += len(picks)
        if options[number] >= 0:
            changes.append(1 - picks[options[number]])
        if (wanted := int(starts[number])) >= 0:
            moves.append(sat.new_int_var(0, problem.horizon, ""))
            sat.add_abs_equality(moves[-1], start.time - wanted)
    sat.minimize((len(moves) * max(solution.duration, int(starts.max())) + 1) * sum(changes) + sum(moves))
    solver = new_solver(problem, linear=True)
    solver.parameters.max_deterministic_time = seconds / SECONDS_PER_UNIT
    with signal.holding(solver.stop_search):
        if signal.is_on or solver.solve(sat) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
    return schedule_of(problem, model, solver.value)
