"""MS Project's scheduling rules, each on a plan small enough to work out by hand."""

from datetime import datetime

import pytest

from paretoplan.core import check
from paretoplan.core.plan.validation import validate
from paretoplan.core.timing.critical_path import cpm
from paretoplan.core.timing.soft_limits import give_way
from tests.formats.msproject.plans import (
    ALAP,
    FF,
    FNET,
    FNLT,
    FS,
    MFO,
    MSO,
    SF,
    SNET,
    SNLT,
    SS,
    after,
    assignment,
    at,
    calendar,
    constraint,
    dates,
    element,
    march,
    period,
    plan,
    read,
    resource,
    task,
)
from tests.support import DAY


@pytest.mark.parametrize(
    ("link", "start"),
    [
        (after(1), at(5)),
        (after(1, Type=None), at(5)),
        (after(1, FS, 2), at(9)),
        (after(1, FS, -1), at(4)),
        (after(1, SS, 1), at(2)),
        (after(1, FF, 1), at(4)),
        (after(1, SF, 3), at(2)),
        (after(1, LinkLag=50, LagFormat=19), at(9)),
        (after(1, LinkLag=-25, LagFormat=51), at(4)),
        (after(1, LinkLag=2 * 14400, LagFormat=8), at(8)),
        (after(1, LinkLag=900, LagFormat=5), at(5, "09:30")),
    ],
)
def test_links_and_lags(link, start):
    assert dates(read(plan(task(1, 4), task(2, 2, link))))["2"][0] == start[:16]


def test_an_elapsed_task_runs_through_the_weekend():
    curing = task(2, 6, after(1), DurationFormat=8)  # 48 hours
    assert dates(read(plan(task(1, 5), curing, task(3, 1, after(2))))) == {
        "1": ["2027-03-01T08:00", "2027-03-05T17:00"],
        "2": ["2027-03-05T17:00", "2027-03-07T17:00"],
        "3": ["2027-03-08T08:00", "2027-03-08T17:00"],
    }


@pytest.mark.parametrize(
    ("kind", "when", "days", "beats_link"),
    [
        (SNET, at(10), "10-11", False),
        (SNET, at(2), "8-9", False),
        (FNET, at(12, "17:00"), "11-12", False),
        (MSO, at(10), "10-11", False),
        (MSO, at(3), "3-4", True),
        (MFO, at(3, "17:00"), "2-3", True),
        (SNLT, at(10), "8-9", False),
        (SNLT, at(4), "4-5", True),
        (FNLT, at(4, "17:00"), "3-4", True),
        (ALAP, at(1), "18-19", False),
    ],
)
def test_constraints(kind, when, days, beats_link):
    said = []
    project = read(plan(task(1, 5), task(2, 2, after(1), constraint(kind, when)), task(3, 15)), said)
    assert march(project)["2"] == days
    assert ("beats the links" in "".join(said)) == beats_link
    assert check(cpm(project)) == []


def test_a_date_that_beats_its_links_gives_way_to_them_in_a_new_schedule():
    project = give_way(read(plan(task(1, 5), task(2, 2, after(1), constraint(FNLT, at(4, "17:00"))))))
    late = project.by_id["2"]
    assert march(project)["2"] == "8-9"
    assert (late.earliest_start, late.latest_finish, late.deadline) == (None, None, datetime(2027, 3, 4, 17))


def test_time_0_is_the_earliest_start_and_free_tasks_still_wait_for_the_start_date():
    early = task(1, 2, constraint(SNET, at(1)))
    project = read(plan(early, task(2, 1, after(1)), task(3, 1), task(4, 3, after(1, FF)), StartDate=at(10)))
    assert project.start == datetime(2027, 3, 1, 8)
    assert march(project) == {"1": "1-2", "2": "3-3", "3": "10-10", "4": "10-12"}
    assert read(plan(task(1, 2, constraint(SNET, at(8))))).start == datetime(2027, 3, 8, 8)


def test_links_and_dates_of_summaries_hold_for_the_tasks_under_them():
    project = read(
        plan(
            task(1, 2),
            task(2, 0, after(1)),
            task(3, 1, level=2),
            task(4, 0, constraint(SNET, at(8)), level=2),
            task(5, 2, level=3),
            task(6, 1, after(2)),
            task(7, 1, after(2, SS, 1)),
            task(8, 1, after(2, LinkLag=40, LagFormat=19)),
        )
    )
    assert march(project) == {"1": "1-2", "3": "3-3", "5": "8-9", "6": "10-10", "7": "4-4", "8": "12-12"}


def test_a_manual_summary_keeps_its_own_dates():
    phase = task(2, 0, after(1), Manual=1, Start=at(8), Finish=at(12, "17:00"))
    under = task(3, 1, level=2), task(4, 1, constraint(SNET, at(2)), level=2)
    project = read(plan(task(1, 10), phase, *under, task(5, 1, after(2))))
    assert march(project) == {"1": "1-12", "3": "8-8", "4": "2-2", "5": "15-15"}


def test_progress_and_manual_work_stay_where_they_are():
    project = read(
        plan(
            task(1, 5),
            task(2, 2, after(1), ActualStart=at(2), ActualFinish=at(4, "17:00")),
            task(3, 3, after(2), ActualStart=at(3), Resume=at(10), RemainingDuration="PT16H0M0S"),
            task(4, 1, after(3), Manual=1, Start=at(6), Finish=at(6, "17:00")),
            task(5, 1, after(3)),
            task(6, 1, PercentComplete=100, Start=at(3), Finish=at(3, "17:00")),
            StatusDate=at(9, "17:00"),
        )
    )
    assert march(project) == {"1": "1-5", "2": "2-4", "3": "3-11", "4": "6-6", "5": "12-12", "6": "3-3"}
    reasons = [a.pin and a.pin.reason for a in project.activities]
    assert reasons == [None, "finished", "started", "manual", None, "finished"]
    assert project.status_date == datetime(2027, 3, 9, 17)


def test_inactive_and_blank_tasks_hold_nothing_up():
    blank = task(2, 9, IsNull=1)
    project = read(plan(task(1, 5, Active=0), blank, task(3, 1, after(1), after(2), after(77))))
    assert march(project) == {"3": "1-1"}


def test_split_work_keeps_its_gap_and_its_duration():
    gap = element("TimephasedData", Type=1, Start=at(2), Finish=at(4), Value="PT0H0M0S")
    split = task(1, 2, Start=at(1), Finish=at(4, "17:00"))
    project = read(plan(split, task(2, 1, after(1)), assignments=[assignment(1, -65535, gap)]))
    assert (march(project), project.by_id["1"].modes[0].duration) == ({"1": "1-4", "2": "5-5"}, 2 * DAY)
    assert (project.by_id["1"].pin, project.by_id["1"].split) == (None, 2 * DAY)
    assert march(read(plan(split))) == {"1": "1-2"}  # saved dates alone prove nothing


def test_a_garbled_time_in_day_by_day_work_is_said_and_passed_over():
    piece = element("TimephasedData", Type=1, Start=at(1, "17:-0"), Finish=at(2), Value="PT0H0M0S")
    project = read(plan(task(1, 2), assignments=[assignment(1, -65535, piece)]))
    assert march(project) == {"1": "1-2"}
    assert "a time that cannot be read" in project.approximations[0].reason


def test_a_levelling_delay_is_elapsed_time():
    assert march(read(plan(task(1, 2), task(2, 1, after(1), LevelingDelay=5 * 14400))))["2"] == "8-8"


def test_a_plan_scheduled_from_its_finish_works_backwards():
    tasks = (
        task(1, 5, ConstraintType=ALAP),
        task(2, 2, ConstraintType=ALAP),
        task(3, 1, constraint(FNLT, at(3, "17:00"))),
    )
    assert march(read(plan(*tasks, ScheduleFromStart=0))) == {"1": "1-5", "2": "4-5", "3": "3-3"}


@pytest.mark.parametrize("by_resource", [False, True])
def test_work_on_a_second_calendar_releases_its_successors_on_time(by_resource):
    said = []
    data = plan(
        task(1, 3),
        task(2, 6, after(1), CalendarUID=-1 if by_resource else 2),
        task(3, 1, after(2)),
        calendars=[calendar(1), calendar(2, days=range(1, 8))],
        resources=[resource(1, "Pump", CalendarUID=2)],
        assignments=[assignment(2, 1)] * by_resource,
    )
    assert march(read(data, said)) == {"1": "1-3", "2": "4-9", "3": "10-10"}
    assert said == []


def test_a_24_hour_calendar_never_stops():
    always = calendar(2, days=range(1, 8), shifts=[(0, 0)])
    project = read(plan(task(1, 5), task(2, 6, after(1), CalendarUID=2), calendars=[calendar(1), always]))
    assert dates(project)["2"] == ["2027-03-05T17:00", "2027-03-07T17:00"]


def test_the_projects_calendar_is_the_main_one_whatever_most_tasks_follow():
    tasks = task(1, 6, CalendarUID=2), task(2, 6, after(1), CalendarUID=2), task(3, 6)
    project = read(plan(*tasks, calendars=[calendar(1), calendar(2, days=range(2, 8))]))
    assert march(project) == {"1": "1-6", "2": "8-13", "3": "1-8"}
    assert (project.calendar.week[5], list(project.calendars)) == ((), ["Calendar 2"])


AWAY = element("Exceptions", element("Exception", period("2027-03-08", "2027-03-09"), Type=1))
CALENDARS = calendar(1), calendar(2, days=range(2, 8)), calendar(3, AWAY, days=range(1, 8)), calendar(4)


@pytest.mark.parametrize(
    ("fields", "theirs", "days"),
    [
        ({}, 3, "5-10"),
        ({"CalendarUID": 1}, 3, "5-12"),
        ({"CalendarUID": 2}, 3, "5-11"),
        ({"CalendarUID": 2}, 1, "5-10"),
        ({"CalendarUID": 2, "IgnoreResourceCalendar": 1}, 3, "5-9"),
        ({"CalendarUID": 2, "IgnoreResourceCalendar": 1}, 1, "5-9"),
        ({"DurationFormat": 8}, 3, "5-6"),
    ],
)
def test_task_and_resource_calendars_together(fields, theirs, days):
    crane = resource(1, "Crane", CalendarUID=theirs, StandardRate=10)
    lift = task(1, 4, constraint(SNET, at(5)), **fields)
    project = read(plan(lift, calendars=CALENDARS, resources=[crane], assignments=[assignment(1, 1)]))
    assert (march(project), project.approximations) == ({"1": days}, ())


@pytest.mark.parametrize(("own", "days"), [(None, "3-3"), (2, "3-3"), (3, "2-2")])
def test_a_lag_counts_on_the_tasks_calendar_and_never_on_its_resources(own, days):
    tasks = task(1, 5), task(2, 1, after(1, FS, -3 if own != 3 else -4), CalendarUID=own), task(3, 1, after(1, FS, 1))
    uses = {"resources": [resource(1, "Crane", CalendarUID=3)], "assignments": [assignment(2, 1), assignment(3, 1)]}
    assert march(read(plan(*tasks, calendars=CALENDARS, **uses))) == {"1": "1-5", "2": days, "3": "10-10"}


def test_only_calendars_that_are_used_and_differ_are_named():
    sheet = resource(1, "Crew", CalendarUID=4), resource(2, "Idle", CalendarUID=3)
    project = read(
        plan(task(1, 1, CalendarUID=4), calendars=CALENDARS, resources=sheet, assignments=[assignment(1, 1)])
    )
    assert (project.calendars, project.activities[0].modes[0].ignores_resource_calendars) == ({}, False)


def test_resources_that_work_at_different_times_are_an_approximation():
    sheet, uses = (resource(1, "Crew"), resource(2, "Crane", CalendarUID=3)), (assignment(1, 1), assignment(1, 2))
    project = read(plan(task(1, 6), calendars=CALENDARS, resources=sheet, assignments=uses))
    assert march(project) == {"1": "1-10"}
    assert ["different calendars" in each.reason and not each.resources for each in project.approximations] == [True]


def test_links_that_the_outline_turns_into_cycles_are_left_out():
    said = []
    tasks = task(1, 0, after(4)), task(2, 1, after(1), level=2), task(3, 2, level=2), task(4, 1, after(3))
    assert march(read(plan(*tasks), said)) == {"2": "1-1", "3": "1-2", "4": "3-3"}
    assert "cycle" in said[0]


def test_everything_under_an_inactive_summary_is_inactive():
    manual = task(2, 1, level=2, Manual=1, Start=at(1), Finish=at(1, "17:00"))
    assert march(validate(read(plan(task(1, 0, Active=0), manual, task(3, 1), StartDate=at(8))))) == {"3": "8-8"}


def test_a_saved_start_that_nothing_explains_is_named():
    said = []
    read(plan(task(1, 2, Start=at(1)), task(2, 1, after(1), Start=at(9))), said)
    assert said == ["plan.xml is approximated: links and constraints give other starts than the saved ones (task 2)."]
