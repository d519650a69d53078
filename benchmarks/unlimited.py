"""Time whole curves of plans without resource limits, beside a MIP that is solved deadline by deadline.

The plans have only finish-to-start links and whole days, as the standard cases of the construction literature do.
"""

import argparse
import json
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from ortools.linear_solver import pywraplp

from benchmarks import markdown
from benchmarks.command import measured
from paretoplan import formats
from paretoplan.core import Link, Project
from paretoplan.core.plan.costs import mode_costs

Pair = tuple[int, int]

_HEADER = ("Plan", "Activities", "Points", "Complete", "Seconds", "MB", "MIP points", "MIP seconds", "Ratio")


def in_series(project: Project, copies: int) -> Project:
    """Return copies of a plan, each of which begins when the one before has ended."""
    ids = [activity.id for activity in project.activities]
    before, after = {link.predecessor for link in project.links}, {link.successor for link in project.links}
    joints = [(last, first) for last in ids if last not in before for first in ids if first not in after]
    activities = [replace(a, id=f"{copy}.{a.id}") for copy in range(copies) for a in project.activities]
    links = [
        Link(f"{n}.{k.predecessor}", f"{n}.{k.successor}", lag=k.lag) for n in range(copies) for k in project.links
    ]
    links += (Link(f"{n - 1}.{last}", f"{n}.{first}") for n in range(1, copies) for last, first in joints)
    return replace(project, activities=tuple(activities), links=tuple(links))


def mip_curve(project: Project, seconds: float) -> tuple[list[Pair], bool]:
    """Return (days, cost) from the cheapest end on, by SCIP, and whether it reached the fastest in time."""
    if any(link.kind != "FS" or link.percent for link in project.links):
        raise SystemExit("The MIP takes only finish-to-start links.")
    solver, day, end = (
        pywraplp.Solver.CreateSolver("SCIP"),
        project.calendar.minutes_per_day,
        time.monotonic() + seconds,
    )
    starts = {activity.id: solver.NumVar(0, solver.infinity(), "") for activity in project.scheduled}
    duration, finishes, costs = solver.NumVar(0, solver.infinity(), ""), {}, list[Any]()
    for activity, prices in zip(project.scheduled, mode_costs(project), strict=True):
        picks = [solver.BoolVar("") for _ in activity.modes]
        solver.Add(sum(picks) == 1)
        days = sum(pick * (mode.duration // day) for pick, mode in zip(picks, activity.modes, strict=True))
        finishes[activity.id] = starts[activity.id] + days
        solver.Add(duration >= finishes[activity.id])
        costs += (pick * (price / 100) for pick, price in zip(picks, prices, strict=True))
    for link in project.links:
        solver.Add(starts[link.successor] >= finishes[link.predecessor] + link.lag // day)
    solver.Minimize(solver.Sum(costs) + duration / 1000)  # of equally cheap schedules, the shortest
    exactly = pywraplp.MPSolverParameters()
    exactly.SetDoubleParam(exactly.RELATIVE_MIP_GAP, 0)
    cheapest: dict[int, int] = {}
    while True:
        solver.SetTimeLimit(max(1, int(1000 * (end - time.monotonic()))))
        if (status := solver.Solve(exactly)) != solver.OPTIMAL:
            return sorted((days, cost) for cost, days in cheapest.items()), status == solver.INFEASIBLE
        days = cheapest[round(100 * sum(cost.solution_value() for cost in costs))] = round(duration.solution_value())
        duration.SetUb(days - 1)


def row(name: str, project: Project, mip_seconds: float, scratch: Path) -> list[object]:
    plan, output = scratch / "plan.csv", scratch / "result.json"
    formats.write(project, plan)
    usage = measured("optimize", plan, "--max-points", "all", "-o", output)
    result = json.loads(output.read_bytes())
    ours = [(round(point["duration"]), round(100 * point["direct_cost"])) for point in result["solutions"]]
    own = [name, len(project.scheduled), len(ours), result["complete"], f"{usage.seconds:.1f}", round(usage.megabytes)]
    if not mip_seconds:
        return [*own, "", "", ""]
    began = time.perf_counter()
    theirs, has_ended = mip_curve(project, mip_seconds)
    seconds = time.perf_counter() - began
    if theirs != (ours if has_ended else ours[len(ours) - len(theirs) :]):
        raise SystemExit(f"{name}: the two curves differ.")
    return [*own, len(theirs), f"{seconds:.0f}", f"{'' if has_ended else 'over '}{seconds / usage.seconds:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plans", nargs="+", type=Path)
    parser.add_argument("--copies", type=int, default=1, help="put so many copies of each plan in series")
    parser.add_argument("--mip-seconds", type=float, default=600, help="the MIP's time for each plan; 0 leaves it out")
    arguments = parser.parse_args()
    print(markdown.table(_HEADER, []))
    with tempfile.TemporaryDirectory() as scratch:
        for path in arguments.plans:
            document = formats.read(path)
            project = in_series(document if isinstance(document, Project) else document.project, arguments.copies)
            print(markdown.line(row(path.stem, project, arguments.mip_seconds, Path(scratch))), flush=True)


if __name__ == "__main__":
    main()
