"""The schedules that a search starts from. Their starts only give the order of the list."""

from collections.abc import Callable, Sequence

import numpy as np

from paretoplan.core.builder.layout import Model
from paretoplan.core.plan.result import Schedule
from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.integers import FAR
from paretoplan.core.problem.job import Job
from paretoplan.core.problem.model import Option, Problem


def first_seeds(problem: Problem, model: Model) -> list[Solution]:
    """The cheapest, the fastest and the planner's own modes, each with the most urgent work first."""
    rules: list[Callable[[Option], tuple[float, ...]]] = [
        lambda option: (option.cost, option.duration),
        lambda option: (option.duration, option.cost),
        lambda option: (option.position,),
    ]
    choices = {tuple(node.options.index(min(node.options, key=rule)) for node in problem.nodes): 0 for rule in rules}
    return [_seed(model, choice, _latest_starts(problem, choice)) for choice in choices]


def seed_of(job: Job, model: Model, schedule: Schedule) -> Solution:
    """Return a schedule of this or a like project as a seed. A mode that was left out becomes the nearest."""
    problem, timing = job.problem, job.timing
    choice, starts = [0] * len(problem.nodes), [0] * len(problem.nodes)
    times = [schedule.starts, schedule.finishes]
    if schedule.elapsed_starts:
        elapsed = schedule.elapsed_starts, schedule.elapsed_finishes
        times = [tuple(timing.axis.minute(timing.clock.origin + time) for time in own) for own in elapsed]
    for number, (position, start, finish) in enumerate(zip(schedule.modes, *times, strict=True)):
        options, length = problem.nodes[number].options, (finish - start) // problem.unit
        misfits = [(option.position != position, option.duration > length, option.cost) for option in options]
        choice[number] = misfits.index(min(misfits))
        has_begun = timing.project.scheduled[number].pin  # its start is in the past, and its remainder is not
        starts[number] = (
            finish // problem.unit - options[choice[number]].longest if has_begun else start // problem.unit
        )
    return _seed(model, choice, starts)


def _seed(model: Model, choice: Sequence[int], starts: Sequence[int]) -> Solution:
    return Solution(
        0, 0, model.nodes["first_mode"] + np.array(choice, "i4"), np.array(starts, "i8").clip(0, model.horizon)
    )


def _latest_starts(problem: Problem, choice: Sequence[int]) -> list[int]:
    lengths = [node.options[option].duration for node, option in zip(problem.nodes, choice, strict=True)]
    starts = [FAR] * len(lengths)
    for number in reversed(problem.order):
        node = problem.nodes[number]
        bounds = [node.latest_start, min(node.latest_finish, problem.horizon) - lengths[number]]
        for arc in node.out:
            time = starts[arc.target] + lengths[arc.target] * arc.to_finish - arc.lags[0].typical
            bounds.append(time - lengths[number] * (not arc.from_start))
        starts[number] = min(bounds)
    first = min(starts)
    return [start - first for start in starts]
