"""What the links and dates alone demand, whatever modes are chosen: valid bounds on each node's times."""

from typing import NamedTuple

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
            time = found[arc.source][not arc.from_start] + min(lag.least for lag in arc.lags)
            bounds[arc.to_finish].append(time)
        start = min(bounds[0][1:]) if node.takes_first else max(bounds[0])
        found[number] = _ends(node, start, max(bounds[1]))
    return found


def tails(problem: Problem) -> list[Ends]:
    """Return for each node the time that must remain after its start, and after its finish."""
    found = [Ends(0, 0)] * len(problem.nodes)
    for number in reversed(problem.order):
        node = problem.nodes[number]
        bounds = [[0], [0]]
        for arc in node.out:
            if not problem.nodes[arc.target].takes_first:
                time = found[arc.target][arc.to_finish] + min(lag.least for lag in arc.lags)
                bounds[not arc.from_start].append(time)
        after_finish, after_start = _ends(node, max(bounds[1]), max(bounds[0]))
        found[number] = Ends(after_start, after_finish)
    return found


def _ends(node: Node, near: int, far: int) -> Ends:
    """Tighten the bounds on a node's two ends by the lengths that it can have."""
    shortest, longest = min(o.shortest for o in node.options), max(o.longest for o in node.options)
    return Ends(max(near, far - longest), max(far, near + shortest))
