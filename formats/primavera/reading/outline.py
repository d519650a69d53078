"""The work breakdown structure, with the activities in it."""

from collections.abc import Iterable
from typing import NamedTuple

from paretoplan.formats.primavera.document import EXPORT_AGAIN, Document, Row
from paretoplan.formats.primavera.reading.tasks import Task


class Entry(NamedTuple):
    """An activity, or with no `task` a part of the WBS. One that `is_empty` has no activity anywhere under it."""

    id: str
    parent: str | None
    row: Row
    task: Task | None = None
    is_empty: bool = False


def read_outline(document: Document, project_key: str, tasks: Iterable[Task]) -> list[Entry]:
    """Return everything in P6's usual order: under each part its activities by id, and then its own parts.

    A part's id is its WBS code, such as SHED.2.1.
    """
    parts = {key: row for key, row in document.keyed("PROJWBS", "wbs_id").items() if row["proj_id"] == project_key}
    tasks_in: dict[str, list[Task]] = {}
    parts_in: dict[str, list[Row]] = {}
    taken: dict[str, Row] = {}
    for task in sorted(tasks, key=lambda task: task.id):
        if (other := taken.setdefault(task.id, task.row)) is not task.row:
            raise task.row.error(f'Activity ID "{task.id}" is also that of row {other.number}. Rename one in P6.')
        tasks_in.setdefault(task.row["wbs_id"] if task.row["wbs_id"] in parts else "", []).append(task)
    for row in sorted(parts.values(), key=lambda row: row.amount("seq_num")):
        parts_in.setdefault(row["parent_wbs_id"] if row["parent_wbs_id"] in parts else "", []).append(row)
    filled = _filled(parts, tasks_in)
    entries = [Entry(task.id, None, task.row, task) for task in tasks_in.get("", ())]
    waiting: list[tuple[Row, str | None]] = [(row, None) for row in reversed(parts_in.get("", ()))]
    while waiting:
        row, parent = waiting.pop()
        key = row["wbs_id"]
        code = (f"{parent}." if parent else "") + (row.text("wbs_short_name") or key)
        while taken.setdefault(code, row) is not row:
            code += " (WBS)"
        entries.append(Entry(code, parent, row, is_empty=key not in filled))
        entries += (Entry(task.id, code, task.row, task) for task in tasks_in.get(key, ()))
        waiting += ((part, code) for part in reversed(parts_in.get(key, ())))
    return entries


def _filled(parts: dict[str, Row], holders: Iterable[str]) -> set[str]:
    filled: set[str] = set()
    for key in holders:
        path: set[str] = set()
        while key in parts and key not in filled:
            if key in path:
                raise parts[key].error(f"by parent_wbs_id, this part of the WBS lies under itself. {EXPORT_AGAIN}")
            path.add(key)
            key = parts[key]["parent_wbs_id"]
        filled |= path
    return filled
