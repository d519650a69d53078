"""Checks a schedule's load on each resource against its limit."""

from collections.abc import Iterator
from datetime import date, datetime

import numpy as np

from paretoplan.core.checker.calendars import DAY, FAR, MAIN, Calendars, Ints, ints
from paretoplan.core.checker.dates import end_of
from paretoplan.core.plan.calendar import When, moment_of, wall_of
from paretoplan.core.plan.limits import AMOUNT_SCALE
from paretoplan.core.plan.model import Amount, Project, Resource
from paretoplan.core.plan.units import decimal_text

NO_LIMIT = np.iinfo(np.int64).max


def _scaled(limit: Amount | None) -> int:
    return NO_LIMIT if limit is None else int(limit * AMOUNT_SCALE)


class ResourceRules:
    """Work holds a resource in the working time of its own calendar; by the `first_rules`, of the main one."""

    def __init__(self, project: Project, calendars: Calendars, *, first_rules: bool) -> None:
        self._project, self._calendars = project, calendars
        limited = {r.name: r for r in project.resources if r.limit is not None or r.periods}
        uses: dict[str, list[tuple[int, int, int, int]]] = {name: [] for name in limited}
        modes = ((n, activity, mode) for n, activity in enumerate(project.scheduled) for mode in activity.modes)
        for row, (position, activity, mode) in enumerate(modes):
            for name, demand in mode.demands.items():
                if demand and name in limited and not (activity.span and limited[name].kind == "renewable"):
                    uses[name].append((row, position, _scaled(demand), MAIN if first_rules else calendars.of(mode)))
        self._uses = {name: ints(rows).T for name, rows in uses.items() if rows}
        self._periods = {name: self._wall_periods(limited[name]) for name in self._uses}

    def _wall_periods(self, resource: Resource) -> list[tuple[int, int, int]]:
        main = self._project.clock

        def opening(when: When | None) -> int:
            if isinstance(when, date):
                return wall_of(when) if isinstance(when, datetime) else (when.toordinal() - 1) * DAY
            return main.begins(when) if when else -FAR

        return [
            (
                opening(period.start),
                FAR if period.finish is None else end_of(main, period.finish),
                _scaled(period.limit),
            )
            for period in resource.periods
        ]

    def faults(self, chosen: Ints, starts: Ints, finishes: Ints) -> Iterator[str]:
        for name, uses in self._uses.items():
            resource = self._project.resource_by_name[name]
            _, positions, demands, which = uses[:, chosen[uses[1]] == uses[0]]
            if resource.kind == "renewable":
                yield from self._overloads(resource, starts[positions], finishes[positions], demands, which)
            elif (total := int(demands.sum())) > _scaled(resource.limit):
                needed, limit = decimal_text(total, AMOUNT_SCALE), decimal_text(resource.limit or 0)
                yield f'"{name}" is overspent: {needed} are needed, and the limit is {limit}.'

    def _overloads(self, resource: Resource, starts: Ints, finishes: Ints, demands: Ints, which: Ints) -> Iterator[str]:
        """Only where all work that is under way would be too much does it matter which of it pauses."""
        periods = self._periods[resource.name]
        edges = ints([edge for period in periods for edge in period[:2]])
        times, steps = np.unique(np.concatenate([starts, finishes, edges]), return_inverse=True)
        firsts, lasts = steps[: len(starts)], steps[len(starts) : 2 * len(starts)]

        def load(amounts: Ints) -> Ints:
            changes = np.zeros(len(times), dtype=np.int64)
            np.add.at(changes, firsts, amounts)
            np.subtract.at(changes, lasts, amounts)
            return np.cumsum(changes)

        limits = np.full(len(times), _scaled(resource.limit), dtype=np.int64)
        for first, last, limit in periods:
            limits[np.searchsorted(times, first) : np.searchsorted(times, last)] = limit
        if not len(crowded := np.flatnonzero(load(demands) > limits)):
            return
        calendars = np.unique(which).tolist()
        moments = self._rises(times[crowded], times[crowded + 1], calendars)
        at = np.searchsorted(times, moments, side="right") - 1
        loads = np.sum(
            [load(demands * (which == c))[at] * self._calendars.works(c, moments) for c in calendars], axis=0
        )
        for over in np.flatnonzero(loads > limits[at])[:1]:
            needed, allowed = (decimal_text(int(amount), AMOUNT_SCALE) for amount in (loads[over], limits[at[over]]))
            day = self._day(int(moments[over]))
            yield f'"{resource.name}" is overloaded on {day}: {needed} are needed, and the limit is {allowed}.'

    def _rises(self, starts: Ints, finishes: Ints, calendars: list[int]) -> Ints:
        """Return the moments in some intervals at which a load can rise: as they begin, and as a shift may."""
        counts = (finishes - 1) // DAY - starts // DAY + 1
        interval = np.repeat(np.arange(len(starts)), counts)
        days = starts[interval] // DAY + np.arange(len(interval)) - (np.cumsum(counts) - counts)[interval]
        moments = days[:, None] * DAY + ints(sorted(set().union(*map(self._calendars.openings, calendars))))
        is_inside = (moments > starts[interval, None]) & (moments < finishes[interval, None])
        return np.sort(np.concatenate([starts, moments[is_inside]]))

    def _day(self, wall: int) -> str:
        """Working days do not tell the days of a break apart."""
        project, minute = self._project, self._project.clock.minute(wall)
        is_in_break = project.start is not None and project.clock.begins(minute) > wall
        return f"day {project.days(minute, 2)}" + (f" ({moment_of(wall):%Y-%m-%d %H:%M})" if is_in_break else "")
