"""An explanation as data: a table each for the changes, the chain and the gains."""

import json
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from paretoplan.core.analysis.changes import Change, changes
from paretoplan.core.analysis.what_if import WhatIf
from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.result import Point, Result
from paretoplan.core.plan.units import decimal_text, money_text
from paretoplan.formats import registry
from paretoplan.formats.notation import link_text
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.report import words
from paretoplan.formats.report.layout import Layout
from paretoplan.formats.table.output import Cell, Table, Tables, cell_text

_CHANGES = "id,name,from_mode,to_mode,days_added,cost_added"
_CHAIN = "id,name,start,finish,start_date,finish_date,held_by,after,link,resource,reason"
_GAINS = "resource,limit,days_saved,cost_saved,fastest_days_saved"
_SHEETS = {"changes": "Changes", "chain": "Chain", "what_if": "What if"}


@dataclass(frozen=True)
class Explanation:
    result: Result
    point: Point
    against: Point
    what_if: WhatIf | None = None

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.result, self.point)

    @cached_property
    def changes(self) -> list[Change]:
        return changes(self.layout.timing, self.point.schedule, self.against.schedule)

    def render(self, format: str, options: WriteOptions) -> bytes:
        if registry.writes(format, "explanation"):
            return registry.writer(format, "explanation")(self)
        tables = self.tables()
        sheets = {_SHEETS[section]: table for section, table in tables.items()}
        return registry.writer(format, "tables")(Tables(_joined(tables), sheets), options)

    def tables(self) -> dict[str, Table]:
        tables = {"changes": self._changes(), "chain": self._chain()}
        return tables if self.what_if is None else tables | {"what_if": self._gains(self.what_if)}

    def _changes(self) -> Table:
        rows: list[list[Cell]] = [
            [c.activity.id, c.activity.name, c.was.name, c.mode.name, Decimal(decimal_text(c.days)), figure(c.cost)]
            for c in self.changes
        ]
        return Table(_CHANGES.split(","), rows)

    def _chain(self) -> Table:
        project = self.result.project
        rows: list[list[Cell]] = [
            [
                row.activity.id,
                row.activity.name,
                *self._days(row.start.minute, row.finish.minute),
                *(moment_of(time.wall) if project.start else None for time in (row.start, row.finish)),
                step.cause,
                project.scheduled[before.position].id if before else None,
                link_text(step.link, project.calendar.minutes_per_day) if step.link else None,
                step.resource,
                words.held_by(project, step, before),
            ]
            for row, step, before in self.layout.steps()
        ]
        return Table(_CHAIN.split(","), rows)

    def _gains(self, what_if: WhatIf) -> Table:
        rows: list[list[Cell]] = [
            [
                gain.resource.name,
                None if gain.resource.limit is None else Decimal(decimal_text(gain.resource.limit)),
                *self._days(gain.sooner),
                figure(gain.cheaper),
                *self._days(gain.fastest),
            ]
            for gain in what_if.gains
        ]
        return Table(_GAINS.split(","), rows)

    def _days(self, *minutes: int) -> list[Cell]:
        return [Decimal(self.result.project.days(time)) for time in minutes]

    def json_bytes(self) -> bytes:
        tables = self.tables()
        point, against = self.point, self.against
        costs = ("direct_cost", "indirect_cost", "penalty", "total_cost")
        document = {
            "format": "paretoplan-explanation",
            "version": 1,
            "point": point.number,
            "against": against.number,
            "difference": {
                "duration": self._days(point.duration - against.duration)[0],
                **{cost: figure(getattr(point, cost) - getattr(against, cost)) for cost in costs},
            },
            **{name: [dict(zip(t.header, row, strict=True)) for row in t.rows] for name, t in tables.items()},
        }
        return (json.dumps(document, indent=2, ensure_ascii=False, default=_in_json) + "\n").encode(errors="replace")


def figure(hundredths: int) -> Decimal:
    """Return money as a table's cell."""
    return Decimal(money_text(hundredths))


def _in_json(cell: Cell) -> float | str:
    if isinstance(cell, Decimal):
        return int(cell) if cell == int(cell) else float(cell)
    return cell_text(cell)


def write_json(explanation: Explanation) -> bytes:
    return explanation.json_bytes()


def _joined(tables: dict[str, Table]) -> Table:
    """Return one table, whose columns do not depend on which sections it has."""
    header = list(dict.fromkeys(f"{_CHANGES},{_CHAIN},{_GAINS}".split(",")))
    rows = [
        [section, *map(dict(zip(table.header, row, strict=True)).get, header)]
        for section, table in tables.items()
        for row in table.rows
    ]
    return Table(["section", *header], rows)
