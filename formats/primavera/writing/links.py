"""Links as relationships. P6 has none on summaries, no percent lags, and one rule for the calendar of all lags."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from paretoplan.core.plan.calendar import ALWAYS, Clock, moment_of
from paretoplan.core.plan.model import Link
from paretoplan.core.plan.network import Arc
from paretoplan.formats.primavera.writing.choice import Choice, Work
from paretoplan.formats.primavera.writing.target import Target


def write_links(target: Target, choice: Choice) -> None:
    """The planner's own rows stay, unless the project has lost or changed their links."""
    links, before = choice.project.links, target.before
    if before and links == before.project.links:
        return
    old = set(before.project.links if before else ())
    gone = {(link.predecessor, link.successor, link.kind) for link in old.difference(links)}
    for relation in before.relations.own if before else ():
        if (relation.before.id, relation.after.id, relation.kind) in gone:
            relation.row.remove()
    writer = _Writer(target, choice)
    lags: dict[tuple[str, str, str], int] = {}
    for link in links:
        for first, second in () if link in old else writer.pairs(link):
            key, lag = (first.activity.id, second.activity.id, link.kind), writer.lag(link, first, second)
            lags[key] = max(lag, lags.get(key, lag))
    for (predecessor, successor, kind), lag in lags.items():
        target.document.add(
            "TASKPRED",
            "task_pred_id",
            task_id=target.rows[successor]["task_id"],
            pred_task_id=target.rows[predecessor]["task_id"],
            proj_id=target.key,
            pred_proj_id=target.key,
            pred_type=f"PR_{kind}",
            lag_hr_cnt=Fraction(lag, 60),
        )


class _Writer:
    def __init__(self, target: Target, choice: Choice) -> None:
        self._target, self._choice, self._project = target, choice, choice.project
        self._clock = cache(self._clock_of)
        self._followers: dict[str, list[str]] = {}
        for link in self._project.links:
            if link.kind == "FS" and link.lag >= 0 <= link.percent and self._is_kept(link):
                self._followers.setdefault(link.predecessor, []).append(link.successor)

    def _is_kept(self, link: Link) -> bool:
        """Whether a link orders two pieces of work that are still to be done."""
        ends = [self._choice.work.get(name) for name in (link.predecessor, link.successor)]
        return all(w and not (w.activity.pin or w.activity.span or w.activity.ignores_links) for w in ends)

    def pairs(self, link: Link) -> Iterator[tuple[Work, Work]]:
        """Yield the activities that a link joins. Of a summary's, those are left out that others speak for."""
        firsts, seconds = map(self._under, (link.predecessor, link.successor))
        if link.predecessor not in self._choice.work and firsts:
            if link.kind[0] == "S":
                firsts = {(first := min(firsts.values(), key=lambda work: work.start)).activity.id: first}
            else:
                firsts = {n: w for n, w in firsts.items() if firsts.keys().isdisjoint(self._followers.get(n, ()))}
        if link.kind[1] == "S" and link.successor not in self._choice.work:
            later = {follower for name in seconds for follower in self._followers.get(name, ())}
            seconds = {name: work for name, work in seconds.items() if name not in later}
        for name in (link.predecessor, link.successor):
            if name not in self._choice.work and firsts and seconds:
                self._target.remarks.add("links on a summary go to the activities under it", name)
        yield from ((first, second) for first in firsts.values() for second in seconds.values())

    def _under(self, name: str) -> dict[str, Work]:
        work, project = self._choice.work, self._project
        names = [name] if name in work else [project.scheduled[n].id for n in project.work_under.get(name, ())]
        return {name: work[name] for name in names}

    def lag(self, link: Link, first: Work, second: Work) -> int:
        """Return the lag on the calendar that P6 will use, such that it ends when ours does."""
        if first.activity.span or second.activity.span or not (link.lag or link.percent):
            return 0
        number = self._project.members[first.activity.id][0]
        own = self._choice.timing.lag(Arc(number, number, False, False, link), first.mode, second.mode)
        if link.successor != second.activity.id and not link.elapsed and link.calendar is None:
            own = own._replace(clock=self._project.clock)
        clock, since = self._p6_clock(first, second), first.start if link.kind[0] == "S" else first.finish
        is_other = own.clock is not None and (own.clock.calendar.week, own.clock.calendar.exceptions) != (
            clock.calendar.week,
            clock.calendar.exceptions,
        )
        if is_other or link.percent:
            what = "a lag in percent, or on a calendar of its own, becomes the hours that it takes at these dates"
            self._target.remarks.add(what, second.activity.id)
        return clock.minute(own.after(since)) - clock.minute(since) if is_other else own.minutes

    def _p6_clock(self, first: Work, second: Work) -> Clock:
        keys = [self._target.rows[work.activity.id]["clndr_id"] for work in (first, second)]
        return self._clock(self._target.before.rules.calendar_of_lag(*keys) if self._target.before else keys[1])

    def _clock_of(self, key: str | None) -> Clock:
        added = next((calendar for calendar, own in self._target.calendars if own == key), None)
        before = self._target.before
        calendar = ALWAYS if key is None else before.calendars[key] if before and added is None else added
        assert calendar
        return Clock(calendar, moment_of(self._project.clock.origin))
