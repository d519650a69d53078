"""The calendar column."""

from datetime import date

import pytest

from paretoplan import formats
from paretoplan.core import Calendar
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.notices import notices_to
from tests.formats.documents import FROZEN, written
from tests.formats.table.reading import outline, read


@pytest.mark.parametrize("header", ["calendar", "Task Calendar", "Calendar Name", "calendar_id", "Kalender", "日历"])
def test_a_cell_holds_working_days_or_means_the_main_calendar(header):
    project, notices = read(
        f"id,predecessors,duration,{header} | A,,1w,Mon-Sat | B,A,1w,Standard | C,B,1,None | D,C,1,mon-sat"
    )
    assert outline(project) == "A 6/0; B<A> 5/0; C<B> 1/0; D<C> 1/0"
    assert [activity.modes[0].calendar for activity in project.activities] == ["Mon-Sat", None, None, "Mon-Sat"]
    assert notices == []


def test_calendar_days_are_still_a_duration():
    assert read("id,Calendar days | A,2")[0].activities[0].modes[0].elapsed


def test_working_days_have_the_main_hours_and_holidays():
    short, holiday, friday, sunday = ((420, 600),), date(2027, 3, 6), date(2027, 3, 12), date(2027, 3, 14)
    main = Calendar((((360, 900),),) * 5 + ((), ()), {holiday: (), friday: short, sunday: short}, 540)
    project, _ = read("id,duration,calendar | A,1,sat-sun", calendar=main, start=date(2027, 3, 1))
    assert project.calendars == {
        "sat-sun": Calendar(((),) * 5 + (((360, 900),),) * 2, {holiday: (), sunday: short}, 540)
    }


def test_dates_give_a_duration_on_the_rows_calendar():
    assert outline(read("id,start,finish,calendar | A,2027-03-01,2027-03-08,mon-sat")[0]) == "A 7/0"


def test_modes_that_differ_only_in_their_calendar_are_both_kept():
    project, notices = read("id,duration,calendar | A,5,mon-sat | A,5,")
    assert [mode.calendar for mode in project.activities[0].modes] == ["mon-sat", None]
    assert "follows the main calendar" in notices[0]
    assert read(written(project, "csv")) == (project, [])


@pytest.mark.parametrize("name", ["Night shift", "W"])
def test_an_unknown_calendar_is_refused_with_its_row_and_the_cure(name):
    table = f"id,duration,Calendar | A,1, | B,2,{name}"
    with pytest.raises(InputError, match=f'row 3, column "Calendar": there is no calendar "{name}".*--config'):
        read(table)
    assert read(table, columns={"calendar": ""})[0].calendars == {}


@pytest.mark.parametrize(
    ("format", "losses"),
    [
        ("csv", ['"six days", "long"', "of resources", "of lags", "spans", "resumes", "splits", "approximated"]),
        ("mm", ["one calendar", "spans", "splits", "progress", "approximated"]),
    ],
)
def test_a_writer_names_what_it_cannot_hold(format, losses):
    said = []
    with notices_to(said.append):
        written(formats.read(FROZEN / "project-v2.yaml"), format)
    assert [loss for loss in losses if loss not in said[0]] == []


def test_a_row_that_only_adds_a_link_leaves_lags_on_the_successors_calendar():
    long = Calendar((((420, 1020),),) * 7, {}, 600)
    rows = "id,duration,predecessors,calendar | A,2,, | X,1,, | B,2,A FS+4,long | B,,X,"
    project, said = read(rows, calendars={"long": long})
    assert (project.links[0].lag, said) == (2400, [])
