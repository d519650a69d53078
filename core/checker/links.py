"""What links and their lags allow, on the wall clock."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from paretoplan.core.checker.calendars import DAY, FAR, MAIN, Calendars, Flags, Ints, flags, ints
from paretoplan.core.checker.groups import Groups
from paretoplan.core.checker.money import nearest
from paretoplan.core.plan.model import Link, Mode, Project

SUCCESSORS = -1  # in place of a calendar's number: the one that the successor's chosen mode names


def broken(project: Project, link: Link) -> str:
    before, after = project.by_id[link.predecessor], project.by_id[link.successor]
    return f"activity {after.label} is too early for its {link.kind} link from {before.label}."


class LinkRules:
    """`waiting` says, for each scheduled activity, whether the links into it hold."""

    def __init__(self, project: Project, calendars: Calendars, waiting: Flags) -> None:
        self._project, self._calendars, self._waiting = project, calendars, waiting
        work = project.work_under
        self._links = links = [link for link in project.links if link.predecessor in work and link.successor in work]
        self._groups = groups = Groups(project, (name for link in links for name in (link.predecessor, link.successor)))
        self._sources = ints([groups.event(link.predecessor, is_finish=link.kind[0] == "F") for link in links])
        self._targets = ints([groups.event(link.successor, is_finish=link.kind[1] == "F") for link in links])
        self._lagged = ints([number for number, link in enumerate(links) if link.lag or link.percent])
        lagged = [links[number] for number in self._lagged]
        lags = [[self._lag(link, mode) for mode in self._bases(link)] for link in lagged]
        counts = ints([len(own) for own in lags])
        self._lags = ints([lag for own in lags for lag in own]).reshape(-1, 3)
        self._first_lags, self._varies = np.cumsum(counts) - counts, counts > 1
        self._before = ints([work[link.predecessor][0] for link in lagged])
        self._after = ints([work[link.successor][0] for link in lagged])
        self._named = ints([calendars.named[mode.calendar] for own in project.scheduled for mode in own.modes])

    def _bases(self, link: Link) -> tuple[Mode | None, ...]:
        """Return the modes of which a lag may be a percentage. An actual start belongs to the first mode."""
        before = self._project.by_id[link.predecessor]
        if not link.percent:
            return (None,)
        return before.modes[:1] if before.pin and link.kind[0] == "S" else before.modes

    def _lag(self, link: Link, mode: Mode | None) -> tuple[int, int, bool]:
        """Return a lag's minutes, their calendar, and whether it ends after a break that it reaches."""
        minutes, elapsed = link.lag, link.elapsed
        if mode:
            length = Fraction(mode.duration * DAY, self._project.minutes_per_day(mode)) if elapsed else mode.duration
            minutes, elapsed = nearest(length * Fraction(link.percent, 100)), elapsed or mode.elapsed
        if elapsed or not minutes:
            calendar = self._calendars.always
        elif link.calendar is not None:
            calendar = self._calendars.named[link.calendar]
        else:
            calendar = SUCCESSORS if self._project.by_id[link.successor].modes else MAIN
        return minutes, calendar, minutes < 0 and (link.kind == "SF" or link.calendar is not None)

    def allowed(self, modes: Ints, rows: Ints, starts: Ints, finishes: Ints) -> Ints:
        """Return the earliest wall time that each link allows."""
        times, calendars = self._groups.events(starts, finishes)[self._sources], self._calendars
        minutes, which, is_after_break = self._lags[self._first_lags + modes[self._before] * self._varies].T
        which = np.where(which == SUCCESSORS, self._named[rows[self._after]], which)
        reached = calendars.minute(which, times[self._lagged]) + minutes
        times[self._lagged] = np.where(is_after_break, calendars.begins(which, reached), calendars.ends(which, reached))
        return times

    def bounds(self, allowed: Ints) -> tuple[Ints, Ints]:
        """Return how early all links together let each activity start, and finish."""
        groups, origin = self._groups, self._calendars.origin
        latest, bounds = np.full(2 * len(groups.numbers), origin), np.full((2, len(self._waiting)), origin)
        np.maximum.at(latest, self._targets, allowed)
        for own, times in zip(bounds, latest.reshape(2, -1), strict=True):
            np.maximum.at(own, groups.members, times[groups.owners])
        bounds[:, ~self._waiting] = origin
        return bounds[0], bounds[1]

    def faults(self, allowed: Ints, starts: Ints, finishes: Ints) -> Iterator[str]:
        actual = np.concatenate([self._groups.first(np.where(self._waiting, own, FAR)) for own in (starts, finishes)])
        for number in np.flatnonzero(self._calendars.is_before(actual[self._targets], allowed)):
            yield broken(self._project, self._links[number])

    def starting_work(self) -> Flags:
        """Return, for each activity, whether it is marked `starts_work` and work that may move follows it directly."""
        project, leads = self._project, flags([False] * len(self._waiting))
        for link in self._links:
            after = project.by_id[link.successor]
            if project.by_id[link.predecessor].starts_work and link.kind[1] == "S" and min(link.lag, link.percent) >= 0:
                is_work = bool(after.modes) and all(mode.duration for mode in after.modes)
                if is_work and project.by_id[link.predecessor].modes and not (after.pin or after.ignores_links):
                    leads[project.members[link.predecessor][0]] = True
        return leads
