"""What every Gantt chart of a point shows: its rows, what holds its finish, and the load on each resource."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal

from paretoplan.core.analysis.chain import Step, chain
from paretoplan.core.analysis.outline import Row, outline
from paretoplan.core.analysis.scales import is_by_the_hour, scale
from paretoplan.core.analysis.usage import Use, uses
from paretoplan.core.plan.front import knee, pairs
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Point, Result
from paretoplan.core.timing.dates import days_of
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.report import words

Kind = Literal["holding", "work", "finished", "summary"]

KINDS: dict[Kind, tuple[str, str]] = {
    "holding": ("Holds the finish date", "#D1493F"),
    "work": ("Other work", "#5B8DC9"),
    "finished": ("Finished", "#AAB4C0"),
    "summary": ("Summary", "#26344A"),
}
"""What each kind of bar means, and its colour."""

LOADS = {"under": ("Under its limit", "#8FBFB0"), "full": ("At its limit", "#E0A23B"), "over": ("Over", "#D1493F")}

_MOST_TICKS = 13


def is_brief(result: Result) -> bool:
    """Whether lengths are shown in minutes, and times by the clock."""
    return is_by_the_hour(result.project, result.points[-1].duration)


class Layout:
    """Pass one `timing` to the layouts of several points: it is slow to make."""

    def __init__(self, result: Result, point: Point, timing: Timing | None = None) -> None:
        self.result, self.project, self.point = result, result.project, point
        timing, self._is_brief = timing or Timing.of(result), is_brief(result)
        self._timing = timing
        self.rows = outline(timing, point.schedule)
        self._chain = chain(timing, point.schedule)

    def kind(self, row: Row) -> Kind:
        if row.mode is None:
            return "summary"
        if row.activity.is_finished:
            return "finished"
        return "holding" if row.position in self._chain.holding else "work"

    def steps(self) -> Iterator[tuple[Row, Step, Step | None]]:
        """Yield each step of the chain that holds the finish, with its row and the step before it."""
        rows, steps = {row.position: row for row in self.rows}, self._chain.steps
        for step, before in zip(steps, (None, *steps), strict=False):
            yield rows[step.position], step, before

    def times(self) -> list[list[str]]:
        """Return the rows' starts, and their finishes."""
        return [list(column) for column in zip(*map(self._times, self.rows), strict=True)]

    def _times(self, row: Row) -> list[str]:
        project, ends = self.project, (row.start, row.finish)
        if self._is_brief:
            return [words.hour_label(project, time) for time in ends]
        if project.start:
            return list(map(words.day_label, days_of(project, *ends)))
        return [words.day_count(project, time.minute) for time in ends]

    def length(self, row: Row) -> str:
        if self._is_brief:
            return str(row.finish.minute - row.start.minute)
        if row.mode and row.mode.elapsed:
            return words.mode_length(self.project, row.mode)
        return words.day_count(self.project, row.finish.minute - row.start.minute)

    @cached_property
    def loads(self) -> dict[str, list[Use]]:
        """The stretches of each renewable resource that is used."""
        return {name: stretches for name, stretches in uses(self._timing, self.point.schedule).items() if stretches}


def marks(result: Result) -> dict[int, str]:
    """Name the fastest, the knee and the cheapest, by their positions."""
    last = len(result.points) - 1
    return {knee(pairs(result)): "knee", 0: "fastest", last: "cheapest"} if last else {}


def load_kind(use: Use) -> str:
    return "over" if use.is_over else "full" if use.load == use.limit else "under"


def mode_name(row: Row) -> str:
    """A mode is worth naming only where there is a choice."""
    return row.mode.name if row.mode and row.activity.modes[1:] else ""


def ticks(project: Project, duration: int) -> list[tuple[int, str]]:
    """Return (working minute, label) along a time axis. A period too short for its label goes without."""
    periods = scale(project, duration, _MOST_TICKS)
    edges, labels = periods.edges, words.period_labels(project, periods)
    found = [
        (start, label if (end - start) * 100 >= (len(label) + 1) * edges[-1] else "")
        for start, end, label in zip(edges, edges[1:], labels, strict=False)
    ]
    if periods.unit == "month" and not found[0][1] and found[1:]:
        found[1] = found[1][0], f"{labels[1].split()[0]} {periods.dates[1].year}"
    return found
