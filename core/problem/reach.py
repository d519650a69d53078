"""What the links and dates alone demand, whatever modes are chosen: valid bounds on each node's times."""

from collections.abc import Iterable
from typing import NamedTuple

from paretoplan.core.problem.calendars import AxisCalendar, Stretch
from paretoplan.core.problem.model import Node, Problem


class Ends(NamedTuple):
    start: int
    finish: int


def heads(problem: Problem) -> list[Ends]:
    """Return for each node the times before which it cannot start and finish."""
    found = [Ends(0, 0)] * len(problem.nodes)
    for number in problem.order:
        node = problem.nodes[number]
        bounds = [[node.earliest_start], [node.earliest_finish]]
        for arc in node.into:
            bounds[arc.to_finish].append(min(lag.after(found[arc.source][not arc.from_start]) for lag in arc.lags))
        start = min(bounds[0][1:]) if node.takes_first else max(bounds[0])
        start, finish = _ends(node, start, max(bounds[1]))
        if any(option.work.calendar for option in node.options):
            finish = max(finish, min(work.after(start) for work in _quickest(node)))
        found[number] = Ends(start, finish)
    return found


def tails(problem: Problem) -> list[Ends]:
    """Return for each node the time that must remain after its start, and after its finish."""
    found = [Ends(0, 0)] * len(problem.nodes)
    for number in reversed(problem.order):
        node = problem.nodes[number]
        bounds = [[0], [0]]
        for arc in node.out:
            if not problem.nodes[arc.target].takes_first:
                time = found[arc.target][arc.to_finish] + arc.least
                bounds[not arc.from_start].append(time)
        after_finish, after_start = _ends(node, max(bounds[1]), max(bounds[0]))
        found[number] = Ends(after_start, after_finish)
    return found


def _ends(node: Node, near: int, far: int) -> Ends:
    """Tighten the bounds on a node's two ends by the lengths that it can have."""
    shortest, longest = min(o.shortest for o in node.options), max(o.longest for o in node.options)
    return Ends(max(near, far - longest), max(far, near + shortest))


def _quickest(node: Node) -> Iterable[Stretch]:
    """Return a node's shortest work on each calendar."""
    found: dict[AxisCalendar | None, Stretch] = {}
    for option in node.options:
        if option.work.length <= found.get(option.work.calendar, option.work).length:
            found[option.work.calendar] = option.work
    return found.values()
