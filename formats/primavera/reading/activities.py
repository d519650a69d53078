"""A task as an activity: its mode, its progress and its constraints."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from fractions import Fraction

from paretoplan.core.plan.model import Activity, Amount, Mode, Pin, Resource
from paretoplan.core.plan.units import rounded
from paretoplan.formats.primavera.reading.calendars import Calendars
from paretoplan.formats.primavera.reading.links import Relations
from paretoplan.formats.primavera.reading.resources import Resources
from paretoplan.formats.primavera.reading.scheduling import Scheduling
from paretoplan.formats.primavera.reading.tasks import Task, constraints
from paretoplan.formats.primavera.remarks import Remarks

MODE_NAME = "normal"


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
        demands = self.resources.demands(task, minutes)
        name, uid = task.row.text("task_name"), task.row["task_id"]
        activity, duration = Activity(task.id, name, parent=parent, uid=uid), minutes
        if task.start and task.finish:
            duration = 0 if task.is_milestone else self.calendars.between(calendar, task.start, task.finish)
            activity = replace(activity, pin=Pin("finished", task.start, task.finish))
        elif task.is_span:
            duration += max(0, self.calendars.between(calendar, task.start, self.rules.now)) if task.start else 0
            activity = replace(activity, span=True, pin=task.start and Pin("started", task.start))
        elif task.start:
            activity = self._started(activity, task, task.start, calendar, minutes)
            assert activity.pin and activity.pin.remaining is not None
            minutes = activity.pin.remaining
            duration = max(task.planned, minutes)
        else:
            activity = self._unstarted(activity, task, calendar, minutes)
        self.remaining[task.id] = minutes, calendar
        own_cost = self.resources.cost(uid) - self._charges(demands, duration, calendar)
        # Finished work lies where it lies, so its calendar would only slow the search.
        own = None if task.finish else self.calendars.name_unless_main(calendar)
        mode = Mode(MODE_NAME, 0 if activity.span else duration, own_cost, demands, calendar=own)
        return replace(activity, modes=(mode,))

    def _charges(self, demands: dict[str, Amount], minutes: int, calendar: str) -> int:
        """Return what the model will charge by the rates. The rest of the file's cost is the mode's own."""
        days = Fraction(minutes, self.calendars[calendar].minutes_per_day)
        rated = ((self._by_name[name], demand) for name, demand in demands.items() if self._by_name[name].rate)
        return rounded(sum(r.rate * demand * (days if r.kind == "renewable" else 1) for r, demand in rated))

    def _started(self, activity: Activity, task: Task, start: datetime, calendar: str, minutes: int) -> Activity:
        rules, waits = self.rules, self.relations.waits(task)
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
        pin = Pin("started", start, remaining=minutes, resume=resume)
        activity = replace(activity, pin=pin, ignores_links=rules.progress_overrides)
        return self._with_finish_dates(activity, task, calendar, minutes, expected)

    def _unstarted(self, activity: Activity, task: Task, calendar: str, minutes: int) -> Activity:
        rules, calendars, stated = self.rules, self.calendars, constraints(task.row)
        starts = [stated.get("CS_MSO"), stated.get("CS_MSOA"), self.relations.from_outside.get((task.id, "S"))]
        starts += [task.row.moment("external_early_start_date")] * rules.uses_other_projects
        starts += [rules.planned_start] * (rules.planned_start > rules.now)
        last_start = stated.get("CS_MSO") or stated.get("CS_MSOB")
        activity = replace(
            activity,
            earliest_start=max(filter(None, starts), default=None),
            deadline=last_start and calendars.after(calendar, last_start, minutes),
            as_late_as_possible="CS_ALAP" in stated,
            starts_work=not minutes and task.type != "TT_FinMile",
        )
        if when := stated.get("CS_MANDSTART"):
            when = max(when, rules.now)
            when = when if task.type == "TT_FinMile" else calendars.next_work(calendar, when)
            return replace(activity, earliest_start=when, latest_start=when, ignores_links=True)
        return self._with_finish_dates(activity, task, calendar, minutes, self._expected_finish(task))

    def _with_finish_dates(
        self, activity: Activity, task: Task, calendar: str, minutes: int, expected: datetime | None
    ) -> Activity:
        stated = constraints(task.row)
        if when := stated.get("CS_MANDFIN"):
            ready = [self.rules.now, task.start, activity.pin and activity.pin.resume]
            soonest = self.calendars.after(calendar, max(t for t in ready if isinstance(t, datetime)), minutes)
            last = self.calendars.next_work(calendar, when) if activity.starts_work else when
            latest = last if soonest <= when else None
            return replace(activity, earliest_start=None, earliest_finish=when, latest_finish=latest, ignores_links=True)
        if expected:
            what = "work with an expected finish keeps its stored duration when the work before it moves"
            self.remarks.approximate(what, task.id)
        firsts = stated.get("CS_MEO"), stated.get("CS_MEOA"), self.relations.from_outside.get((task.id, "F")), expected
        lasts = stated.get("CS_MEO"), stated.get("CS_MEOB"), activity.deadline
        first, last = max(filter(None, firsts), default=None), min(filter(None, lasts), default=None)
        return replace(activity, earliest_finish=first, deadline=last) if first or last else activity

    def _expected_finish(self, task: Task) -> datetime | None:
        when = task.row.moment("expect_end_date") if self.rules.uses_expected_finish and not task.is_milestone else None
        return when if when and when > self.rules.now else None
