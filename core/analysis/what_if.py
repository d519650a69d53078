"""What one more unit of a resource is worth, found by searching again from the known schedules."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from paretoplan.core.analysis.usage import consumed, overused, uses
from paretoplan.core.optimizer import optimize
from paretoplan.core.plan.errors import NotFoundError, UsageError
from paretoplan.core.plan.front import non_dominated, thinned
from paretoplan.core.plan.model import Amount, Project, Resource
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.plan.result import Point, Result, Schedule
from paretoplan.core.plan.settings import Phase, Progress, Settings
from paretoplan.core.timing.capacity import limit_steps
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing

_SCHEDULES_PER_ACTIVITY = 1_000
_MOST_PLACEMENTS = 30_000_000  # of one round
_MOST_FOR_SOLVERS = 600  # activities of all the projects of a round
_FEWEST_SCHEDULES = 500
_MOST_KNOWN = 40


@dataclass(frozen=True, slots=True)
class Gain:
    """What one more unit gives: `sooner` at no higher cost, or `cheaper` by the same finish.

    `fastest` is how much sooner the fastest schedule ends. Times are working minutes.
    """

    resource: Resource
    sooner: int
    cheaper: int
    fastest: int


@dataclass(frozen=True, slots=True)
class WhatIf:
    """`improvable`: searching again beat the point with no more resources. That is not counted in the gains."""

    gains: tuple[Gain, ...]
    improvable: bool = False


def what_if(result: Result, point: Point, watch: Callable[[Progress], object] | None = None) -> WhatIf:
    """Weigh one more unit of each binding resource at a point. The same result always gives the same answer.

    The unchanged project gets the same effort as each changed one. It also starts from their best schedules, and
    keeps any that do without the extra unit, so that a lucky find is not put down to the resource.
    """
    if result.run.is_as_given:
        raise UsageError("--what-if needs a front, and this is the plan as given. Run `optimize --to json` first.")
    project, known = result.project, [p for p in result.points if p.duration <= point.duration]
    resources = binding(project, [point.schedule, known[0].schedule])
    if not resources:
        return WhatIf(())
    search, timing = _Search(result, point, len(resources) + 1, watch), Timing(project)
    projects = [with_one_more(project, resource) for resource in resources]
    unchanged, changed = known, [list[Point]() for _ in resources]
    for settings in search.rounds:
        changed = [
            search.front(own + search(more, settings, search.front(own + unchanged)))
            for more, own in zip(projects, changed, strict=True)
        ]
        borrowed = [found for own in changed for found in search.best(own + unchanged)]
        fitting = [found for own in changed for found in own if not overused(timing, found.schedule)]
        unchanged = search.front(unchanged + fitting)
        unchanged = search.front(unchanged + search(project, settings, unchanged, borrowed))

    before = search.measures(unchanged)
    gains = [
        Gain(resource, *(a - b for a, b in zip(before, search.measures(unchanged + own), strict=True)))
        for resource, own in zip(resources, changed, strict=True)
    ]
    gains.sort(key=lambda gain: (-gain.cheaper, -gain.sooner, -gain.fastest))
    return WhatIf(tuple(gains), before[:2] != (point.duration, result.cost(point)))


def binding(project: Project, schedules: Sequence[Schedule]) -> list[Resource]:
    """Return the resources that these schedules leave too little of for some mode, at some time."""
    demands: dict[str, list[Amount]] = {resource.name: [] for resource in project.resources}
    for activity in project.scheduled:
        for name in {name for mode in activity.modes for name in mode.demands}:
            if not activity.span or project.resource_by_name[name].kind == "consumable":
                demands[name].append(max(mode.demands.get(name, 0) for mode in activity.modes))
    names, timing = set(), Timing(project)
    for schedule in schedules:
        for name, load, limit in _loads(timing, schedule):
            if limit is not None and limit < min(load + max(demands[name], default=0), sum(demands[name])):
                names.add(name)
    return [resource for resource in project.resources if resource.name in names]


def _loads(timing: Timing, schedule: Schedule) -> Iterator[tuple[str, Amount, Amount | None]]:
    project, end = timing.project, timing.axis.minute(Dates(timing).last_finish(schedule))
    for name, total in consumed(project, schedule).items():
        yield name, total, project.resource_by_name[name].limit
    for name, stretches in uses(timing, schedule).items():
        yield from ((name, use.load, use.limit) for use in stretches)
        limits = limit_steps(project, project.resource_by_name[name])
        yield from ((name, 0, limit) for minute, limit in limits if minute < end)


def with_one_more(project: Project, resource: Resource) -> Project:
    """Return the project with one more unit of a resource throughout."""

    def raised(limit: Amount | None) -> Amount | None:
        return None if limit is None else limit + 1

    periods = tuple(replace(period, limit=raised(period.limit)) for period in resource.periods)
    more = replace(resource, limit=raised(resource.limit), periods=periods)
    return replace(project, resources=tuple(more if own.name == more.name else own for own in project.resources))


class _Search:
    """Searches for schedules no longer than a point's, in `rounds` that give each project the same seed and effort."""

    def __init__(self, result: Result, point: Point, projects: int, watch: Callable[[Progress], object] | None) -> None:
        self._cost, self._point, self._done, self._watch = result.cost, point, 0, watch
        activities = len(result.project.scheduled)
        effort = min(_SCHEDULES_PER_ACTIVITY * activities, _MOST_PLACEMENTS // (projects * activities))
        annealing = Settings(
            objective="direct" if result.run.objective == "direct" else "total",
            algorithm="anneal",
            deadline=point.duration,
            seed=1 if result.run.seed is None else result.run.seed,
            max_schedules=max(effort, _FEWEST_SCHEDULES),
            max_points=_MOST_KNOWN,
        )
        self.rounds = [annealing, annealing]
        if activities * projects <= _MOST_FOR_SOLVERS:  # they can often settle the few points that beat this one
            self.rounds[-1] = replace(annealing, algorithm="auto", budget=result.cost(point))
        self._runs = projects * len(self.rounds)

    def __call__(
        self, project: Project, settings: Settings, front: Sequence[Point], others: Sequence[Point] = ()
    ) -> list[Point]:
        spread = thinned([(point.duration, self._cost(point)) for point in front], _MOST_KNOWN)
        known = dict.fromkeys(p.schedule for p in (*self.best(front), *others, *(front[place] for place in spread)))
        found: list[Point] = []
        with notices_to(lambda _: None), suppress(NotFoundError):  # `optimize` gave the notices the first time
            found += optimize(project, settings, watch=self._report, known=list(known), with_plan=False).points
        self._done += 1
        return found

    def front(self, points: Sequence[Point]) -> list[Point]:
        return [points[place] for place in non_dominated([(point.duration, self._cost(point)) for point in points])]

    def best(self, points: Sequence[Point]) -> tuple[Point, Point, Point]:
        """Return the fastest within the point's cost, the cheapest, and the fastest of all."""
        front = self.front(points)
        return next(p for p in front if self._cost(p) <= self._cost(self._point)), front[-1], front[0]

    def measures(self, points: Sequence[Point]) -> tuple[int, int, int]:
        affordable, cheapest, fastest = self.best(points)
        return affordable.duration, self._cost(cheapest), fastest.duration

    def _report(self, progress: Progress) -> None:
        if self._watch:
            phase: Phase = "compiling" if progress.phase == "compiling" else "searching"
            self._watch(Progress(phase, (self._done + progress.share) / self._runs))
