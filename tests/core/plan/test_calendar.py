from datetime import date, datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from paretoplan.core.plan.calendar import Calendar, Clock, moment_of, wall_of

SHIFTS = st.sampled_from([(), (), ((480, 720), (780, 1020)), ((0, 1440),), ((0, 60), (1380, 1440)), ((450, 455),)])
DAYS = st.dates(date(2027, 2, 20), date(2027, 3, 20))
CALENDARS = st.builds(Calendar, st.tuples(*[SHIFTS] * 7).filter(any), st.dictionaries(DAYS, SHIFTS, max_size=8))


@settings(derandomize=True, max_examples=40, deadline=None)
@given(CALENDARS, DAYS)
def test_the_clock_agrees_with_counting_minutes(calendar, start):
    days = [start + timedelta(n) for n in range(40)]
    worked = [
        wall_of(datetime(day.year, day.month, day.day)) + minute
        for day in days
        for begin, end in calendar.exceptions.get(day, calendar.week[day.weekday()])
        for minute in range(begin, end)
    ]
    clock = Clock(calendar, start)
    for minute in range(1, len(worked), 61):
        assert (clock.begins(minute), clock.ends(minute)) == (worked[minute], worked[minute - 1] + 1)
        assert clock.minute(clock.begins(minute)) == clock.minute(clock.ends(minute)) == minute


def test_a_date_includes_its_day():
    clock = Clock(Calendar(exceptions={date(2027, 3, 2): ()}), date(2027, 3, 1))
    wednesday = date(2027, 3, 3)
    assert (clock.opening(wednesday), clock.last_start(wednesday), clock.closing(wednesday)) == (480, 959, 960)


def test_far_and_negative_times():
    clock = Clock(Calendar(), date(2027, 3, 1))
    assert moment_of(clock.begins(5 * 480 * 5000)) == datetime(2027, 3, 1, 8) + timedelta(weeks=5000)
    assert moment_of(clock.begins(-480)) == datetime(2027, 2, 26, 8)
