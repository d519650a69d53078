import csv
import io
import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from paretoplan import formats
from tests.reporting import HOSTILE, hostile_front


def squeezed(ran):
    assert ran.code == 0, ran.err
    return " ".join(ran.out.split())


def test_explain_says_what_changes_and_what_holds_the_finish(cli):
    said = squeezed(cli("explain result.json --point 2 --against 4"))
    assert "Against point 4, the cheapest 5 days sooner for 1,000 more, or 200 a day." in said
    assert "A Dig normal two shifts -5 +1,000 Direct cost +1,000" in said
    assert "waits for crane, in use on Dig" in said


def test_explain_compares_with_any_point(cli):
    assert "1 day later for 2,000 less." in squeezed(cli("explain result.json --point 2 --against 1"))
    assert "This is the cheapest point" in squeezed(cli("explain result.json --against 4"))
    wrong = cli("explain result.json --against 9")
    assert (wrong.code, "points 1 to 4" in wrong.err) == (2, True)


def test_a_second_crane_is_worth_the_same_in_every_format(cli):
    """With two, Pour runs beside Dig: 3 days for the same 2,600, or 5 days and less for 1,800."""
    said = squeezed(cli("explain result.json --point 2 --what-if --to text -o e.json -o e.csv -o e.xlsx"))
    assert "crane 1 2 800 2" in said
    gain = {"resource": "crane", "limit": 1, "days_saved": 2, "cost_saved": 800, "fastest_days_saved": 2}
    assert json.loads(Path("e.json").read_bytes())["what_if"] == [gain]
    rows = list(csv.DictReader(io.StringIO(Path("e.csv").read_text())))
    assert [row["section"] for row in rows] == ["changes", "chain", "chain", "chain", "what_if"]
    assert {key: rows[-1][key] for key in gain} == {key: str(value) for key, value in gain.items()}
    assert list(load_workbook("e.xlsx")["What if"].values)[1] == tuple(gain.values())


def test_a_project_is_shown_as_given(cli):
    assert "the plan as given" in squeezed(cli("explain plan.json"))
    assert "The plan as given, 8 days" in cli("gantt plan.json --to mermaid").out
    assert '"name":"The plan as given"' in cli("report plan.json").out
    refused = cli("explain plan.json --what-if")
    assert (refused.code, "optimize" in refused.err) == (2, True)


def test_reports_open_at_the_chosen_point(cli):
    assert cli("report result.json --point 2 -o plan.html -o plan.xlsx").data == b""
    assert b'{"chosen":1,' in Path("plan.html").read_bytes()
    assert load_workbook("plan.xlsx")["Schedule"]["C2"].value == "two shifts"
    assert cli("gantt result.json --point 2 -o plan.svg -o plan.mmd").code == 0
    assert all(b"two shifts" in Path(name).read_bytes() for name in ("plan.svg", "plan.mmd"))


def test_a_terminal_gets_a_table_and_never_the_page(cli):
    shown = cli("report result.json", terminal=True)
    assert ("4 points" in shown.out, "<html" in shown.out, "-o plan.html" in shown.err) == (True, False, True)
    assert cli("report result.json --to html", terminal=True).code == 2


@pytest.mark.parametrize("command", ["explain", "report"])
def test_a_wrong_figure_at_any_point_is_refused(cli, command):
    document = json.loads(Path("result.json").read_bytes())
    document["solutions"][0]["direct_cost"] += 1
    ran = cli(command, stdin=json.dumps(document).encode())
    assert (ran.code, ran.data) == (4, b"")


def test_names_stay_text_in_an_explanation(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    formats.write(hostile_front(), "hostile.json")
    shown = cli("explain hostile.json --fastest -o e.csv", terminal=True).out
    assert all(name in shown for name in (HOSTILE[0], HOSTILE[1], HOSTILE[3]))
    names = {row["name"] for row in csv.DictReader(io.StringIO(Path("e.csv").read_text("utf-8-sig")))}
    assert names == {"'" + HOSTILE[0], HOSTILE[1], HOSTILE[3]}


@pytest.mark.parametrize("flags", ["", "--semicolon"])
def test_names_come_back_unchanged_from_our_own_csv(cli, flags):
    project = hostile_front().project
    formats.write(project, "hostile.json")
    assert cli(f"convert hostile.json -o hostile.csv {flags}").code == 0
    assert [a.name for a in formats.read("hostile.csv").activities] == [a.name for a in project.activities]
