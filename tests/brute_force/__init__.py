"""An oracle for small projects: it tries every choice of modes, and every way out of each overload.

It reads the fields of the model and calls none of the product's code, so that a fault there cannot hide here too.
"""

from itertools import product

from tests.brute_force.money import mode_cost, time_cost
from tests.brute_force.plan import Plan
from tests.brute_force.resources import earliest_end, within_totals


def exact_front(project, objective="direct"):
    """Return every (duration in minutes, cost) that no schedule beats; nothing if there is no schedule."""
    plan, points, front = Plan(project), [], []
    for end, cost in _ends_and_costs(plan):
        duration = plan.calendar.worked(end)
        points.append((duration, cost if objective == "direct" else cost + time_cost(project, duration, end)))
    for duration, cost in sorted(points):
        if not front or cost < front[-1][1]:
            front.append((duration, cost))
    return front


def _ends_and_costs(plan):
    """Yield (wall time, direct cost) for each choice of modes that can end before all cheaper ones."""
    priced = [[(mode_cost(plan.project, option.mode), option) for option in task.options] for task in plan.tasks]
    choices = [(sum(cost for cost, _ in choice), [option for _, option in choice]) for choice in product(*priced)]
    best = plan.horizon() + 1
    for cost, options in sorted(choices, key=lambda choice: choice[0]):
        if within_totals(plan.project, options) and (end := earliest_end(plan, options, before=best)) is not None:
            best = end
            yield end, cost
