"""When activities and summaries start and finish, for the links and spans that name them."""

from collections.abc import Iterable

import numpy as np

from paretoplan.core.checker.calendars import Ints, ints
from paretoplan.core.plan.model import Project


class Groups:
    """Numbers the work under each of some names. None stands for all work."""

    def __init__(self, project: Project, names: Iterable[str | None]) -> None:
        self.numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
        everything = [position for position, activity in enumerate(project.scheduled) if not activity.span]
        groups = [everything if name is None else project.work_under[name] for name in self.numbers]
        self.members = ints([member for group in groups for member in group])
        self.owners = ints([number for number, group in enumerate(groups) for _ in group])
        self._firsts = np.searchsorted(self.owners, np.arange(len(groups)))

    def event(self, name: str | None, *, is_finish: bool) -> int:
        """Return where `events` puts a group's start or finish."""
        return self.numbers[name] + is_finish * len(self.numbers)

    def events(self, starts: Ints, finishes: Ints) -> Ints:
        """Return the first start of each group, and then the last finish of each."""
        return np.concatenate([self.first(starts), np.maximum.reduceat(finishes[self.members], self._firsts)])

    def first(self, times: Ints) -> Ints:
        return np.minimum.reduceat(times[self.members], self._firsts)
