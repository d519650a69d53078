"""Float in a levelled schedule: how far each activity can slip within the limits, without moving the finish.

From the last start to the first, each activity slides later until a link, a date, a section's damages, the finish or a
full resource stops it. The schedule is valid at every step, so any slip up to the float is possible, and so are all of
them at once.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from math import inf

from paretoplan.core.analysis.usage import claims, load_steps, shifts_on_axis, within
from paretoplan.core.plan.calendar import Clock
from paretoplan.core.plan.model import Amount, Mode
from paretoplan.core.plan.result import Schedule
from paretoplan.core.timing.capacity import level_at, limit_steps
from paretoplan.core.timing.critical_path import late_intervals
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Interval, Timing
from paretoplan.core.timing.windows import last_moment


def floats(timing: Timing, schedule: Schedule) -> list[Fraction | None]:
    """Return each activity's float, in the days in which `cpm` counts it. Finished work and spans have none."""
    project, modes = timing.project, timing.chosen_modes(schedule)
    now, late = slid(timing, schedule)
    found: list[Fraction | None] = []
    for activity, mode, own, latest in zip(project.scheduled, modes, now, late, strict=False):
        is_own = mode.duration and not mode.elapsed
        clock = timing.clocks.of(mode) if is_own else timing.clock
        day = project.minutes_per_day(mode) if is_own else project.calendar.minutes_per_day
        minutes = max(0, clock.minute(latest.start.wall) - clock.minute(own.start.wall))
        found.append(None if activity.span or activity.is_finished else Fraction(minutes, day))
    return found


def slid(timing: Timing, schedule: Schedule) -> tuple[list[Interval], list[Interval]]:
    """Return every node's interval in a schedule, and once all have slid."""
    modes, now = timing.chosen_modes(schedule), Dates(timing).node_intervals(schedule)
    return now, late_intervals(timing, modes, now, room=_Room(timing, schedule, modes, now))


class _Spare:
    """What is left of one resource, from each minute of the axis on."""

    def __init__(self, limits: Sequence[tuple[int, Amount | None]], loads: Sequence[tuple[int, Amount]]) -> None:
        self._edges = sorted({minute for minute, _ in (*limits, *loads)})
        tops = (level_at(limits, minute) for minute in self._edges)
        self._left = [
            inf if top is None else top - level_at(loads, at) for at, top in zip(self._edges, tops, strict=True)
        ]

    def first_short(self, start: int, finish: int, demand: Amount) -> int | None:
        for step in range(max(0, bisect_right(self._edges, start) - 1), bisect_left(self._edges, finish)):
            if self._left[step] < demand:
                return max(start, self._edges[step])
        return None

    def add(self, start: int, finish: int, amount: Amount) -> None:
        for step in range(self._edge(start), self._edge(finish)):
            self._left[step] += amount

    def _edge(self, minute: int) -> int:
        step = bisect_left(self._edges, minute)
        if self._edges[step : step + 1] != [minute]:
            self._edges.insert(step, minute)
            self._left.insert(step, self._left[step - 1])
        return step


class _Room:
    """The resources' loads, as work slides. The plan as given has no limits."""

    def __init__(self, timing: Timing, schedule: Schedule, modes: Sequence[Mode], now: Sequence[Interval]) -> None:
        self._timing, self._modes, self._now = timing, modes, now
        project, self._shifts = timing.project, dict[Clock, list[tuple[int, int]]]()
        self._spare = {
            name: _Spare(limit_steps(project, project.resource_by_name[name]), load_steps(own))
            for name, own in (claims(timing, schedule).items() if timing.replanning else ())
            if own and project.resource_by_name[name].has_limit
        }
        ranks: dict[int, int] = {}
        for number in timing.network.order:
            ranks[number] = max([now[number].start.wall, *(ranks[a.source] for a in timing.network.nodes[number].into)])
        self.order = sorted(ranks, key=ranks.__getitem__)
        self._free_until: dict[int, int] = {}  # beyond which a section would pay more
        for section in project.sections if timing.replanning else ():
            work = project.work_under[section.id]
            last = max([last_moment(timing.clock, section.deadline or 0), *(now[n].finish.wall for n in work)])
            self._free_until |= {number: min(last, self._free_until.get(number, last)) for number in work}

    def last_finish(self, number: int, wall: int) -> int:
        timing, wall = self._timing, min(wall, self._free_until.get(number, wall))
        if needs := self._needs(number):
            for stretch in self._at_work(number, timing.on_axis(self._now[number].finish), timing.axis.minute(wall)):
                shorts = (spare.first_short(*stretch, demand) for spare, demand in needs)
                if (short := min((minute for minute in shorts if minute is not None), default=None)) is not None:
                    return timing.axis.begins(short)
        return wall

    def move(self, number: int, late: Interval) -> None:
        if late.start > self._now[number].start:
            for spare, demand in self._needs(number):
                for interval, amount in ((self._now[number], demand), (late, -demand)):
                    for stretch in self._at_work(number, *map(self._timing.on_axis, interval)):
                        spare.add(*stretch, amount)

    def _needs(self, number: int) -> list[tuple[_Spare, Amount]]:
        mode = self._modes[number]
        needs = [(self._spare[name], demand) for name, demand in mode.demands.items() if demand and name in self._spare]
        return needs if needs and self._timing.work(number, mode).minutes else []

    def _at_work(self, number: int, start: int, finish: int) -> list[tuple[int, int]]:
        axis, clock = self._timing.axis, self._timing.clocks.of(self._modes[number])
        if start >= finish or clock is axis:
            return [(start, finish)] * (start < finish)
        if clock not in self._shifts:
            end = axis.begins(max(self._timing.on_axis(own.finish) for own in self._now))
            self._shifts[clock] = shifts_on_axis(clock, axis, self._timing.clock.origin, end)
        return within(self._shifts[clock], start, finish)
