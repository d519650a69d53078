"""What the runs will be held to. All that is wrong with it is found before they start."""

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from paretoplan.cli.flags.bench import Checks, percent_of
from paretoplan.cli.flags.search import Goal
from paretoplan.core.bench.baseline import Baseline
from paretoplan.core.bench.rows import Row
from paretoplan.core.bench.verdicts import Standard
from paretoplan.core.plan.errors import InputError, UsageError
from paretoplan.core.plan.notices import counted, listed, notice
from paretoplan.formats import files
from paretoplan.formats.bench import rows as rows_file


def standard_for(checks: Checks, goal: Goal, plan: Sequence[Row], *, sampled: bool) -> Standard:
    most, tolerance = percent_of(checks.max_deviation, "--max-deviation"), percent_of(checks.tolerance, "--tolerance")
    if most is not None and all(row.best.makespan is None for row in plan):
        raise InputError("--max-deviation needs best known makespans, and --best has none for these instances.")
    baseline = None
    if checks.baseline:
        earlier = rows_file.read(files.read_whole(checks.baseline), str(checks.baseline))
        baseline = Baseline(earlier, tolerance or Fraction(0), whole_front=goal.objective.lower() != "duration")
        _ensure_comparable(baseline, checks.baseline, [row for row in plan if row.run == 1])
        if not sampled:
            names = {row.instance.casefold() for row in plan}
            left_out = [row.instance for row in earlier if row.instance.casefold() not in names]
            _tell(left_out, f"in {checks.baseline}, but not in this run")
    return Standard(baseline, most, limited=goal.deadline is not None or goal.budget is not None)


def _ensure_comparable(baseline: Baseline, path: Path, plan: Sequence[Row]) -> None:
    pairs = [(old, row) for row in plan for old in baseline.runs_of(row)]
    if not pairs:
        raise InputError(f"{path} has none of the instances, such as {plan[0].instance}. Give this set's baseline.")
    for old, row in pairs:
        if old.problem != row.problem:
            fault = f'{path} was made with "{old.problem}", and this run has "{row.problem}"'
            raise UsageError(f"{fault}, so their fronts do not compare. Give the same flags, or make a new baseline.")
    _tell([row.instance for row in plan if not baseline.runs_of(row)], f"not in {path}, and not compared")
    _tell([row.instance for old, row in pairs if old.digest != row.digest], f"changed since {path} was made")


def _tell(instances: Sequence[str], what: str) -> None:
    if names := list(dict.fromkeys(instances)):
        notice(f"{counted(len(names), 'instance is', 'instances are')} {what}: {listed(names)}.")
