"""One rule says on which day work ends, whichever command asks."""

import csv
import io
import json
from datetime import datetime
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.formats.documents import FROZEN

TERMS = "start: 2027-03-01\ndue: 2027-03-05\npenalty: 1000\n"
WORK = "  - {id: A, modes: [{name: normal, duration: 5, cost: 100}, {name: rush, duration: 4, cost: 600}]}\n"
MIDNIGHT = (
    TERMS
    + 'calendar: {week: {mon-fri: ["08:00-24:00"]}}\nactivities:\n'
    + WORK
    + "  - {id: M, duration: 0, predecessors: [A]}\n"
)
HELD = TERMS + "activities:\n" + WORK + "  - {id: M, duration: 0, predecessors: [A], earliest_start: 2027-03-08}\n"
CURING = TERMS + "activities:\n" + WORK + "  - {id: C, duration: 15eh, predecessors: [A]}\n"


@pytest.fixture
def optimized(cli):
    def optimize(plan, *flags):
        Path("p.yaml").write_text(plan)
        ran = cli("optimize", "p.yaml", "-o", "r.json", *flags)
        return json.loads(Path("r.json").read_text()) if ran.code == 0 else ran

    return optimize


def figures(result):
    return [(point["duration"], point["penalty"], point["proven"]) for point in result["solutions"]]


def test_work_that_ends_at_24_00_on_the_due_day_is_on_time(cli, optimized):
    result = optimized(MIDNIGHT, "--deadline", "2027-03-05")
    assert (figures(result), result["complete"]) == ([(4, 0, True), (5, 0, True)], True)
    rows = list(csv.DictReader(io.StringIO(cli("pick", "r.json", "--deadline", "2027-03-05", "--to", "csv").out)))
    assert rows[0]["finish_date"] == "2027-03-06T00:00"


@pytest.mark.parametrize(
    "command",
    [
        "optimize p.yaml --to text",
        "cpm p.yaml --to text",
        "pick r.json --to text",
        "explain r.json --to text",
        "gantt r.json --width 150",
        "gantt r.json --to svg",
        "report r.json --to html",
    ],
)
def test_no_view_shows_the_day_after_24_00(cli, optimized, command):
    optimized(MIDNIGHT)
    shown = cli(*command.split()).out
    assert "2027-03-05" in shown or "5 Mar 2027" in shown
    assert "2027-03-06" not in shown
    assert "6 Mar" not in shown


def test_the_workbook_shows_no_day_after_24_00(cli, optimized):
    optimized(MIDNIGHT)
    assert cli("report", "r.json", "-o", "r.xlsx").code == 0
    book = load_workbook("r.xlsx")
    for sheet in (book["Front"], book["Schedule"]):
        assert max(cell for row in sheet.values for cell in row if isinstance(cell, datetime)) == datetime(2027, 3, 5)


def test_a_milestone_held_until_monday_pays_for_the_weekend_and_misses_friday(cli, optimized):
    result = optimized(HELD)
    assert (figures(result), result["complete"]) == ([(5, 3000, True)], True)
    assert cli("pick", "r.json", "--deadline", "2027-03-07").code == 3
    refused = optimized(HELD, "--deadline", "2027-03-07")
    assert refused.code == 3
    assert "2027-03-08 at 08:00" in refused.err
    assert optimized(HELD, "--budget", "3099").code == 3
    assert figures(optimized(HELD, "--deadline", "2027-03-08", "--budget", "3100")) == [(5, 3000, True)]


@pytest.mark.parametrize("flags", [(), ("--deadline", "2027-03-05", "--max-points", "1"), ("--budget", "700")])
def test_curing_into_saturday_is_priced_and_proven(optimized, flags):
    result = optimized(CURING, *flags)
    assert (figures(result), result["complete"]) == ([(4, 0, True)], True)


def test_a_point_that_pays_for_curing_is_proven_and_its_deadline_ruled_out(optimized):
    plan = CURING.replace(", {name: rush, duration: 4, cost: 600}", "")
    assert figures(optimized(plan)) == [(5, 1000, True)]
    refused = optimized(plan, "--deadline", "2027-03-05")
    assert refused.code == 3
    assert "--deadline (2027-03-05). None ends before 2027-03-06 at 08:00." in refused.err


@pytest.mark.parametrize("command", ["pick", "explain", "report", "check"])
def test_a_penalty_by_the_first_release_is_kept_with_a_notice_but_no_other(cli, command):
    result = json.loads((FROZEN / "result-v1-midnight.json").read_bytes())
    Path("r.json").write_text(json.dumps(result))
    ran = cli(command, "r.json", *["-o", "r.html"] * (command == "report"))
    assert ran.code == 0
    assert "earlier version" in ran.err
    assert figures(json.loads(cli("pick", "r.json").out)) == [(5, 10, False)]
    result["solutions"][-1] |= {"penalty": 20, "total_cost": 120}
    Path("r.json").write_text(json.dumps(result))
    assert cli(command, "r.json", *["-o", "s.html"] * (command == "report")).code == 4


def test_an_older_result_opens_though_its_point_is_now_beaten_late_and_over_budget(cli, optimized):
    result = optimized(CURING.replace("1000", "0"))
    result["project"]["penalty"], result["version"] = 1000, 1
    del result["plan"]
    result["run"] |= {"deadline": "2027-03-05", "budget": 700}
    Path("r.json").write_text(json.dumps(result))
    ran = cli("check", "r.json")
    assert ran.code == 0
    assert "earlier version" in ran.err
    assert "2 points" in ran.out
