"""A project to an activity table: the usual columns, and further ones only where the project needs them."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal

from paretoplan.core.plan.calendar import Calendar, When
from paretoplan.core.plan.model import DATE_FIELDS, Activity, Amount, Link, Mode, Project, Resource
from paretoplan.core.plan.notices import notice
from paretoplan.core.plan.units import decimal_text, money_text
from paretoplan.formats.notation import duration_text, link_text, when_text
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.table.output import Cell, Table, csv_bytes, xlsx_bytes


def write_csv(project: Project, options: WriteOptions) -> bytes:
    return csv_bytes(activity_table(project), options)


def write_xlsx(project: Project, options: WriteOptions) -> bytes:
    return xlsx_bytes({"Activities": activity_table(project)})


def activity_table(project: Project) -> Table:
    details = details_of(project)
    needed = {field for own in details for field, cell in own.items() if cell is not None} - {"predecessors"}
    if any(a.id.rpartition(".")[0] in project.by_id or a.name[:1].isspace() for a in project.activities):
        needed.add("parent")  # even if empty, or these would be read as an outline
    further = [field for field in details[0] if field in needed]
    is_dated = any(isinstance(when, date) for a in project.activities for when in _times(a).values())
    resources = [_resource_title(project, resource) for resource in project.resources]
    rows: list[list[Cell]] = []
    for activity, own in zip(project.activities, details, strict=True):
        for mode in activity.modes or (None,):
            cells = _mode_cells(project, mode) if mode else [None] * (3 + len(resources))
            rows.append([activity.id, activity.name, own["predecessors"], *cells, *(own[field] for field in further)])
            rows[-1] += [_when(project, None if rows[1:2] else project.start)] * is_dated
    _notice_losses(project, is_dated)
    header = ["id", "name", "predecessors", "mode", "duration", "cost", *resources, *further]
    return Table(header + ["project_start"] * is_dated, rows)


def details_of(project: Project) -> list[dict[str, Cell]]:
    """Return, by field, each activity's cells that do not depend on its mode."""
    links: dict[str, list[str]] = {}
    for link in project.links:
        links.setdefault(link.successor, []).append(_link(link, project.calendar.minutes_per_day))
    return [
        {
            "predecessors": ";".join(links.get(activity.id, [])) or None,
            "parent": activity.parent,
            "pinned": activity.pin.reason if activity.pin else None,
            **{field: _when(project, when) for field, when in _times(activity).items()},
            "as_late_as_possible": activity.as_late_as_possible or None,
            "ignores_links": activity.ignores_links or None,
            "active": None if activity.active else False,
        }
        for activity in project.activities
    ]


def _times(activity: Activity) -> dict[str, When | None]:
    start, finish = (activity.pin.start, activity.pin.finish) if activity.pin else (None, None)
    return {"pinned_start": start, "pinned_finish": finish, **{name: getattr(activity, name) for name in DATE_FIELDS}}


def _link(link: Link, minutes_per_day: int) -> str:
    if re.search(r'[,;+"\n]', link.predecessor):
        link = replace(link, predecessor='"' + link.predecessor.replace('"', '""') + '"')
    return link_text(link, minutes_per_day)


def _when(project: Project, when: When | None) -> Cell:
    if isinstance(when, int):
        days = project.days(when)
        return f"{days}d" if len(days) == 5 and days.isdecimal() else Decimal(days)  # or it would pass for a date
    is_midnight = isinstance(when, datetime) and when.time() == time()  # which a workbook would take for the day
    return when_text(when, 1) if when and is_midnight else when


def _mode_cells(project: Project, mode: Mode) -> list[Cell]:
    duration = duration_text(mode.duration, mode.elapsed, project.calendar.minutes_per_day)
    demands = (Decimal(decimal_text(mode.demands.get(resource.name, 0))) for resource in project.resources)
    return [mode.name, duration if mode.elapsed else Decimal(duration), Decimal(money_text(mode.cost)), *demands]


def highest_limit(resource: Resource) -> Amount | None:
    """Return the one limit that a header can hold."""
    limits = [resource.limit, *(period.limit for period in resource.periods)]
    return None if None in limits else max(limit or 0 for limit in limits)


def _resource_title(project: Project, resource: Resource) -> str:
    limit = highest_limit(resource)
    terms = [f"{'max' if resource.kind == 'renewable' else 'total'} {'none' if limit is None else decimal_text(limit)}"]
    if resource.rate:
        terms.append(f"rate {decimal_text(resource.rate, 100, 8)}")
    if resource.soft and limit is not None:
        uses = ((a.pin, mode.demands.get(resource.name, 0)) for a in project.scheduled for mode in a.modes)
        terms += ["soft"] * any(demand > limit or (pin and demand) for pin, demand in uses)
    return f"{resource.name} ({', '.join(terms)})"


_LOSSES: dict[str, Callable[[Project], object]] = {
    "the calendar (--workdays, --holidays)": lambda project: project.calendar != Calendar(),
    "the status date (--status-date)": lambda project: project.status_date is not None,
    "the indirect cost (--indirect)": lambda project: project.indirect,
    "the due date (--due)": lambda project: project.due is not None,
    "the penalty (--penalty)": lambda project: project.penalty or project.listed_penalty,
    "the bonus (--bonus)": lambda project: project.bonus,
    "limits that change over time (--resources)": lambda project: any(r.periods for r in project.resources),
    "the rest of the MS Project file": lambda project: project.source,
}


def _notice_losses(project: Project, is_dated: bool) -> None:
    lost = ["the start date (--start)"] * (project.start is not None and not is_dated)
    if lost := lost + [what for what, is_there in _LOSSES.items() if is_there(project)]:
        notice(f"An activity table cannot hold {', '.join(lost)}. As --options beside the plan, it loses nothing.")
