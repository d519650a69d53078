"""MS Project's scheduling rules that the model lacks, restated as dates, lags and durations that it has.

One forward pass places each task as MS Project does. Time 0 lies far in the past, since the plan's earliest start is
not known until the pass is done.
"""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from typing import Any

from paretoplan.core.plan.calendar import moment_of, wall_of
from paretoplan.core.plan.model import Link, Pin, Project
from paretoplan.core.plan.network import Arc, Node
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY, rounded
from paretoplan.core.timing.rules import Interval, Time, Timing, floats
from paretoplan.formats.msproject.reading.activities import scaled
from paretoplan.formats.msproject.reading.other_calendars import OtherCalendars
from paretoplan.formats.msproject.reading.rows import Row
from paretoplan.formats.msproject.remarks import Remarks


class Placement:
    """`anchored` holds the ids of the activities that only the plan's StartDate keeps from starting earlier."""

    def __init__(
        self, project: Project, rows: Mapping[str, Row], start: datetime, others: OtherCalendars, remarks: Remarks
    ) -> None:
        self._project, self._rows, self._others, self._remarks = project, rows, others, remarks
        self._timing, self._clock = Timing(project, replanning=False), project.clock
        self._modes, self._start = self._timing.chosen_modes(), self._at(wall_of(start))
        self._intervals: dict[int, Interval] = {}
        self._activities = dict(project.by_id)
        self._new_links: dict[Link, Link | None] = {}
        self.anchored: set[str] = set()

    def placed(self) -> Project:
        for number in self._timing.network.order:
            node = self._timing.network.nodes[number]
            node.into = [kept for arc in node.into if (kept := self._restated(arc))]
            if node.role == "work" and not node.activity.pin:
                self._place(number, node)
            self._intervals[number] = self._earliest(number)
        links = (self._new_links.get(link, link) for link in self._project.links)
        return replace(self._project, activities=tuple(self._activities.values()), links=tuple(filter(None, links)))

    def _place(self, number: int, node: Node) -> None:
        activity, row = node.activity, self._rows[node.activity.id]
        self._anchor(number, node)
        if self._others.holds(row) and not floats(self._modes[number]):
            self._follow_other_calendar(number, node, row)
        if (delay := rounded(row.record.number("LevelingDelay") / 10)) > 0 and not activity.as_late_as_possible:
            self._remarks.add("a levelling delay is kept as an earliest start", row.id)
            self._hold(row.id, self._at(self._earliest(number).start.wall + delay))
        if not self._activities[row.id].pin:
            self._honour_constraint(number, node)

    def _anchor(self, number: int, node: Node) -> None:
        """A task with no link or date to go by starts with the manual summary above it, or else with the plan."""
        activity = self._activities[node.activity.id]
        if activity.earliest_start or activity.earliest_finish:
            return
        kinds = {arc.link.kind for arc in node.into if arc.link}
        manual = next(filter(None, (self._manual_interval(s.id) for s in self._project.ancestors(activity))), None)
        if manual and not kinds:
            self._hold(activity.id, manual.start)
        elif ("FF" in kinds or not node.into) and self._start > self._timing.windows[number].earliest_start:
            self._hold(activity.id, self._start)
            self.anchored.add(activity.id)

    def _earliest(self, number: int) -> Interval:
        return self._timing.earliest(number, self._modes, self._intervals)

    def _at(self, wall: int) -> Time:
        return Time(self._clock.minute(wall), wall)

    def _change(self, name: str, **fields: Any) -> None:
        self._activities[name] = replace(self._activities[name], **fields)

    def _hold(self, name: str, time: Time, limit: str = "earliest_start") -> None:
        """Raise an earliest start or finish to a time."""
        if (stated := getattr(self._activities[name], limit)) is None or wall_of(stated) < time.wall:
            self._change(name, **{limit: moment_of(time.wall)})
            self.anchored.discard(name)
        for member in self._project.members[name]:
            window = self._timing.windows[member]
            self._timing.windows[member] = window._replace(**{limit: max(time, getattr(window, limit))})

    def _manual_interval(self, name: str) -> Interval | None:
        """Return the dates of a summary that is manually scheduled. They do not follow the tasks under it."""
        row = self._rows[name]
        if row.is_summary and row.record.flag("Manual"):
            start, finish = row.record.moment("Start"), row.record.moment("Finish")
            if start and finish:
                return Interval(self._at(wall_of(start)), self._at(wall_of(finish)))
        return None

    def _restated(self, arc: Arc) -> Arc | None:
        """Return an arc as MS Project treats its link, or None if a manual summary's own dates break it."""
        if (given := arc.link) is None:
            return arc
        before, after = self._manual_interval(given.predecessor), self._manual_interval(given.successor)
        if given.percent and self._rows[given.predecessor].is_summary:
            arc = arc._replace(link=self._in_days(given, before))
        if not (before or after):
            return arc
        kept = bound = self._timing.arc_bound(arc, self._modes[arc.source], self._intervals[arc.source])
        if after:
            kept = after.finish if arc.to_finish else after.start
        elif before and not self._activities[given.successor].pin:
            self._remarks.add("a link from a manual summary is kept as a date", given.successor)
            kept = self._timing.arc_bound(arc, self._modes[arc.source], before)
            self._hold(given.successor, kept, "earliest_finish" if arc.to_finish else "earliest_start")
        if bound.minute <= kept.minute:
            return arc
        self._remarks.add("a link that a manual summary's dates break is left out", given.successor)
        self._new_links[given] = None
        return None

    def _in_days(self, link: Link, manual: Interval | None) -> Link:
        self._remarks.add("a percent lag from a summary is fixed in days", link.successor)
        intervals = (
            [manual] if manual else [self._intervals[member] for member in self._project.members[link.predecessor]]
        )
        length = Fraction(
            max(interval.finish.minute for interval in intervals) - min(interval.start.minute for interval in intervals)
        )
        if link.elapsed:
            length *= Fraction(MINUTES_PER_ELAPSED_DAY, self._project.calendar.minutes_per_day)
        fixed = self._new_links[link] = replace(link, lag=rounded(length * link.percent / 100), percent=0)
        return fixed

    def _follow_other_calendar(self, number: int, node: Node, row: Row) -> None:
        """Give a task the length that it has on the plan's calendar. If no link could move it, keep its real dates."""
        window, mode = self._timing.windows[number], self._modes[number]
        bounds = {False: window.earliest_start.wall, True: window.earliest_finish.wall}
        for arc in node.into:
            bound = self._timing.arc_bound(arc, self._modes[arc.source], self._intervals[arc.source])
            bounds[arc.to_finish] = max(bounds[arc.to_finish], bound.wall)
        start, finish = self._others.span(row, mode.duration, bounds[False], bounds[True])
        plain = self._earliest(number)
        modes, differs = node.activity.modes, (plain.start.wall, plain.finish.wall) != (start, finish)
        stays = differs and not node.into and len(modes) == 1 and not node.activity.as_late_as_possible
        fate = "stays where it is" if stays else "is fitted to the main one"
        self._remarks.add(f"work on a second calendar, {self._others.label}, {fate}", row.id)
        if not differs:
            return
        if stays:
            self._change(row.id, pin=Pin("manual", moment_of(start), moment_of(finish)))
            node.activity = self._activities[row.id]
            return
        first = self._clock.minute(start if bounds[True] > bounds[False] else bounds[False])
        scale = Fraction(max(1, self._clock.minute(finish) - first), mode.duration)
        self._change(row.id, modes=tuple(scaled(self._project, each, scale) for each in modes))
        self._modes[number] = self._activities[row.id].modes[0]

    def _honour_constraint(self, number: int, node: Node) -> None:
        """MS Project lets a task's latest date beat its links. An earliest date at its other end then places it."""
        activity, mode, interval = node.activity, self._modes[number], self._earliest(number)
        on_start = activity.latest_start is not None
        latest = activity.latest_start if on_start else activity.latest_finish
        if not isinstance(latest, datetime):
            return
        bound = self._at(wall_of(latest))
        if (interval.start if on_start else interval.finish).minute <= bound.minute:
            return
        if node.into:
            self._remarks.add("a constraint beats the links into its task", activity.id)
        held = self._timing.interval_from(self._timing.start_for(bound, not on_start, mode), mode)
        own = {"earliest_start": activity.earliest_start, "earliest_finish": activity.earliest_finish}
        if not any(own.values()):
            own["earliest_finish" if on_start else "earliest_start"] = moment_of(held[on_start].wall)
        self._change(activity.id, ignores_links=bool(node.into), **own)
        self.anchored.discard(activity.id)
        node.into = []
        self._timing.windows[number] = self._timing.windows[number]._replace(
            earliest_start=held.start, earliest_finish=held.finish
        )
