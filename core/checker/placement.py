"""Puts a schedule's work on the wall clock, where its calendars, links and dates have it."""

from typing import NamedTuple

import numpy as np

from paretoplan.core.checker.calendars import LATEST_TIME, Calendars, Flags, Ints, ints
from paretoplan.core.checker.dates import StatedDates
from paretoplan.core.checker.links import LinkRules
from paretoplan.core.plan.model import Activity, Mode, Project


class Work(NamedTuple):
    """What the chosen modes make of each activity. `rows` counts through all modes of the project."""

    modes: Ints
    rows: Ints
    calendars: Ints
    lengths: Ints


class Walls(NamedTuple):
    """`resumes` is the start of what is scheduled, which for started work is its remainder."""

    starts: Ints
    resumes: Ints
    finishes: Ints


def _length(activity: Activity, mode: Mode) -> int:
    if activity.pin and activity.pin.remaining is not None:
        return activity.pin.remaining + mode.duration - activity.modes[0].duration + activity.split
    return mode.duration + activity.split


class Placement:
    """Without `holds_finishes`, as in the first release, no link draws a finish into a break."""

    def __init__(
        self, project: Project, calendars: Calendars, dates: StatedDates, links: LinkRules, *, holds_finishes: bool
    ) -> None:
        self._calendars, self._dates, self._links, self._holds_finishes = calendars, dates, links, holds_finishes
        self.counts = ints([len(activity.modes) for activity in project.scheduled])
        self._first_rows = np.cumsum(self.counts) - self.counts
        self._lengths = ints([_length(activity, mode) for activity in project.scheduled for mode in activity.modes])
        waits = np.repeat(links.starting_work() & ~dates.is_pinned, self.counts)
        self._which = np.where((self._lengths > 0) | waits, calendars.of_modes, calendars.always)
        self._not_before = np.maximum.reduce([dates.earliest_start, dates.status, dates.resume])

    def work(self, modes: Ints) -> Work:
        """A milestone floats, so it is on the calendar that never stops, unless it starts work."""
        rows = self._first_rows + modes
        return Work(modes, rows, self._which[rows], self._lengths[rows])

    def start_for(self, work: Work, finishes: Ints) -> Ints:
        """Return the earliest start from which each activity does not finish, in its own minutes, before a time."""
        calendars = self._calendars
        starts = calendars.begins(work.calendars, calendars.minute(work.calendars, finishes) - work.lengths)
        return np.where(work.lengths > 0, starts, finishes)

    def resumes(self, work: Work, starts: Ints, finishes: Ints) -> Ints:
        """Of started work a schedule shows only the remainder's finish."""
        has_remainder = self._dates.has_remainder
        return np.where(has_remainder, self.start_for(work, finishes), starts) if has_remainder.any() else starts

    def from_starts(self, work: Work, not_before: Ints) -> Walls:
        """Return the times of work that begins as soon as its calendar lets it, with nothing holding a finish."""
        calendars, dates = self._calendars, self._dates
        first = calendars.minute(work.calendars, not_before)
        resumes = calendars.begins(work.calendars, first)
        finishes = np.where(work.lengths > 0, calendars.ends(work.calendars, first + work.lengths), resumes)
        return Walls(
            np.where(dates.is_pinned, dates.pinned_start, resumes),
            np.where(dates.is_fixed, dates.pinned_start, resumes),
            np.where(dates.is_fixed, dates.pinned_finish, finishes),
        )

    def held(self, work: Work, finishes: Ints, bounds: Ints) -> Ints:
        """Return the finishes, drawn by links as far as `bounds` into the break that follows them.

        Within a break of the axis, a latest finish keeps one back.
        """
        calendars, dates = self._calendars, self._dates
        is_held: Flags = dates.is_free & (work.lengths > 0) & (bounds > finishes) & self._holds_finishes
        if not is_held.any():
            return finishes
        has_room = calendars.is_before(finishes, np.minimum(dates.latest_finish, LATEST_TIME))
        is_held &= has_room | calendars.is_before(finishes, bounds)
        break_ends = calendars.begins(work.calendars, calendars.minute(work.calendars, finishes))
        return np.where(is_held, np.minimum(bounds, break_ends), finishes)

    def settled(self, work: Work, walls: Walls, highest: Ints) -> Walls:
        """Return the times, put off as far as links and dates ask, but with no start after `highest`."""
        lowest = walls.resumes
        while True:  # each round settles one more link of every chain
            starts, finishes = self._links.bounds(self._links.allowed(work.modes, work.rows, *walls[::2]))
            for_finish = self.start_for(work, np.maximum(finishes, self._dates.earliest_finish))
            wanted = np.maximum.reduce([starts, for_finish, self._not_before])
            later = self.from_starts(work, np.maximum(lowest, np.minimum(wanted, highest)))
            later = later._replace(finishes=self.held(work, later.finishes, finishes))
            if all(map(np.array_equal, later, walls)):
                return walls
            walls = later
