"""Results to report on, made without the search, and names that must stay plain text."""

from dataclasses import replace
from datetime import date

from paretoplan.core import Activity, Link, Mode, Project, Resource, Result, Run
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


def front_of(project):
    """The yard's 6, 8 and 12 days for 4,800, 3,000 and 2,800. Only the second is proven."""
    timing, points = Timing(project), []
    for number, chosen in enumerate(((1, 1, 0, 0), (1, 0, 0, 0), (0, 0, 0, 0)), 1):
        modes = timing.chosen_modes()
        modes[:4] = [activity.modes[mode] for activity, mode in zip(project.scheduled, chosen, strict=True)]
        schedule = schedule_of(timing, early_intervals(timing, modes, {}), chosen)
        points.append(replace(Pricing(Timing(project)).point(schedule, number), proven=number == 2))
    return checked(Result(project, Run("auto", 1), tuple(points)))


def hostile_front():
    return front_of(yard(names=HOSTILE, name=HOSTILE[1], currency=HOSTILE[1]))


def odd_results():
    """The results that a layout is most likely to trip over."""
    return {
        "no dates": front_of(yard(start=None, due=7 * DAY, penalty=10_00, bonus=5_00)),
        "minutes": front_of(yard(1)),
        "minutes without dates": front_of(yard(1, start=None)),
        "ten years": front_of(yard(220 * DAY, indirect=0)),
        "as given": cpm(yard()),
        "one milestone": cpm(Project((Activity("A", modes=(Mode("1", 0),)),), start=date(2027, 3, 6))),
        "no costs": cpm(Project((Activity("A", modes=(Mode("1", DAY),)),))),
    }
