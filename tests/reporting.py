"""Results to report on, made without the search, and names that must stay plain text."""

from dataclasses import replace
from datetime import date

from paretoplan.core import Activity, Calendar, Link, Mode, Pin, Project, Resource, Result, Run
from paretoplan.core.checker import checked
from paretoplan.core.timing.critical_path import cpm, early_intervals, schedule_of
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from tests.support import DAY

HOSTILE = ("=SUM(A1)", "</script><b>", 'a: b; #c %% "d" & <img src=x>', "[red]x", "title 基础 {{ 7 * 7 }}")


def yard(unit=DAY, names=("Dig", "Pour", "Fence", "Handover", "Groundworks"), **more):
    """Dig, then Pour, both with the crane; Fence is side work."""
    dig, pour, fence, handover, groundworks = names
    crane = "crane" if dig == "Dig" else pour

    def modes(*pairs):
        labels = ("normal", "fast") if dig == "Dig" else names
        return tuple(Mode(n, d * unit, c * 100, {crane: 1}) for n, (d, c) in zip(labels, pairs, strict=False))

    activities = (
        Activity("G", groundworks),
        Activity("A", dig, modes((8, 1000), (4, 1600)), "G"),
        Activity("B", pour, modes((4, 500), (2, 2500)), "G"),
        Activity("C", fence, (Mode("normal", unit, 100_00),)),
        Activity("D", handover, (Mode("normal", 0),)),
    )
    links = (Link("A", "B"), Link("G", "D"), Link("C", "D"))
    terms = {"name": "Yard", "start": date(2027, 3, 1), "indirect": 100_00 * DAY // unit, "currency": "EUR"}
    return Project(activities, links, (Resource(crane, limit=1),), **terms | more)


def front_of(project, count=3):
    """The yard's 6, 8 and 12 days for 4,800, 3,000 and 2,800. Only the second is proven."""
    timing, points = Timing(project), []
    for number, chosen in enumerate(((1, 1, 0, 0), (1, 0, 0, 0), (0, 0, 0, 0))[:count], 1):
        modes = timing.chosen_modes()
        modes[:4] = [activity.modes[mode] for activity, mode in zip(project.scheduled, chosen, strict=True)]
        schedule = schedule_of(timing, early_intervals(timing, modes, {}), chosen)
        points.append(replace(Pricing(Timing(project)).point(schedule, number), proven=number == 2))
    return checked(Result(project, Run("auto", 1), tuple(points)))


def late_yard():
    """The yard's two faster points, when it is due on 10 March at 150 a day, and the pour on 9 March at 60 a day."""
    project = yard(due=date(2027, 3, 10), penalty=150_00)
    section = replace(project.by_id["B"], deadline=date(2027, 3, 9), penalty=60_00)
    return front_of(replace(project, activities=tuple(section if a.id == "B" else a for a in project.activities)), 2)


def site():
    """Started work, a Saturday mode, a weekend lift, curing and a span. The status date is Thursday 4 March."""
    hours = Calendar().week[0]
    calendars = {"six days": Calendar((hours,) * 6 + ((),)), "weekend": Calendar(((),) * 5 + (hours,) * 2)}
    saturdays = Mode("Saturdays", 7 * DAY, 1000_00, {"crew": 1}, calendar="six days")
    started = Pin("started", date(2027, 3, 1), remaining=2 * DAY, resume=date(2027, 3, 5))
    activities = (
        Activity("dig", "Dig", (Mode("normal", 5 * DAY, 500_00, {"crew": 1}),), pin=started),
        Activity("frame", "Frame", (Mode("normal", 7 * DAY, 700_00, {"crew": 1}), saturdays)),
        Activity("pour", "Pour", (Mode("normal", 3 * DAY, 300_00, {"crew": 2}),)),
        Activity("cure", "Cure", (Mode("normal", 2 * 1440, 0, {"pump": 1}, elapsed=True),)),
        Activity("lift", "Lift", (Mode("normal", 2 * DAY, 800_00, {"crane": 1}, calendar="weekend"),)),
        Activity("done", "Handover", (Mode("normal", 0),)),
        Activity("watch", "Supervise", (Mode("normal", 0, 0, {"foreman": 1}),), span=True),
    )
    links = [Link(*pair) for pair in (("dig", "frame"), ("frame", "pour"), ("pour", "cure"), ("cure", "done"))]
    links += [Link("dig", "lift"), Link("lift", "done"), Link("frame", "watch", "SS"), Link("pour", "watch", "FF")]
    resources = (
        Resource("crew", limit=2),
        Resource("pump"),
        Resource("crane", limit=1),
        Resource("foreman", limit=0, rate=100_00),
    )
    terms = {"name": "Site", "start": date(2027, 3, 1), "status_date": date(2027, 3, 4), "calendars": calendars}
    return Project(activities, tuple(links), resources, **terms)


def site_front():
    """With Saturdays the pour ends on Friday 19 March, and without on Monday 22."""
    timing, points = Timing(site()), []
    for number, frame in enumerate((1, 0), 1):
        modes = timing.chosen_modes()
        modes[1] = timing.project.scheduled[1].modes[frame]
        schedule = schedule_of(timing, early_intervals(timing, modes, {}), (0, frame, 0, 0, 0, 0, 0))
        points.append(Pricing(timing).point(schedule, number))
    return checked(Result(timing.project, Run("auto", 1), tuple(points)))


def working_hours(project, mode, start, finish):
    """The wall times of the whole hours in which a mode's calendar works, read from the calendar alone."""
    calendar = project.clocks.calendar_of(mode)
    special = calendar.exceptions if project.start else {}
    return [
        wall
        for wall in range(start, finish, 60)
        for begin, end in special.get(date.fromordinal(wall // 1440 + 1), calendar.week[wall // 1440 % 7])
        if begin <= wall % 1440 < end
    ]


def hostile_front():
    return front_of(yard(names=HOSTILE, name=HOSTILE[1], currency=HOSTILE[1]))


def odd_results():
    """The results that a layout is most likely to trip over."""
    return {
        "no dates": front_of(yard(start=None, due=7 * DAY, penalty=10_00, bonus=5_00)),
        "minutes": front_of(yard(1)),
        "minutes without dates": front_of(yard(1, start=None)),
        "ten years": front_of(yard(220 * DAY, indirect=0)),
        "several calendars": site_front(),
        "as given": cpm(yard()),
        "one milestone": cpm(Project((Activity("A", modes=(Mode("1", 0),)),), start=date(2027, 3, 6))),
        "no costs": cpm(Project((Activity("A", modes=(Mode("1", DAY),)),))),
    }
