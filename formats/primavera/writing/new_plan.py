"""A bare .xer file for a project that did not come from one: its WBS, and a row for each activity."""

from collections.abc import Iterator
from contextlib import suppress

from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.model import Project
from paretoplan.formats.primavera.document import Document, Row
from paretoplan.formats.primavera.source import WINDOWS_ENCODING
from paretoplan.formats.primavera.writing.choice import Choice
from paretoplan.formats.primavera.writing.target import Target

_VERSION = "8.2"  # P6 reads files of its own version and earlier
_LONGEST_ID = 40


def new_plan(choice: Choice) -> Target:
    project, encoding = choice.project, _encoding(choice.project)
    day = moment_of(project.clock.origin).date()
    header = f"ERMHDR\t{_VERSION}\t{day}\tProject\tadmin\tadmin\tdb\tProject Management\tUSD"
    document = Document(f"{header}\r\n%E\r\n".encode(), encoding)
    document.add(
        "CURRTYPE",
        "curr_id",
        decimal_digit_cnt=2,
        curr_symbol=project.currency or "$",
        decimal_symbol=".",
        digit_group_symbol=",",
        pos_curr_fmt_type="#1.1",
        neg_curr_fmt_type="(#1.1)",
        curr_type="Base currency",
        curr_short_name="USD",
        group_digit_cnt=3,
        base_exch_rate=1,
    )
    name = project.name or "Project"
    head = document.add("PROJECT", "proj_id", proj_short_name=name[:_LONGEST_ID], project_flag="Y", export_flag="Y")
    target = Target(document, head, {})
    head.set(clndr_id=target.calendar_key(project.calendar, "Standard"), name_sep_char=".")
    document.add(
        "SCHEDOPTIONS",
        "schedoptions_id",
        proj_id=target.key,
        sched_lag_early_start_flag="N",
        sched_retained_logic="Y",
        sched_progress_override="N",
        sched_calendar_on_relationship_lag="rcal_Successor",
    )
    if encoding != WINDOWS_ENCODING:
        target.remarks.add("names are in UTF-8, while P6 may expect its computer's code page")
    _add_outline(target, choice, name)
    return target


def _add_outline(target: Target, choice: Choice, name: str) -> None:
    document, project = target.document, choice.project
    common = {"proj_id": target.key, "status_code": "WS_Open"}
    root = document.add("PROJWBS", "wbs_id", **common, seq_num=0, proj_node_flag="Y", wbs_name=name)
    root.set(wbs_short_name=target.head.text("proj_short_name"))
    taken: set[str] = set()
    for number, activity in enumerate(project.activities, 1):
        if activity.id not in project.members:
            target.remarks.add("inactive work is left out", activity.id)
            continue
        parent = (target.rows[activity.parent] if activity.parent else root)["wbs_id"]
        row: Row
        if activity.modes:
            code = _free_code(activity.id, taken)
            row = document.add("TASK", "task_id", proj_id=target.key, wbs_id=parent, task_code=code)
            row.set(complete_pct_type="CP_Drtn", duration_type="DT_FixedDUR2", priority_type="PT_Normal")
            if row.text("task_code") != activity.id:
                target.remarks.add("an id that P6 cannot hold is changed", activity.id)
        else:
            code = activity.id.removeprefix(f"{activity.parent}.")[:_LONGEST_ID]
            row = document.add("PROJWBS", "wbs_id", **common, seq_num=number, proj_node_flag="N", wbs_short_name=code)
            row.set(wbs_name=activity.name or activity.id, parent_wbs_id=parent)
        target.rows[activity.id] = row


def _free_code(name: str, taken: set[str]) -> str:
    plain = " ".join("".join(c if c.isprintable() else " " for c in name).split()) or "A"
    code, number = plain[:_LONGEST_ID].strip(), 1
    while code.casefold() in taken:
        number += 1
        code = f"{plain[: _LONGEST_ID - 8]}-{number}"
    taken.add(code.casefold())
    return code


def _encoding(project: Project) -> str:
    with suppress(UnicodeEncodeError):
        "".join(_names(project)).encode(WINDOWS_ENCODING)
        return WINDOWS_ENCODING
    return "utf-8"


def _names(project: Project) -> Iterator[str]:
    yield from (project.name, project.currency, *project.calendars, *project.resource_by_name)
    yield from (activity.id + activity.name for activity in project.activities)
