"""Where each span lies, given the work that it covers, and what it is charged for that."""

from fractions import Fraction

import numpy as np

from paretoplan.core.checker.calendars import Calendars, Ints, ints
from paretoplan.core.checker.dates import StatedDates
from paretoplan.core.checker.groups import Groups
from paretoplan.core.checker.money import daily_rate, nearest
from paretoplan.core.plan.model import Project

Events = list[tuple[str | None, bool]]
"""Names of activities or summaries, each with whether its finish is meant. None is all work."""


def _anchors(project: Project) -> dict[str, tuple[Events, Events]]:
    """Return the events that place each span's start, and its finish. A span that covers nothing has none."""
    anchors: dict[str, tuple[Events, Events]] = {a.id: ([], []) for a in project.scheduled if a.span}
    for link in project.links if anchors else ():
        from_finish, to_finish = link.kind[0] == "F", link.kind[1] == "F"
        if link.successor in anchors and link.predecessor in project.work_under:
            anchors[link.successor][to_finish].append((link.predecessor, from_finish))
        if link.predecessor in anchors and link.successor in project.work_under:
            anchors[link.predecessor][from_finish].append((link.successor, to_finish))
    for name, (first, last) in anchors.items():
        covered, parent = [other for other, _ in first + last], project.by_id[name].parent
        if not covered and (parent is None or parent in project.work_under):
            covered = [parent]
        anchors[name] = first or [(other, False) for other in covered], last or [(other, True) for other in covered]
    return anchors


class SpanRules:
    """A span that covers no work lies at time 0."""

    def __init__(self, project: Project, calendars: Calendars, dates: StatedDates) -> None:
        anchors = {name: own for name, own in _anchors(project).items() if own[1]}
        self._calendars, self._dates = calendars, dates
        self._positions = ints([project.members[name][0] for name in anchors])
        self._groups = groups = Groups(project, (name for own in anchors.values() for end in own for name, _ in end))
        ends = [[own[is_finish] for own in anchors.values()] for is_finish in (False, True)]
        self._events = [ints([groups.event(n, is_finish=f) for own in end for n, f in own]) for end in ends]
        self._firsts = [np.cumsum([0, *map(len, end)])[:-1] for end in ends]
        modes = [project.by_id[name].modes[0] for name in anchors]
        self._which = ints([calendars.of(mode) for mode in modes])
        self._rates = [Fraction(daily_rate(project, mode), project.minutes_per_day(mode)) for mode in modes]

    def place(self, starts: Ints, finishes: Ints) -> int:
        """Write the spans' wall times in among those of the work, and return the sum of their charges."""
        calendars, dates, spans, which = self._calendars, self._dates, self._positions, self._which
        starts[dates.is_span] = finishes[dates.is_span] = calendars.origin
        if not len(spans):
            return 0
        events, has_started = self._groups.events(starts, finishes), dates.is_pinned[spans]
        first = np.minimum.reduceat(events[self._events[0]], self._firsts[0])
        first = np.where(has_started, dates.pinned_start[spans], first)
        last = np.maximum.reduceat(events[self._events[1]], self._firsts[1])
        before, after = calendars.minute(which, first), calendars.minute(which, last)
        trimmed, instant = np.where(has_started, first, calendars.begins(which, before)), np.minimum(first, last)
        starts[spans] = np.where(after > before, trimmed, instant)
        finishes[spans] = np.where(after > before, calendars.ends(which, after), instant)
        lengths = np.maximum(after - before, 0).tolist()
        return sum(nearest(rate * length) for rate, length in zip(self._rates, lengths, strict=True) if rate)
