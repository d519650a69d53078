"""Measure the search on large invented plans, and print one Markdown table."""

import argparse
import csv
import json
import tempfile
import time
from collections.abc import Sequence
from operator import attrgetter
from pathlib import Path

from benchmarks import markdown, plans
from benchmarks.command import Usage, measured
from benchmarks.priority_rule import latest_finish_schedule
from paretoplan import formats
from paretoplan.core import Project, Result, Run, Settings, optimize
from paretoplan.core.checker import checked
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.plan.units import money_label
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing

Pair = tuple[int, int]

# Size and seconds.
_CASES = {
    "crash": (1000, 60),
    "limited": (1000, 10),
    "huge": (10_000, 60),
    "minutes": (1000, 0),
    "calendars": (1000, 0),
    "crash-calendars": (1000, 60),
}
_CRASH_FLAGS = ("--crash", "20%", "--crash-cost", "30%", "--max-points", "all")
_HEADER = ("Plan", "Activities", "Budget", "Wall s", "Peak MB", "Points", "Outcome")


def crash_case(project: Project, seconds: float, scratch: Path) -> list[object]:
    output = scratch / "result.json"
    usage = _optimized(project, seconds, output, *_CRASH_FLAGS)
    result = json.loads(output.read_bytes())
    points = result["solutions"]
    outcome = "proven complete" if result["complete"] else f"NOT complete: {sum(p['proven'] for p in points)} proven"
    return _row(
        f"`{' '.join(_CRASH_FLAGS)}`, no limits{', four calendars' * bool(project.calendars)}",
        project,
        seconds,
        usage,
        len(points),
        outcome,
    )


def limited_case(project: Project, seconds: float, scratch: Path) -> list[object]:
    output = scratch / "front.csv"
    usage = _optimized(project, seconds, output)
    with output.open(encoding="utf-8-sig", newline="") as file:
        front = [(int(row["duration"]), round(100 * float(row["direct_cost"]))) for row in csv.DictReader(file)]
    rules = {"all-fastest": _by_rule(project, "duration"), "all-cheapest": _by_rule(project, "cost")}
    verdicts = (f"{verdict(front, pair)} {name} ({_label(pair)})" for name, pair in rules.items())
    outcome = "; ".join([f"from {_label(front[0])} to {_label(front[-1])}", *verdicts])
    return _row("3 modes, binding limits", project, seconds, usage, len(front), outcome)


def speed_case(plain: Project, other: Project, how: str, schedules: int) -> list[object]:
    (plain_seconds, plain_each), (seconds, each) = _timed(plain, schedules), _timed(other, schedules)
    outcome = f"{1e6 * plain_each:,.0f} and {1e6 * each:,.0f} microseconds a schedule: "
    outcome += f"{each / plain_each:.2f} times as long {how}"
    name, wall = f"3 modes, plain and {how}, `--algorithm anneal`", f"{plain_seconds:.1f} and {seconds:.1f}"
    return [name, f"{len(plain.activities):,}", f"{schedules:,} schedules", wall, "", "", outcome]


def verdict(front: Sequence[Pair], rival: Pair) -> str:
    if any(pair != rival and pair[0] <= rival[0] and pair[1] <= rival[1] for pair in front):
        return "beats"
    return "only equals" if rival in front else "DOES NOT beat"


def _optimized(project: Project, seconds: float, output: Path, *flags: str) -> Usage:
    plan = output.with_name("plan.json")
    formats.write(project, plan)
    measured("optimize", plan, *flags, "--time-limit", min(seconds, max(1, seconds / 10)), "-o", output)  # compiles
    return measured("optimize", plan, *flags, "--time-limit", seconds, "-o", output)


def _by_rule(project: Project, lowest: str) -> Pair:
    point = Pricing(Timing(project)).point(latest_finish_schedule(project, attrgetter(lowest)))
    checked(Result(project, Run("priority rule"), (point,)))
    return point.duration // plans.DAY, point.direct_cost


def _timed(project: Project, schedules: int) -> tuple[float, float]:
    """Return a run's seconds, and those for each schedule beyond what a run of one schedule takes."""

    def run(most: int) -> tuple[float, int]:
        began = time.perf_counter()
        with notices_to(lambda _: None):  # that the front is thinned
            result = optimize(project, Settings(algorithm="anneal", max_schedules=most, max_points=2))
        return time.perf_counter() - began, result.run.schedules

    run(max(1, schedules // 20))  # compiles
    (fixed, few), (seconds, many) = run(1), run(schedules)
    return seconds, (seconds - fixed) / max(1, many - few)


def _row(name: str, project: Project, seconds: float, usage: Usage, points: int, outcome: str) -> list[object]:
    size = f"{len(project.activities):,}"
    return [name, size, f"{seconds:g} s", f"{usage.seconds:.1f}", f"{usage.megabytes:,.0f}", points, outcome]


def _label(pair: Pair) -> str:
    return f"{pair[0]:,} days at {money_label(pair[1])}"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    parser.add_argument("--case", action="append", choices=_CASES, help="run only this case; may be repeated")
    parser.add_argument("--seed", type=int, default=1, help="of the plans")
    parser.add_argument("--size", type=int, help="activities, in place of each case's own")
    parser.add_argument("--seconds", type=float, help="time limit, in place of each case's own")
    parser.add_argument("--schedules", type=int, default=50_000, help="for the cases in minutes and on calendars")
    parser.add_argument("--write", type=Path, metavar="FILE", help="write the plan of one case, and run nothing")
    options = parser.parse_args(arguments)
    if options.write and len(options.case or ()) != 1:
        parser.error("--write needs exactly one --case")

    def plan(case: str) -> Project:
        size = options.size or _CASES[case][0]
        is_crash = case.startswith("crash")
        plain = (
            plans.crashable(size, options.seed) if is_crash else plans.limited(size, options.seed, case == "minutes")
        )
        return plans.on_four_calendars(plain, options.seed) if case.endswith("calendars") else plain

    if options.write:
        formats.write(plan(options.case[0]), options.write)
        return
    print(markdown.table(_HEADER, ()), flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        for case in options.case or _CASES:
            if how := {"minutes": "in minutes", "calendars": "on four calendars"}.get(case):
                row = speed_case(plan("limited"), plan(case), how, options.schedules)
            else:
                measure = crash_case if case.startswith("crash") else limited_case
                row = measure(plan(case), options.seconds or _CASES[case][1], Path(scratch))
            print(markdown.line(row), flush=True)


if __name__ == "__main__":
    main()
