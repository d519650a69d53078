"""What spans are charged for a schedule, and the ways to let one begin later."""

from typing import NamedTuple

from tests.brute_force.calendars import WEEK
from tests.brute_force.dates import Dating
from tests.brute_force.money import mode_cost, nearest, span_rate


class Span(NamedTuple):
    """`first` and `last` hold events: (tasks, whether their last finish is meant, and not their first start)."""

    first: list
    last: list
    actual_start: int | None
    calendar: object
    rate: object


class Spans:
    def __init__(self, plan, step):
        self._plan, self._step = plan, step
        spans = [activity for activity in plan.scheduled if activity.span]
        self.modes = [span.modes[0] for span in spans]
        self.fixed_cost = sum(mode_cost(plan.project, mode) for mode in self.modes)
        self.charged = [span for span in map(self._span, spans) if span.rate and span.last]
        assert step or not self.charged, "a span with a rate needs a step"

    def charges(self, times):
        return sum(nearest(span.rate * self._length(span, times)) for span in self.charged)

    def ways_to_shorten(self, options, times):
        """Return (task, later start) pairs, one of which every schedule keeps in which some span begins later."""
        plan, tasks = self._plan, set()
        if self._could_be_a_week_sooner(options, times):
            return []
        for span in self.charged:
            if span.actual_start is None and self._length(span, times):
                event = min(span.first, key=lambda event: plan.event(*event, times))
                tasks |= self._movers(*event, options, times)
        steps = {task: plan.axis.worked(times[task][0]) // self._step + 1 for task in sorted(tasks)}
        return [(task, plan.axis.ends(count * self._step)) for task, count in steps.items()]

    def _movers(self, tasks, is_finish, options, times):
        """Return the tasks of which one must start later for an event to be later."""
        plan = self._plan
        if not is_finish:
            first = min(tasks, key=lambda task: plan.event([task], False, times))
            return set() if plan.tasks[first].pinned or plan.tasks[first].actual_start else {first}
        movers = {task for task in tasks if not plan.tasks[task].pinned}
        for task in [task for task in movers if options[task].length and options[task].calendar is not plan.axis]:
            for wait in plan.tasks[task].waits:  # a link may hold the finish further into a break
                if wait.to_finish:
                    movers |= self._movers(wait.sources, not wait.from_start, options, times)
        return movers

    def _could_be_a_week_sooner(self, options, times):
        """Past the last date all weeks are alike, so after an idle week there, waiting brings nothing new."""
        idle_from = self._plan.last_date
        for start, finish in sorted(times):
            if start >= idle_from + WEEK:
                sooner = [begin - WEEK * (begin >= start) for begin, _ in times]
                placed = self._plan.earliest(options, sooner)
                if placed and [begin for begin, _ in placed[1]] == sooner:
                    return True
            idle_from = max(idle_from, finish)
        return False

    def _length(self, span, times):
        first = span.actual_start or min(self._plan.event(*event, times) for event in span.first)
        last = max(self._plan.event(*event, times) for event in span.last)
        return max(0, span.calendar.worked(last) - span.calendar.worked(first))

    def _span(self, activity):
        plan, mode, linked = self._plan, activity.modes[0], {"S": [], "F": []}
        for link in plan.project.links:
            if link.successor == activity.id and (tasks := plan.under(link.predecessor)):
                linked[link.kind[1]].append((tasks, link.kind[0] == "F"))
            if link.predecessor == activity.id and (tasks := plan.under(link.successor)):
                linked[link.kind[0]].append((tasks, link.kind[1] == "F"))
        covered = [task for tasks, _ in linked["S"] + linked["F"] for task in tasks] or plan.under(activity.parent)
        return Span(
            linked["S"] or [(covered, False)],
            linked["F"] or [(covered, True)] * bool(covered),
            Dating(plan.calendars, plan.axis, activity).pinned()[0] if activity.pin else None,
            plan.calendars.of(mode),
            span_rate(plan.project, mode),
        )
