"""What the planner knows of a job under way: its progress, and what can be sped up."""

import csv
import io
from datetime import date, timedelta
from pathlib import Path

import pytest

from paretoplan import formats
from tests.support import DAY

PLAN = """id,name,parent,predecessors,mode,duration,cost,Actual Start,Actual Finish,Remaining Duration
A,Dig,,,normal,5,1000,2027-03-01,2027-03-05,
B,Walls,,A,normal,20,2000,2027-03-08,,8
S,Top,,,,,,,,
C,Roof,S,B,normal,5,1000,,,
C,Roof,S,B,overtime,3,1600,,,
C,Roof,S,B,small gang,6,900,,,
D,Permit review,S,C,normal,4,0,,,
E,"Paint, inside",,D,normal,4,500,,,
"""
NOW = "job.csv --status-date 2027-03-15"
CRASH = "--crash 25% --crash-cost 100"


@pytest.fixture(autouse=True)
def job(cli):
    Path("job.csv").write_text(PLAN)


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def days(cli, flags, *more):
    ran = cli(f"convert {NOW} {flags}", *more)
    assert ran.code == 0, ran.err
    return {a.id: [mode.duration // DAY for mode in a.modes] for a in formats.read(ran.data).scheduled}


@pytest.mark.parametrize(
    ("flags", "changed"),
    [
        (CRASH, {"D": [4, 3], "E": [4, 3]}),
        (f"{CRASH} --crash-started", {"B": [20, 19, 18], "D": [4, 3], "E": [4, 3]}),
        (f"{CRASH} --no-crash *PERMIT*", {"E": [4, 3]}),
        (f"{CRASH} --no-crash Top", {"C": [5, 6], "E": [4, 3]}),
        (f"{CRASH} --crash-started --crash-only B,S --no-crash D", {"B": [20, 19, 18]}),
        ("--crash-only E", {"C": [5, 6]}),
        ("--mode roof=Overtime", {"C": [3]}),
        ("--mode S=overtime --no-crash C", {"C": [3]}),
        ("--mode B=normal", {}),
    ],
)
def test_flags_say_which_modes_there_are(cli, flags, changed):
    assert days(cli, flags) == {"A": [5], "B": [20], "C": [5, 3, 6], "D": [4], "E": [4]} | changed


def test_a_config_file_holds_them_and_no_crash_adds_to_it(cli):
    Path("c.yaml").write_text("crash: 25%\ncrash-cost: 9\ncrash-started: yes\nno-crash: [D]\nmode: {C: overtime}\n")
    found = days(cli, "--config c.yaml --no-crash", "Paint, inside")
    assert found == {"A": [5], "B": [20, 19, 18], "C": [3], "D": [4], "E": [4]}


def test_a_crashed_mode_of_started_work_can_be_locked(cli):
    ran = cli(f"convert {NOW} --crash 25% --crash-cost 50% --crash-started --mode", "B=crash 2d")
    walls = formats.read(ran.data).by_id["B"]
    assert walls.pin.remaining == 6 * DAY
    assert [mode.cost for mode in walls.modes] == [2400_00]  # half as much again for 8 of its 20 days


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ("--no-crash Rof", '--no-crash: "Rof" matches no activity. Did you mean "Roof"?'),
        ("--crash-only x*", '--crash-only: "x*" matches no activity.'),
        ("--mode C", '--mode: "C" is not NAME=VALUE'),
        ("--mode C=nights", 'no mode "nights". Use one of: "normal"'),
        ("--crash-started", "--crash-started: say how far"),
    ],
)
def test_a_wrong_flag_is_named(cli, flags, fault):
    ran = cli(f"check {NOW} {flags}")
    assert (ran.code, fault in ran.err) == (2, True), ran.err


def test_begun_work_keeps_its_mode(cli):
    Path("job.csv").write_text(PLAN + "B,Walls,,A,fast,15,3000,,,\n")
    assert 'is started, and keeps its mode "normal"' in cli(f"check {NOW} --mode B=fast").err


def test_started_work_that_holds_the_finish_is_named_with_its_flag(cli):
    said = cli(f"optimize {NOW}").err
    assert 'Started work holds the finish: B "Walls". --crash-started' in said
    assert "holds the finish" not in cli(f"optimize {NOW} {CRASH} --crash-started").err


def test_next_weeks_plan_is_the_chosen_point(cli):
    cli(f"optimize {NOW} {CRASH} --crash-started -o r.json")
    assert cli("pick r.json --fastest --as-plan -o next.xlsx -o next.csv").code == 0
    rows = rows_of(Path("next.csv").read_text())
    assert [row["mode"] for row in rows if row["id"] == "C"] == ["overtime", "normal", "small gang"]
    assert {row["id"]: row["remaining_duration"] for row in rows if row["actual_start"]} == {"A": "", "B": "6"}
    for name in ("next.csv", "next.xlsx"):
        again = formats.read(cli(f"optimize {name} --status-date 2027-03-15 --to json").data).points[0]
        assert (again.duration, again.direct_cost) == ((10 + 6 + 3 + 3 + 3) * DAY, 5500_00)


def test_three_weekly_updates_that_go_as_planned_keep_the_finish_and_the_cost(cli):
    table, status = "job.csv", date(2027, 3, 15)
    for week in range(4):
        ran = cli(f"optimize {table} --status-date {status} --indirect 400 -o r.json")
        assert ran.code == 0, ran.err
        cheapest = formats.read("r.json").points[-1]
        assert (cheapest.duration, cheapest.direct_cost) == ((10 + 8 + 3 + 4 + 4) * DAY, 5100_00)
        planned = {row["id"]: row for row in rows_of(cli("pick r.json --cheapest --to csv").out)}
        rows = rows_of(cli("pick r.json --cheapest --as-plan").out)
        table, status = f"week-{week}.csv", status + timedelta(weeks=1)
        for row in rows:
            if (own := planned.pop(row["id"], None)) and own["start_date"] < str(status):
                left = int(own["finish"]) - (15 + 5 * week)
                row["actual_start"] = own["start_date"][:10]
                row["actual_finish"], row["remaining_duration"] = (
                    ("", left) if left > 0 else (own["finish_date"][:10], "")
                )
        Path(table).write_text(
            "\n".join(",".join(f'"{cell}"' for cell in line) for line in [rows[0], *map(dict.values, rows)])
        )
