"""Bounds that take one pass over a problem."""

from itertools import pairwise
from math import gcd

from paretoplan.core.problem.integers import FAR
from paretoplan.core.problem.model import Problem, Renewable
from paretoplan.core.problem.reach import heads, tails


def duration_bound(problem: Problem) -> int:
    """Return a duration that no schedule beats, by the critical path and each resource's work; FAR if there is none."""
    early, late = heads(problem), tails(problem)
    if any(h.start > n.latest_start or h.finish > n.latest_finish for h, n in zip(early, problem.nodes, strict=True)):
        return FAR
    users: list[list[tuple[int, int, int]]] = [[] for _ in problem.renewables]
    for node, head, tail in zip(problem.nodes, early, late, strict=True):
        uses = [dict(option.uses) for option in node.options]
        for resource in uses[0]:
            work = min(o.work.length * use.get(resource, 0) for o, use in zip(node.options, uses, strict=True))
            users[resource] += [(head.start, work, tail.finish)] if work else []
    by_work = (_work_bound(renewable, jobs) for renewable, jobs in zip(problem.renewables, users, strict=True))
    return min(FAR, max([*(head.finish for head in early[: problem.activities]), *by_work]))


def _work_bound(renewable: Renewable, users: list[tuple[int, int, int]]) -> int:
    """All the work that cannot begin before some time must be done after it, and then the shortest tail follows."""
    bound, total, least_tail = 0, 0, FAR
    stride = 1 + len(users) * len(renewable.steps) // 200_000
    for left, (head, work, tail) in reversed(list(enumerate(sorted(users)))):
        total, least_tail = total + work, min(least_tail, tail)
        if left % stride == 0:
            bound = max(bound, _done_by(renewable, head, total) + least_tail)
    return bound


def _done_by(renewable: Renewable, time: int, work: int) -> int:
    ends = [*(begin for begin, _ in renewable.steps[1:]), FAR]
    for (_, free), end in zip(renewable.steps, ends, strict=True):
        if end > time:
            if free * (end - time) >= work:
                return time - (-work // free)
            work, time = work - free * (end - time), end
    return FAR


def cost_grain(problem: Problem) -> int:
    """Return the amount of which every schedule, but for its spans, costs a multiple more than `least_cost`."""
    rates = (damages.rate for damages in problem.damages)
    return gcd(*rates, *(option.cost - node.options[0].cost for node in problem.nodes for option in node.options)) or 1


def has_convex_costs(problem: Problem) -> bool:
    """Whether every node's options are one and the same step apart, and each step saved costs at least the last."""
    if problem.calendars or problem.damages:
        return False
    steps = set()
    for node in problem.nodes:
        pairs = list(pairwise(sorted((option.duration, option.cost) for option in node.options)))
        steps |= {longer[0] - shorter[0] for shorter, longer in pairs}
        prices = [shorter[1] - longer[1] for shorter, longer in pairs]
        if len(steps) > 1 or any(dearer < cheaper for dearer, cheaper in pairwise(prices)):
            return False
    return True
