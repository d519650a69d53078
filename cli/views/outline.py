"""The title and the columns that every view of one schedule begins with."""

from collections.abc import Sequence

from paretoplan.cli.views.layout import Column
from paretoplan.cli.views.words import heading, outcome, start_and_finish
from paretoplan.core.analysis.outline import Row
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Result
from paretoplan.formats.report.words import row_length


def outline_columns(project: Project, rows: Sequence[Row], name_width: int = 20) -> list[Column]:
    named = any(row.activity.name not in ("", row.activity.id) for row in rows)
    depths = [len(project.ancestors(row.activity)) for row in rows]
    names = [" " * min(depth, 6) + (r.activity.name or r.activity.id) for r, depth in zip(rows, depths, strict=True)]
    lengths = list(map(row_length, rows))
    ids = [row.activity.id for row in rows if named]
    times = [start_and_finish(project, row) for row in rows]
    return [
        Column("Id", ids, spare=5 if any(len(id) > 6 for id in ids) else 2),
        Column("Activity", names, least=name_width),
        Column("Mode", [r.mode.name if r.mode and r.activity.modes[1:] else "" for r in rows], least=10, spare=3),
        Column("Days", lengths, right=True, spare=1),
        Column("Start", [start for start, _ in times], right=not project.start, spare=4),
        Column("Finish", [finish for _, finish in times], right=not project.start, spare=6),
    ]


def title(result: Result) -> tuple[str, str]:
    """Return what a result of one point is, and what it comes to."""
    project, point = result.project, result.points[0]
    what = "the plan as given" if result.run.is_as_given else f"point {point.number}"
    return heading(project, what + ", proven optimal" * point.proven), outcome(result, point)
