"""Makes the chosen dates survive rescheduling: reads the document as MS Project will, and constrains what slips."""

from datetime import datetime

from paretoplan.core.plan.calendar import wall_of
from paretoplan.core.timing.critical_path import cpm
from paretoplan.core.timing.rules import Interval, Time, Timing, floats
from paretoplan.formats.msproject.reading.activities import constraint_of
from paretoplan.formats.msproject.reading.plan import Plan, read_plan
from paretoplan.formats.msproject.reading.rows import Row
from paretoplan.formats.msproject.record import Record
from paretoplan.formats.msproject.remarks import Remarks
from paretoplan.formats.msproject.schema import Constraint
from paretoplan.formats.msproject.writing.choice import Choice, dates_of
from paretoplan.formats.msproject.writing.tasks import set_constraint

_MOST_ROUNDS = 4  # holding a task can change what a summary's links mean for the next


def hold_dates(root: Record, choice: Choice, remarks: Remarks) -> None:
    """Tasks stay as late as possible only if that puts every one of them where it was chosen to be."""
    plan = read_plan(root)
    pulled = choice.replanned and any(a.deadline for a in plan.project.activities)  # MS Project counts back from these
    for _ in range(_MOST_ROUNDS):
        if held := _hold_starts(plan, choice, remarks):
            plan = read_plan(root)
        slipped = _slipped(plan, choice)
        if (slipped or pulled) and (late := [a.id for a in plan.project.scheduled if a.as_late_as_possible]):
            remarks.add('"as late as possible" gives way to the chosen date', *late)
            for name in late:
                set_constraint(plan.rows[name].record, Constraint.ASAP)
            plan = read_plan(root)
        elif not (slipped and held):
            break
    if slipped:
        remarks.add("dates may shift on opening, as the plan is approximated there", *slipped)


def _hold_starts(plan: Plan, choice: Choice, remarks: Remarks) -> bool:
    """Constrain each task that would start elsewhere if all before it were in place. Return whether any was."""
    timing = Timing(plan.unbounded, replanning=False)
    modes, held = timing.chosen_modes(), False
    intervals: dict[int, Interval] = {}
    for number in timing.network.order:
        node, interval = timing.network.nodes[number], timing.earliest(number, modes, intervals)
        row = plan.rows[node.activity.id]
        if node.role == "work" and not _is_fixed(row):
            start = choice.dates[row.id][0]
            chosen = Time(timing.clock.opening(start), wall_of(start))
            differs = chosen != interval.start if floats(modes[number]) else chosen.minute != interval.start.minute
            if (differs or _is_loose(timing, number, row, chosen, choice)) and not node.activity.as_late_as_possible:
                _hold(row, Constraint.MSO if chosen < interval.start else Constraint.SNET, start, remarks)
                held = True
            interval = timing.interval_from(chosen, modes[number]) if differs else interval
        intervals[number] = interval
    return held


def _is_loose(timing: Timing, number: int, row: Row, start: Time, choice: Choice) -> bool:
    """Whether a task is in place only by what other schedulers may not follow: a split, twin links, a summary."""
    node, window = timing.network.nodes[number], timing.windows[number]
    if node.activity.pin:
        return bool(node.into)
    if node.activity.latest_start or node.activity.latest_finish:
        finish = timing.interval_from(start, node.modes[0]).finish
        ends = ((window.latest_start, start), (window.latest_finish, finish))
        if any(last is not None and time.minute > last for last, time in ends):
            return True
    predecessors = [arc.link.predecessor for arc in node.into if arc.link]
    if choice.replanned and len(set(predecessors)) < len(predecessors):
        return constraint_of(row.record) == Constraint.ASAP
    under_a_summary = row.parent is not None and constraint_of(row.record) == Constraint.ASAP
    is_first = choice.dates[row.id][0] == choice.opening(0) and not node.into
    return choice.replanned and under_a_summary and window.earliest_start.minute == start.minute and not is_first


def _is_fixed(row: Row) -> bool:
    record = row.record
    has_progress = record.moment("ActualStart") or record.moment("ActualFinish") or record.number("PercentComplete")
    return bool(record.flag("Manual") or record.flag("ExternalTask") or has_progress)


def _hold(row: Row, kind: Constraint, start: datetime, remarks: Remarks) -> None:
    record, old = row.record, constraint_of(row.record)
    if old not in (Constraint.ASAP, Constraint.SNET):
        remarks.add("a constraint is replaced by one that holds the chosen start", row.id)
    if old in (Constraint.FNLT, Constraint.MFO) and not record.moment("Deadline"):
        record.set(Deadline=record.text("ConstraintDate"))
    set_constraint(record, kind, start)


def _slipped(plan: Plan, choice: Choice) -> list[str]:
    minute = choice.project.clock.opening
    return [
        name
        for name, dates in dates_of(cpm(plan.project)).items()
        if list(map(minute, dates)) != list(map(minute, choice.dates[name]))
    ]
