import json
import os
from pathlib import Path

import pytest

from paretoplan import core, formats
from paretoplan.core.plan.errors import InputError
from paretoplan.formats import registry


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(core, "optimize", lambda *_, **__: pytest.fail("the search began"))


@pytest.mark.parametrize("argument", ["", "-"])
def test_standard_input_is_the_default(cli, argument):
    assert cli(f"convert {argument}", stdin=Path("plan.json").read_bytes()).data == Path("plan.json").read_bytes()


def test_a_terminal_is_not_waited_for(cli):
    ran = cli("convert")
    assert ran.code == 2
    assert "Name a file" in ran.err


def test_a_missing_file_is_bad_input(cli):
    ran = cli("convert absent.csv")
    assert ran.code == 1
    assert "absent.csv" in ran.err


def test_from_overrides_the_content(cli):
    assert cli("convert plan.json --from mm").code == 1


def test_every_addition_reaches_the_project(cli):
    flags = "--limit crane=3 --rate crane=10 --indirect 500 --due 9 --penalty 7 --bonus 2 --workdays mon-sat"
    ran = cli(f"convert plan.json {flags} --start 2028-01-03 --holidays 2028-01-04 --crash 50% --crash-cost 5")
    project = formats.read(ran.data)
    assert (project.resources[0].limit, project.resources[0].rate) == (3, 1000)
    assert (project.indirect, project.due, project.penalty, project.bonus) == (50000, 9 * 480, 700, 200)
    assert (project.start.year, len(project.calendar.exceptions), bool(project.calendar.week[5])) == (2028, 1, True)
    assert len(project.by_id["B"].modes) == 2


@pytest.mark.parametrize("command", ["convert", "optimize", "gantt", "cpm", "check", "pick"])
def test_additions_are_refused_on_a_result(cli, command):
    ran = cli(f"{command} result.json --indirect 500")
    assert (ran.code, ran.out) == (2, "")


def test_one_run_writes_several_files_and_nothing_else(cli, plan):
    Path("a.yaml").write_text("old")
    assert cli("convert plan.json -o a.yaml -o b.JSON")[:2] == (0, b"")
    assert formats.read("a.yaml") == formats.read("b.JSON") == plan


def test_to_is_for_standard_output_unless_a_name_tells_no_format(cli):
    assert json.loads(cli("convert plan.json --to json -o a.yaml").out)["format"] == "paretoplan-project"
    assert cli("convert plan.json --to yaml -o a.dat").out == ""
    assert Path("a.dat").read_bytes() == Path("a.yaml").read_bytes()


def test_a_terminal_gets_a_table_also_beside_a_file(cli):
    shown = cli("convert plan.json -o a.yaml", terminal=True).out
    assert "two shifts" in shown
    assert "paretoplan-project" not in shown
    assert "paretoplan-project" in cli("convert plan.json --to yaml", terminal=True).out


def test_a_workbook_goes_to_a_pipe_but_not_to_a_terminal(cli):
    assert cli("pick result.json --to xlsx").data.startswith(b"PK")
    ran = cli("pick result.json --to xlsx", terminal=True)
    assert (ran.code, ran.out) == (2, "")


def test_semicolons(cli):
    assert ";Dig;" in cli("pick result.json --to csv --semicolon").out


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        ("-o absent/front.csv", 1, "folder"),
        ("-o front.pdf", 2, "csv, json"),
        ("-o front", 2, "csv, json"),
        ("--to pdf", 2, "csv, json"),
        ("-o front.xml", 2, "`pick`"),
        ("--to yaml", 2, "cannot hold"),
        ("-o fine.csv -o ./plan.json", 2, "also an input"),
        ("-o twin.json", 2, "also an input"),
        ("--options modes.csv -o modes.csv", 2, "also an input"),
        ("--config flags.yaml -o modes.csv", 2, "also an input"),
    ],
)
def test_a_bad_output_is_found_before_the_search(cli, no_search, flags, code, words):
    Path("modes.csv").write_text("id,mode,duration\nB,quick,1\n")
    Path("flags.yaml").write_text("options: modes.csv\n")
    os.link("plan.json", "twin.json")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    ran = cli(f"optimize plan.json {flags}")
    assert ran.code == code
    assert words in ran.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_no_file_is_written_unless_all_can_be_rendered(cli, monkeypatch):
    def render(document, format, options):
        if format == "mm":
            raise InputError("It does not fit.")
        return b"new"

    monkeypatch.setattr(registry, "render", render)
    assert cli("convert plan.json -o a.json -o b.mm").code == 1
    assert not Path("a.json").exists()


def test_a_notice_that_two_outputs_share_is_given_once(cli):
    assert cli("convert plan.json -o a.csv -o a.xlsx").err.count("cannot hold") == 1
