"""The critical path method: the plan as given, in its first modes and without resource limits."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass

from paretoplan.core.plan.costs import mode_costs
from paretoplan.core.plan.model import Mode, Project
from paretoplan.core.plan.network import Arc
from paretoplan.core.plan.result import Result, Run, Schedule
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.pricing import priced
from paretoplan.core.timing.rules import Interval, Time, Timing, floats, lag_of


@dataclass(frozen=True, slots=True)
class Slack:
    """How far an activity can slip, in working minutes: `free` moves nothing else, `total` keeps the finish."""

    total: int
    free: int
    late: Interval


def cpm(project: Project) -> Result:
    """Return the plan as given, as a result of one point."""
    timing = Timing(project, replanning=False)
    schedule = schedule_of(project, given_intervals(timing))
    return Result(project, Run("cpm"), (priced(project, schedule, mode_costs(project), dates=Dates(timing)),))


def schedule_of(project: Project, intervals: Sequence[Interval], modes: Sequence[int] = ()) -> Schedule:
    own = intervals[: len(project.scheduled)]
    starts, finishes = (
        tuple(interval.start.minute for interval in own),
        tuple(interval.finish.minute for interval in own),
    )
    return Schedule(tuple(modes) or (0,) * len(own), starts, finishes)


def given_intervals(timing: Timing) -> list[Interval]:
    """Return each node's interval in the plan as given. Work marked as late as possible pushes its successors."""
    modes = timing.chosen_modes()
    intervals = early_intervals(timing, modes, {})
    marked = [number for number, activity in enumerate(timing.project.scheduled) if activity.as_late_as_possible]
    if not marked:
        return intervals
    late = late_intervals(_with_deadlines(timing), modes, intervals)
    return early_intervals(timing, modes, {number: max(0, late[number].start.minute) for number in marked})


def _with_deadlines(timing: Timing) -> Timing:
    """As in MS Project, work is moved late only so far that no deadline is missed for it."""
    project, bound = timing.project, copy(timing)
    bound.windows = list(timing.windows)
    for activity in project.activities:
        if activity.deadline is not None:
            last = timing.clock.closing(activity.deadline)
            for member in project.members.get(activity.id, ()):
                window = bound.windows[member]
                if window.latest_finish is None or last < window.latest_finish:
                    bound.windows[member] = window._replace(latest_finish=last)
    return bound


def early_intervals(timing: Timing, modes: Sequence[Mode], not_before: Mapping[int, int]) -> list[Interval]:
    intervals: dict[int, Interval] = {}
    for number in timing.network.order:
        intervals[number] = timing.earliest(number, modes, intervals, not_before.get(number, 0))
    return [intervals[number] for number in range(len(intervals))]


def late_intervals(
    timing: Timing, modes: Sequence[Mode], intervals: Sequence[Interval], *, alone: bool = False
) -> list[Interval]:
    """Return each node's latest interval that keeps the finish and the latest dates; `alone`, that moves no other."""
    count = len(timing.project.scheduled)
    finish = max(interval.finish.minute for interval in intervals[:count])
    late = list(intervals)
    for number in reversed(timing.network.order):
        targets = {
            arc: (intervals if alone and arc.target < count else late)[arc.target]
            for arc in timing.network.nodes[number].out
            if _binds(timing, arc, intervals)
        }
        late[number] = latest_interval(timing, number, modes, targets, finish)
    return late


def latest_interval(
    timing: Timing, number: int, modes: Sequence[Mode], targets: Mapping[Arc, Interval], finish: int
) -> Interval:
    """Return a node's latest interval, given those of its successors and the project's finish."""
    node, mode, window, clock = timing.network.nodes[number], modes[number], timing.windows[number], timing.clock
    if node.role == "work" and node.activity.pin:
        return timing.pinned_interval(node.activity)

    def last(minute: int) -> Time:
        return Time(minute, clock.begins(minute))

    bounds = [(last(finish), False)]
    for limit, on_start in ((window.latest_start, True), (window.latest_finish, False)):
        if limit is not None:
            bounds.append((last(limit), on_start))
    for arc, interval in targets.items():
        time = interval.finish if arc.to_finish else interval.start
        if not floats(modes[arc.target]):
            time = last(time.minute)
        lag, elapsed = lag_of(timing.project, arc.link, mode)
        if lag:
            time = Time(clock.minute(time.wall - lag), time.wall - lag) if elapsed else last(time.minute - lag)
        bounds.append((time, arc.from_start))
    start = min(timing.start_for(time, not on_start, mode) for time, on_start in bounds)
    if not floats(mode) and clock.begins(start.minute) > start.wall:
        start = last(start.minute - 1)
    return timing.interval_from(start, mode)


def _binds(timing: Timing, arc: Arc, intervals: Sequence[Interval]) -> bool:
    """Of a summary's members, only those that start first hold its start."""
    is_first_start = timing.network.nodes[arc.target].role == "first start"
    return not is_first_start or intervals[arc.source].start == intervals[arc.target].start


def slacks(timing: Timing, schedule: Schedule) -> list[Slack]:
    """Return the floats of each scheduled activity by links and dates alone."""
    modes, intervals = timing.chosen_modes(schedule), timing.intervals(schedule)
    late, free = late_intervals(timing, modes, intervals), late_intervals(timing, modes, intervals, alone=True)
    return [
        Slack(late[number].start.minute - start, max(0, free[number].start.minute - start), late[number])
        for number, start in enumerate(schedule.starts)
    ]
