"""Narrowing an activity's modes: to those that are no faster than planned, or to a single one."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from paretoplan.core.plan.model import Activity, Mode, Project
from paretoplan.core.plan.notices import listed, notice


def weeks_of(project: Project, mode: Mode) -> float:
    """Durations on different calendars compare only by the share of a week that they take."""
    return mode.duration / max(1, project.clocks.of(mode).minutes_per_week)


def has_choice(activity: Activity) -> bool:
    return len(activity.modes) > 1 and (activity.pin is None or activity.pin.frees_modes)


def without_faster_modes(project: Project, ids: Collection[str]) -> Project:
    """Take from some activities each mode that is faster than their first."""
    narrowed = {}
    for activity in project.scheduled:
        if activity.id in ids and has_choice(activity):
            planned = weeks_of(project, activity.modes[0])
            modes = tuple(mode for mode in activity.modes if weeks_of(project, mode) >= planned)
            if modes != activity.modes:
                narrowed[activity.id] = replace(activity, modes=modes)
    if narrowed:
        labels = listed([activity.label for activity in narrowed.values()])
        notice(f"The faster modes of work that may not be crashed are left out: {labels}.")
    return _with(project, narrowed)


def locked(project: Project, modes: Mapping[str, Mode]) -> Project:
    """Leave some activities, by their ids, with one of their modes."""
    chosen = {key: project.by_id[key].starting_with(mode) for key, mode in modes.items()}
    return _with(project, {key: replace(activity, modes=activity.modes[:1]) for key, activity in chosen.items()})


def with_chosen_first(project: Project, positions: tuple[int, ...]) -> Project:
    """Make a schedule's modes the planned ones."""
    pairs = zip(project.scheduled, positions, strict=True)
    return _with(project, {activity.id: activity.starting_with(activity.modes[n]) for activity, n in pairs if n})


def _with(project: Project, changed: Mapping[str, Activity]) -> Project:
    return replace(project, activities=tuple(changed.get(a.id, a) for a in project.activities)) if changed else project
