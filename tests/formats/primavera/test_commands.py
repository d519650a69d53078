import json

import pytest

from paretoplan import formats
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats.additions import Additions, read_with_additions
from tests.formats.primavera.plans import assigned, crew, days, moments, read, rows_of, task, xer
from tests.support import SHARED, needs_shared, paretoplan

CROWDED = xer([task("A", 5), task("B", 5)], TASKRSRC=[assigned(name, 1, 5) for name in "AB"], **crew())


def added(data, said, **flags):
    with notices_to(said.append):
        return read_with_additions(lambda options: formats.read(data, options=options), Additions(**flags))


def test_the_planners_file_survives_convert_optimize_and_pick(tmp_path):
    data = CROWDED.replace(b"Work A", "基础".encode("gbk")).replace(b"%E", b"%T\tODD\r\n%F\ta\r\n%R\t\xff\r\n%E")
    (tmp_path / "plan.xer").write_bytes(data)
    project = paretoplan(
        "convert", "plan.xer", "--encoding", "gbk", "--level", "--project", "shed", "--to", "json", cwd=tmp_path
    )
    result = paretoplan("optimize", "--crash", "20%", "--crash-cost", "500", "--to", "json", stdin=project.stdout)
    assert [point["duration"] for point in json.loads(result.stdout)["solutions"]] == [8, 9, 10]
    assert paretoplan("pick", "--fastest", "-o", "new.xer", stdin=result.stdout, cwd=tmp_path).returncode == 0
    out = (tmp_path / "new.xer").read_bytes()
    assert sorted(days(out, encoding="gbk").values()) == [(1, 4), (5, 10)]
    assert rows_of(out, "TASK")[0]["task_name"].encode("latin-1") == "基础".encode("gbk")
    assert rows_of(out, "ODD") == [{"a": "\xff"}]
    assert "<Project" in paretoplan("pick", "--fastest", "--to", "xml", stdin=result.stdout).stdout


def test_a_limit_flag_always_holds_and_level_is_for_primavera_only():
    said = []
    assert added(CROWDED, said, limits=("crew=1",)).resources[0].limit == 1
    assert said == []
    added(b"id,duration\nA,1\n", said, level=True)
    assert "--level cannot change" in said[0]


@pytest.mark.parametrize(
    ("codes", "table", "meant", "note"),
    [
        (("B", "A"), "id,mode,duration\n3,fast,2\n", "B", "row numbers of the plan"),
        (("B", "A"), "id,mode,duration\nB,fast,2\n", "B", ""),
        (("2", "1"), "id,name,mode,duration\n2,Work 1,fast,2\n", "1", "row numbers of the plan"),
        (("2", "1"), "id,name,mode,duration\n2,Work 2,fast,2\n", "2", ""),
        (("2", "1"), "id,mode,duration\n2,fast,2\n", "2", "read as Activity IDs"),
    ],
)
def test_an_options_table_may_name_activities_by_row(tmp_path, codes, table, meant, note):
    (tmp_path / "options.csv").write_text(table)
    said = []
    project = added(xer([task(code, 5) for code in codes]), said, options=tmp_path / "options.csv")
    assert [activity.id for activity in project.scheduled if len(activity.modes) > 1] == [meant]
    assert [note in text for text in said] == [True] * bool(note)


@needs_shared
@pytest.mark.parametrize("name", ["building-early-update", "building-late-update", "cost-loaded", "five-calendars"])
def test_real_plans_get_the_finishes_that_p6_saved(name):
    data = (SHARED / "primavera" / f"{name}.xer").read_bytes()
    found = moments(cpm(read(data)))
    saved = {row["task_code"]: row["reend_date"] for row in rows_of(data, "TASK") if row["remain_drtn_hr_cnt"] != "0"}
    assert saved
    assert {code: found[code][1].isoformat(" ", "minutes") for code in saved} == saved
