"""What the benchmark formats share: rows of whole numbers, and what a job or a resource means in the model."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from paretoplan.core.plan.calendar import Calendar
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Link, Mode, Project, Resource
from paretoplan.core.plan.notices import notice
from paretoplan.core.plan.validation import validate
from paretoplan.formats.options import ReadOptions
from paretoplan.formats.text import decode

DAY = Calendar().minutes_per_day
UNIT = 100  # one unit of money, in hundredths
_MAX_DIGITS = 18


class Row(NamedTuple):
    file: str
    line: int
    text: str

    def fault(self, message: str) -> InputError:
        return InputError(f"{self.file}, line {self.line}: {message}")

    def numbers(self) -> list[int]:
        words = self.text.split()
        for word in words:
            if not (word.isdigit() and word.isascii() and len(word) <= _MAX_DIGITS):
                raise self.fault(f'"{word[:30]}" is not a whole number from 0 to 10^{_MAX_DIGITS}. Correct it.')
        return list(map(int, words))

    def exactly(self, count: int, what: str) -> list[int]:
        numbers = self.numbers()
        if len(numbers) != count:
            raise self.fault(f"this row needs {count} numbers ({what}), but has {len(numbers)}. Correct the row.")
        return numbers


def rows_of(data: bytes, name: str, options: ReadOptions) -> list[Row]:
    """Return the lines that are neither blank nor comments."""
    text = decode(data, name, options.encoding).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    rows = [Row(name, number, line) for number, line in lines if line and line[0] != "#"]
    if not rows:
        raise InputError(f"{name} holds only comments. Give a file with jobs.")
    return rows


def resources_of(names: Sequence[str], limits: Sequence[int]) -> tuple[Resource, ...]:
    """The files have no costs, so each unit of a non-renewable resource costs 1."""
    return tuple(
        Resource(name, "consumable", limit, UNIT) if name[0] == "N" else Resource(name, "renewable", limit)
        for name, limit in zip(names, limits, strict=True)
    )


def mode_of(number: int, days: int, names: Sequence[str], demands: Sequence[int]) -> Mode:
    return Mode(str(number), days * DAY, 0, {name: need for name, need in zip(names, demands, strict=True) if need})


def by_successor(links: Sequence[Link]) -> tuple[Link, ...]:
    """Return the links in the order that the formats which list predecessors keep."""
    return tuple(sorted(links, key=lambda link: int(link.successor)))


def links_of(row: Row, job: int, successors: Sequence[int], jobs: int) -> list[Link]:
    for successor in successors:
        if not 1 <= successor <= jobs:
            raise row.fault(f"job {job} precedes job {successor}, but the jobs are 1 to {jobs}. Correct the row.")
    return [Link(str(job), str(successor)) for successor in successors]


def validated(project: Project, name: str, rows: Mapping[str, Row]) -> Project:
    """Validate a project, giving a fault in a job the line of that job's row."""
    try:
        validate(project)
    except InputError as error:
        row = rows.get(error.activity or "")
        raise (row.fault(str(error)) if row else InputError(f"{name}: {error}")) from None
    first, *others = project.activities
    followers = {link.successor for link in project.links}
    if not first.modes[0].duration and (loose := [job.id for job in others if job.id not in followers]):
        # The one trace of a shifted row whose first successor happens to pass for their count.
        notice(f"{name}: job {loose[0]} follows no job, not even the dummy start. Check the rows for a missing number.")
    return project
