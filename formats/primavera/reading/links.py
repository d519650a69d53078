"""Relationships as links.

P6 treats progress in ways that a link alone does not say. They become further links, which are never written back:
finished work passes on the dates of its unfinished predecessors, and a link from the start of work that has been
held up counts from the start of its remainder.
"""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple, cast

from paretoplan.core.plan.model import Link, LinkKind
from paretoplan.formats.primavera.document import Document, Row
from paretoplan.formats.primavera.reading.calendars import Calendars
from paretoplan.formats.primavera.reading.scheduling import Scheduling
from paretoplan.formats.primavera.reading.tasks import Task, bounded, read_task
from paretoplan.formats.primavera.remarks import Remarks

_KINDS = {f"PR_{kind}{suffix}": kind for suffix in ("", "1") for kind in ("FS", "SS", "FF", "SF")}


class Relation(NamedTuple):
    """`calendar` is the key of the lag's, or None for round the clock."""

    before: Task
    after: Task
    kind: str
    lag: int
    calendar: str | None
    row: Row

    @property
    def actual(self) -> datetime | None:
        """The date on which the lag began to run."""
        return self.before.start if self.kind[0] == "S" else self.before.finish


class _Hold(NamedTuple):
    """An end of unfinished work, and a lag after it."""

    id: str
    end: str
    lag: int
    calendar: str | None


class Relations:
    """`from_outside` holds, by activity and "S" or "F", the date that other projects allow that end."""

    def __init__(
        self, document: Document, tasks: Mapping[str, Task], rules: Scheduling, calendars: Calendars, remarks: Remarks
    ) -> None:
        self._rules, self._calendars, self._remarks = rules, calendars, remarks
        self.own: list[Relation] = []
        self.from_outside: dict[tuple[str, str], datetime] = {}
        self._into: dict[str, list[Relation]] = {task.id: [] for task in tasks.values()}
        others = {row["task_id"]: row for row in document.rows("TASK") if row["task_id"] not in tasks}
        for row in document.rows("TASKPRED"):
            if (after := tasks.get(row["task_id"])) is None:
                continue
            key, kind = row["pred_task_id"], _KINDS[row.choice("pred_type", _KINDS, "PR_FS")]
            if (before := tasks.get(key) or (read_task(others[key], "") if key in others else None)) is None:
                remarks.add(
                    "a link from an activity that is not in the file counts only by its external date", after.id
                )
                continue
            calendar = rules.calendar_of_lag(before.calendar, after.calendar)
            relation = Relation(before, after, kind, bounded(row, "lag_hr_cnt"), calendar, row)
            if key not in tasks:
                self._take_as_date(relation)
            else:
                self.own.append(relation)
                if not before.is_span and not after.is_span:
                    self._into[after.id].append(relation)
        self._passed: dict[str, list[_Hold]] = {}
        self._waits: set[str] = set()
        by_id = {task.id: task for task in tasks.values()}
        for name in self._order():
            self._gather(by_id[name])

    def waits(self, name: str) -> bool:
        """Whether an activity has unfinished work before it that it must wait for."""
        return name in self._waits

    def links(self, remaining: Mapping[str, tuple[int, str]]) -> tuple[Link, ...]:
        """Return the links, given the length and the calendar of each activity's remaining work."""
        stated, implied = dict[Link, None](), dict[Link, None]()

        def link(hold: _Hold, relation: Relation) -> Link:
            kind, key = cast(LinkKind, hold.end + relation.kind[1]), hold.calendar
            if not hold.lag or key is None:
                return Link(hold.id, relation.after.id, kind, hold.lag, elapsed=bool(hold.lag))
            is_default = self._calendars.alike(key) == self._calendars.alike(remaining[relation.after.id][1])
            name = None if is_default else self._calendars.name(key)
            return Link(hold.id, relation.after.id, kind, hold.lag, calendar=name)

        for relation in self.own:
            before, after = relation.before, relation.after
            if before.is_span or after.is_span:
                if self._places_span(relation):
                    stated[Link(before.id, after.id, cast(LinkKind, relation.kind))] = None
                continue
            stated[link(_Hold(before.id, relation.kind[0], self._lag(relation), relation.calendar), relation)] = None
            if after.finish or (after.start and self._rules.progress_overrides):
                continue
            for hold in self._behind(relation):
                if hold.end == "R":
                    minutes, calendar = remaining[hold.id]
                    hold = self._joined(_Hold(hold.id, "F", -minutes, calendar), hold.lag, hold.calendar, after)
                implied[link(hold, relation)] = None
        return tuple(stated | implied)

    def _places_span(self, relation: Relation) -> bool:
        """A WBS summary has no use for links, and nor has a level of effort that is over."""
        spans = [task for task in (relation.before, relation.after) if task.is_span]
        if any(span.type == "TT_WBS" or span.finish for span in spans):
            return False
        if relation.lag and not (spans[0].start and relation.kind[spans[0] is relation.after] == "S"):
            self._remarks.approximate("a level of effort spans its work without the lags of its links", spans[0].id)
        return True

    def _lag(self, relation: Relation) -> int:
        """An actual date after the data date counts as the data date, unless P6 is to go by actual dates."""
        if relation.actual is None or relation.actual <= self._rules.now or self._rules.uses_actual_dates:
            return relation.lag
        return relation.lag + self._run(relation)

    def _run(self, relation: Relation) -> int:
        """Return how long a lag has been running at the data date."""
        assert relation.actual
        if relation.calendar is None:
            return (self._rules.now - relation.actual) // timedelta(minutes=1)
        return self._calendars.between(relation.calendar, relation.actual, self._rules.now)

    def _behind(self, relation: Relation) -> Iterator[_Hold]:
        """Yield what a link from an actual date still waits for. The end "R" is the start of a remainder."""
        before, rules = relation.before, self._rules
        if relation.actual is None:
            return
        left = max(0, relation.lag - max(0, self._run(relation)))
        if before.finish:
            for hold in self._passed.get(before.id, ()):
                yield self._joined(hold, left, relation.calendar, relation.after)
        elif rules.lags_from_remainder and (
            self.waits(before.id) or (before.row.moment("resume_date") or rules.now) > rules.now
        ):
            yield _Hold(before.id, "R", left, relation.calendar)

    def _joined(self, hold: _Hold, lag: int, calendar: str | None, after: Task) -> _Hold:
        if not lag:
            return hold
        if hold.lag and len({key and self._calendars.alike(key) for key in (hold.calendar, calendar)}) > 1:
            what = "lags in a row across work out of sequence count on one of their calendars"
            self._remarks.approximate(what, after.id)
        return hold._replace(lag=hold.lag + lag, calendar=hold.calendar if hold.lag else calendar)

    def _gather(self, task: Task) -> None:
        if (task.start and self._rules.progress_overrides) or (task.finish and not self._rules.retains_logic):
            return
        if not task.start:
            if any(relation.actual is None for relation in self._into[task.id]):
                self._waits.add(task.id)
            return
        holds: dict[_Hold, None] = {}
        for relation in self._into[task.id]:
            if relation.actual is None:
                calendar = relation.calendar if relation.lag else None
                holds[_Hold(relation.before.id, relation.kind[0], relation.lag, calendar)] = None
            holds.update(dict.fromkeys(self._behind(relation)))
        if task.finish:
            self._passed[task.id] = list(holds)
        elif holds:
            self._waits.add(task.id)

    def _take_as_date(self, relation: Relation) -> None:
        before, after = relation.before, relation.after
        if not self._rules.uses_other_projects or after.finish or before.is_span:
            return
        end = "start" if relation.kind[0] == "S" else "end"
        when = relation.actual or before.row.moment(f"early_{end}_date") or before.row.moment(f"target_{end}_date")
        if when and relation.calendar is None:
            when += timedelta(minutes=relation.lag)
        elif when and relation.calendar is not None:
            when = self._calendars.after(relation.calendar, when, relation.lag)
        if when := when or relation.row.moment("aref"):  # the link's own early date
            key = after.id, relation.kind[1]
            self.from_outside[key] = max(when, self.from_outside.get(key, when))
            self._remarks.add("links from other projects are held as dates", after.id)
        else:
            self._remarks.approximate("a link from another project that has no dates is left out", after.id)

    def _order(self) -> list[str]:
        graph = {name: [relation.before.id for relation in into] for name, into in self._into.items()}
        try:
            return list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            cycle = error.args[1]
            rows = [next(r.row for r in self._into[b] if r.before.id == a) for a, b in pairwise(cycle)]
            path = " -> ".join(cycle if len(cycle) <= 20 else [*cycle[:10], "...", *cycle[-9:]])
            fault = f"the links form a cycle: {path}. Remove one of these links in P6, and export it again."
            raise max(rows, key=lambda row: row.number).error(fault) from None
