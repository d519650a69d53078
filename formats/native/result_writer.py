"""Writes a result as JSON, one line for each activity of a schedule.

A result may hold millions of those lines, so each is joined from pieces of text that are made only once.
"""

import io
from collections.abc import Iterable
from itertools import repeat
from operator import getitem
from typing import Any

from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Point, Result, Run, Schedule
from paretoplan.core.plan.units import money_text
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.native import header
from paretoplan.formats.native.layout import Line, Number, as_json, encoded
from paretoplan.formats.native.project_writer import given, project_tree, when_tree
from paretoplan.formats.native.times import date_texts, remembered


def result_bytes(result: Result) -> bytes:
    project, output = result.project, io.BytesIO()
    head = {
        "format": header.RESULT,
        "version": header.VERSION,
        "project": project_tree(project),
        "run": _run(result.run, project),
        "complete": result.complete,
        "duration_bound": None if result.duration_bound is None else Number(project.days(result.duration_bound)),
    }
    output.write(encoded(as_json(head).removesuffix("\n}") + ',\n  "solutions": ['))
    entries = _Entries(result)
    for position, point in enumerate(result.points):
        figures = as_json(_figures(point, project)).removesuffix("}")
        lines = entries.of(point.schedule)
        output.write(encoded(f'{"," * (position > 0)}\n    {figures}, "activities": [\n{lines}\n    ]}}'))
    output.write(b"\n  ]\n}\n")
    return output.getvalue()


def _money(hundredths: int | None) -> Number | None:
    return None if hundredths is None else Number(money_text(hundredths))


def _run(run: Run, project: Project) -> Line:
    limits = given(deadline=when_tree(run.deadline, project.calendar.minutes_per_day), budget=_money(run.budget))
    return Line(
        algorithm=run.algorithm,
        seed=run.seed,
        objective=run.objective,
        **limits,
        schedules=run.schedules,
        interrupted=run.interrupted,
    )


def _figures(point: Point, project: Project) -> dict[str, Any]:
    return Line(
        point=point.number,
        duration=Number(project.days(point.duration)),
        direct_cost=_money(point.direct_cost),
        indirect_cost=_money(point.indirect_cost),
        penalty=_money(point.penalty),
        total_cost=_money(point.total_cost),
        proven=point.proven,
        cost_bound=_money(point.cost_bound),
    )


class _Entries:
    def __init__(self, result: Result) -> None:
        project = result.project
        self._heads = [
            [f'      {{"id": {as_json(activity.id)}, "mode": {as_json(mode.name)}, ' for mode in activity.modes]
            for activity in project.scheduled
        ]
        self._days = remembered(project.days)
        self._dates = date_texts(Timing.of(result)) if project.start else None

    def of(self, schedule: Schedule) -> str:
        dates: Iterable[Iterable[str]]
        dates, quote = (self._dates(schedule), '"') if self._dates else ((repeat("null"), repeat("null")), "")
        heads = map(getitem, self._heads, schedule.modes)
        starts, finishes = (map(self._days, times) for times in (schedule.starts, schedule.finishes))
        return ",\n".join(
            [
                f'{head}"start": {start}, "finish": {finish}, '
                f'"start_date": {quote}{start_date}{quote}, "finish_date": {quote}{finish_date}{quote}}}'
                for head, start, finish, start_date, finish_date in zip(heads, starts, finishes, *dates, strict=False)
            ]
        )
