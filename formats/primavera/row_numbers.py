"""The first release read P6 plans as MS Project does, by row number. Tables made for it still name activities so."""

from paretoplan.core.plan.model import Project
from paretoplan.formats.primavera.reading.outline import read_outline
from paretoplan.formats.primavera.reading.plan import read_tasks
from paretoplan.formats.primavera.source import Export


def ids_by_row_number(project: Project) -> dict[str, str | None]:
    """Return nothing for a project that did not come from P6. An empty part of the WBS had a row, and has no id."""
    if (export := Export.of(project.source)) is None:
        return {}
    document = export.document()
    entries = read_outline(document, export.project_key, read_tasks(document, export.project_key)[1].values())
    return {str(number): e.id if e.id in project.by_id else None for number, e in enumerate(entries, 1)}
