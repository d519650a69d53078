"""Which of a file's projects is read."""

from collections import Counter

from paretoplan.core.plan.errors import InputError, UsageError
from paretoplan.core.plan.notices import counted, listed, notice
from paretoplan.formats.notation.numbers import quoted
from paretoplan.formats.primavera.document import EXPORT_AGAIN, Document


def chosen_project(document: Document, name: str, wanted: str | None) -> str:
    """Return the key of the wanted project, or else of the largest one that is no baseline."""
    projects = document.keyed("PROJECT", "proj_id")
    for task in document.rows("TASK"):
        if task["proj_id"] not in projects:
            raise task.error(f"its project {quoted(task['proj_id'])} is not in table PROJECT. {EXPORT_AGAIN}")
    if not (sizes := Counter(task["proj_id"] for task in document.rows("TASK"))):
        raise InputError("table TASK: there are no activities. In P6, open the project and export it as a project.")
    codes = {key: row.text("proj_short_name") or key for key, row in projects.items()}

    def label(key: str) -> str:
        number = f"number {key}, " * (list(codes.values()).count(codes[key]) > 1)
        return f"{quoted(codes[key])} ({number}{counted(sizes[key], 'activity', 'activities')})"

    if wanted is None:
        key = max(sizes, key=lambda key: (not projects[key]["orig_proj_id"], sizes[key]))
        if others := [label(other) for other in sizes if other != key]:
            notice(f"{name}: project {label(key)} was read. --project chooses another: {listed(others)}.")
        return key
    titles = {r["proj_id"]: r.text("wbs_name") for r in document.rows("PROJWBS") if r["proj_node_flag"] == "Y"}
    for names in (codes, titles, {key: key for key in projects}):
        found = [key for key in sizes if names.get(key, "").casefold() == wanted.strip().casefold()]
        if len(found) == 1:
            return found[0]
    cure = f"Give one of {listed([*map(label, sizes)], 20)}."
    raise UsageError(f"--project: {quoted(wanted)} does not name one project with activities in {name}. {cure}")
