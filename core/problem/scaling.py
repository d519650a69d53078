"""Divides all the times of a problem by their largest common unit."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from math import gcd

from paretoplan.core.problem.calendars import AxisCalendar, Stretch
from paretoplan.core.problem.integers import FAR
from paretoplan.core.problem.model import Arc, Node, Problem, Renewable, Shift, Steps


def in_common_unit(problem: Problem, day: int, *, holds_back: bool = False) -> Problem:
    """Return a problem in minutes in a coarser unit. One in which nothing takes time is in days."""
    unit = gcd(*_times(problem)) or day
    if holds_back:  # work that waits for a span's sake, or for an earlier plan's, may stop on any day or at a limit
        unit = gcd(unit, day, *(node.latest_finish for node in problem.nodes if node.latest_finish < FAR))
    calendars = {calendar: calendar.in_unit(unit) for calendar in problem.calendars}

    def calendar_of(calendar: AxisCalendar | None) -> AxisCalendar | None:
        return calendar and calendars.get(calendar, calendar)

    @cache
    def stretch_of(stretch: Stretch) -> Stretch:
        return Stretch(stretch.length // unit, calendar_of(stretch.calendar), stretch.reaches_work)

    def steps_of(steps: Steps) -> Steps:
        return tuple((time // unit, free) for time, free in steps)

    def arcs_of(arcs: list[Arc]) -> list[Arc]:
        return [Arc(*arc[:4], tuple(map(stretch_of, arc.lags)), *arc[5:]) for arc in arcs]

    def node_of(node: Node) -> Node:
        works = ((option, stretch_of(option.work)) for option in node.options)
        return replace(
            node,
            options=[o._replace(work=work, duration=work.typical, release=o.release // unit) for o, work in works],
            earliest_start=node.earliest_start // unit,
            earliest_finish=node.earliest_finish // unit,
            latest_start=node.latest_start // unit if node.latest_start < FAR else FAR,
            latest_finish=node.latest_finish // unit if node.latest_finish < FAR else FAR,
            deadline=node.deadline // unit,
            into=arcs_of(node.into),
            out=arcs_of(node.out),
        )

    def shift_of(shift: Shift) -> Shift:
        return Shift(calendar_of(shift.calendar), steps_of(shift.steps), frozenset(map(calendar_of, shift.users)))

    return replace(
        problem,
        nodes=list(map(node_of, problem.nodes)),
        renewables=[Renewable(r.name, steps_of(r.steps), tuple(map(shift_of, r.shifts))) for r in problem.renewables],
        charges=[c._replace(calendar=calendar_of(c.calendar), rate=c.rate * unit) for c in problem.charges],
        unit=unit,
    )


def _times(problem: Problem) -> Iterator[int]:
    """Every start of a left-shifted schedule is a sum of these. Latest dates only cut, so they round down."""
    for node in problem.nodes:
        yield from (node.earliest_start, node.earliest_finish)
        yield from (time for option in node.options for time in (option.work.length, option.release))
        yield from (lag.length for arc in node.into for lag in arc.lags)
    for renewable in problem.renewables:
        for steps in (renewable.steps, *(shift.steps for shift in renewable.shifts)):
            yield from (time for time, _ in steps)
    yield from (calendar.grain for calendar in problem.calendars)
