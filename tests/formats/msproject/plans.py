"""Small MS Project plans in a line or two, and ways to read, replan and write them. 1 March 2027 is a Monday."""

import random

from paretoplan.core import Result, Run
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.timing.critical_path import cpm, early_intervals, schedule_of
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from paretoplan.core.timing.soft_limits import give_way
from paretoplan.formats import msproject
from paretoplan.formats.options import ReadOptions, WriteOptions

FF, FS, SF, SS = range(4)
ALAP, MSO, MFO, SNET, SNLT, FNET, FNLT = range(1, 8)


def element(tag, *inner, **fields):
    return f"<{tag}>{''.join(f'<{k}>{v}</{k}>' for k, v in fields.items() if v is not None)}{''.join(inner)}</{tag}>"


def at(day, time="08:00"):
    return f"2027-03-{day:02}T{time}:00"


def task(number, days, *inner, level=1, **fields):
    usual = {"UID": number + 100, "ID": number, "OutlineLevel": level, "Duration": f"PT{days * 8}H0M0S"}
    return element("Task", *inner, **usual | fields)


def after(number, kind=FS, days=0, **fields):
    return element("PredecessorLink", **{"PredecessorUID": number + 100, "Type": kind, "LinkLag": days * 4800} | fields)


def constraint(kind, when):
    return f"<ConstraintType>{kind}</ConstraintType><ConstraintDate>{when}</ConstraintDate>"


def resource(uid, name, *inner, **fields):
    return element("Resource", *inner, UID=uid, ID=uid, Name=name, **fields)


def assignment(number, uid, *inner, **fields):
    return element("Assignment", *inner, UID=number * 10 + abs(uid), TaskUID=number + 100, ResourceUID=uid, **fields)


def hours(*shifts):
    times = (element("WorkingTime", FromTime=f"{a:02}:00:00", ToTime=f"{b:02}:00:00") for a, b in shifts)
    return f"<DayWorking>{int(bool(shifts))}</DayWorking>" + element("WorkingTimes", *times)


def period(first, last):
    return element("TimePeriod", FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")


def calendar(uid, *inner, days=range(2, 7), shifts=((8, 12), (13, 17))):
    week = (element("WeekDay", hours(*shifts if kind in days else ()), DayType=kind) for kind in range(1, 8))
    return element("Calendar", element("WeekDays", *week), *inner, UID=uid, Name=f"Calendar {uid}", IsBaseCalendar=1)


def plan(*tasks, calendars=(), resources=(), assignments=(), extra="", **fields):
    sections = (
        extra,
        element("Calendars", *calendars or [calendar(1)]),
        element("Tasks", *tasks),
        element("Resources", *resources),
        element("Assignments", *assignments),
    )
    text = element("Project", *sections, **{"StartDate": at(1), "CalendarUID": 1} | fields)
    return text.replace("<Project>", '<Project xmlns="http://schemas.microsoft.com/project">').encode()


def read(data, said=None):
    with notices_to((said if said is not None else []).append):
        return msproject.read(data, "plan.xml", ReadOptions())


def write(document, said=None):
    with notices_to((said if said is not None else []).append):
        return msproject.write(document, WriteOptions())


def dates(document):
    """Return {id: [start, finish]} of a result's point, or of a project as given."""
    result = document if isinstance(document, Result) else cpm(document)
    intervals = Dates(Timing.of(result)).moments(result.points[0].schedule)
    pairs = zip(result.project.scheduled, intervals, strict=True)
    return {activity.id: [moment.isoformat()[:16] for moment in interval] for activity, interval in pairs}


def march(document):
    """Return {id: "1-3"}: the days of March on which each activity starts and finishes."""
    return {name: "-".join(str(int(moment[8:10])) for moment in interval) for name, interval in dates(document).items()}


def replanned(project, modes=None, delays=None, seed=0):
    """Return a result that keeps the links, with the given or random modes and starts, as levelling might leave it."""
    with notices_to(lambda _: None):
        project, rng = give_way(project), random.Random(seed)
    timing, day = Timing(project), project.calendar.minutes_per_day
    if modes is None:
        modes = [0 if a.pin else rng.randrange(len(a.modes)) for a in project.scheduled]
    chosen = [a.modes[mode] for a, mode in zip(project.scheduled, modes, strict=True)]
    chosen += timing.chosen_modes()[len(chosen) :]
    if delays is None:
        early = early_intervals(timing, chosen, {})
        delays = {n: early[n].start.minute // day + rng.randint(1, 4) for n in range(len(modes)) if rng.random() < 0.2}
    intervals = early_intervals(
        timing, chosen, {number: project.clock.ends(days * day) for number, days in delays.items()}
    )
    return Result(project, Run("anneal"), (Pricing(timing).point(schedule_of(timing, intervals, modes)),))
