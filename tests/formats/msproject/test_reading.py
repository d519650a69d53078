"""Calendars, resources, costs and the modes field."""

from datetime import date
from fractions import Fraction

import pytest

from paretoplan.core import Mode
from paretoplan.core.plan.costs import mode_cost
from paretoplan.core.plan.errors import InputError
from paretoplan.core.timing.capacity import limit_steps
from paretoplan.core.timing.critical_path import cpm
from tests.formats.msproject.plans import (
    assignment,
    at,
    calendar,
    dates,
    element,
    hours,
    period,
    plan,
    read,
    resource,
    task,
)
from tests.support import DAY, SAMPLES


def exceptions(*records):
    return read(plan(task(1, 1), calendars=[calendar(1, *records)])).calendar.exceptions


@pytest.mark.parametrize(
    ("fields", "days"),
    [
        ({"Type": 7, "Period": 200}, ["2027-01-01", "2027-07-20", "2028-02-05"]),
        ({"Type": 8, "Period": 2, "Occurrences": 3}, ["2027-01-01", "2027-01-05", "2027-01-07"]),
        ({"Type": 6, "Period": 2, "DaysOfWeek": 2 + 32, "Occurrences": 3}, ["2027-01-01", "2027-01-11", "2027-01-15"]),
        ({"Type": 4, "Period": 1, "MonthDay": 31, "Occurrences": 2}, ["2027-01-31", "2027-02-28"]),
        ({"Type": 5, "Period": 6, "MonthItem": 1, "MonthPosition": 4}, ["2027-01-29", "2027-07-30", "2028-01-31"]),
        ({"Type": 2, "Month": 4, "MonthDay": 1}, ["2027-05-01", "2028-05-01"]),
        ({"Type": 3, "Month": 10, "MonthItem": 7, "MonthPosition": 3}, ["2027-11-25"]),
    ],
)
def test_recurring_exceptions(fields, days):
    by_count = int("Occurrences" in fields)
    record = element("Exception", period("2027-01-01", "2028-06-30"), hours(), EnteredByOccurrences=by_count, **fields)
    assert [str(day) for day in exceptions(element("Exceptions", record))] == days


def test_a_holiday_beats_a_work_week_and_a_recurrence():
    saturdays = element("WeekDays", element("WeekDay", hours((8, 12)), DayType=7))
    season = element("WorkWeeks", element("WorkWeek", period("2027-03-01", "2027-03-14"), saturdays))
    holiday = element("Exception", period("2027-03-12", "2027-03-13"), hours(), Type=1)
    fridays = element("Exception", period("2027-03-01", "2027-03-14"), hours((8, 10)), Type=6, DaysOfWeek=32)
    assert exceptions(element("Exceptions", holiday, fridays), season) == {
        date(2027, 3, 5): ((480, 600),),
        date(2027, 3, 6): ((480, 720),),
        date(2027, 3, 12): (),
        date(2027, 3, 13): (),
    }


def test_old_style_exceptions_and_shifts_to_midnight():
    day = element("WeekDay", period("2027-03-02", "2027-03-02"), hours((16, 24), (6, 8)), DayType=0)
    assert exceptions(element("WeekDays", day)) == {date(2027, 3, 2): ((360, 480), (960, 1440))}


def test_costs_and_demands_of_each_kind_of_resource():
    resources = (
        resource(1, "Crew", Type=1, MaxUnits=2.5, StandardRate=30, CostPerUse=1000),
        resource(2, "Concrete", Type=0, StandardRate=90),
        resource(3, "Travel", Type=0, IsCostResource=1),
    )
    uses = assignment(1, 1, Units=2), assignment(1, 2, Units=12.5), assignment(1, 3, Cost=5000), assignment(1, -65535)
    project = read(plan(task(1, 3, FixedCost=70000), resources=resources, assignments=uses))
    mode = project.activities[0].modes[0]
    assert mode == Mode("normal", 3 * DAY, 70000 + 2 * 1000 + 5000, {"Crew": 2, "Concrete": Fraction(25, 2)})
    assert mode_cost(project, mode) == mode.cost + 100 * (2 * 24 * 30 + 1125)
    assert [(r.kind, r.limit, r.soft) for r in project.resources] == [
        ("renewable", 2.5, True),
        ("consumable", None, False),
    ]


def test_availability_periods_override_max_units():
    spans = ((at(1, "00:00"), at(2, "23:59"), 3), (at(4, "00:00"), "2049-12-31T23:59:00", 0.5))
    rows = (element("AvailabilityPeriod", AvailableFrom=a, AvailableTo=b, AvailableUnits=n) for a, b, n in spans)
    project = read(plan(task(1, 1), resources=[resource(1, "Crew", element("AvailabilityPeriods", *rows), MaxUnits=9)]))
    assert limit_steps(project, project.resources[0]) == [(0, 3), (2 * DAY, 0), (3 * DAY, 0.5)]


def test_a_bare_file_from_another_program():
    bare = element("Task", Name="Dig", Start=at(2), Finish=at(4, "17:00"))
    said = []
    project = read(element("Project", element("Tasks", bare)).encode(), said)
    assert dates(project) == {"1": ["2027-03-02T08:00", "2027-03-04T17:00"]}
    assert "no start date" in said[0]


def modes(text):
    definition = element("ExtendedAttributes", element("ExtendedAttribute", FieldID=5, Alias="Paretoplan Modes"))
    own = task(1, 5, element("ExtendedAttribute", FieldID=5, Value=text), FixedCost=100)
    data = plan(
        own, extra=definition, resources=[resource(1, "Crew"), resource(2, "a=b")], assignments=[assignment(1, 1)]
    )
    return read(data).activities[0].modes


def test_the_modes_field_inherits_what_it_leaves_out():
    assert modes('by hand; "fast; dear": 2.5d, cost=$900, Crew=150%; cured: 3ed, Crew=0, "a=b"=2; cheap: cost=0;') == (
        Mode("by hand", 5 * DAY, 100, {"Crew": 1}),
        Mode("fast; dear", 1200, 90000, {"Crew": 1.5}),
        Mode("cured", 3 * 1440, 100, {"a=b": 2}, elapsed=True),
        Mode("cheap", 5 * DAY, 0, {"Crew": 1}),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fast: 2,5d", '"5d" in "2,5d" is not NAME=NUMBER'),
        ("fast: 2d, cost=1,500", '"500"'),
        ("fast: 2d, Crow=2", 'Did you mean "Crew"?'),
        ("fast: calendar=Calendar 7", 'Did you mean "Calendar 1"?'),
        ("fast: soon", "is not a duration"),
        ("fast 2d, cost=5", "is not a mode"),
        ("fast: 2d; slow 9d", "has no colon"),
        ("normal: 2d", 'two modes are named "normal"'),
    ],
)
def test_a_mistyped_mode_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=r"plan.xml, line 1: .*1") as error:
        modes(text)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("declared", "saved"),
    [("UTF-8", "utf-8-sig"), ("UTF-8", "utf-16"), ("UTF-16", "utf-8"), ("ISO-8859-15", "iso8859-15")],
)
def test_encodings(declared, saved):
    text = (SAMPLES / "village-hall.xml").read_text("utf-8").replace("Excavate", "Déblai €").replace("UTF-8", declared)
    assert read(text.encode(saved)).by_id["3"].name == "Déblai €"


def test_a_summarys_own_cost_is_a_span_the_whole_project_included():
    tasks = task(0, 2, level=0, UID=0, FixedCost=100_00), task(1, 2, FixedCost=2000_00), task(2, 2, level=2)
    foreman = resource(1, "Foreman", StandardRate=10)
    project = read(plan(*tasks, resources=[foreman], assignments=[assignment(1, 1, Units=1)]))
    spans = [(a.id, a.parent, a.modes[0].cost, a.modes[0].demands) for a in project.activities if a.span]
    assert spans == [("0.0", None, 100_00, {}), ("1.0", "1", 2000_00, {"Foreman": 1})]
    assert cpm(project).points[0].direct_cost == 2260_00
