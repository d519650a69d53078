import csv
import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from paretoplan import core, formats
from paretoplan.core import Settings
from paretoplan.core.plan.settings import Progress
from tests.support import DAY

QUICK = "--algorithm anneal --max-schedules 2000"


@pytest.fixture
def asked(monkeypatch, front):
    """Stand in for the search, and keep the settings that it is given."""
    calls = []

    def optimize(project, settings, *, watch, stop, previous):
        calls.append(settings)
        for phase in ("compiling", "compiling", "searching"):
            watch(Progress(phase, 0.5, 10, ((DAY, 100),)))
        return front

    monkeypatch.setattr(core, "optimize", optimize)
    return calls


@pytest.mark.parametrize("source", ["plan.json", "result.json"])
def test_a_pipe_gets_the_front_as_csv(cli, source):
    rows = list(csv.DictReader(cli(f"optimize {source} {QUICK}").out.splitlines()))
    pairs = [(row["duration"], row["total_cost"]) for row in rows]
    assert pairs == [("4", "4600"), ("5", "2600"), ("6", "1800"), ("10", "1600")]


def test_a_front_of_one_point_is_still_a_front_table(cli):
    ran = cli(f"optimize plan.json {QUICK} --objective duration -o a.csv -o a.json -o a.xml")
    assert Path("a.csv").read_text().startswith("point,duration,")
    assert len(json.loads(Path("a.json").read_text())["solutions"]) == 1
    assert "trade-off" not in ran.err


def test_a_plan_without_choices_is_told_how_to_get_some(cli, plan):
    formats.write(replace(plan, activities=tuple(replace(a, modes=a.modes[:1]) for a in plan.activities)), "one.json")
    said = cli(f"optimize one.json {QUICK}").err
    assert "--crash 20% --crash-cost 500" in said
    assert "--limit crane=none" in said
    assert "Notice" not in cli(f"optimize one.json {QUICK} --crash 25% --crash-cost 500 --limit crane=none").err


def test_an_impossible_limit_exits_with_3_and_writes_nothing(cli):
    assert cli(f"optimize plan.json {QUICK} --limit crane=0.5 -o a.csv").code == 3
    assert not Path("a.csv").exists()


def test_an_interruption_before_the_first_schedule_writes_nothing(cli, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(core, "optimize", interrupted)
    ran = cli("optimize plan.json -o a.csv")
    assert (ran.code, Path("a.csv").exists()) == (130, False)
    assert "Nothing was written" in ran.err


def test_every_search_flag_reaches_the_search(cli, asked):
    cli("optimize plan.json")
    flags = "--objective direct --algorithm tpde --deadline 2027-04-01 --budget 12.5 --seed 7 --time-limit 1.5"
    cli(f"optimize plan.json {flags} --max-schedules 9 --jobs 3 --max-points all --param a=1 --param b=0.5")
    wanted = Settings("direct", "tpde", date(2027, 4, 1), 1250, 7, 1.5, 9, 3, None, {"a": 1, "b": 0.5})
    assert asked == [Settings(), wanted]


def test_a_param_flag_overrides_the_config_file(cli, asked):
    Path("flags.yaml").write_text("param: {a: 1, b: 2}")
    cli("optimize plan.json --config flags.yaml --param b=3")
    assert asked[0].params == {"a": 1, "b": 3}


@pytest.mark.parametrize(
    "flags",
    [
        "--objective speed",
        "--max-points some",
        "--max-points 0",
        "--param a",
        "--param a=nan",
        "--jobs 0",
        "--budget x",
    ],
)
def test_a_bad_search_flag_is_bad_usage(cli, asked, flags):
    assert (cli(f"optimize plan.json {flags}").code, asked) == (2, [])


def test_a_pipe_hears_of_compiling_once_and_of_no_progress(cli, asked):
    said = cli("optimize plan.json").err.splitlines()
    assert [line.split()[0] for line in said] == ["Compiling", "Found"]


def test_a_terminal_gets_the_table_the_plot_and_the_next_step(cli, asked):
    ran = cli("optimize plan.json -o", "my result.json", terminal=True)
    assert all(word in ran.out for word in ("4,600", "fastest", "knee", "cheapest", "└──", "none is missing"))
    assert 'paretoplan gantt "my result.json" --knee' in ran.err
