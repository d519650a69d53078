"""A schedule as a point: its costs, of which the charges of spans and the penalties depend on its dates."""

from functools import cached_property

from paretoplan.core.plan import costs
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Point, Schedule
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing


class Pricing:
    """Make one for all schedules of a project."""

    def __init__(self, timing: Timing) -> None:
        self._timing, self._project = timing, timing.project
        self._costs = costs.mode_costs(timing.project)
        spans = ((number, timing.project.scheduled[number].modes[0]) for number in timing.network.extents)
        self._charged = {number: mode for number, mode in spans if costs.span_rate(timing.project, mode)}

    @cached_property
    def dates(self) -> Dates:
        return Dates(self._timing)

    def activity_costs(self, schedule: Schedule) -> list[int]:
        """Return what each scheduled activity costs. They add up to the direct cost."""
        own = [row[mode] for row, mode in zip(self._costs, schedule.modes, strict=True)]
        if self._charged:
            starts, finishes = self.dates.walls(schedule)
            for number, mode in self._charged.items():
                clock = self._timing.clocks.of(mode)
                own[number] += costs.span_charge(
                    self._project, mode, clock.minute(finishes[number]) - clock.minute(starts[number])
                )
        return own

    def section_penalties(self, schedule: Schedule) -> dict[str, int]:
        """Return the damages of each section, by its id."""
        project, finishes = self._project, self.dates.walls(schedule)[1] if self._project.sections else []
        ends = ((section, max(finishes[n] for n in project.work_under[section.id])) for section in project.sections)
        return {own.id: own.penalty * costs.days_late(project, own.deadline or 0, end) for own, end in ends}

    def point(self, schedule: Schedule, number: int = 1) -> Point:
        project, duration, direct = self._project, max(schedule.finishes), sum(self.activity_costs(schedule))
        finish = self.dates.last_finish(schedule) if costs.is_priced_by_date(project) else 0
        indirect, late = costs.indirect_cost(project, duration), costs.penalty(project, duration, finish)
        late += sum(self.section_penalties(schedule).values())
        return Point(number, duration, direct, indirect, late, direct + indirect + late, schedule)


def working_minutes(project: Project, duration: int) -> int:
    """Return the working minutes of the main calendar within so many of the axis."""
    return project.clock.minute(project.clocks.axis.ends(duration)) if project.clocks.are_several else duration


def time_cost(project: Project, duration: int, forced: int) -> int:
    """Return what total cost adds to the direct cost of a schedule of so many minutes of the axis.

    `forced` is the project's `forced_finish`.
    """
    finish = max(forced, project.clocks.axis.ends(duration)) if costs.is_priced_by_date(project) else 0
    return costs.time_cost(project, working_minutes(project, duration), finish)
