import csv
import io
from pathlib import Path

import pytest
from lxml import etree
from openpyxl import load_workbook

from paretoplan.cli.runner import tasks
from paretoplan.core.plan.errors import NotFoundError
from tests.support import SAMPLES

QUICK = "compare plan.json --runs 2 --max-schedules 600 --jobs 1"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture
def spoil(monkeypatch):
    """Makes the runs that meet a condition raise."""
    real = tasks.optimize

    def arrange(condition, error):
        def optimize(project, settings, **more):
            if condition(settings):
                raise error
            return real(project, settings, **more)

        monkeypatch.setattr(tasks, "optimize", optimize)

    return arrange


def test_a_pipe_gets_a_row_for_each_run(cli):
    found = rows(cli(f"{QUICK} --seed 5").out)
    assert [(r["algorithm"], r["seed"]) for r in found] == [
        (a, s) for a in ("tpde", "mode", "nsga2", "anneal") for s in "56"
    ]
    assert ",".join(found[0].values()) == (
        "tpde,5,feasible,600,4,4,4600,6,1800,10,1600,1.000000,0.000000,,1.000000,1.000000,1.000000"
    )


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_a_terminal_gets_the_tables_and_one_plot(cli, encoding):
    ran = cli(f"{QUICK} --algorithms tpde,MODE --algorithm nsga2 --to text", terminal=True, encoding=encoding)
    for part in ("4: 4,600  6: 1,800  10: 1,600", "100.00 (100.00-100.00)", "tpde and mode", "nsga2", "several"):
        assert part in ran.out
    assert "?" not in ran.out


def test_files_hold_the_fronts(cli):
    assert cli(f"{QUICK} --algorithms mode,nsga2 -o a.svg -o a.xlsx").code == 0
    groups = etree.parse("a.svg").findall("{*}g")
    assert [(group.findtext("{*}text"), len(group.findall("{*}circle"))) for group in groups] == [
        ("mode", 5),
        ("nsga2", 5),
    ]
    assert list(load_workbook("a.xlsx")["Fronts"].values)[1:3] == [("mode", 4, 4600), ("mode", 5, 2600)]


def test_one_run_of_one_algorithm_with_one_point(cli):
    ran = cli(f"{QUICK} --runs 1 --algorithms mode --objective duration --to text -o a.svg")
    assert (ran.code, ran.out.count("4: 4,600"), Path("a.svg").exists()) == (0, 3, True)


def test_worker_processes_give_the_same_bytes_as_optimize_s_runs(cli):
    line, plan = (
        "compare --runs 2 --max-schedules 900 --algorithms tpde,nsga2 --param tpde.NP=8",
        SAMPLES / "warehouse.yaml",
    )
    alone = cli(f"{line} --jobs 1", plan).out
    assert cli(f"{line} --jobs 2", plan).out == alone
    front = rows(cli("optimize --algorithm tpde --max-schedules 900 --param NP=8 --seed 2", plan).out)
    assert (rows(alone)[1]["points"], rows(alone)[1]["cheapest_cost"]) == (str(len(front)), front[-1]["total_cost"])


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--runs 0", "--runs is 0"),
        ("--algorithms tpde,ants", "Use one of: auto, anneal"),
        ("--param heat=1", "mode takes NP, F, CR, generations"),
        ("--algorithms mode --param tpde.F=1", 'no parameter "tpde.F"'),
        ("--param CR=2", "from 0 to 1"),
    ],
)
def test_bad_usage_is_refused_before_any_run(cli, spoil, flags, said):
    spoil(lambda _: True, KeyboardInterrupt)
    ran = cli(f"{QUICK} {flags}")
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err


def test_a_run_that_finds_nothing_scores_nothing(cli, spoil):
    spoil(lambda settings: settings.algorithm == "mode", NotFoundError("none"))
    ran = cli(f"{QUICK} --algorithms mode,tpde --to text -o a.csv")
    assert Path("a.csv").read_text().splitlines()[1] == "mode,1,not found,,0,,,,,,,0.000000,,,0.000000"
    assert "No front" in ran.out
    assert cli(f"{QUICK} --algorithms mode").code == 5


def test_a_fault_is_not_scored_and_an_infeasible_project_is_said_to_be(cli, spoil):
    assert cli(f"{QUICK} --limit crane=0.5").code == 3
    spoil(lambda settings: settings.seed == 2, ZeroDivisionError())
    ran = cli(QUICK)
    assert (ran.code, ran.out, "tpde failed with seed 2" in ran.err) == (1, "", True)


def test_an_interruption_keeps_the_seeds_that_every_algorithm_finished(cli, spoil):
    spoil(lambda settings: (settings.seed, settings.algorithm) == (2, "nsga2"), KeyboardInterrupt)
    ran = cli(QUICK)
    assert (ran.code, [row["seed"] for row in rows(ran.out)]) == (130, ["1"] * 4)
    ran = cli(f"{QUICK} --seed 2 -o a.csv")
    assert (ran.code, Path("a.csv").exists(), "Nothing was written" in ran.err) == (130, False, True)
