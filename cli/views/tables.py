"""A project, or one schedule of it, as a table on a terminal."""

from dataclasses import replace

from rich.text import Text

from paretoplan.cli.views.layout import Column, paragraph, table
from paretoplan.cli.views.outline import lead, outline_columns, title
from paretoplan.cli.views.words import contents, heading
from paretoplan.core.analysis.floats import floats
from paretoplan.core.analysis.outline import outline
from paretoplan.core.plan.costs import mode_cost
from paretoplan.core.plan.model import Activity, Mode, Project
from paretoplan.core.plan.result import Result
from paretoplan.core.plan.units import decimal_text, money_label
from paretoplan.core.timing.critical_path import slacks
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.notation import link_text
from paretoplan.formats.notation.workdays import NamedCalendars
from paretoplan.formats.report import words
from paretoplan.formats.result_tables import float_days, is_critical


def project_view(project: Project, width: int) -> list[Text]:
    """List each mode of each activity."""
    links: dict[str, list[str]] = {}
    calendars = NamedCalendars(project.calendar, project.calendars)
    for link in project.links:
        links.setdefault(link.successor, []).append(link_text(link, calendars.of_link(link, project).minutes_per_day))
    firsts: list[Activity | None] = []
    modes: list[Mode | None] = []
    for activity in project.activities:
        firsts += [activity, *[None] * (len(activity.modes) - 1)]
        modes += activity.modes or [None]

    def name(activity: Activity) -> str:
        indent = " " * min(6, len(project.ancestors(activity)))
        return indent + activity.name + " (inactive)" * (not activity.active) if activity.name else ""

    def needs(mode: Mode) -> str:
        return ", ".join(f"{name} {decimal_text(demand, 1, 2)}" for name, demand in mode.demands.items() if demand)

    has_choice = len(modes) > len(project.activities)
    costs = [mode_cost(project, mode) if mode else 0 for mode in modes]
    lengths = [
        "span" if a and a.span else words.mode_length(project, m) if m else ""
        for a, m in zip(firsts, modes, strict=True)
    ]
    columns = [
        Column("Id", [a.id if a else "" for a in firsts], least=12),
        Column("Activity", [name(a) if a else "" for a in firsts], least=18),
        Column("After", [", ".join(links.get(a.id, ())) if a else "" for a in firsts], least=9, spare=2),
        Column("Mode", [mode.name if mode and has_choice else "" for mode in modes], least=10, spare=1),
        Column("Days", lengths, right=True),
        Column("Calendar", [(mode.calendar or "") if mode else "" for mode in modes], least=8, spare=1),
        Column("Cost", [money_label(cost) if cost else "" for cost in costs], right=True),
        Column("Needs", [needs(mode) if mode else "" for mode in modes], least=12, spare=3),
    ]
    body = table(columns, width, ["" if mode else "bold" for mode in modes])
    return [*paragraph(heading(project, contents(project)), width, "bold"), Text(), *body]


def schedule_view(result: Result, width: int) -> list[Text]:
    """List a result of one point: with floats, and costs or, for the plan as given, the critical path."""
    project, schedule, as_given = result.project, result.points[0].schedule, result.run.is_as_given
    timing = Timing.of(result)
    rows = outline(timing, schedule)
    columns, styles, key = outline_columns(project, rows), ["" if row.mode else "bold" for row in rows], []
    if as_given:
        all_slacks = slacks(timing, schedule)
        own = [None if row.position is None or row.activity.span else all_slacks[row.position] for row in rows]
        critical = [bool(slack and is_critical(row, slack)) for row, slack in zip(rows, own, strict=True)]
        days = [
            [decimal_text(days, 1, 2) for days in float_days(project, row, slack)] if slack else ["", ""]
            for row, slack in zip(rows, own, strict=True)
        ]
        columns = [
            Column("", ["*" * mark for mark in critical]),
            *(column for column in columns if column.title != "Mode"),
            Column("Float", [total for total, _ in days], right=True),
            Column("Free", [free for _, free in days], right=True, spare=7),
        ]
        styles = ["red" if mark else style for mark, style in zip(critical, styles, strict=True)]
        key = [
            Text(),
            *paragraph("* critical. First modes, without resource limits; floats in working days.", width, "dim"),
        ]
    else:
        costs = [money_label(row.cost) if row.mode else "" for row in rows]
        slips = floats(timing, schedule)
        slack_days = ["" if row.position is None else words.float_days(slips[row.position]) for row in rows]
        columns[-1] = replace(columns[-1], spare=4)  # the finish stays longer than the float
        columns += [Column("Cost", costs, right=True, spare=7), Column("Float", slack_days, right=True, spare=5)]
    name, summary = title(result)
    head = [*paragraph(name, width, "bold"), *lead(result, result.points[0], width), *paragraph(summary, width)]
    return [*head, Text(), *table(columns, width, styles), *key]
