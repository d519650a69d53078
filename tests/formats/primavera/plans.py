"""Small invented .xer files. They start on Monday 1 March 2027, and a day is 08:00 to 16:00."""

from datetime import datetime

from paretoplan import formats
from paretoplan.core.plan.calendar import wall_of
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.plan.result import Result, Run
from paretoplan.core.timing.critical_path import cpm, early_intervals, schedule_of
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from paretoplan.formats import registry
from paretoplan.formats.options import ReadOptions, WriteOptions

FIVE, SEVEN = 1, 2


def march(day, hour=8):
    return f"2027-03-{day:02} {hour:02}:00"


def hours(days, exceptions="", shift="s|08:00|f|16:00"):
    week = "".join(f"(0||{day}()({f'(0||0({shift})())' * (str(day) in days)}))" for day in range(1, 8))
    return f"(0||CalendarData()((0||DaysOfWeek()({week}))(0||Exceptions()({exceptions}))))"


def task(code, days, **fields):
    """Its key is its Activity ID."""
    row = {"task_id": code, "proj_id": 1, "wbs_id": 1, "clndr_id": FIVE, "task_code": code, "task_name": f"Work {code}"}
    lengths = {"target_drtn_hr_cnt": days * 8, "remain_drtn_hr_cnt": days * 8}
    return row | {"task_type": "TT_Task", "status_code": "TK_NotStart"} | lengths | fields


def started(code, days_left, on, **fields):
    return task(code, days_left, status_code="TK_Active", act_start_date=march(on), target_drtn_hr_cnt=80, **fields)


def finished(code, first, last):
    return task(code, 0, status_code="TK_Complete", act_start_date=march(first), act_end_date=march(last, 16))


def link(before, after, kind="FS", days=0):
    return {"task_id": after, "pred_task_id": before, "pred_type": f"PR_{kind}", "lag_hr_cnt": days * 8}


def crew(limit=1, price=10, calendar=FIVE):
    return {
        "RSRC": [{"rsrc_id": 7, "clndr_id": calendar, "rsrc_name": "Crew", "rsrc_type": "RT_Labor"}],
        "RSRCRATE": [{"rsrc_id": 7, "max_qty_per_hr": limit, "cost_per_qty": price, "start_date": march(1)}],
    }


def assigned(code, units, days, price=10, **fields):
    quantity = units * days * 8
    row = {"task_id": code, "proj_id": 1, "rsrc_id": 7, "remain_qty": quantity, "target_qty": quantity}
    return row | {"remain_qty_per_hr": units, "remain_cost": quantity * price, "target_cost": quantity * price} | fields


def xer(tasks, links=(), *, now=1, options=None, encoding="utf-8", **tables):
    project = {"proj_id": 1, "proj_short_name": "SHED", "clndr_id": FIVE, "plan_start_date": march(1)}
    tables = {
        "PROJECT": [project | {"last_recalc_date": march(now)}],
        "CALENDAR": [
            {"clndr_id": FIVE, "clndr_name": "Five", "day_hr_cnt": 8, "clndr_data": hours("23456")},
            {"clndr_id": SEVEN, "clndr_name": "Seven", "day_hr_cnt": 8, "clndr_data": hours("1234567")},
        ],
        "SCHEDOPTIONS": [{"proj_id": 1} | (options or {})],
        "PROJWBS": [{"wbs_id": 1, "proj_id": 1, "proj_node_flag": "Y", "wbs_short_name": "SHED", "wbs_name": "Shed"}],
        "TASK": tasks,
        "TASKPRED": links,
    } | tables
    lines = ["ERMHDR\t19.12\t2027-03-01\tProject\tadmin\tadmin\tdb\tProject Management\tUSD"]
    for name, rows in tables.items():
        if fields := list({field: None for row in rows for field in row}):
            lines += [f"%T\t{name}", "\t".join(["%F", *fields])]
            lines += ["\t".join(["%R", *(str(row.get(field, "")) for field in fields)]) for row in rows]
    return "\r\n".join([*lines, "%E", ""]).encode(encoding)


def rows_of(data, table):
    """Read a table without the product."""
    block = data.decode("latin-1").split(f"%T\t{table}\r\n")[1].split("\r\n%T")[0].split("\r\n%E")[0]
    fields, *rows = (line.split("\t")[1:] for line in block.split("\r\n"))
    return [dict(zip(fields, row, strict=True)) for row in rows]


def read(data, said=None, **options):
    with notices_to(([] if said is None else said).append):
        return formats.read(data, name="plan.xer", options=ReadOptions(**options))


def written(document, said=None):
    with notices_to(([] if said is None else said).append):
        return registry.render(document, "xer", WriteOptions())


def moments(result):
    dates = Dates(Timing.of(result)).moments(result.points[0].schedule)
    return {activity.id: own for activity, own in zip(result.project.scheduled, dates, strict=True)}


def days(data, **options):
    """Return each activity's first and last day, counted from the end of February."""
    found = moments(cpm(read(data, **options)))
    return {name: tuple(moment.timetuple().tm_yday - 59 for moment in own) for name, own in found.items()}


def chosen(project, starts=None):
    """Return the schedule in the last modes, with some work held until a day of March."""
    timing, positions = Timing(project), [len(activity.modes) - 1 for activity in project.scheduled]
    modes = timing.chosen_modes()
    modes[: len(positions)] = [activity.modes[-1] for activity in project.scheduled]
    held = {project.members[name][0]: wall_of(datetime(2027, 3, day, 8)) for name, day in (starts or {}).items()}
    schedule = schedule_of(timing, early_intervals(timing, modes, held), positions)
    return Result(project, Run("auto"), (Pricing(timing).point(schedule),))
