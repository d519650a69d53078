"""Turns planned rows into tasks, and their outcomes into finished rows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from paretoplan import formats
from paretoplan.cli.benching.plan import Entry
from paretoplan.cli.flags.bench import Sets
from paretoplan.cli.flags.search import Goal
from paretoplan.cli.runner import Outcome, Task
from paretoplan.cli.runner.tasks import failure
from paretoplan.core.bench.rows import Row
from paretoplan.core.bench.yardstick import Yardstick
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.plan.result import Result
from paretoplan.core.plan.settings import Settings
from paretoplan.formats.additions import read_with_additions
from paretoplan.formats.bench.instances import Instance, one_line

Pending = tuple[Row, Yardstick]


def tasks(
    entries: Sequence[Entry], sets: Sets, goal: Goal, effort: Settings, fail: Callable[[Row], object]
) -> Iterator[tuple[Pending, Task]]:
    """Read each instance when its turn comes. The rows of one that cannot be read go to `fail`."""
    for entry in entries:
        said: list[str] = []
        try:
            with notices_to(said.append):
                project = _project(entry.instance, sets)
            settings = goal.settings(effort, project)
            yardstick = Yardstick(project, settings.objective)
        except Exception as error:
            outcome = failure(error)
            for row in entry.runs:
                fail(replace(row, status=outcome.status, message=one_line(outcome.message)))
            continue
        for row in entry.runs:
            can_beat_best = (row.best.bound or 0) < (row.best.makespan or 0)
            task = Task(project, replace(settings, seed=row.seed), keep=can_beat_best)
            yield (replace(row, message=" ".join(said)), yardstick), task


def finished(row: Row, yardstick: Yardstick, outcome: Outcome) -> Row:
    front = tuple((yardstick.duration(minutes), cost) for minutes, cost in outcome.front)
    bound = outcome.duration_bound
    return replace(
        row,
        status=outcome.status,
        makespan=front[0][0] if front else None,
        critical_path=yardstick.critical_path,
        proven=bool(front) and bound is not None and outcome.front[0][0] <= bound,
        hypervolume=yardstick.hypervolume(outcome.front),
        schedules=outcome.schedules,
        seconds=Fraction(round(outcome.seconds * 1000), 1000),
        front=front,
        message=one_line(" ".join(filter(None, [outcome.message, row.message, *outcome.notices]))),
    )


def _project(instance: Instance, sets: Sets) -> Project:
    if isinstance(content := instance.content, InputError):
        raise content
    document = read_with_additions(
        lambda options: formats.read(content, sets.from_format, name=instance.name, options=options), sets.additions
    )
    return document.project if isinstance(document, Result) else document
