"""Resource limits, and the ways out of an overload."""

from itertools import pairwise
from math import inf


def within_totals(project, modes):
    limited = [r for r in project.resources if r.kind == "consumable" and r.limit is not None]
    return all(sum(mode.demands.get(r.name, 0) for mode in modes) <= r.limit for r in limited)


def ways_out(plan, options, times):
    """Return (task, later start) pairs, one of which every schedule keeps; or None if nothing is overloaded.

    If some tasks overload a minute, none of them can end sooner, so the last of them to start does so after it.
    """
    for tasks in (plan.dated, range(len(times))):  # a dead end lies among the first, and should show early
        overloads = [
            own for resource in plan.limited if (own := _first_overload(plan, resource, tasks, options, times))
        ]
        if overloads:
            moment, running, limit_change = min(overloads)
            calendars = {options[task].calendar for task in running}
            ways = []
            for task in running:
                freed = min([limit_change, *(times[other][1] for other in running if other != task)])
                if not plan.tasks[task].pinned:
                    ways.append((task, _next_chance(options[task], calendars, moment, freed)))
            return ways
    return None


def _next_chance(option, calendars, moment, freed):
    """Work waits for another's finish or a new limit, unless it can be done, or get so far, while another pauses."""
    own = option.calendar
    while len(calendars) > 1 and (moment := min(calendar.next_pause(moment) for calendar in calendars)) < freed:
        until = min(freed, own.ends(own.worked(moment) + option.length))
        if (together := _all_work(calendars, moment, until)) >= until:
            return moment
        moment = together
    return freed


def _all_work(calendars, wall, until):
    """Return the first moment from a wall time at which some calendars all work, if that is before another."""
    while wall < until and (later := max(calendar.next_work(wall) for calendar in calendars)) > wall:
        wall = later
    return wall


def _first_overload(plan, resource, tasks, options, times):
    """Return when a resource is first overloaded, tasks enough to cause it, and when the limit next changes."""
    periods = plan.periods[resource.name]
    demands = {task: _millionths(demand) for task in tasks if (demand := options[task].mode.demands.get(resource.name))}
    changes = {time for period in periods for time in period[:2]}
    for moment, end in pairwise(sorted(changes.union(*(times[task] for task in demands)))):
        limit = [resource.limit, *(limit for start, finish, limit in periods if start <= moment < finish)][-1]
        limit = inf if limit is None else _millionths(limit)
        under_way = [task for task in demands if times[task][0] <= moment < times[task][1]]
        while moment < end and sum(map(demands.get, under_way)) > limit:
            resumes = {task: options[task].calendar.next_work(moment) for task in under_way}
            running = sorted((task for task in under_way if resumes[task] == moment), key=demands.get)
            if sum(map(demands.get, running)) > limit:
                while sum(map(demands.get, running[1:])) > limit:
                    del running[0]
                return moment, running, min([inf, *(time for time in changes if time > moment)])
            moment = min(wall for wall in resumes.values() if wall > moment)  # nothing is held in a pause
    return None


def _millionths(amount):
    """Amounts have six decimals at most, and whole numbers add up far faster than fractions."""
    return amount.numerator * 10**6 // amount.denominator
