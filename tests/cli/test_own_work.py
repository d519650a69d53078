"""A person's plan or table is kept when an output replaces it. Our own outputs are just replaced."""

from pathlib import Path

import pytest
from openpyxl import load_workbook

from paretoplan.core.bench.rows import Row
from paretoplan.formats.bench import junit
from paretoplan.formats.bench.rows import rows_table
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.table.output import csv_bytes
from tests.support import needs_posix

MINE = b"Aktivitet,Tid\nGrav,5\n"


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("PARETOPLAN_CACHE", str(tmp_path_factory.mktemp("cache")))


def kept():
    return {path.name: path.read_bytes() for path in Path().glob("*.kept*")}


@pytest.mark.parametrize(
    "line",
    [
        "report result.json -o mine.xlsx",
        "sample template.csv -o mine.csv",
        "convert plan.json -o mine.yaml",
        "convert plan.json --to csv -o mine.dat",
        "pick result.json -o mine.xml",
        "pick result.json -o mine.json",
        "cpm plan.json -o mine.csv",
    ],
)
def test_a_persons_file_is_kept_beside_the_new_one(cli, line):
    (path := Path(line.split()[-1])).write_bytes(MINE)
    ran = cli(line)
    assert kept() == {f"mine.kept{path.suffix}": MINE}
    assert (ran.code, f"kept as mine.kept{path.suffix}" in ran.err, path.read_bytes() != MINE) == (0, True, True)


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json", "yaml", "xml", "xer"])
def test_our_own_plan_is_just_replaced(cli, ending):
    cli(f"convert plan.json -o out.{ending}")
    before = Path(f"out.{ending}").read_bytes()
    assert "kept" not in cli(f"convert plan.json --limit crane=2 -o out.{ending}").err
    assert (kept(), Path(f"out.{ending}").read_bytes() != before) == ({}, True)


@pytest.mark.parametrize(
    ("line", "ending"),
    [
        *(("pick result.json", ending) for ending in ("json", "csv", "xlsx")),
        *(("explain result.json", ending) for ending in ("csv", "json")),
        ("cpm plan.json", "csv"),
        ("report result.json", "xlsx"),
    ],
)
def test_an_answer_from_another_machine_is_known_as_ours(cli, line, ending):
    Path(f"out.{ending}").write_bytes(cli(f"{line} --to {ending}").data)
    assert cli(f"convert plan.json -o out.{ending}").code == 0
    assert kept() == {}


@pytest.mark.parametrize("line", ["convert plan.json -o out.csv", "pick result.json -o out.csv"])
def test_each_edit_of_our_table_is_kept(cli, line):
    edits = []
    for name in (b"Dig out", b"Dig deep"):
        cli(line)
        edits.append(Path("out.csv").read_bytes().replace(b"Dig", name))
        Path("out.csv").write_bytes(edits[-1])
    cli(line)
    assert kept() == {"out.kept.csv": edits[0], "out.kept-2.csv": edits[1]}


def test_a_workbook_that_was_filled_in_is_kept(cli):
    cli("convert plan.json -o options.xlsx")
    book = load_workbook("options.xlsx")
    book.active["E2"] = 7
    book.save("options.xlsx")
    filled = Path("options.xlsx").read_bytes()
    cli("convert plan.json -o options.xlsx")
    assert kept() == {"options.kept.xlsx": filled}


def test_the_rows_and_report_of_a_benchmark_are_ours(cli):
    rows = rows_table([Row("set", "instance", 1, 1, "", "", "")])
    for data in csv_bytes(rows, WriteOptions()), csv_bytes(rows, WriteOptions(semicolon=True)), junit.write([]):
        Path("out.csv").write_bytes(data)
        assert cli("convert plan.json -o out.csv").code == 0
    assert kept() == {}


@needs_posix
def test_the_copy_is_as_private_as_the_file_and_needs_no_cache(cli, monkeypatch):
    monkeypatch.setenv("PARETOPLAN_CACHE", "plan.json")
    Path("mine.csv").write_bytes(MINE)
    Path("mine.csv").chmod(0o600)
    assert cli("convert plan.json -o mine.csv").code == 0
    assert Path("mine.kept.csv").stat().st_mode & 0o777 == 0o600
