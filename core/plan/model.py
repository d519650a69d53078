"""A project, as the planner states it. Times are whole working minutes, and money is whole hundredths."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from typing import Literal

from paretoplan.core.plan.calendar import Calendar, Clock, When
from paretoplan.core.plan.units import decimal_text

Amount = Fraction | int
"""A demand or a limit, with at most six decimals."""

Rate = Fraction | int
"""Hundredths per day or per unit. It may be fractional, since only the product is rounded."""

LinkKind = Literal["FS", "SS", "FF", "SF"]

DATE_FIELDS = ("earliest_start", "latest_start", "earliest_finish", "latest_finish", "deadline")
"""An activity's four date limits, and its deadline."""


@dataclass(frozen=True, slots=True)
class Mode:
    """One way to do an activity. `cost` is its own, without resource charges; `demands` are by resource name.

    An `elapsed` duration is in minutes round the clock, as curing is.
    """

    name: str
    duration: int
    cost: int = 0
    demands: Mapping[str, Amount] = field(default_factory=dict)
    elapsed: bool = False


@dataclass(frozen=True, slots=True)
class Pin:
    """Holds an activity where it is, in its first mode. Without `finish`, that mode's duration gives it."""

    reason: Literal["manual", "started", "finished"]
    start: When
    finish: When | None = None


@dataclass(frozen=True, slots=True)
class Activity:
    """A piece of work, or a summary of those that name it as `parent`. A summary has no modes.

    The date limits of a summary, and links into it, hold for each activity under it.
    `deadline` is only reported. `ignores_links` waives the links into the activity.
    """

    id: str
    name: str = ""
    modes: tuple[Mode, ...] = ()
    parent: str | None = None
    earliest_start: When | None = None
    latest_start: When | None = None
    earliest_finish: When | None = None
    latest_finish: When | None = None
    deadline: When | None = None
    pin: Pin | None = None
    as_late_as_possible: bool = False
    ignores_links: bool = False
    active: bool = True
    uid: str | None = None

    @property
    def follows_links(self) -> bool:
        """Work that has begun can no longer wait for anything."""
        return not self.ignores_links and (self.pin is None or self.pin.reason == "manual")

    @property
    def is_finished(self) -> bool:
        return self.pin is not None and self.pin.reason == "finished"

    @property
    def label(self) -> str:
        """How messages name it."""
        return f'{self.id} "{self.name}"' if self.name and self.name != self.id else f'"{self.id}"'


@dataclass(frozen=True, slots=True)
class Link:
    """A successor's start or finish waits for a predecessor's. The lag is `lag` minutes or `percent`, not both.

    A percent lag is of the predecessor's chosen mode, in days; it is elapsed if the link or that mode is.
    """

    predecessor: str
    successor: str
    kind: LinkKind = "FS"
    lag: int = 0
    percent: Amount = 0
    elapsed: bool = False


@dataclass(frozen=True, slots=True)
class Period:
    """A renewable resource's limit for a time; an open end is None, and a whole day is included."""

    limit: Amount | None
    start: When | None = None
    finish: When | None = None


@dataclass(frozen=True, slots=True)
class Resource:
    """A crew or machine (renewable) or a material (consumable). A limit of None is no limit.

    `rate` is per unit and working day, or per unit consumed. `periods` override `limit`, later ones first.
    A `soft` limit gives way to a single activity or to pinned work that needs more, as in MS Project.
    """

    name: str
    kind: Literal["renewable", "consumable"] = "renewable"
    limit: Amount | None = None
    rate: Rate = 0
    periods: tuple[Period, ...] = ()
    soft: bool = False
    uid: str | None = None


@dataclass(frozen=True, slots=True)
class Source:
    """The document that a project came from, kept for writing back. Only its format's writer looks inside."""

    format: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class Project:
    """Activities in outline order, with their links, resources, calendar and contract terms.

    `penalty` and `bonus` are per calendar day if `due` is a date, and otherwise per working day.
    `listed_penalty` is a rate that the file states but that is charged only on request.
    With `soft_dates`, a latest date that the plan as given already breaks gives way.
    """

    activities: tuple[Activity, ...]
    links: tuple[Link, ...] = ()
    resources: tuple[Resource, ...] = ()
    name: str = ""
    description: str = ""
    currency: str = ""
    calendar: Calendar = field(default_factory=Calendar)
    start: date | datetime | None = None
    status_date: When | None = None
    indirect: Rate = 0
    due: When | None = None
    penalty: Rate = 0
    bonus: Rate = 0
    listed_penalty: Rate = 0
    soft_dates: bool = False
    source: Source | None = None

    @cached_property
    def clock(self) -> Clock:
        return Clock(self.calendar, self.start)

    @cached_property
    def by_id(self) -> Mapping[str, Activity]:
        return {activity.id: activity for activity in self.activities}

    @cached_property
    def resource_by_name(self) -> Mapping[str, Resource]:
        return {resource.name: resource for resource in self.resources}

    @cached_property
    def scheduled(self) -> tuple[Activity, ...]:
        """The active activities that are not summaries: a schedule's columns follow this order."""
        return tuple(a for a in self.activities if a.modes and a.active and all(s.active for s in self.ancestors(a)))

    @cached_property
    def members(self) -> Mapping[str, tuple[int, ...]]:
        """For each scheduled activity, and each summary with any under it, their positions in `scheduled`."""
        members: dict[str, list[int]] = {}
        for position, activity in enumerate(self.scheduled):
            for holder in (activity, *self.ancestors(activity)):
                members.setdefault(holder.id, []).append(position)
        return {name: tuple(positions) for name, positions in members.items()}

    @cached_property
    def has_elapsed_time(self) -> bool:
        in_modes = any(mode.elapsed and mode.duration for a in self.scheduled for mode in a.modes)
        return in_modes or any(link.elapsed and (link.lag or link.percent) for link in self.links)

    def ancestors(self, activity: Activity) -> list[Activity]:
        """Return the summaries above an activity, nearest first."""
        above = []
        while activity.parent is not None:
            activity = self.by_id[activity.parent]
            above.append(activity)
        return above

    def days(self, minutes: int, places: int = 6) -> str:
        """Write working minutes as working days."""
        return decimal_text(minutes, self.calendar.minutes_per_day, places)
