"""Reads Patterson's .rcp format. Each job begins on a new line, and only its successors may run over to the next."""

from collections.abc import Iterator

from paretoplan.core.plan import limits
from paretoplan.core.plan.model import Activity, Link, Project
from paretoplan.formats.options import ReadOptions
from paretoplan.formats.psplib.instance import Row, by_successor, links_of, mode_of, resources_of, rows_of, validated


def read(data: bytes, name: str, options: ReadOptions) -> Project:
    listed = rows_of(data, name, options)
    rows = iter(listed)

    def take(what: str) -> Row:
        if row := next(rows, None):
            return row
        raise listed[-1].fault(f"the file ends here, without {what}. Is it cut short, or a row missing?")

    jobs, count = next(rows).exactly(2, "how many jobs and how many resources")
    if jobs > limits.MAX_ACTIVITIES:
        raise listed[0].fault(f"there are {jobs:,} jobs; the limit is {limits.MAX_ACTIVITIES:,}. Check the number.")
    available = take("the availabilities").exactly(count, "one availability for each resource") if count else []
    names = [f"R{number + 1}" for number in range(count)]
    activities, links, places = [], [], {}
    for job in range(1, jobs + 1):
        row = places[str(job)] = take(f"job {job} of {jobs}")
        numbers = row.numbers()
        if len(numbers) < count + 2:
            raise row.fault(f"job {job} needs a duration, {count} demands and its number of successors. Complete it.")
        activities.append(Activity(str(job), modes=(mode_of(1, numbers[0], names, numbers[1 : count + 1]),)))
        links += _links(row, rows, job, numbers[count + 1 :], jobs)
    if extra := next(rows, None):
        raise extra.fault(f"this row comes after the last of the {jobs} jobs. Remove it, or correct the first line.")
    if listed[-1].text.split()[-1] != "0" and data.rstrip(b"\0")[-1:].isdigit():
        raise listed[-1].fault("the file stops at a number, which may be cut short. End it with a line break.")
    return validated(Project(tuple(activities), by_successor(links), resources_of(names, available)), name, places)


def _links(row: Row, rows: Iterator[Row], job: int, numbers: list[int], jobs: int) -> list[Link]:
    announced, *successors = numbers
    on_row = len(successors)
    while len(successors) < announced and (more := next(rows, None)):
        successors += more.numbers()
    # A short row swallows the next job's, which shows in the count, in a zero or in a repeated number.
    swallowed = len(successors) > on_row and (0 in successors or len(set(successors)) < len(successors))
    if len(successors) != announced or swallowed:
        raise row.fault(
            f"job {job} announces {announced} successors, which is not what follows. "
            "Add the missing number, or remove the extra one."
        )
    return links_of(row, job, successors, jobs)
