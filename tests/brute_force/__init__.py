"""An oracle for small projects: it tries every choice of modes, and every way out of each overload.

It reads the fields of the model and calls none of the product's code, so that a fault there cannot hide here too.
"""

from heapq import heappop, heappush
from itertools import product

from tests.brute_force.money import damages, mode_cost, time_cost
from tests.brute_force.plan import Plan
from tests.brute_force.resources import ways_out, within_totals
from tests.brute_force.spans import Spans


def exact_front(project, objective="direct", step=None):
    """Return every (duration in minutes, cost) that no schedule beats; nothing if there is no schedule.

    To shorten a span that has a rate, work is held back to multiples of `step` minutes of the axis.
    """
    plan, points, front = Plan(project), [], []
    for end, cost in _ends_and_costs(plan, Spans(plan, step), objective != "direct"):
        duration = plan.calendar.worked(end)
        points.append((duration, cost if objective == "direct" else cost + time_cost(project, duration, end)))
    for duration, cost in sorted(points):
        if not front or cost < front[-1][1]:
            front.append((duration, cost))
    return front


def _ends_and_costs(plan, spans, with_damages):
    """Return (wall time, direct cost and any damages) pairs, among them all that no schedule beats."""
    priced = [[(mode_cost(plan.project, option.mode), option) for option in task.options] for task in plan.tasks]
    choices = [(sum(cost for cost, _ in choice), [option for _, option in choice]) for choice in product(*priced)]
    sections = [a for a in plan.project.activities if with_damages and a.penalty and plan.under(a.id)]
    found, horizon = [], plan.horizon()
    for cost, options in sorted(choices, key=lambda choice: choice[0]):
        if within_totals(plan.project, [*(option.mode for option in options), *spans.modes]):
            least = cost = cost + spans.fixed_cost
            if (
                spans.charged or sections
            ) and plan.limited:  # without the limits it is soon seen how little they can cost
                relaxed = _search(plan, spans, sections, options, cost, least, [*found, (horizon, cost)], limited=False)
                if not relaxed:
                    continue
                least = min(cost for _, cost in relaxed)
            found += _search(plan, spans, sections, options, cost, least, [*found, (horizon, cost)], limited=True)
    return found


def _search(plan, spans, sections, options, cost, least, known, *, limited):
    """Return the (end, cost) pairs in some modes that beat the known ones. None can cost less than `least`.

    All work starts as early as it may. Any other schedule worth having starts some task later: to end an overload, or
    else to let a span begin later. Each way is tried in turn, and the earliest end is followed up first.
    """
    queue, seen, found = [], set(), []
    before = min(end for end, other in known if other <= least)

    def consider(releases):
        if max(releases) < before and (placed := plan.earliest(options, releases)):
            end, times = placed
            if end < before and times not in seen:
                seen.add(times)
                heappush(queue, placed)

    consider([plan.origin] * len(options))
    while queue:
        end, times = heappop(queue)
        ways = ways_out(plan, options, times) if limited else None
        if ways is None:
            total = cost + spans.charges(times) + damages(plan, sections, times)
            if not any(sooner <= end and other <= total for sooner, other in known + found):
                found.append((end, total))
            if total <= least:
                break
            ways = spans.ways_to_shorten(options, times)
        for task, release in ways:
            consider([release if number == task else start for number, (start, _) in enumerate(times)])
    return found
