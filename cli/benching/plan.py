"""Which runs a command line asks for. Each starts as a row that says only what is to be run."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from paretoplan.cli.flags.bench import Runs, Sets
from paretoplan.cli.flags.search import Goal
from paretoplan.core.bench.rows import Best, Row
from paretoplan.core.plan.errors import InputError, UsageError
from paretoplan.core.plan.notices import counted, listed, notice
from paretoplan.core.plan.settings import Settings
from paretoplan.formats import files
from paretoplan.formats.additions.config import Given, flag_of
from paretoplan.formats.bench import instances as found
from paretoplan.formats.bench.best import BestTables
from paretoplan.formats.bench.instances import Instance, digest_of, one_line


@dataclass(frozen=True)
class Entry:
    instance: Instance
    runs: Sequence[Row]


def planned(sets: Sets, runs: Runs, goal: Goal, settings: Settings, tables: Sequence[Path]) -> list[Entry]:
    problem, search = _problem(sets, goal), _search(settings)
    instances = found.ordered(one for source in sets.sources for one in _instances(source, sets))
    if runs.sample:
        instances = found.sampled(instances, runs.sample, settings.seed)
    entries, seeds = [], range(settings.seed, settings.seed + runs.runs)
    for one, best in zip(instances, _bests(instances, tables), strict=True):
        digest = one.digest
        rows = [Row(one.set, one.name, n, seed, digest, problem, search, best=best) for n, seed in enumerate(seeds, 1)]
        entries.append(Entry(one, rows))
    return entries


def _instances(source: Path | None, sets: Sets) -> list[Instance]:
    if source:
        return found.instances_at(source)
    if not sets.paths and sys.stdin.isatty():
        raise UsageError("There is no input. Name project files, or a folder or an archive of instances.")
    return found.instances_in(files.read_stream(sys.stdin.buffer, "standard input"), "standard input", "standard input")


def _bests(instances: Sequence[Instance], paths: Sequence[Path]) -> list[Best]:
    tables, digests = BestTables(), dict[str, Instance]()
    for path in paths:
        tables.add(files.read_whole(path), str(path))
    bests = [tables.of(one.name) for one in instances]
    for one, best in zip(instances, bests, strict=True):
        other = digests.setdefault(one.name.casefold(), one)
        if best != Best() and other is not one and other.digest != one.digest:
            both = f"{other.set}/{other.name} from {one.set}/{one.name}"
            raise InputError(f"--best goes by name, and cannot tell {both}. Run one set at a time.")
    unknown = [one.name for one, best in zip(instances, bests, strict=True) if best == Best()]
    if paths and len(unknown) == len(instances):
        raise InputError(f"--best lists none of the instances, such as {unknown[0]}. Give the table of this set.")
    if paths and unknown:
        notice(f"--best has no value for {counted(len(unknown), 'instance')}: {listed(unknown)}.")
    return bests


def _problem(sets: Sets, goal: Goal) -> str:
    """Return every flag that changes what the true front is. A file stands there by its content."""
    given = Given(sets.additions)
    values: dict[str, Any] = {"objective": goal.objective.lower(), "deadline": goal.deadline, "budget": goal.budget}
    values |= {field.name: getattr(given.additions, field.name) for field in fields(given.additions)}
    for name, path in (
        ("options", values["options"]),
        ("resources", values["resources"]),
        ("holidays", given.holiday_file),
    ):
        if path is not None:
            values[name] = digest_of(files.read_whole(Path(path)))
    return _described({flag_of(name)[2:]: value for name, value in values.items() if name != "config"})


def _search(settings: Settings) -> str:
    from importlib.metadata import version

    points = settings.max_points or "all"
    return _described(
        {
            "algorithm": settings.algorithm,
            "max-schedules": settings.max_schedules,
            "time-limit": settings.time_limit,
            "max-points": points if points != Settings.max_points else None,
            "param": tuple(f"{name}={value}" for name, value in sorted(settings.params.items())),
            "version": version("paretoplan"),
        }
    )


def _described(values: dict[str, object]) -> str:
    pairs = [(name, one) for name, value in values.items() for one in (value if isinstance(value, tuple) else [value])]
    return one_line(" ".join(name if value is True else f"{name}={value}" for name, value in pairs if value))
