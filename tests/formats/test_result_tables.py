import io
from dataclasses import replace

import pytest

from paretoplan.core.plan.errors import UsageError
from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats import read
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.result_tables import cpm_table, front_table, schedule_table
from paretoplan.formats.table.output import csv_bytes
from tests.formats.documents import FROZEN, refusal, written
from tests.reporting import site, site_front

RESULT = read(FROZEN / "result-v1.json")


def test_the_pareto_table():
    assert written(RESULT, "csv").decode().splitlines() == [
        "point,duration,finish_date,direct_cost,indirect_cost,penalty,total_cost,cost_per_day_saved,proven,cost_bound",
        "1,6,2027-03-09T12:00,4098.08,200,-1.25,4296.83,2749.34,false,",
        "2,6.5,2027-03-09T18:00,2723.41,216.67,-1.25,2938.83,,true,2723.41",
    ]


def test_cost_per_day_saved_follows_the_objective():
    by_total = replace(RESULT, run=replace(RESULT.run, objective="total"))
    assert front_table(by_total).rows[0][7] == 2716


def test_a_workbook_holds_numbers():
    from openpyxl import load_workbook

    assert load_workbook(io.BytesIO(written(RESULT, "xlsx")))["Front"]["D2"].value == 4098.08


def test_a_schedule_has_a_row_for_each_activity_and_its_costs_add_up():
    table = schedule_table(replace(RESULT, points=RESULT.points[:1]))
    assert csv_bytes(table, WriteOptions()).decode().splitlines()[:3] == [
        "id,name,mode,duration,start,finish,start_date,finish_date,cost,resources,total_float",
        "007,Survey,1,1,0,1,2027-03-01T07:00,2027-03-01T18:00,700,crew[1],",
        '1.10,Pour,fast,1.5,2,3.5,2027-03-03T07:00,2027-03-04T12:00,3398.08,"crew[2.5], steel[12]",1',
    ]
    assert len(table.rows) == 5
    assert sum(row[8] for row in table.rows) * 100 == RESULT.points[0].direct_cost


def test_a_schedule_needs_one_point():
    with pytest.raises(UsageError, match="pick"):
        schedule_table(RESULT)


def test_the_cpm_table_has_dates_floats_and_the_critical_path():
    project = read(b"""
        start: 2027-03-01
        activities:
        - {id: A, duration: 5}
        - {id: B, duration: 1}
        - {id: C, duration: 2, predecessors: B}
        - {id: D, duration: 0, predecessors: [A, C]}
    """)
    assert written(cpm(project), "csv").decode().replace("2027-03-", "").splitlines() == [
        "id,name,duration,start,finish,start_date,finish_date,"
        "late_start,late_finish,late_start_date,late_finish_date,total_float,free_float,critical",
        "A,,5,0,5,01T08:00,05T17:00,0,5,01T08:00,05T17:00,0,0,true",
        "B,,1,0,1,01T08:00,01T17:00,2,3,03T08:00,03T17:00,2,0,false",
        "C,,2,1,3,02T08:00,03T17:00,3,5,04T08:00,05T17:00,2,2,false",
        "D,,0,5,5,05T17:00,05T17:00,5,5,05T17:00,05T17:00,0,0,true",
    ]


@pytest.mark.parametrize("semicolon", [False, True])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_pareto_table_as_input_says_what_to_use(semicolon, encoding):
    text = csv_bytes(front_table(RESULT), WriteOptions(semicolon=semicolon)).decode()
    assert "optimize --to json" in refusal(text.encode(encoding))


def test_so_does_a_pareto_workbook():
    assert "optimize --to json" in refusal(written(RESULT, "xlsx"))


def test_lengths_are_on_each_activitys_own_calendar_and_costs_add_up():
    result = site_front()
    rows = schedule_table(replace(result, points=result.points[:1])).rows
    assert [row[3] for row in rows] == [6, 7, 3, 0, 2, 0, 9]
    assert [row[8] for row in rows] == [500, 1000, 300, 0, 800, 0, 900]
    assert sum(row[8] for row in rows) * 100 == result.points[0].direct_cost


def test_a_span_is_not_critical_and_weekend_work_has_weekend_days_of_float():
    rows = {row[0]: row[-3:] for row in cpm_table(cpm(site())).rows}
    assert (rows["pour"], rows["watch"], rows["lift"]) == ([0, 0, True], [0, 0, False], [2, 2, False])
