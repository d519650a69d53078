"""Which users of a renewable resource the links allow to overlap at all."""

from dataclasses import replace
from itertools import combinations

from paretoplan.core.problem.model import Problem

_MOST_NODES = 20_000  # the sets below take memory by the square
_MOST_USERS, _MOST_RIVALS = 400, 3_000


def without_idle_limits(problem: Problem) -> Problem:
    """Leave out the resources whose users are so chained that the limit is never reached."""
    if not problem.renewables or len(problem.nodes) > _MOST_NODES:
        return problem
    needs: list[dict[int, int]] = [{} for _ in problem.renewables]
    for number in problem.order:
        for resource, amount in (use for option in problem.nodes[number].options for use in option.uses):
            needs[resource][number] = max(amount, needs[resource].get(number, 0))
    before = _finished_before(problem)
    kept = [
        resource
        for resource, renewable in enumerate(problem.renewables)
        if not _always_fits(needs[resource], before, min(free for _, free in renewable.steps))
    ]
    if len(kept) == len(problem.renewables):
        return problem
    places = {resource: place for place, resource in enumerate(kept)}
    nodes = [
        replace(
            node,
            options=[o._replace(uses=tuple((places[r], n) for r, n in o.uses if r in places)) for o in node.options],
        )
        for node in problem.nodes
    ]
    return replace(problem, nodes=nodes, renewables=[problem.renewables[resource] for resource in kept])


def rivals(problem: Problem) -> list[tuple[int, int]] | None:
    """Return the pairs of nodes that only a resource keeps from overlapping, or None if they are too many."""
    needs: list[dict[int, int]] = [{} for _ in problem.renewables]
    for number in problem.order:
        uses = [dict(option.uses) for option in problem.nodes[number].options]
        for resource in uses[0]:  # with several shifts, two users can overlap and never meet
            if len(problem.renewables[resource].shifts) == 1 and (least := min(use.get(resource, 0) for use in uses)):
                needs[resource][number] = least
    if not needs:
        return []
    if len(problem.nodes) > _MOST_NODES or max(map(len, needs)) > _MOST_USERS:
        return None
    before, pairs = _finished_before(problem), set[tuple[int, int]]()
    for renewable, users in zip(problem.renewables, needs, strict=True):
        peak = max(free for _, free in renewable.steps)
        pairs |= {(a, b) for a, b in combinations(users, 2) if users[a] + users[b] > peak and not before[b] >> a & 1}
        if len(pairs) > _MOST_RIVALS:
            return None
    return sorted(pairs)


def _finished_before(problem: Problem) -> list[int]:
    """Return for each node, as bits, the nodes that have finished when it starts in every schedule."""
    by_start, by_finish = [0] * len(problem.nodes), [0] * len(problem.nodes)
    for number in problem.order:
        node = problem.nodes[number]
        for arc in () if node.takes_first else node.into:
            if all(lag.length >= 0 for lag in arc.lags):
                done = (by_start if arc.from_start else by_finish)[arc.source]
                (by_finish if arc.to_finish else by_start)[number] |= done
        by_finish[number] |= by_start[number] | 1 << number
    return by_start


def _always_fits(needs: dict[int, int], before: list[int], capacity: int) -> bool:
    """Cover the users with chains, of which only one member runs at a time."""
    chains: list[tuple[int, int]] = []  # largest need, last member
    for number, need in needs.items():
        open_to_it = [chain for chain in chains if before[number] >> chain[1] & 1]
        if open_to_it:
            chain = min(open_to_it, key=lambda chain: (max(0, need - chain[0]), chain[0]))
            chains.remove(chain)
            need = max(need, chain[0])
        chains.append((need, number))
        if sum(largest for largest, _ in chains) > capacity:
            return False
    return True
