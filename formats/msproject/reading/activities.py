"""A task as an activity: its modes, its constraint, and whether it stays where it is."""

from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from typing import Any

from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.costs import mode_cost, resource_charges
from paretoplan.core.plan.model import Activity, Amount, Mode, Pin, Project
from paretoplan.core.plan.units import rounded
from paretoplan.formats.msproject import modes_field
from paretoplan.formats.msproject.reading.calendars import Calendars
from paretoplan.formats.msproject.reading.rows import Row
from paretoplan.formats.msproject.record import Record
from paretoplan.formats.msproject.remarks import Remarks
from paretoplan.formats.msproject.schema import (
    DATE_LIMITS,
    DAYS,
    EDITED_CONTOUR,
    REMAINING_WORK,
    SUMMARY_LIMITS,
    Constraint,
    is_elapsed,
)


def _with_total(project: Project, mode: Mode, total: int) -> Mode:
    """Return a mode whose own cost is whatever its resource charges leave of a total."""
    return replace(mode, cost=total - resource_charges(project, mode))


def scaled(project: Project, mode: Mode, scale: Fraction) -> Mode:
    """Return a mode as it counts on another calendar: longer or shorter, at the same cost."""
    if mode.elapsed:
        return mode
    return _with_total(project, replace(mode, duration=rounded(mode.duration * scale)), mode_cost(project, mode))


def constraint_of(record: Record) -> Constraint:
    return Constraint(record.integer("ConstraintType", 0, range(len(Constraint))))


class ActivityReader:
    """`frame` is the project so far, with its calendar and resources."""

    def __init__(self, root: Record, frame: Project, calendars: Calendars, remarks: Remarks) -> None:
        self._frame, self._calendars, self._remarks = frame, calendars, remarks
        self._mode_fields = modes_field.field_ids(root)
        self._from_finish = not root.flag("ScheduleFromStart", True)

    def read(self, row: Row) -> Activity:
        record = row.record
        activity = Activity(
            row.id,
            record.text("Name"),
            parent=row.parent,
            deadline=record.moment("Deadline"),
            active=row.active,
            uid=record.text("UID") or None,
        )
        if row.is_summary:
            return self._summary(row, activity)
        own = self._own_mode(row)
        if pin := self._pin(row, own):
            return replace(activity, modes=self._modes(row, own), pin=pin)
        late = (Constraint.ALAP, Constraint.SNLT, Constraint.FNLT) if self._from_finish else (Constraint.ALAP,)
        is_late = constraint_of(record) in late
        return replace(activity, modes=self._modes(row, own), as_late_as_possible=is_late, **self._date_limits(row))

    def _summary(self, row: Row, activity: Activity) -> Activity:
        if any(assignment.resource for assignment in row.assignments):
            self._remarks.add("a summary's own resources are not held", row.id)
        if row.record.flag("Manual"):
            return activity
        limits = self._date_limits(row)
        if limits.keys() - set(SUMMARY_LIMITS) or constraint_of(row.record) == Constraint.ALAP:
            self._remarks.add("a summary keeps only an earliest start or a latest finish", row.id)
        return replace(activity, **{name: when for name, when in limits.items() if name in SUMMARY_LIMITS})

    def _date_limits(self, row: Row) -> dict[str, Any]:
        if not (names := DATE_LIMITS.get(constraint_of(row.record))):
            return {}
        if (when := row.record.moment("ConstraintDate")) is None:
            self._remarks.add("a constraint without a date is left out", row.id)
            return {}
        return dict.fromkeys(names, when)

    def _own_mode(self, row: Row) -> Mode:
        record, duration = row.record, self._duration(row)
        demands: dict[str, Amount] = {}
        for assignment in row.assignments:
            if assignment.resource and assignment.demand:
                demands[assignment.resource.name] = demands.get(assignment.resource.name, 0) + assignment.demand
        elapsed = is_elapsed(record.integer("DurationFormat", DAYS)) or all(
            self._calendars.never_stops(key) and self._calendars[key] != self._frame.calendar for key in row.calendars
        )
        for assignment in row.work:
            work = assignment.record.minutes("Work")
            if work and abs(work - assignment.demand * duration) > 1 + work / 50 and not record.moment("ActualFinish"):
                self._remarks.add("a resource on part of a task is held for all of it", row.id)
        total = record.number("Cost") or record.number("FixedCost") + sum(a.cost(duration) for a in row.assignments)
        mode = Mode(modes_field.OWN_MODE, duration, 0, demands, elapsed and duration > 0)
        return _with_total(self._frame, mode, rounded(total))

    def _duration(self, row: Row) -> int:
        """Other programs leave Duration out, and give dates or work in its place."""
        record, clock = row.record, self._frame.clock
        for field in ("Duration", "ManualDuration"):
            if (stated := record.minutes(field, self._frame.calendar.minutes_per_day)) is not None:
                if stated < 0:
                    raise record.error(f"task {row.id} has a negative duration. Give it 0 or more.", field)
                return rounded(stated)
        if record.flag("Milestone"):
            return 0
        if (start := record.moment("Start")) and (finish := record.moment("Finish")) and start <= finish:
            if is_elapsed(record.integer("DurationFormat", DAYS)):
                return int((finish - start).total_seconds()) // 60
            return clock.closing(finish) - clock.opening(start)
        lengths = [a.record.length("Work") / Fraction(a.demand) for a in row.work]
        lengths.append(record.length("ActualDuration") + record.length("RemainingDuration"))
        if not (duration := rounded(max(lengths))):
            self._remarks.add("a task without a duration, dates or work is a milestone", row.id)
        return duration

    def _modes(self, row: Row, own: Mode) -> tuple[Mode, ...]:
        if not self._mode_fields:
            return (own,)
        values = {value.text("FieldID"): value.text("Value") for value in row.record.records("ExtendedAttribute")}
        text = ";".join(values[field] for field in self._mode_fields if field in values)
        try:
            return modes_field.parse_modes(
                text, own, self._frame.resource_by_name, self._frame.calendar.minutes_per_day
            )
        except ValueError as error:
            fault = f'task {row.id}, field "{modes_field.ALIAS}": {error}'
            raise row.record.error(fault, "ExtendedAttribute") from None

    def _pin(self, row: Row, mode: Mode) -> Pin | None:
        record = row.record
        start = record.moment("ActualStart") or record.moment("Start") or record.moment("ManualStart")
        finish = record.moment("ActualFinish") or record.moment("Finish") or record.moment("ManualFinish")
        done = record.number("PercentComplete")
        if start is None:
            if done or record.moment("ActualFinish") or record.flag("Manual"):
                self._remarks.add("started or manual work without a start is scheduled by its links", row.id)
            return None
        if finish is not None and finish < start:
            finish = None
        if record.moment("ActualFinish") or done >= 100:
            return Pin("finished", start, finish)
        if record.moment("ActualStart") or done:
            return Pin("started", start, finish or self._resumed_finish(record, mode))
        if record.flag("Manual") or record.flag("ExternalTask"):
            return Pin("manual", start, finish)
        if finish and self._is_split(row, mode, start, finish):
            self._remarks.add("split work stays where it is", row.id)
            return Pin("manual", start, finish)
        return None

    def _resumed_finish(self, record: Record, mode: Mode) -> datetime | None:
        resume, left, clock = record.moment("Resume"), record.minutes("RemainingDuration"), self._frame.clock
        if resume is None or not left or left > mode.duration or mode.elapsed:
            return None
        return moment_of(clock.ends(clock.opening(resume) + rounded(left)))

    def _is_split(self, row: Row, mode: Mode, start: datetime, finish: datetime) -> bool:
        """A split shows only in assignments: as an edited contour, or as working time without work."""
        clock = self._frame.clock
        if mode.elapsed or clock.closing(finish) - clock.opening(start) <= mode.duration + 1:
            return False
        if any(self._calendars[key] != self._frame.calendar for key in row.calendars):
            return False
        if any(assignment.record.integer("WorkContour") == EDITED_CONTOUR for assignment in row.assignments):
            return True
        for piece in (piece for a in row.assignments for piece in a.record.records("TimephasedData")):
            if piece.integer("Type") == REMAINING_WORK and piece.text("Value") in ("", "PT0H0M0S"):
                begin, end = piece.moment("Start"), piece.moment("Finish")
                if begin and end and clock.closing(end) > clock.opening(begin):
                    return True
        return False
