"""Saves the schedules that beat a best known makespan."""

import re
from dataclasses import replace
from pathlib import Path

from paretoplan import formats
from paretoplan.core.bench.rows import Row, days
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.notices import notice
from paretoplan.core.plan.result import Result

FOLDER = "new-best"


def path_of(row: Row, home: Path) -> Path:
    """Only plain letters of the instance's name are used, so that no name can lead out of the folder."""
    name = re.sub("[^A-Za-z0-9]", "_", row.instance)[:80]
    return home / FOLDER / f"{name}-{days(row.makespan or 0)}-seed{row.seed}-{row.digest}.json"


def save(row: Row, result: Result, home: Path) -> None:
    path = path_of(row, home)
    try:
        path.parent.mkdir(exist_ok=True)
        formats.write(replace(result, points=result.points[:1], complete=False), path)
    except (OSError, InputError) as error:  # the other runs go on, and --resume makes this one again
        notice(f"The new best schedule of {row.instance} could not be saved. {error}")
