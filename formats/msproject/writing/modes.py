"""A task's own mode: its duration, assignments and cost, which MS Project expects to agree with each other."""

from dataclasses import replace
from fractions import Fraction

from paretoplan.core.plan.costs import mode_cost
from paretoplan.core.plan.model import Activity, Mode, Project
from paretoplan.core.plan.units import rounded
from paretoplan.formats.msproject import modes_field
from paretoplan.formats.msproject.reading.plan import Plan
from paretoplan.formats.msproject.reading.resources import Assignment, Supply
from paretoplan.formats.msproject.reading.rows import Row, project_summaries
from paretoplan.formats.msproject.record import Record, hours
from paretoplan.formats.msproject.remarks import Remarks
from paretoplan.formats.msproject.schema import DAYS, ELAPSED_DAYS
from paretoplan.formats.msproject.writing.mode_fields import ModeFields
from paretoplan.formats.msproject.writing.resources import next_number

_RESOURCE_TOTALS = ("PeakUnits", "Work", "RegularWork", "RemainingWork", "Cost", "RemainingCost")


class ModeWriter:
    def __init__(
        self, root: Record, before: Plan, project: Project, supplies: dict[str, Supply], remarks: Remarks
    ) -> None:
        self._before, self._project, self._supplies = before, project, supplies
        self._fields, self._assignments = ModeFields(root, remarks), root.section("Assignments")
        self._uid = next_number(root.records("Assignments", "Assignment"), "UID")
        self._whole = project_summaries(root)
        old = before.project.resource_by_name
        self._new_rates = {r.name for r in project.resources if r.name in old and old[r.name].rate != r.rate}

    def write(self) -> set[str]:
        """Return the ids of the tasks whose duration or demands changed."""
        pairs = zip(self._before.project.activities, self._project.activities, strict=True)
        return {activity.id for old, activity in pairs if activity.modes and self._write_task(old, activity)}

    def _write_task(self, old: Activity, activity: Activity) -> bool:
        row, was, own = self._before.rows[activity.id], old.modes[0], activity.modes[0]
        modes = activity.modes
        if activity.modes != old.modes:
            self._fields.write(row, modes_field.entries(modes, self._project.calendar.minutes_per_day))
        demands = {name: demand for name, demand in own.demands.items() if demand}
        reshaped = (own.duration, own.elapsed, demands) != (was.duration, was.elapsed, was.demands)
        if not (reshaped or own.cost != was.cost or self._new_rates & demands.keys()):
            return False
        old_work, old_cost = row.record.length("Work"), row.record.number("Cost")
        if reshaped:
            _write_duration(row.record, was, modes[0])
            self._assign(row, replace(modes[0], demands=demands))
        self._price(row, modes[0], reshaped)
        work, cost = row.record.length("Work") - old_work, row.record.number("Cost") - old_cost
        for summary in (*self._whole, *(self._before.rows[s.id].record for s in self._project.ancestors(activity))):
            if activity.active:
                _set_work(summary, summary.length("Work") + work)
                _set_cost(summary, summary.number("Cost") + cost)
        return reshaped

    def _assign(self, row: Row, mode: Mode) -> None:
        wanted, kept = dict(mode.demands), []
        for assignment in row.assignments:
            if assignment.resource and assignment.resource.name in wanted:
                kept.append(self._fill(assignment.record, assignment.resource.name, mode))
                del wanted[assignment.resource.name]
            elif (assignment.resource and assignment.demand) or (assignment.supply is None and mode.demands):
                assignment.record.remove()
            else:
                kept.append(assignment)
                if assignment.supply is None and assignment.record.minutes("Work"):
                    _set_work(assignment.record, Fraction(mode.duration))
        for name in wanted:
            task, resource = row.record.text("UID"), self._supplies[name].record.text("UID")
            record = self._assignments.add("Assignment", UID=self._uid, TaskUID=task, ResourceUID=resource)
            self._uid += 1
            kept.append(self._fill(record, name, mode))
            if done := row.record.number("PercentComplete"):
                work = record.length("Work")
                _set_work(record.set(PercentWorkComplete=done, ActualWork=hours(work * done / 100)), work)
        row.assignments = kept
        _set_work(row.record, Fraction(sum(assignment.record.length("Work") for assignment in row.work)))

    def _fill(self, record: Record, name: str, mode: Mode) -> Assignment:
        assignment, demand = Assignment(record, self._supplies[name]), mode.demands[name]
        record.set(Units=demand).refresh(Delay=0, WorkContour=0, RateScale=0, HasFixedRateUnits=1)
        _set_work(record, Fraction(demand * (mode.duration if assignment.is_work else 60)))
        return assignment

    def _price(self, row: Row, mode: Mode, reshaped: bool) -> None:
        """The fixed cost takes what the assignments leave of the mode's cost, so MS Project adds up to the same."""
        for assignment in row.assignments:
            if assignment.supply and assignment.resource and (reshaped or assignment.resource.name in self._new_rates):
                work = assignment.record.minutes("Work") or Fraction(assignment.demand * mode.duration)
                _set_cost(assignment.record, Fraction(rounded(assignment.cost_of(work))))
                assignment.supply.record.drop(*_RESOURCE_TOTALS)
        total = Fraction(mode_cost(self._project, mode))
        row.record.set(FixedCost=total - sum(assignment.cost(mode.duration) for assignment in row.assignments))
        _set_cost(row.record, total)


def _write_duration(task: Record, was: Mode, mode: Mode) -> None:
    left = mode.duration - task.length("ActualDuration")
    task.set(Duration=hours(mode.duration), RemainingDuration=hours(left))
    task.refresh(ManualDuration=hours(mode.duration))
    if mode.elapsed != was.elapsed or not task.text("DurationFormat"):
        task.set(DurationFormat=ELAPSED_DAYS if mode.elapsed else DAYS).drop("FreeformDurationFormat")
    if bool(mode.duration) != bool(was.duration):
        task.set(Milestone=not mode.duration)


def _set_work(record: Record, work: Fraction) -> None:
    actual, overtime = record.length("ActualWork"), record.length("OvertimeWork")
    record.set(Work=hours(work), ActualWork=hours(actual), RemainingWork=hours(work - actual))
    record.refresh(RegularWork=hours(work - overtime))


def _set_cost(record: Record, cost: Fraction) -> None:
    record.set(Cost=cost).refresh(RemainingCost=cost - record.number("ActualCost"))
