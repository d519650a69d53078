"""The search, the dates and the checker each work out when a schedule ends, and must agree."""

import random
from dataclasses import replace
from datetime import date, datetime, timedelta

from paretoplan.core import Activity, Calendar, Mode, Project, Result, Run
from paretoplan.core.checker import check
from paretoplan.core.timing.critical_path import cpm, early_intervals, schedule_of
from paretoplan.core.timing.dates import Dates, finish_dates, finish_days, forced_finish
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from tests.generators import mixed_project, random_project

MONDAY = date(2027, 3, 1)
WEEKS = [(shifts,) * 5 + ((), ()) for shifts in (((480, 960),), ((960, 1440),), ((0, 480),))]


def dated_project(seed):
    rng, project = random.Random(seed), mixed_project(seed, 4) if seed % 2 else random_project(seed, 4)

    def when():
        moment = datetime(2027, 3, 1) + timedelta(hours=4 * rng.randint(0, 90))
        return rng.choice([None, None, None, moment, moment.date()])

    def dated(activity):
        if activity.pin:
            return replace(activity, pin=replace(activity.pin, start=when() or 0, finish=when()))
        return replace(activity, earliest_start=when(), earliest_finish=when())

    return replace(
        project,
        activities=tuple(map(dated, project.activities)),
        calendar=project.calendar if project.calendars else Calendar(rng.choice(WEEKS)),
        start=MONDAY,
        status_date=when(),
        due=MONDAY,
        penalty=100,
    )


def test_the_penalty_is_for_the_day_of_the_last_minute_by_every_reckoning():
    in_breaks = 0
    for seed in range(400):
        project = dated_project(seed)
        timing = Timing(project)
        schedule = schedule_of(timing, early_intervals(timing, timing.chosen_modes(), {}))
        replanned = Result(project, Run("auto"), (Pricing(timing).point(schedule),))
        for result in (replanned, cpm(project)):
            (point,) = result.points
            last_minute = finish_dates(result, point)[0] - timedelta(minutes=1)
            assert point.penalty == 100 * max(0, (last_minute.date() - MONDAY).days), seed
            assert not [fault for fault in check(result) if "penalty" in fault], seed
        last, worked = Dates(timing).last_finish(schedule), project.clock.ends(max(schedule.finishes))
        axis = timing.axis
        assert last == max(axis.ends(axis.minute(last)), forced_finish(timing)), seed
        in_breaks += last > worked
    assert in_breaks > 20


def test_a_project_of_no_length_ends_on_its_start_day():
    milestone = Activity("M", modes=(Mode("1", 0),))
    result = cpm(Project((milestone,), calendar=Calendar(WEEKS[2]), start=MONDAY, due=MONDAY, bonus=100))
    assert (finish_days(result, *result.points), result.points[0].penalty, check(result)) == ([MONDAY], 0, [])
