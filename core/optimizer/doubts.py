"""Why what is proven of a project may not hold for the planner's real plan."""

from collections.abc import Set

from paretoplan.core.plan.model import Project
from paretoplan.core.plan.notices import listed


def doubts(project: Project, binding: Set[str]) -> list[str]:
    """Return the approximations that can change the answer, given the resources whose limits can bind."""
    reasons = [
        own.reason for own in project.approximations if not own.resources or not binding.isdisjoint(own.resources)
    ]
    crews = {name for name in binding if project.resource_by_name[name].kind == "renewable"}
    split = [a.label for a in project.scheduled if a.split and any(crews & mode.demands.keys() for mode in a.modes)]
    return reasons + [f"split work holds its resources through its pauses ({listed(split, 3)})"] * bool(split)


def unproven(reasons: list[str]) -> str:
    return f"Nothing is marked as proven, since the plan is approximated: {'; '.join(reasons)}."
