"""The resource sheet: new resources, and changed limits and rates."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, time, timedelta
from fractions import Fraction

from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.model import Amount, Mode, Project, Resource
from paretoplan.core.plan.notices import listed
from paretoplan.core.timing.capacity import limit_steps
from paretoplan.formats.msproject.reading.plan import Plan
from paretoplan.formats.msproject.reading.resources import Supply
from paretoplan.formats.msproject.record import Record
from paretoplan.formats.msproject.remarks import Remarks
from paretoplan.formats.msproject.schema import FIRST_DAY, NAME_LENGTH, NO_LIMIT, OPEN_END
from paretoplan.formats.msproject.writing.choice import Choice

_LONGEST = NAME_LENGTH - 10  # leaves room to make a name unique
_PER_DAY = 3  # a format of rates
_REFUSED = str.maketrans(",[]", " ()")


def next_number(records: Iterable[Record], field: str) -> int:
    texts = (record.text(field) for record in records)
    return max((int(text) for text in texts if re.fullmatch(r"[0-9]{1,9}", text)), default=0) + 1


def write_resources(root: Record, before: Plan, choice: Choice, remarks: Remarks) -> tuple[Choice, dict[str, Supply]]:
    """Return the choice with names that MS Project accepts, and the sheet's rows by those names."""
    known = {supply.resource.name: supply for supply in before.supplies.values() if supply.resource}
    choice = _with_accepted_names(choice, known, remarks)
    rows = list(root.records("Resources", "Resource"))
    uid, row, supplies = next_number(rows, "UID"), next_number(rows, "ID"), {}
    sheet = root.section("Resources")
    for resource in choice.project.resources:
        if supply := known.get(resource.name):
            record, old = supply.record, supply.resource
        else:
            record, old = sheet.add("Resource", UID=uid, ID=row, Name=resource.name, IsNull=0), None
            uid, row = uid + 1, row + 1
        if old is None or old.kind != resource.kind:
            record.set(Type=resource.kind == "renewable")
        if old is None or old.rate != resource.rate:
            _write_rate(record, resource, choice.project)
        is_concession = choice.replanned and (resource.soft or (resource.limit is None and not resource.periods))
        differs = old is None or ((old.limit, old.periods) != (resource.limit, resource.periods) and not is_concession)
        if resource.kind == "renewable" and differs:
            _write_limit(record, resource, choice.project)
        supplies[resource.name] = Supply(record, resource)
    if totals := [f'"{r.name}"' for r in choice.project.resources if r.kind == "consumable" and r.limit is not None]:
        remarks.add(f"a material has no limit, so give --limit again for {listed(totals, 3)}")
    return choice, supplies


def _with_accepted_names(choice: Choice, known: Iterable[str], remarks: Remarks) -> Choice:
    project, kept = choice.project, set(known)
    taken, names = kept | project.resource_by_name.keys(), {}
    for old in project.resource_by_name:
        printable = "".join(letter if letter.isprintable() else " " for letter in old)
        if (
            old not in kept
            and (name := " ".join(printable.translate(_REFUSED).split())[:_LONGEST].strip() or "Resource") != old
        ):
            while name in taken:
                name += "_"
            taken.add(name)
            names[old] = name
            remarks.add(f'the resource "{old}" is named "{name}"')
    if not names:
        return choice

    def renamed(mode: Mode) -> Mode:
        return replace(mode, demands={names.get(name, name): demand for name, demand in mode.demands.items()})

    project = replace(
        project,
        activities=tuple(replace(a, modes=tuple(map(renamed, a.modes))) for a in project.activities),
        resources=tuple(replace(r, name=names.get(r.name, r.name)) for r in project.resources),
    )
    return replace(choice, project=project, own={name: renamed(mode) for name, mode in choice.own.items()})


def _write_rate(record: Record, resource: Resource, project: Project) -> None:
    rate = Fraction(resource.rate, 100)
    if resource.kind == "renewable":
        record.set(StandardRate=rate * 60 / project.calendar.minutes_per_day, StandardRateFormat=_PER_DAY)
    else:
        record.set(StandardRate=rate)
    for row in record.records("Rates", "Rate"):
        if not row.integer("RateTable"):
            row.refresh(StandardRate=record.text("StandardRate"))


def _write_limit(record: Record, resource: Resource, project: Project) -> None:
    steps = limit_steps(project, resource)
    record.drop("AvailableFrom", "AvailableTo", "AvailabilityPeriods")
    record.set(MaxUnits=_units(steps[0][1]))
    if len(steps) == 1:
        return
    edges = [datetime.combine(FIRST_DAY, time.min), *(_edge(project, minute) for minute, _ in steps[1:])]
    ends = [*(edge - timedelta(minutes=1) for edge in edges[1:]), datetime.combine(OPEN_END, time(23, 59))]
    periods = record.add("AvailabilityPeriods")
    for first, last, (_, limit) in zip(edges, ends, steps, strict=True):
        last = last if last.time() == time(23, 59) else last + timedelta(minutes=1)
        periods.add("AvailabilityPeriod", AvailableFrom=first, AvailableTo=last, AvailableUnits=_units(limit))


def _units(limit: Amount | None) -> Amount:
    return NO_LIMIT if limit is None else limit


def _edge(project: Project, minute: int) -> datetime:
    """A limit that changes with a day's first working minute changes at midnight."""
    moment = moment_of(project.clocks.axis.begins(minute))
    return datetime.combine(moment, time.min) if project.clocks.axis.opening(moment.date()) == minute else moment
