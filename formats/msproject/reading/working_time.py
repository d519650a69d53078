"""Which calendars a task waits for, in the model's terms.

A mode is first read as the file states it: `calendar` is the name of the task's own, if it has one. Such a task works
when that and its resources' calendars do. Any other follows its resources' alone, and with none the project's.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from paretoplan.core.plan.calendar import when_all_work
from paretoplan.core.plan.model import Activity, Link, Mode, Project
from paretoplan.formats.msproject.reading.calendars import Calendars
from paretoplan.formats.msproject.reading.resources import Supply
from paretoplan.formats.msproject.remarks import Remarks


class WorkingTime:
    def __init__(self, calendars: Calendars, supplies: Iterable[Supply], remarks: Remarks) -> None:
        self._calendars, self._main, self._remarks = calendars, calendars.default, remarks
        self._sheet = {s.resource.name: s.record for s in supplies if s.resource and s.resource.kind == "renewable"}
        self._named: dict[str, str] = {}
        self._of_resource, self._overlap = cache(self._resource_key), cache(self._overlap_of)

    def resolved(self, stated: Project) -> Project:
        """Return the project with the calendars named that make a difference to some mode or lag."""
        followed = [[self._followed(activity, mode) for mode in activity.modes] for activity in stated.activities]
        activities = tuple(map(self._with_modes, stated.activities, followed))
        by_id = {activity.id: activity for activity in activities}
        links = tuple(self._link(link, stated.by_id[link.successor], by_id[link.successor]) for link in stated.links)
        resources = tuple(replace(r, calendar=self._named.get(r.name)) for r in stated.resources)
        names = [*(m.calendar for a in activities for m in a.modes), *(r.calendar for r in resources)]
        names += (link.calendar for link in links)
        calendars = {name: self._calendars[self._calendars.uids[name]] for name in dict.fromkeys(names) if name}
        return replace(stated, activities=activities, links=links, resources=resources, calendars=calendars)

    def _resource_keys(self, mode: Mode) -> set[str]:
        """Return the keys of the calendars of a stated mode's resources, if it waits for them."""
        if mode.elapsed or mode.ignores_resource_calendars or not mode.duration:
            return set()
        return {self._of_resource(name) for name in mode.demands if name in self._sheet}

    def _followed(self, activity: Activity, mode: Mode) -> tuple[str, bool]:
        """Return the key of the calendar that a mode names, and whether it waits for its resources' too."""
        own, theirs = self._own_key(mode), self._resource_keys(mode)
        if not theirs or theirs == {own or self._main}:
            return own or self._main, bool(theirs)
        resources = [name for name in mode.demands if name in self._sheet]
        shared = self._overlap(frozenset({*theirs, own} if own else theirs))
        if len({self._overlap(frozenset({key, own or key})) for key in theirs}) > 1:
            self._remarks.approximate("resources with different calendars work only when all of them can", activity.id)
        if own is None:
            main_will_do = self._overlap(frozenset({*theirs, self._main})) == shared
            own = self._main if main_will_do and shared else self._of_resource(resources[0])
        if not shared:
            self._remarks.approximate("resource calendars that leave a task no working time are ignored", activity.id)
            return own, False
        for name in resources:
            key = self._of_resource(name)
            if self._overlap(frozenset({own, key})) != self._overlap(frozenset({own})):
                self._named[name] = self._calendars.names[key]
        return own, True

    def _with_modes(self, activity: Activity, followed: list[tuple[str, bool]]) -> Activity:
        modes = []
        for mode, (key, waits) in zip(activity.modes, followed, strict=True):
            name = None if key == self._main else self._calendars.names[key]
            ignores = not waits and not self._named.keys().isdisjoint(mode.demands)
            is_same = (name, ignores) == (mode.calendar, mode.ignores_resource_calendars)
            modes.append(mode if is_same else replace(mode, calendar=name, ignores_resource_calendars=ignores))
        return activity if tuple(modes) == activity.modes else replace(activity, modes=tuple(modes))

    def _link(self, link: Link, stated: Activity, successor: Activity) -> Link:
        """A lag counts on its successor's own calendar or the project's, never on a resource's."""
        if link.elapsed or not (link.lag or link.percent):
            return link
        names = self._calendars.names
        keys = [self._own_key(mode) or self._main for mode in stated.modes]
        if all(names[key] == (m.calendar or names[self._main]) for key, m in zip(keys, successor.modes, strict=True)):
            return link
        if len(set(keys)) > 1:
            self._remarks.approximate("a lag counts on the same calendar in every mode", successor.id)
        return replace(link, calendar=names[keys[0]])

    def _own_key(self, mode: Mode) -> str | None:
        return None if mode.calendar is None else self._usable(self._calendars.uids[mode.calendar])

    def _resource_key(self, name: str) -> str:
        return self._usable(self._sheet[name].text("CalendarUID")) or self._main

    def _usable(self, uid: str) -> str | None:
        key = self._calendars.key(uid)
        if key is not None and not any(self._calendars[key].week):
            name = self._calendars.names[uid]
            self._remarks.approximate(f'the calendar "{name}", whose week has no working time, is ignored')
            return None
        return key

    def _overlap_of(self, keys: frozenset[str]) -> object:
        """Return the hours in which all these calendars work, in a form to compare; None if a week has none."""
        shared = when_all_work([self._calendars[key] for key in keys])
        return (shared.week, frozenset(shared.exceptions.items())) if any(shared.week) else None
