"""P6 works dates out anew, so a date that links do not explain needs a constraint to stay."""

from paretoplan.core.plan.calendar import moment_of, wall_of
from paretoplan.core.timing.critical_path import late_intervals
from paretoplan.core.timing.rules import Interval, Timing
from paretoplan.formats.primavera.reading.plan import read_plan
from paretoplan.formats.primavera.reading.tasks import constraints
from paretoplan.formats.primavera.writing.choice import Choice, Work
from paretoplan.formats.primavera.writing.target import Target
from paretoplan.formats.primavera.writing.tasks import set_constraints, suspend

_LATE_SIDE = {"CS_MSO": "CS_MSOB", "CS_MEO": "CS_MEOB"}


def hold_dates(target: Target, choice: Choice) -> None:
    """Read the changed document back, and hold whatever it would schedule too early.

    Work after a remainder that waits is held too, since not every reader of the file heeds a resume date.
    """
    plan = read_plan(target.document, target.key)
    written = plan.project
    timing = Timing(written, replanning=False)
    by_key = {target.rows[name]["task_id"]: work for name, work in choice.work.items()}
    chosen = [by_key[activity.uid or ""] for activity in written.scheduled]
    stay_late, modes = _still_late(target, choice, timing, chosen), timing.chosen_modes()
    by_links: dict[int, Interval] = {}  # with no remainder held
    intervals: dict[int, Interval] = {}
    now, is_suspended = wall_of(plan.rules.now), False  # until a remainder is held, the two are the same
    for number in timing.network.order:
        node = timing.network.nodes[number]
        own = intervals[number] = by_links[number] = timing.earliest(number, modes, intervals)
        if node.role != "work" or node.is_fixed or number in stay_late:
            continue
        work, mode, name = chosen[number], modes[number], node.activity.id
        measure = timing.clocks.of(mode).minute if work.minutes or node.activity.starts_work else timing.axis.minute
        if work.has_begun and now < work.start and plan.relations.waits(name):  # P6 resumes it even before it began
            timing.windows[number] = timing.windows[number]._replace(earliest_start=now)
            is_suspended = True
        if is_suspended:
            by_links[number] = timing.earliest(number, modes, by_links)
        if measure(own.finish.wall) > measure(work.finish):
            what = "P6 will move work that is earlier than its links or the data date allow"
            target.remarks.add(what, work.activity.id)
        elif measure((own if work.has_begun else by_links[number]).finish.wall) < measure(work.finish):
            _hold(target, choice, work)
            intervals[number] = timing.earliest(number, modes, intervals, timing.start_for(number, mode, work.finish))
            if work.has_begun:
                is_suspended = True
            else:
                by_links[number] = intervals[number]


def _still_late(target: Target, choice: Choice, timing: Timing, chosen: list[Work]) -> set[int]:
    """Return the work that is as late as possible at its chosen dates. The rest loses that constraint."""
    marked = {n for n, a in enumerate(timing.project.scheduled) if a.as_late_as_possible and not a.pin}
    if not marked:
        return marked
    modes, nodes = timing.chosen_modes(), timing.network.nodes
    intervals = [
        timing.interval_from(number, modes[number], choice.resumes(chosen[number]))
        if node.role == "work" and not node.is_fixed
        else timing.earliest(number, modes, ())
        for number, node in enumerate(nodes)
    ]
    others = set(range(len(nodes))) - marked
    late = late_intervals(timing, modes, intervals, staying=range(len(nodes)), unwanted=others)
    end = max((work.finish for number, work in enumerate(chosen) if number not in marked), default=0)
    moved = {
        number
        for number in marked
        if timing.on_axis(late[number].start) != timing.on_axis(intervals[number].start) or chosen[number].finish > end
    }
    for name in (chosen[number].activity.id for number in sorted(moved)):
        kept = [item for item in constraints(target.rows[name]).items() if item[0] != "CS_ALAP"]
        set_constraints(target, name, kept)
        target.remarks.add("As Late As Possible is taken off work that it would move from its chosen dates", name)
    return marked - moved


def _hold(target: Target, choice: Choice, work: Work) -> None:
    name = work.activity.id
    row, when = target.rows[name], moment_of(choice.resumes(work))
    if work.has_begun:
        suspend(row, choice, work, when)
        target.remarks.add("started work that has to wait is suspended until it resumes", name)
        return
    stated = constraints(row)
    if "CS_MANDSTART" in stated or "CS_MANDFIN" in stated:
        target.remarks.add("P6 will move work back to its mandatory date", name)
        return
    others = [(_LATE_SIDE.get(kind, kind), date) for kind, date in stated.items() if kind not in ("CS_MSOA", "CS_MEOA")]
    set_constraints(target, name, [("CS_MEOA" if row["task_type"] == "TT_FinMile" else "CS_MSOA", when), *others])
    target.remarks.add("a start that links do not explain is held by Start On or After", name)
