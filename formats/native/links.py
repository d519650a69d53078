"""Links, in and out: as text under an activity's `predecessors`, or as records under the project's `links`."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, get_args

from paretoplan.core.plan.calendar import Calendar
from paretoplan.core.plan.model import Activity, Link, LinkKind, Project
from paretoplan.formats.native.layout import Line, Number, exact
from paretoplan.formats.native.values import Value, exact_number, later
from paretoplan.formats.notation import duration_text, link_text, parse_link
from paretoplan.formats.notation.links import with_lag
from paretoplan.formats.notation.workdays import NamedCalendars, days_per_week

_RATIO_PERCENT = re.compile(r"(.*/.*?)(e?)%")
_READERS = {
    "predecessor": Value.text,
    "successor": Value.text,
    "kind": lambda value: value.choice(get_args(LinkKind)),
    "lag": later,
    "calendar": later,
}


def read_predecessors(value: Value, successor: str, ids: Collection[str], calendar: Calendar) -> list[Link]:
    """Read a list of links, or one text with commas between them."""
    if isinstance(value.raw, str):
        texts = [value.raw] if value.raw in ids else value.raw.split(",")
        entries = [Value(text if text in ids else text.strip(), value.path) for text in texts]
    else:
        entries = list(value.items())
    return [entry.parsed(lambda text: _link(text, successor, ids, calendar)) for entry in entries]


def _link(text: str, successor: str, ids: Collection[str], calendar: Calendar) -> Link:
    """An id is taken as it is, even if it looks like a link."""
    if text in ids:
        return Link(text, successor)
    link = parse_link(text, successor, calendar.minutes_per_day)
    if link.lag and days_per_week(calendar) != 5:  # a lag in weeks depends on the calendar
        lag = text.strip().removeprefix(link.predecessor).lstrip()[len(link.kind) :]
        return with_lag(link, lag, calendar.minutes_per_day, days_per_week=days_per_week(calendar))
    return link


def checked_link(value: Value) -> dict[str, Any]:
    """Read a link's keys. Its lag can be read only once the activities are known."""
    return value.record(_READERS, "predecessor", "successor")


def read_link(given: dict[str, Any], calendars: NamedCalendars, activities: Mapping[str, Activity]) -> Link:
    lag: Value | None = given.pop("lag", None)
    if "calendar" in given:
        given["calendar"] = given["calendar"].parsed(calendars.name)
    link = Link(**given)
    successor = activities.get(link.successor)
    calendar = calendars.of_lag(link.calendar, (mode.calendar for mode in successor.modes) if successor else ())

    def lagged(text: str) -> Link:
        if ratio := _RATIO_PERCENT.fullmatch(text[:200]):
            return replace(link, percent=exact_number(ratio[1]), elapsed=bool(ratio[2]))
        return with_lag(link, text, calendar.minutes_per_day, days_per_week=days_per_week(calendar))

    return lag.parsed(lagged) if lag else link


def predecessor_texts(project: Project, calendars: NamedCalendars) -> dict[str, list[str]] | None:
    """Return each activity's `predecessors`, or None if that form would lose something or misread an id."""
    positions = {activity.id: position for position, activity in enumerate(project.activities)}
    if any(positions[a.successor] > positions[b.successor] for a, b in pairwise(project.links)):
        return None
    texts: dict[str, list[str]] = {}
    for link in project.links:
        calendar = calendars.of_link(link, project)
        text = link_text(link, calendar.minutes_per_day)
        try:
            if _link(text, link.successor, positions, calendar) != link:
                return None
        except ValueError:
            return None
        texts.setdefault(link.successor, []).append(text)
    return texts


def link_tree(link: Link, project: Project, calendars: NamedCalendars) -> dict[str, Any]:
    minutes_per_day = calendars.of_link(link, project).minutes_per_day
    tree = Line(predecessor=link.predecessor, successor=link.successor)
    if link.kind != "FS":
        tree["kind"] = link.kind
    if link.percent:
        tree["lag"] = f"{exact(link.percent)}{'e' * link.elapsed}%"
    elif link.lag or link.elapsed:
        tree["lag"] = duration_tree(link.lag, link.elapsed, minutes_per_day)
    if link.calendar is not None:
        tree["calendar"] = link.calendar
    return tree


def duration_tree(minutes: int, elapsed: bool, minutes_per_day: int) -> str:
    text = duration_text(minutes, elapsed, minutes_per_day)
    return text if elapsed else Number(text)
