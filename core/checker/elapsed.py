"""What only the wall clock can tell: elapsed lags and durations, and how far into a break a schedule ends."""

from collections.abc import Iterator
from datetime import datetime
from functools import cached_property
from graphlib import TopologicalSorter

from paretoplan.core.checker.links import broken, lag_after
from paretoplan.core.checker.resources import Ints
from paretoplan.core.plan.calendar import When, wall_of
from paretoplan.core.plan.model import Activity, Link, Project
from paretoplan.core.plan.result import Schedule

Walls = dict[str, tuple[int, int]]


class ElapsedRules:
    """Elapsed work and milestones begin at the first wall time of their start minute that links and dates allow."""

    def __init__(self, project: Project, links: list[Link], waiting: list[bool], status: When | None) -> None:
        self._project, self._clock, self._status = project, project.clock, status
        self._into: dict[str, list[Link]] = {name: [] for name in project.members}
        for link in links:
            for member in project.members[link.successor]:
                if waiting[member]:
                    self._into[project.scheduled[member].id].append(link)
        self._has_elapsed_time = project.clocks.are_several

    @cached_property
    def _order(self) -> list[str]:
        project = self._project
        needs = {
            name: [link.predecessor for link in self._into[name]]
            if project.by_id[name].modes
            else [project.scheduled[member].id for member in members]
            for name, members in project.members.items()
        }
        return list(TopologicalSorter(needs).static_order())

    def faults(self, schedule: Schedule) -> Iterator[str]:
        return self._walk(schedule, {})

    def last_finish(self, schedule: Schedule, latest_finishes: Ints) -> int:
        """Return the wall time of the last finish. Only work that ends in the last working minute can hold it."""
        duration, clock, walls = max(schedule.finishes), self._clock, Walls()
        if self._has_elapsed_time:
            list(self._walk(schedule, walls))
        ends = [clock.ends(duration)]
        for position in (position for position, finish in enumerate(schedule.finishes) if finish == duration):
            activity = self._project.scheduled[position]
            mode = activity.modes[schedule.modes[position]]
            if walls:
                ends.append(walls[activity.id][1])
                # A link to the finish of ordinary work draws it into the break, unless a latest finish forbids that.
                if mode.duration and not (mode.elapsed or activity.pin) and latest_finishes[position] != duration:
                    ends += (
                        self._allowed(link, schedule, walls) for link in self._into[activity.id] if link.kind[1] == "F"
                    )
            elif activity.pin:
                ends.append(self._wall(activity.pin.start, starting=True))
                if activity.pin.finish is not None:
                    ends.append(self._wall(activity.pin.finish, starting=False))
            elif not mode.duration:
                ends += self._date_limits(activity, 0)
        return max(ends)

    def _walk(self, schedule: Schedule, walls: Walls) -> Iterator[str]:
        for name in self._order:
            if self._project.by_id[name].modes:
                yield from self._place(self._project.members[name][0], schedule, walls)
            else:
                begins, ends = zip(
                    *(walls[self._project.scheduled[m].id] for m in self._project.members[name]), strict=True
                )
                walls[name] = min(begins), max(ends)

    def _place(self, position: int, schedule: Schedule, walls: Walls) -> Iterator[str]:
        clock, activity = self._clock, self._project.scheduled[position]
        mode = activity.modes[schedule.modes[position]]
        start, finish = schedule.starts[position], schedule.finishes[position]
        floating = (mode.elapsed or not mode.duration) and not activity.pin
        begin = max(clock.ends(start), *self._date_limits(activity, mode.duration)) if floating else clock.begins(start)
        for link in self._into[activity.id]:
            allowed, to_finish = self._allowed(link, schedule, walls), link.kind[1] == "F"
            if floating:
                allowed -= mode.duration * to_finish
                begin = max(begin, allowed)
            if clock.minute(allowed) > (finish if to_finish and not floating else start):
                yield broken(self._project, link)
        if activity.pin:
            begin = self._wall(activity.pin.start, starting=True)
        end = begin + mode.duration if mode.elapsed or not mode.duration else clock.ends(finish)
        if activity.pin and activity.pin.finish is not None:
            end = max(begin, self._wall(activity.pin.finish, starting=False))
        if (clock.minute(begin), clock.minute(end)) != (start, finish):
            yield f"the start and finish of activity {activity.label} do not fit its elapsed time."
        walls[activity.id] = begin, end

    def _allowed(self, link: Link, schedule: Schedule, walls: Walls) -> int:
        before = self._project.by_id[link.predecessor]
        mode = before.modes[schedule.modes[self._project.members[before.id][0]]] if before.modes else None
        lag, elapsed = lag_after(self._project, link, mode)
        wall = walls[before.id][link.kind[0] == "F"]
        return wall + lag if elapsed or not lag else self._clock.ends(self._clock.minute(wall) + lag)

    def _date_limits(self, activity: Activity, duration: int) -> Iterator[int]:
        yield self._clock.origin if self._status is None else self._wall(self._status, starting=True)
        for holder in (activity, *self._project.ancestors(activity)):
            if holder.earliest_start is not None:
                yield self._wall(holder.earliest_start, starting=True)
            if holder.earliest_finish is not None:
                yield self._wall(holder.earliest_finish, starting=False) - duration

    def _wall(self, when: When, *, starting: bool) -> int:
        if isinstance(when, datetime):
            return wall_of(when)
        clock = self._clock
        return clock.begins(clock.opening(when)) if starting else clock.ends(clock.closing(when))
