"""An earlier result, seen from today's project: activities are matched by id, modes by name, and times by date."""

from typing import NamedTuple

import numpy as np

from paretoplan.core.plan.errors import UsageError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.notices import counted, notice
from paretoplan.core.plan.result import Point, Result, Schedule
from paretoplan.core.problem.integers import Array
from paretoplan.core.problem.job import Job
from paretoplan.core.timing.dates import Dates, schedule_at
from paretoplan.core.timing.rules import Timing

UNKNOWN = -1


class Choice(NamedTuple):
    """An earlier schedule in a problem's terms. A node that it did not have has an UNKNOWN option and start."""

    duration: int
    options: Array
    starts: Array


class Previous:
    """`schedules` are for today's activities. A new one lies at time 0, and a mode that is gone is UNKNOWN."""

    def __init__(self, project: Project, result: Result) -> None:
        self._project, self._result, self._dates = project, result, Dates(Timing.of(result))
        places = {activity.id: place for place, activity in enumerate(result.project.scheduled)}
        self._places = [places.get(activity.id) for activity in project.scheduled]
        if (new := self._places.count(None)) == len(self._places):
            raise UsageError(
                "--previous shares no activity id with this plan. Give an earlier choice for the same job."
            )
        if new:
            notice(f"--previous lacks {counted(new, 'activity', 'activities')}, which may go anywhere.")
        self.schedules = list(map(self._matched, result.points))
        self.modes = {pair for schedule in self.schedules for pair in enumerate(schedule.modes)}

    def choices(self, job: Job) -> list[Choice]:
        problem, timing, found = job.problem, job.timing, []
        for schedule in self.schedules:
            options, starts = np.full(len(problem.nodes), UNKNOWN), np.full(len(problem.nodes), UNKNOWN)
            both = (schedule.elapsed_starts, schedule.elapsed_finishes)
            times = [[timing.axis.minute(timing.clock.origin + t) for t in own] for own in both if own]
            begins, ends = times or (schedule.starts, schedule.finishes)
            for number, (activity, place) in enumerate(zip(self._project.scheduled, self._places, strict=True)):
                positions = [option.position for option in problem.nodes[number].options]
                if schedule.modes[number] in positions:
                    options[number] = positions.index(schedule.modes[number])
                if place is not None and not activity.pin and not activity.span:
                    starts[number] = min(max(0, begins[number] // problem.unit), problem.horizon)
            found.append(Choice(max(ends) // problem.unit, options, starts))
        return found

    def _matched(self, point: Point) -> Schedule:
        project, old, modes = self._project, self._result.project, []
        for activity, place in zip(project.scheduled, self._places, strict=True):
            name = None if place is None else old.scheduled[place].modes[point.schedule.modes[place]].name
            modes.append(next((n for n, mode in enumerate(activity.modes) if mode.name == name), UNKNOWN))
        shift = 0 if project.start and old.start else project.clock.origin - old.clock.origin
        walls = (
            [project.clock.origin if place is None else own[place] + shift for place in self._places]
            for own in self._dates.walls(point.schedule)
        )
        return schedule_at(project, modes, *walls)
