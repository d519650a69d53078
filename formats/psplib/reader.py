"""Reads PSPLIB's .mm and .sm files and MMLIB's dialect. Every row must hold exactly what the file announces."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from paretoplan.core.plan import limits
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Activity, Link, Mode, Project
from paretoplan.formats.options import ReadOptions
from paretoplan.formats.psplib.instance import (
    DAY,
    UNIT,
    Row,
    by_successor,
    links_of,
    mode_of,
    resources_of,
    rows_of,
    validated,
)

_PROJECT, _LINKS = "PROJECT INFORMATION", "PRECEDENCE RELATIONS"
_MODES, _LIMITS = "REQUESTS/DURATIONS", "RESOURCE AVAILABILITIES"
_NOT_LETTERS = re.compile(r"[^a-z]+")
_TITLES = {_NOT_LETTERS.sub("", title.lower()): title for title in (_PROJECT, _LINKS, _MODES, _LIMITS)}
_RESOURCE = re.compile(r"\b([RND]) ?(\d+)\b", re.IGNORECASE)


class _Section:
    """A title, a row of column heads, and rows of numbers that are taken one at a time."""

    def __init__(self, title: str, rows: Sequence[Row]) -> None:
        self.title, self.last = title, rows[-1]
        if len(rows) < 2 or rows[1].text[0].isdigit():
            raise rows[0].fault(f"{title} needs a row of column heads under it. Is the file cut short?")
        self.heads = rows[1]
        self._rows: Iterator[Row] = iter(rows[2:])

    def take(self, what: str) -> Row:
        if row := next(self._rows, None):
            return row
        raise self.last.fault(f"{self.title} ends here, without {what}. Is the file cut short, or a row missing?")

    def close(self) -> None:
        if row := next(self._rows, None):
            raise row.fault(f"{self.title} has more rows than the file announces. Remove this one, or mend the counts.")

    def ensure_resources(self, names: Sequence[str]) -> None:
        heads = [kind.upper() + number for kind, number in _RESOURCE.findall(self.heads.text)]
        if heads and heads != names:
            raise self.heads.fault(f"the columns should be {' '.join(names)}, as RESOURCES says. Correct one of them.")


def read(data: bytes, name: str, options: ReadOptions) -> Project:
    rows = rows_of(data, name, options)
    header, sections = _split(rows)
    jobs, names = _counts(header, name)
    for title in (_LINKS, _MODES, _LIMITS) if names else (_LINKS, _MODES):
        if title not in sections:
            raise rows[-1].fault(f"the file ends without a {title} section. Is it cut short?")
    mode_counts, links, places = _precedence(_Section(_LINKS, sections[_LINKS]), jobs)
    activities = _activities(_Section(_MODES, sections[_MODES]), mode_counts, names, places)
    available = _availabilities(_Section(_LIMITS, sections[_LIMITS]), names) if names else []
    if rows[-1].text[-1].isdigit() and data.rstrip(b"\0")[-1:].isdigit():
        raise rows[-1].fault("the file stops at a number, which may be cut short. End it with a row of asterisks.")
    project = Project(activities, links, resources_of(names, available))
    if _PROJECT in sections:
        project = _with_terms(project, _Section(_PROJECT, sections[_PROJECT]))
    return validated(project, name, places)


def _split(rows: Sequence[Row]) -> tuple[list[Row], dict[str, list[Row]]]:
    """Return the rows before the first title, and those of each section, without the rules between them."""
    header: list[Row] = []
    sections: dict[str, list[Row]] = {}
    current = header
    for row in rows:
        if not row.text[0].isdigit():
            if not row.text.strip("*-"):
                continue
            if title := _TITLES.get(_NOT_LETTERS.sub("", row.text.lower())):
                if title in sections:
                    raise row.fault(f"this is a second {title} section. Keep one instance in a file.")
                current = sections[title] = []
        current.append(row)
    return header, sections


def _counts(header: Sequence[Row], name: str) -> tuple[int, list[str]]:
    """Return the number of jobs and the names of the resources."""
    values: dict[str, Row] = {}
    for row in header:
        label, _, value = row.text.partition(":")
        values[_NOT_LETTERS.sub("", label.partition("(")[0].lower())] = row._replace(text=value.rstrip("RNDrnd"))

    def count(label: str, most: int, default: int | None = None) -> int:
        if (row := values.get(label.replace(" ", ""))) is None:
            if default is None:
                raise InputError(f'{name}: the header has no line "{label} : N". Is this a PSPLIB instance?')
            return default
        (number,) = row.exactly(1, label)
        if number > most:
            raise row.fault(f'"{label}" is {number:,}, and at most {most:,} can be read. Use another instance.')
        return number

    jobs = count("jobs", limits.MAX_ACTIVITIES)
    count("projects", 1, default=1)
    count("doubly constrained", 0, default=0)
    renewable, consumable = count("renewable", limits.MAX_RESOURCES), count("nonrenewable", limits.MAX_RESOURCES, 0)
    return jobs, [f"R{n + 1}" for n in range(renewable)] + [f"N{n + 1}" for n in range(consumable)]


def _precedence(section: _Section, jobs: int) -> tuple[list[int], tuple[Link, ...], dict[str, Row]]:
    mode_counts, links, places = [], [], {}
    for job in range(1, jobs + 1):
        row = places[str(job)] = section.take(f"job {job}")
        numbers = row.numbers()
        if numbers[0] != job:
            raise row.fault(f"this row should be job {job}, but begins with {numbers[0]}. List the jobs in order.")
        if len(numbers) < 3 or len(numbers) != 3 + numbers[2]:
            raise row.fault(
                f"job {job} needs its number of modes, its number of successors, and that many successors. "
                "Add the missing number, or remove the extra one."
            )
        if not numbers[1]:
            raise row.fault(f"job {job} has no modes. Give it one or more.")
        mode_counts.append(numbers[1])
        links += links_of(row, job, numbers[3:], jobs)
    section.close()
    return mode_counts, by_successor(links), places


def _activities(
    section: _Section, mode_counts: Sequence[int], names: Sequence[str], places: Mapping[str, Row]
) -> tuple[Activity, ...]:
    section.ensure_resources(names)
    activities = []
    for job, count in enumerate(mode_counts, 1):
        announced = f"line {places[str(job)].line} announces {count}"
        modes = tuple(_mode(section, job, number, names, announced) for number in range(1, count + 1))
        activities.append(Activity(str(job), modes=modes))
    section.close()
    return tuple(activities)


def _mode(section: _Section, job: int, number: int, names: Sequence[str], announced: str) -> Mode:
    """Only the row of a job's first mode has the job's number."""
    what = f"mode {number} of job {job} ({announced})"
    row, lead = section.take(what), [job, number] if number == 1 else [number]
    numbers, count = row.numbers(), len(lead) + 1 + len(names)
    if len(numbers) != count or numbers[: len(lead)] != lead:
        raise row.fault(
            f"this row should be {what}, as {count} numbers: {'job, ' * (number == 1)}mode, duration and demands. "
            f"It has {len(numbers)}. Is a number or a row missing, or one too many?"
        )
    return mode_of(number, numbers[len(lead)], names, numbers[len(lead) + 1 :])


def _availabilities(section: _Section, names: Sequence[str]) -> list[int]:
    section.ensure_resources(names)
    available = section.take("the availabilities").exactly(len(names), "one for each resource")
    section.close()
    return available


def _with_terms(project: Project, section: _Section) -> Project:
    columns = "project, jobs, release date, due date, tardiness cost and MPM time"
    _, _, release, due, tardiness, _ = section.take("the project's row").exactly(6, columns)
    section.close()
    activities = project.activities
    if release:
        followers = {link.successor for link in project.links}
        activities = tuple(a if a.id in followers else replace(a, earliest_start=release * DAY) for a in activities)
    return replace(project, activities=activities, due=due * DAY, listed_penalty=tardiness * UNIT)
