"""What the page's scripts are given. Times are working minutes, and money is hundredths."""

from collections import defaultdict
from itertools import count, zip_longest
from typing import Any

from paretoplan.core.analysis.cash_flow import spending
from paretoplan.core.analysis.scales import scale
from paretoplan.core.analysis.usage import consumed
from paretoplan.core.plan.costs import mode_costs, mode_days
from paretoplan.core.plan.model import Mode
from paretoplan.core.plan.result import Point, Result
from paretoplan.core.timing.capacity import limit_steps
from paretoplan.core.timing.dates import finish_day
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.report import words
from paretoplan.formats.report.layout import KINDS, LOADS, Layout, is_brief, load_kind, marks, ticks
from paretoplan.formats.result_tables import cost_per_day_saved

_MOST_PERIODS = 60


def page_data(result: Result, chosen: Point) -> dict[str, Any]:
    """All points share the time axis of the longest, so that bars are seen to move."""
    project, points, longest = result.project, result.points, max(1, result.points[-1].duration)
    maker, named = _PointMaker(result), marks(result)
    made: list[dict[str, Any]] = [
        maker.point(point, slower) | {"mark": named.get(place, "")}
        for place, (point, slower) in enumerate(zip_longest(points, points[1:]))
    ]
    used = [resource for resource in project.resources if any(resource.name in point["loads"] for point in made)]
    day = project.calendar.minutes_per_day

    def length(mode: Mode) -> float:
        return mode.duration if is_brief(result) else float(mode_days(project, mode))

    return {
        "chosen": points.index(chosen),
        "objective": "direct" if result.run.objective == "direct" else "total",
        "currency": words.around_money(project),
        "minutesPerDay": day,
        "unit": {"name": "minute", "minutes": 1} if is_brief(result) else {"name": "day", "minutes": day},
        "longest": longest,
        "ticks": ticks(project, longest),
        "periods": {"name": words.period_name(maker.periods), "edges": maker.periods.edges},
        "kinds": list(KINDS),
        "loadKinds": list(LOADS),
        "rows": [
            {
                "name": words.one_line(words.name_of(activity)),
                "id": words.one_line(activity.id),
                "depth": len(project.ancestors(activity)),
                "modes": [
                    {"name": words.one_line(mode.name), "length": length(mode), "cost": cost}
                    for mode, cost in zip(activity.modes, maker.costs[members[0]], strict=False)
                ],
            }
            for activity in project.activities
            if (members := project.members.get(activity.id))
        ],
        "resources": [
            {
                "name": words.one_line(resource.name),
                "limit": words.limit_of(resource),
                "limits": [(at, None if top is None else float(top)) for at, top in limit_steps(project, resource)],
            }
            for resource in used
        ],
        "points": [point | {"loads": [point["loads"].get(r.name, []) for r in used]} for point in made],
        "texts": list(map(words.one_line, maker.texts)),
    }


class _PointMaker:
    """Dates and phrases recur from point to point, so each is given as its place in `texts`."""

    def __init__(self, result: Result) -> None:
        self._result, self._project, self._timing = result, result.project, Timing.of(result)
        self.costs = mode_costs(result.project)
        self.periods = scale(result.project, result.points[-1].duration, _MOST_PERIODS)
        self.texts: dict[str, int] = defaultdict(count().__next__)

    def point(self, point: Point, slower: Point | None) -> dict[str, Any]:
        result, project, texts = self._result, self._project, self.texts
        layout = Layout(result, point, self._timing)
        rows, kinds, load_kinds = layout.rows, list(KINDS), list(LOADS)
        finish = max(row.finish.wall for row in rows)
        places = {row.position: place for place, row in enumerate(rows)}
        return {
            "name": words.point_name(result, point),
            "number": point.number,
            "duration": point.duration,
            "length": words.length(project, point.duration),
            "finish": words.day_label(finish_day(project, finish)) if project.start else "",
            "direct": point.direct_cost,
            "indirect": point.indirect_cost,
            "penalty": point.penalty,
            "total": point.total_cost,
            "perDaySaved": cost_per_day_saved(result, point, slower) if slower else None,
            "proven": point.proven,
            "modes": [0 if row.position is None else point.schedule.modes[row.position] for row in rows],
            "kinds": [kinds.index(layout.kind(row)) for row in rows],
            "starts": [row.start.minute for row in rows],
            "finishes": [row.finish.minute for row in rows],
            "cells": [
                [texts[layout.length(row)] for row in rows],
                *([texts[text] for text in column] for column in layout.times()),
            ],
            "chain": [
                (places[step.position], texts[words.held_by(project, step, before)], step.resource is not None)
                for _, step, before in layout.steps()
            ],
            "loads": {
                name: [(use.start, use.finish, float(use.load), load_kinds.index(load_kind(use))) for use in own]
                for name, own in layout.loads.items()
            },
            "consumed": texts[self._consumed(point)],
            "spending": list(map(sum, spending(project, point, self.costs, self.periods.edges))),
        }

    def _consumed(self, point: Point) -> str:
        used = []
        for name, total in consumed(self._project, point.schedule).items():
            if total:
                limit = self._project.resource_by_name[name].limit
                used.append(f"{name} {words.amount(total)}" + ("" if limit is None else f" of {words.amount(limit)}"))
        return f"Consumed: {', '.join(used)}" if used else ""
