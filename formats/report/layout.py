"""What every Gantt chart of a point shows: its rows, what holds its finish, and the load on each resource."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal

from paretoplan.core.analysis.chain import Step, chain
from paretoplan.core.analysis.floats import floats
from paretoplan.core.analysis.lateness import Miss, missed_deadlines
from paretoplan.core.analysis.outline import Row, outline
from paretoplan.core.analysis.scales import scale
from paretoplan.core.analysis.time_axis import TimeAxis
from paretoplan.core.analysis.usage import Use, uses
from paretoplan.core.plan.front import knee, pairs
from paretoplan.core.plan.result import Point, Result
from paretoplan.core.timing.dates import Dates, days_of
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.report import words

Kind = Literal["holding", "work", "finished", "span", "summary"]

KINDS: dict[Kind, tuple[str, str]] = {
    "holding": ("Holds the finish date", "#D1493F"),
    "work": ("Other work", "#5B8DC9"),
    "finished": ("Finished", "#AAB4C0"),
    "span": ("Span", "#9A86C4"),
    "summary": ("Summary", "#26344A"),
}
"""What each kind of bar means, and its colour."""

LOADS = {"under": ("Under its limit", "#8FBFB0"), "full": ("At its limit", "#E0A23B"), "over": ("Over", "#D1493F")}

DAY_OFF = ("Day off", "#E9ECF1")

_MOST_TICKS = 13


def time_axis(timing: Timing, *points: Point) -> TimeAxis:
    """Return an axis that is long enough for some points."""
    dates = Dates(timing)
    return TimeAxis(timing.project, max(dates.last_finish(point.schedule) for point in points))


class Layout:
    """The layouts of several points may share a `timing`, which is slow to make, and an `axis`."""

    def __init__(
        self, result: Result, point: Point, timing: Timing | None = None, axis: TimeAxis | None = None
    ) -> None:
        self.result, self.project, self.point = result, result.project, point
        self.timing = timing or Timing.of(result)
        self.axis = axis or time_axis(self.timing, point)
        self.rows = outline(self.timing, point.schedule)
        self._chain = chain(self.timing, point.schedule)
        self.holding = self._chain.holding

    def kind(self, row: Row) -> Kind:
        if row.mode is None:
            return "summary"
        if row.activity.span:
            return "span"
        if row.activity.is_finished:
            return "finished"
        return "holding" if row.position in self.holding else "work"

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
        if self.axis.is_by_the_hour:
            return [words.hour_label(project, time) for time in ends]
        if project.start:
            return list(map(words.day_label, days_of(project, *ends)))
        return [words.day_count(project, time.minute) for time in ends]

    def length(self, row: Row) -> str:
        return str(row.minutes) if self.axis.is_by_the_hour else words.row_length(row)

    @cached_property
    def floats(self) -> list[Fraction | None]:
        """Each row's float within the limits, in days."""
        own = floats(self.timing, self.point.schedule)
        return [None if row.position is None else own[row.position] for row in self.rows]

    @cached_property
    def missed(self) -> dict[str, Miss]:
        """The deadlines that are missed, by id."""
        return {miss.activity.id: miss for miss in missed_deadlines(self.timing, self.point.schedule)}

    @cached_property
    def uses(self) -> dict[str, list[Use]]:
        """The stretches of each renewable resource that is used."""
        return {name: stretches for name, stretches in uses(self.timing, self.point.schedule).items() if stretches}

    @cached_property
    def loads(self) -> dict[str, list[Use]]:
        """The same, placed on the time axis."""
        return {name: self.axis.loads(stretches) for name, stretches in self.uses.items()}


def marks(result: Result) -> dict[int, str]:
    """Name the fastest, the knee and the cheapest, by their positions."""
    last = len(result.points) - 1
    return {knee(pairs(result)): "knee", 0: "fastest", last: "cheapest"} if last else {}


def is_near(due: int, durations: Sequence[int]) -> bool:
    """Whether a chart can take in the due date without squeezing its curve to less than a third."""
    reach = 2 * (max(durations) - min(durations))
    return min(durations) - reach <= due <= max(durations) + reach


def load_kind(use: Use) -> str:
    return "over" if use.is_over else "full" if use.load == use.limit else "under"


def mode_name(row: Row) -> str:
    """A mode is worth naming only where there is a choice."""
    return row.mode.name if row.mode and row.activity.modes[1:] else ""


def ticks(axis: TimeAxis) -> list[tuple[int, str]]:
    """Return (place, label) along a time axis. A period too short for its label goes without."""
    periods = scale(axis, _MOST_TICKS)
    edges, labels = periods.edges, words.period_labels(axis.project, periods)
    found = [
        (start, label if (end - start) * 100 >= (len(label) + 1) * edges[-1] else "")
        for start, end, label in zip(edges, edges[1:], labels, strict=False)
    ]
    if periods.unit == "month" and not found[0][1] and found[1:]:
        found[1] = found[1][0], f"{labels[1].split()[0]} {periods.dates[1].year}"
    return found
