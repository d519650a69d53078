"""Spans. One over all of a summary's work is that summary's own cost and resources; MS Project has no other kind."""

from dataclasses import replace

from paretoplan.core.plan.costs import mode_cost, span_charge
from paretoplan.core.plan.model import Activity, Amount, Mode, Project
from paretoplan.formats.msproject.reading.activities import with_total
from paretoplan.formats.msproject.remarks import Remarks
from paretoplan.formats.msproject.writing.choice import Choice


def without_spans(choice: Choice, remarks: Remarks) -> Choice:
    """Return a choice whose spans are the summaries' `own` modes, or ordinary tasks of the chosen length."""
    project = choice.project
    if not any(activity.span for activity in project.activities):
        return choice
    linked = {name for link in project.links for name in (link.predecessor, link.successor)}
    with_work = {None, *(activity.parent for activity in project.activities if not activity.span)}
    spans = {activity.id for activity in project.activities if activity.span}
    activities, own, dates = [], dict[str | None, Mode](), dict(choice.dates)
    for activity in project.activities:
        if not activity.span:
            activities.append(activity)
            continue
        mode = _as_chosen(project, activity, choice)
        is_plain = activity.id not in linked and not activity.pin and activity.parent in with_work
        is_active = activity.active or not all(above.active for above in project.ancestors(activity))
        if is_plain and is_active and project.clocks.of(activity.modes[0]) is project.clock:
            if dates.pop(activity.id, None):
                own[activity.parent] = (
                    _together(project, own[activity.parent], mode) if activity.parent in own else mode
                )
            continue
        remarks.add("a span becomes a task of fixed length, without its links", activity.name or activity.id)
        parent = None if activity.parent in with_work else activity.parent  # else it would stretch its summary
        task = Activity(activity.id, activity.name, (mode,), parent, active=activity.id in dates)
        activities.append(task)
    links = tuple(link for link in project.links if spans.isdisjoint((link.predecessor, link.successor)))
    return replace(choice, project=replace(project, activities=tuple(activities), links=links), dates=dates, own=own)


def _as_chosen(project: Project, span: Activity, choice: Choice) -> Mode:
    mode, clock = span.modes[0], project.clocks.of(span.modes[0])
    start, finish = choice.dates.get(span.id, (0, 0))
    length = clock.closing(finish) - clock.opening(start)
    total = mode_cost(project, mode) + span_charge(project, mode, length)
    days = replace(mode, duration=length, cost=0)
    return replace(days, cost=total - mode_cost(project, days))


def _together(project: Project, one: Mode, other: Mode) -> Mode:
    demands: dict[str, Amount] = dict(one.demands)
    for name, demand in other.demands.items():
        demands[name] = demands.get(name, 0) + demand
    both = replace(one, demands=demands, calendar=None)
    return with_total(project, both, mode_cost(project, one) + mode_cost(project, other))
