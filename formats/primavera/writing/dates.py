"""The chosen dates, in the fields in which P6 saves its own."""

from fractions import Fraction

from paretoplan.core.plan.calendar import Clock, moment_of, wall_of
from paretoplan.formats.primavera.document import Row
from paretoplan.formats.primavera.reading.resources import assigned_minutes
from paretoplan.formats.primavera.writing.choice import Choice, Work
from paretoplan.formats.primavera.writing.target import Target

_BY_THE_BACKWARD_PASS = dict.fromkeys(
    (
        *("late_start_date", "late_end_date", "rem_late_start_date", "rem_late_end_date", "total_float_hr_cnt"),
        *("free_float_hr_cnt", "float_path", "float_path_order", "aref", "arls"),
    )
)


def write_dates(target: Target, choice: Choice) -> None:
    """Late dates and floats of the old schedule are emptied: P6 fills them in when it next schedules."""
    assignments = target.document.grouped("TASKRSRC", "task_id")
    for name, work in choice.work.items():
        if work.activity.is_finished:
            continue
        row, clock = target.rows[name], choice.project.clocks.of(work.mode)
        first, last = choice.resumes(work), work.finish
        if row["task_type"] == "TT_Mile":
            first = last = clock.begins(clock.minute(first))
        dates = {"restart_date": moment_of(first), "reend_date": moment_of(last)}
        row.set(early_start_date=moment_of(first), early_end_date=moment_of(last), **dates)
        row.refresh(**_BY_THE_BACKWARD_PASS)
        if not work.has_begun:
            row.set(target_start_date=moment_of(first), target_end_date=moment_of(last))
        if work.activity.span:
            hours = Fraction(work.minutes, 60)
            row.set(remain_drtn_hr_cnt=hours, **({} if work.has_begun else {"target_drtn_hr_cnt": hours}))
        for assignment in assignments.get(row["task_id"], ()):
            if not assignment["act_end_date"]:
                _place(assignment, work, clock, first, last)
    for row in target.document.rows("TASKPRED"):
        if row["proj_id"] == row["pred_proj_id"] == target.key:
            row.refresh(**_BY_THE_BACKWARD_PASS)
    target.head.set(scd_end_date=moment_of(max(work.finish for work in choice.work.values())))


def move_expected_finishes(target: Target, choice: Choice) -> None:
    """An expected finish would undo the chosen duration or date."""
    before = target.before
    for name, work in choice.work.items() if before and before.rules.uses_expected_finish else ():
        row, clock = target.rows[name], choice.project.clocks.of(work.mode)
        expected = None if work.activity.is_finished or work.activity.span else row.moment("expect_end_date")
        if expected and expected > choice.data_date and clock.minute(wall_of(expected)) != clock.minute(work.finish):
            row.set(expect_end_date=moment_of(work.finish))
            target.remarks.add("an expected finish moves to the chosen one", name)


def _place(assignment: Row, work: Work, clock: Clock, first: int, last: int) -> None:
    lag = min(max(0, assignment.minutes("relag_drtn_hr_cnt")), work.minutes)
    begin, minutes = clock.minute(first) + lag, assigned_minutes(assignment)
    finish = clock.ends(begin + minutes) if 0 < minutes < work.minutes - lag - 1 else last
    start, end = moment_of(min(clock.begins(begin), finish) if lag else first), moment_of(finish)
    assignment.set(restart_date=start, reend_date=end).refresh(**_BY_THE_BACKWARD_PASS)
    if not work.has_begun:
        assignment.set(target_start_date=start, target_end_date=end)
