"""What a planner would ask on seeing a front: why it has only one point, or is later than the plan as given."""

from paretoplan.core.analysis.chain import Chain, chain
from paretoplan.core.analysis.usage import overused
from paretoplan.core.plan.costs import mode_costs
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.notices import listed
from paretoplan.core.plan.result import Result, Schedule
from paretoplan.core.timing.critical_path import cpm, early_intervals, schedule_of
from paretoplan.core.timing.rules import Timing


def why_no_trade_off(result: Result) -> str | None:
    """Say why the front has one point and which flag would give it more, unless one point is what was asked for."""
    project, run = result.project, result.run
    if len(result.points) > 1 or run.objective == "duration" or run.interrupted:
        return None
    free = [(a, costs) for a, costs in zip(project.scheduled, mode_costs(project), strict=True) if not a.pin]
    if not any(mode.duration for activity, _ in free for mode in activity.modes):
        why = "all work is finished, started or manually scheduled, so it stays where it is."
        why = why if len(free) < len(project.scheduled) else "no activity takes any time. Give them durations."
    elif all(len(activity.modes) == 1 for activity, _ in free):
        why = "each activity has one mode. Add faster ones with --crash 20% --crash-cost 500, or with --options FILE."
    elif all(len(set(costs)) == 1 for _, costs in free):
        why = (
            "no mode costs more than another, so speed is free. "
            "Price the resources with --rate NAME=MONEY, or the modes with --options FILE."
        )
    elif run.deadline is not None or run.budget is not None:
        return None
    else:
        why = _why_modes_do_not_help(result)
    return f"There is no trade-off between time and cost: {why}"


def _why_modes_do_not_help(result: Result) -> str:
    project, point = result.project, result.points[0]
    least = sum(
        costs[0] if a.pin else min(costs) for a, costs in zip(project.scheduled, mode_costs(project), strict=True)
    )
    charges_time = project.indirect or project.penalty or project.bonus
    if result.run.objective == "total" and charges_time and point.direct_cost > least:
        return "the fastest schedule found is also the cheapest in total. --objective direct shows what speed costs."
    steps = chain(Timing(project), point.schedule).steps
    held = [project.scheduled[step.position] for step in steps]
    if all(activity.pin or len(activity.modes) == 1 for activity in held):
        if steps[0].cause in ("pin", "date limit"):
            fixed = f"the {held[0].pin.reason} activity" if held[0].pin else "the date limit of"
            return f"{fixed} {held[0].label} holds the finish, and nothing after it has a faster mode."
        names = listed([activity.label for activity in held if activity.modes[0].duration], 3)
        return f"the activities that hold the finish ({names}) have one mode each. Add more with --options FILE."
    return "no dearer mode was found to shorten the project. Add faster modes with --options FILE."


def why_later_than_given(result: Result) -> str | None:
    """Name the limits that make even the fastest point later than the plan as given, and how to lift them."""
    project, fastest = result.project, result.points[0]
    if result.run.budget is not None or result.run.interrupted or _is_bare_network(project):
        return None
    given = cpm(project).points[0]
    if fastest.duration <= given.duration:
        return None
    timing = Timing(project)
    unlimited = max(schedule_of(timing, early_intervals(timing, timing.chosen_modes(), {})).finishes)
    names = _resources_at_fault(project, given.schedule, fastest.schedule, chain(timing, fastest.schedule))
    if not names and fastest.duration > unlimited:
        names = overused(project, given.schedule)
    causes = []
    if unlimited > given.duration:
        causes.append("Unstarted work waits for the status date; --status-date sets another.")
    if names:
        lift = f"{names[0]}=none" if names[0].isalnum() else f'"{names[0]}=none"'
        quoted = listed([f'"{name}"' for name in names], 8)
        causes.append(f"It is held by {quoted}: lift a limit with --limit {lift}, or all with --no-limits.")
    if not causes:
        return None
    days = f"{project.days(fastest.duration, 2)} days against {project.days(given.duration, 2)}"
    return f"Even the fastest point is later than the plan as given, {days}. {' '.join(causes)}"


def _is_bare_network(project: Project) -> bool:
    """Without dates, names or costs, as in a benchmark, the first modes are nobody's plan."""
    described = (a.name not in ("", a.id) or any(mode.cost for mode in a.modes) for a in project.scheduled)
    return project.start is None and not any(described)


def _resources_at_fault(project: Project, given: Schedule, fastest: Schedule, held: Chain) -> list[str]:
    """Return those that the chain waits for, and those for lack of which it runs in slower modes."""
    names = [step.resource for step in held.steps if step.resource]
    over = set(overused(project, given))
    for step in held.steps:
        modes = project.scheduled[step.position].modes
        first, chosen = modes[0], modes[fastest.modes[step.position]]
        if chosen.duration > first.duration:
            names += [
                name for name, need in first.demands.items() if name in over and need > chosen.demands.get(name, 0)
            ]
    return list(dict.fromkeys(names))
