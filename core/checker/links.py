"""Checks the links whose lags are working time."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from paretoplan.core.checker.money import nearest
from paretoplan.core.checker.resources import Ints
from paretoplan.core.plan.model import Link, Mode, Project

FAR = 2**62


def lag_after(project: Project, link: Link, mode: Mode | None) -> tuple[int, bool]:
    """Return a link's lag in minutes, and whether they are elapsed."""
    minutes, elapsed = link.lag, link.elapsed
    if link.percent and mode:
        length = Fraction(mode.duration)
        if link.elapsed and not mode.elapsed:
            length *= Fraction(1440, project.calendar.minutes_per_day)
        minutes, elapsed = nearest(length * link.percent / 100), elapsed or mode.elapsed
    return minutes, elapsed and minutes != 0


def broken(project: Project, link: Link) -> str:
    before, after = project.by_id[link.predecessor], project.by_id[link.successor]
    return f"activity {after.label} is too early for its {link.kind} link from {before.label}."


class LinkRules:
    """`waiting` says, for each scheduled activity, whether the links into it are checked."""

    def __init__(self, project: Project, waiting: list[bool]) -> None:
        self._project, self._waiting = project, np.array(waiting, dtype=np.bool_)
        members = project.members
        self.links = [link for link in project.links if link.predecessor in members and link.successor in members]
        named = {name: None for link in self.links for name in (link.predecessor, link.successor)}
        groups = {name: number for number, name in enumerate(named)}
        self._members = np.array([member for name in groups for member in members[name]], dtype=np.int64)
        self._firsts = np.cumsum([0, *(len(members[name]) for name in groups)])[:-1]
        self._sources = np.array([groups[link.predecessor] for link in self.links], dtype=np.int64)
        self._targets = np.array([groups[link.successor] for link in self.links], dtype=np.int64)
        self._from_start = np.array([link.kind[0] == "S" for link in self.links], dtype=np.bool_)
        self._to_start = np.array([link.kind[1] == "S" for link in self.links], dtype=np.bool_)
        self._lags = np.array([self._working_lag(link, None) for link in self.links], dtype=np.int64)
        self._percent_lags = [
            (number, members[link.predecessor][0], [self._working_lag(link, mode) for mode in modes])
            for number, link in enumerate(self.links)
            if link.percent and (modes := project.by_id[link.predecessor].modes)
        ]

    def _working_lag(self, link: Link, mode: Mode | None) -> int:
        minutes, elapsed = lag_after(self._project, link, mode)
        return -FAR if elapsed else minutes

    def faults(self, modes: tuple[int, ...], starts: Ints, finishes: Ints) -> Iterator[str]:
        if not self.links:
            return
        lags = self._lags.copy()
        for number, position, by_mode in self._percent_lags:
            lags[number] = by_mode[modes[position]]
        first_start = np.minimum.reduceat(starts[self._members], self._firsts)
        last_finish = np.maximum.reduceat(finishes[self._members], self._firsts)
        waiting_start, waiting_finish = (
            np.minimum.reduceat(np.where(self._waiting, times, FAR)[self._members], self._firsts)
            for times in (starts, finishes)
        )
        allowed = np.where(self._from_start, first_start[self._sources], last_finish[self._sources]) + lags
        actual = np.where(self._to_start, waiting_start[self._targets], waiting_finish[self._targets])
        for fault in np.flatnonzero(actual < allowed):
            yield broken(self._project, self.links[fault])
