"""A comparison as tables: its runs, and each algorithm's front."""

import math
from decimal import Decimal

from paretoplan.core.bench.comparison import Comparison, landmarks
from paretoplan.core.plan.front import Pair
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.units import money_text
from paretoplan.formats.table.output import Cell, Table

_RUNS = (
    "algorithm,seed,status,schedules,points,fastest_duration,fastest_cost,middle_duration,middle_cost,"
    "cheapest_duration,cheapest_cost,hypervolume,igd_plus"
)


def runs_table(comparison: Comparison) -> Table:
    rows: list[list[Cell]] = []
    for name, scores in comparison.scores.items():
        for (seed, status, schedules, front), volume, distance, covers in scores:
            points = [cell for pair in landmarks(front) for cell in _cells(comparison.project, pair)] if front else []
            shares = [volume, distance, *(covers.get(other, math.inf) for other in comparison.scores)]
            figures = [round(Decimal(share), 6) if math.isfinite(share) else None for share in shares]
            rows.append(
                [name, seed, status, schedules if front else None, len(front), *(points or [None] * 6), *figures]
            )
    return Table([*_RUNS.split(","), *(f"covers_{name}" for name in comparison.scores)], rows)


def fronts_table(comparison: Comparison) -> Table:
    rows = [[name, *_cells(comparison.project, pair)] for name, front in comparison.fronts.items() for pair in front]
    return Table(["algorithm", "duration", "cost"], rows)


def _cells(project: Project, pair: Pair) -> list[Cell]:
    return [Decimal(project.days(pair[0])), Decimal(money_text(pair[1]))]
