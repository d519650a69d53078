"""What the planner knows of the modes: which work can be crashed, and which modes are settled."""

import re

from paretoplan.core.plan.choices import has_choice, locked, without_faster_modes
from paretoplan.core.plan.crashing import crashed
from paretoplan.core.plan.errors import suggestion
from paretoplan.core.plan.model import Activity, Mode, Project
from paretoplan.core.plan.notices import listed, notice
from paretoplan.core.plan.validation import validate
from paretoplan.formats.additions.config import Given
from paretoplan.formats.additions.terms import crash_rule
from paretoplan.formats.notation.numbers import quoted
from paretoplan.formats.table.grid import folded
from paretoplan.formats.table.names import Names


def with_choices(project: Project, given: Given) -> Project:
    """Crash by rule, then lock modes, so that a lock can name a crashed one."""
    additions, rule = given.additions, crash_rule(given, project.calendar)
    if not (rule or additions.modes or additions.crash_only or additions.no_crash):
        return project
    work = _Work(project)
    spared = work.listed(given, "no_crash")
    if additions.crash_only:
        spared |= {activity.id for activity in project.scheduled} - work.listed(given, "crash_only")
    if rule:
        project = crashed(project, rule, spared)
    return validate(without_faster_modes(locked(project, _locks(project, given, work)), spared))


class _Work:
    """Finds the scheduled activities that an id, a name or a pattern stands for; a summary is all under it."""

    def __init__(self, project: Project) -> None:
        self._project, self._names = project, Names((a.id, a.name) for a in project.activities)

    def listed(self, given: Given, field: str) -> set[str]:
        found = set()
        for text in getattr(given.additions, field):
            try:
                found.update(self.of(text))
            except ValueError as error:
                raise given.error(field, str(error), text) from None
        return found

    def of(self, text: str) -> list[str]:
        """A text that names nothing as a whole may be a list."""
        keys = self._matches(text.strip())
        for part in [] if keys else [part.strip() for part in text.split(",") if part.strip()] or [text]:
            if not (found := self._matches(part)):
                cure = self._names.suggestion(part) or ' Give an id, a name, or a pattern like "*permit*".'
                raise ValueError(f"{quoted(part)} matches no activity.{cure}")
            keys = [*keys, *found]
        positions = {n for key in keys for n in self._project.work_under.get(key, ())}
        return [self._project.scheduled[n].id for n in sorted(positions)]

    def _matches(self, text: str) -> list[str]:
        if (exact := self._names.matches(text)) or not re.search("[*?]", text):
            return exact
        from fnmatch import translate

        fits = re.compile(translate(folded(text).replace("[", "[[]"))).match
        return [key for key, name in self._names.name_of.items() if fits(folded(key)) or (name and fits(folded(name)))]


def _locks(project: Project, given: Given, work: _Work) -> dict[str, Mode]:
    locks: dict[str, Mode] = {}
    for target, name, pair in given.pairs("modes"):
        try:
            locks |= _modes_named([project.by_id[key] for key in work.of(target)], target, name)
        except ValueError as error:
            raise given.error("modes", str(error), pair) from None
    return locks


def _modes_named(activities: list[Activity], target: str, name: str) -> dict[str, Mode]:
    """Of several activities, those that cannot take the mode are passed over."""
    found = {a.id: mode for a in activities if (mode := _mode_named(a, name))}
    names = list(dict.fromkeys(mode.name for activity in activities for mode in activity.modes))
    if not names:
        raise ValueError(f"{quoted(target)} holds no work that is scheduled. Name an active activity.")
    if not found:
        cure = suggestion(name, names) or f" Use one of: {listed([*map(quoted, names)], 12)}."
        raise ValueError(f"{quoted(target)} has no mode {quoted(name)}.{cure}")
    for activity in activities:
        if activity.pin and found.get(activity.id, activity.modes[0]) != activity.modes[0] and not has_choice(activity):
            del found[activity.id]
            if not found:
                fault = (
                    f"{activity.label} is {activity.pin.reason}, and keeps its mode {quoted(activity.modes[0].name)}."
                )
                raise ValueError(f"{fault} Change that in the plan.")
    if passed := [activity.label for activity in activities if activity.id not in found and activity.modes[1:]]:
        notice(f"--mode {target}={name} passes over work that cannot take that mode: {listed(passed)}.")
    return found


def _mode_named(activity: Activity, name: str) -> Mode | None:
    alike = [mode for mode in activity.modes if folded(mode.name) == folded(name)]
    return next((mode for mode in alike if mode.name == name), alike[0] if alike else None)
