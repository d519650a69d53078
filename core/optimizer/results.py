"""Turns the archive's schedules into a result, with all that is proven about them."""

from dataclasses import replace
from datetime import date

import numpy as np

from paretoplan.core.algorithms.context import Context
from paretoplan.core.plan import costs
from paretoplan.core.plan.errors import NotFoundError
from paretoplan.core.plan.front import non_dominated, pairs, thinned
from paretoplan.core.plan.notices import notice
from paretoplan.core.plan.result import Point, Result, Run, Schedule
from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.gaps import gaps, unbeaten
from paretoplan.core.timing.dates import Dates, may_end_later


def result_of(context: Context) -> Result:
    job = context.job
    settings, solutions, unit = job.settings, job.front(), job.problem.unit
    complete = not gaps(job, whole_front=True)
    if settings.objective == "duration":  # one schedule is complete only if there is no cheaper one at all
        complete = complete and all(job.cost(solutions[0]) <= job.cost(f) for f in job.archive.solutions[1:])
    if (settings.deadline, settings.budget) != (None, None) and may_end_later(job.timing):
        admitted = _within_limits(context, solutions)
        solutions, complete = admitted, complete and len(admitted) == len(solutions)
    if settings.max_points and len(solutions) > settings.max_points:
        notice(
            f"The front has {len(solutions):,} points; {settings.max_points:,} are kept. Use --max-points all for all."
        )
        kept = thinned([(solution.duration, job.cost(solution)) for solution in solutions], settings.max_points)
        solutions, complete = [solutions[place] for place in kept], False
    limits = settings.deadline, job.given_budget
    run = Run(
        settings.algorithm,
        settings.seed,
        settings.objective,
        *limits,
        context.budget.schedules,
        context.budget.stop.is_set(),
    )
    result = Result(job.project, run, tuple(final_points(context, solutions)), complete, job.evidence.shortest * unit)
    points = [result.points[place] for place in non_dominated(pairs(result))]
    proofs = unbeaten(job, [(point.duration // unit, point.direct_cost) for point in points])

    def is_as_searched(point: Point) -> bool:
        """The proofs do not know the penalty for ending in a break."""
        return result.cost(point) == point.direct_cost + job.time_cost(point.duration // unit)

    numbered = (
        replace(
            p, number=number, proven=proven and is_as_searched(p), cost_bound=job.evidence.least(p.duration // unit)
        )
        for number, (p, proven) in enumerate(zip(points, proofs, strict=True), 1)
    )
    return replace(result, points=tuple(numbered), complete=complete and all(map(is_as_searched, result.points)))


def _within_limits(context: Context, solutions: list[Solution]) -> list[Solution]:
    """Return the solutions that keep the deadline and the budget even with their time in the last break."""
    job = context.job
    deadline, budget, dates, kept = job.settings.deadline, job.settings.budget, Dates(job.timing), []
    for solution, point in zip(solutions, final_points(context, solutions), strict=True):
        cost = point.direct_cost if job.settings.objective == "direct" else point.total_cost
        is_late = isinstance(deadline, date) and not job.project.clock.ends_by(
            dates.last_finish(point.schedule), deadline
        )
        if not is_late and (budget is None or cost <= budget):
            kept.append(solution)
    if not kept:
        raise NotFoundError(
            "No schedule was found within --deadline and --budget: those found run on into a break after their last "
            "working minute, and so end too late. It is not proven that none exists. Loosen a limit."
        )
    return kept


def final_points(context: Context, solutions: list[Solution]) -> list[Point]:
    """Return the solutions as points, in their final form. That can shorten one, so that it beats another."""
    job = context.job
    problem, count = job.problem, job.problem.activities
    positions = np.array([option.position for node in problem.nodes for option in node.options])
    dates = Dates(job.timing) if costs.is_priced_by_date(job.project) else None
    points = []
    for solution in solutions:
        solution = context.builder.tidied(solution)
        ends = solution.finishes
        assert ends is not None
        starts, finishes = (tuple((times[:count] * problem.unit).tolist()) for times in (solution.starts, ends))
        schedule, duration = (
            Schedule(tuple(positions[solution.modes[:count]].tolist()), starts, finishes),
            max(finishes),
        )
        finish = dates.last_finish(schedule) if dates else 0
        indirect, penalty = costs.indirect_cost(job.project, duration), costs.penalty(job.project, duration, finish)
        points.append(
            Point(0, duration, solution.cost, indirect, penalty, solution.cost + indirect + penalty, schedule)
        )
    return points
