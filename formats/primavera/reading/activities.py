"""A task as an activity: its mode, its progress and its constraints."""

from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from typing import Any

from paretoplan.core.plan.model import Activity, Amount, Mode, Pin, Resource
from paretoplan.core.plan.units import rounded
from paretoplan.formats.primavera.reading.calendars import Calendars
from paretoplan.formats.primavera.reading.links import Relations
from paretoplan.formats.primavera.reading.resources import Resources
from paretoplan.formats.primavera.reading.scheduling import Scheduling
from paretoplan.formats.primavera.reading.tasks import Task, constraints
from paretoplan.formats.primavera.remarks import Remarks

MODE_NAME = "normal"

Fields = dict[str, Any]
"""Some fields of an `Activity`."""


@dataclass
class ActivityReader:
    """`remaining` gathers the length and the calendar of each activity's remaining work."""

    rules: Scheduling
    calendars: Calendars
    resources: Resources
    relations: Relations
    remarks: Remarks
    remaining: dict[str, tuple[int, str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._by_name: dict[str, Resource] = {r.name: r for r in self.resources.by_key.values()}

    def read(self, task: Task, parent: str | None) -> Activity:
        calendar, minutes = self.resources.driver(task) or (task.calendar, task.remaining)
        demands, duration, uid = self.resources.demands(task, minutes), minutes, task.row["task_id"]
        fields: Fields
        if task.start and task.finish:
            duration = 0 if task.is_milestone else self.calendars.between(calendar, task.start, task.finish)
            fields = {"pin": Pin("finished", task.start, task.finish)}
        elif task.is_span:
            duration += max(0, self.calendars.between(calendar, task.start, self.rules.now)) if task.start else 0
            fields = {"span": True, "pin": task.start and Pin("started", task.start)}
        elif task.start:
            fields = self._started(task, task.start, calendar, minutes)
            minutes = fields["pin"].remaining
            duration = max(task.planned, minutes)
        else:
            fields = self._unstarted(task, calendar, minutes)
        self.remaining[task.id] = minutes, calendar
        own_cost = self.resources.cost(uid) - (self._charges(task, demands, duration, calendar) if demands else 0)
        # Finished work lies where it lies, so its calendar would only slow the search.
        own = None if task.finish else self.calendars.name_unless_main(calendar)
        mode = Mode(MODE_NAME, 0 if fields.get("span") else duration, own_cost, demands, calendar=own)
        return Activity(task.id, task.row.text("task_name"), (mode,), parent, uid=uid, **fields)

    def _charges(self, task: Task, demands: dict[str, Amount], minutes: int, calendar: str) -> int:
        """Return what the model will charge by the rates. The rest of the file's cost is the mode's own."""
        rates: dict[str, Amount] = {"renewable": 0, "consumable": 0}
        for name, demand in demands.items():
            if (resource := self._by_name[name]).rate:
                rates[resource.kind] += resource.rate * demand
        days = Fraction(minutes, self.calendars[calendar].minutes_per_day)
        if task.is_span and not task.finish:
            return rounded(rounded(rates["renewable"]) * days) + rounded(rates["consumable"])
        return rounded(rates["renewable"] * days + rates["consumable"])

    def _started(self, task: Task, start: datetime, calendar: str, minutes: int) -> Fields:
        rules, waits = self.rules, self.relations.waits(task.id)
        dates = [task.row.moment("resume_date")]
        dates += [] if rules.progress_overrides else [self.relations.from_outside.get((task.id, "S"))]
        resume = max((when for when in dates if when and when > rules.now), default=None)
        resumes, expected = resume or rules.now, self._expected_finish(task)
        if expected and not waits:
            minutes, expected = max(0, self.calendars.between(calendar, resumes, expected)), None
        ahead = 0 if rules.uses_actual_dates else self.calendars.between(calendar, resumes, start)
        if ahead > 0 and not waits:  # P6 counts the remainder from the data date, even before the actual start
            minutes = max(0, minutes - ahead)
        elif ahead > 0:
            what = "work with an actual start after the data date is not resumed before that start"
            self.remarks.approximate(what, task.id)
        pin = Pin("started", start, remaining=minutes, resume=resume or self._opening(task, calendar, minutes))
        fields: Fields = {"pin": pin, "ignores_links": rules.progress_overrides}
        return fields | self._finish_dates(task, calendar, resumes, minutes, expected)

    def _unstarted(self, task: Task, calendar: str, minutes: int) -> Fields:
        rules, stated = self.rules, constraints(task.row)
        fields: Fields = {"starts_work": not minutes and task.type != "TT_FinMile"}
        if when := stated.get("CS_MANDSTART"):
            when = self._earliest(task, calendar, max(when, rules.now))
            return fields | {"earliest_start": when, "latest_start": when, "ignores_links": True}
        starts = [stated.get("CS_MSO"), stated.get("CS_MSOA"), self.relations.from_outside.get((task.id, "S"))]
        starts += [task.row.moment("external_early_start_date")] * rules.uses_other_projects
        starts += [rules.planned_start] * (rules.planned_start > rules.now)
        starts += [self._opening(task, calendar, minutes)]
        if any(starts) and "CS_MANDFIN" not in stated:
            fields["earliest_start"] = self._earliest(task, calendar, max(filter(None, starts)))
        fields["as_late_as_possible"] = "CS_ALAP" in stated
        return fields | self._finish_dates(task, calendar, rules.now, minutes, self._expected_finish(task))

    def _opening(self, task: Task, calendar: str, minutes: int) -> datetime | None:
        """What takes no time and waits only for the data date lies where work begins on that day."""
        now = self.rules.now
        if minutes or now == self.rules.start or self.relations.waits(task.id):
            return None
        opening = self.calendars.next_work(calendar, now)
        return opening if now < opening and now.date() == opening.date() else None

    def _earliest(self, task: Task, calendar: str, when: datetime) -> datetime:
        """Only a finish milestone can lie outside working time."""
        return when if task.type == "TT_FinMile" else self.calendars.next_work(calendar, when)

    def _finish_dates(
        self, task: Task, calendar: str, ready: datetime, minutes: int, expected: datetime | None
    ) -> Fields:
        """Only a mandatory date beats links. Any other latest date gives negative float, as a deadline does."""
        stated, outside = constraints(task.row), self.relations.from_outside.get((task.id, "F"))
        if not (stated or expected or outside):
            return {}
        if when := stated.get("CS_MANDFIN"):
            is_possible = self.calendars.after(calendar, max(ready, task.start or ready), minutes) <= when
            latest = when if minutes else self._earliest(task, calendar, when)
            return {"earliest_finish": when, "latest_finish": latest if is_possible else None, "ignores_links": True}
        if expected:
            what = "work with an expected finish keeps its stored duration when the work before it moves"
            self.remarks.approximate(what, task.id)
        last_start = None if task.start else stated.get("CS_MSO") or stated.get("CS_MSOB")
        firsts = stated.get("CS_MEO"), stated.get("CS_MEOA"), outside, expected
        lasts = (
            stated.get("CS_MEO"),
            stated.get("CS_MEOB"),
            last_start and self.calendars.after(calendar, last_start, minutes),
        )
        first, last = max(filter(None, firsts), default=None), min(filter(None, lasts), default=None)
        return {"earliest_finish": first, "deadline": last}

    def _expected_finish(self, task: Task) -> datetime | None:
        when = task.row.moment("expect_end_date") if self.rules.uses_expected_finish and not task.is_milestone else None
        return when if when and when > self.rules.now else None
