"""Resource limits, and the search for the earliest end within them."""

from heapq import heappop, heappush
from itertools import pairwise
from math import inf


def within_totals(project, options):
    limited = [r for r in project.resources if r.kind == "consumable" and r.limit is not None]
    return all(sum(mode.demands.get(r.name, 0) for mode, _ in options) <= r.limit for r in limited)


def earliest_end(plan, options, before):
    """Return the earliest wall time at which a schedule in these modes ends, or None if it is not before `before`.

    All work starts as early as it may. If some tasks then overload a minute, none of them can end sooner, so in any
    schedule one of them starts after that minute. Each is tried in turn, and the earliest end is followed up first.
    """
    queue, seen = [], set()

    def consider(releases):
        if max(releases) < before and (placed := plan.earliest(options, releases)):
            end, spans = placed
            if end < before and spans not in seen:
                seen.add(spans)
                heappush(queue, placed)

    consider([plan.calendar.origin] * len(options))
    while queue:
        end, spans = heappop(queue)
        ways_out = _ways_out(plan, options, spans)
        if ways_out is None:
            return end
        for task, release in ways_out:
            consider([release if number == task else start for number, (start, _) in enumerate(spans)])
    return None


def _ways_out(plan, options, spans):
    """Return (task, later start) pairs, one of which every schedule keeps; or None if nothing is overloaded."""
    for tasks in (plan.dated, range(len(spans))):  # a dead end lies among the first, and should show early
        overloads = [
            overload
            for resource in plan.limited
            if (overload := _first_overload(plan, resource, {task: options[task].mode for task in tasks}, spans))
        ]
        if overloads:
            end, running, limit_change = min(overloads)
            ways = []
            for task in running:
                # The last to start waits for another's finish or a new limit. Elapsed work may yet fit into a break.
                freed = min([limit_change, *(spans[other][1] for other in running if other != task)])
                if not plan.tasks[task].pinned:
                    ways.append((task, end if options[task].mode.elapsed else freed))
            return ways
    return None


def _first_overload(plan, resource, modes, spans):
    """Return when a resource's first overload ends, tasks enough to cause it, and when the limit next changes."""
    periods, calendar = plan.periods[resource.name], plan.calendar
    demands = {task: _millionths(demand) for task, mode in modes.items() if (demand := mode.demands.get(resource.name))}
    changes = {time for period in periods for time in period[:2]}
    for begin, end in pairwise(sorted(changes.union(*(spans[task] for task in demands)))):
        limit = [resource.limit, *(limit for start, finish, limit in periods if start <= begin < finish)][-1]
        limit = inf if limit is None else _millionths(limit)
        running = [task for task in demands if spans[task][0] <= begin < spans[task][1]]
        # Nothing is held in a break.
        if sum(map(demands.get, running)) > limit and calendar.worked(begin) < calendar.worked(end):
            running.sort(key=demands.get)
            while sum(map(demands.get, running[1:])) > limit:
                del running[0]
            return calendar.ends(calendar.worked(end)), running, min([inf, *(t for t in changes if t > begin)])
    return None


def _millionths(amount):
    """Amounts have six decimals at most, and whole numbers add up far faster than fractions."""
    return amount.numerator * 10**6 // amount.denominator
