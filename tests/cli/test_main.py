"""Help, errors, and the process itself: real pipes and real signals."""

import json
import os
import select
import signal
import subprocess
import sys
from importlib.metadata import version

import pytest

from paretoplan import formats
from paretoplan.cli.app import COMMANDS
from paretoplan.core import check
from paretoplan.core.plan import errors
from tests.support import BIN, SAMPLES, environment, needs_posix, paretoplan


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_each_help_has_an_example(cli, command):
    ran = cli(f"{command} --help")
    assert ran.code == 0
    assert f"paretoplan {command}" in ran.out.partition("Example:")[2]


def test_help_imports_no_heavy_library():
    script = (
        "import sys; from paretoplan.cli.main import run; from paretoplan.cli.app import COMMANDS\n"
        "for command in COMMANDS: run([command, '--help'])\n"
        "heavy = {'numpy', 'numba', 'pandas', 'ortools', 'lxml', 'openpyxl', 'rich'}\n"
        "sys.exit(' '.join(heavy & set(sys.modules)) or 0)"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (0, "")


def test_version(cli):
    assert cli("--version").out == f"paretoplan {version('paretoplan')}\n"


def test_the_shell_can_complete_a_flag():
    words = {"_PARETOPLAN_COMPLETE": "complete_bash", "COMP_WORDS": "paretoplan gantt --kn", "COMP_CWORD": "2"}
    assert paretoplan(**words).stdout.split() == ["--knee"]


@pytest.mark.parametrize(
    ("error", "code"),
    [
        (errors.InputError("No good."), 1),
        (errors.UsageError("No good."), 2),
        (errors.InfeasibleError("No good."), 3),
        (errors.CheckError("No good."), 4),
        (errors.NotFoundError("No good."), 5),
        (OSError(28, "No good."), 1),
        (ZeroDivisionError("No good."), 1),
    ],
)
def test_each_error_is_one_line_with_its_exit_code(cli, monkeypatch, error, code):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(formats, "read", fail)
    ran = cli("convert plan.json")
    assert (ran.code, ran.out, ran.err.count("\n")) == (code, "", 1)
    assert ran.err.startswith("Error: ")
    assert "No good." in ran.err
    monkeypatch.setenv("PARETOPLAN_DEBUG", "1")
    assert "Traceback" in cli("convert plan.json").err


def test_commands_chain_through_real_pipes():
    project = paretoplan("convert", SAMPLES / "warehouse.yaml").stdout
    result = paretoplan("optimize", "--to", "json", "--algorithm", "anneal", "--max-schedules", 2000, stdin=project)
    chart = paretoplan("gantt", "-", "--fastest", stdin=result.stdout)
    assert (result.returncode, chart.returncode) == (0, 0)
    assert f"{json.loads(result.stdout)['solutions'][0]['duration']} days" in chart.stdout
    assert "\x1b" not in result.stderr + chart.stdout + chart.stderr


@pytest.mark.parametrize("command", ["convert", "check"])
def test_a_closed_pipe_is_silent(command):
    reader, writer = os.pipe()
    os.close(reader)
    ran = subprocess.run(
        [BIN / "paretoplan", command, SAMPLES / "warehouse.yaml"], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (0, b"")


@needs_posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_reading_ends_quietly_and_keeps_the_old_file(tmp_path, number):
    (tmp_path / "old.json").write_text("old")
    os.mkfifo(tmp_path / "slow")
    command = [BIN / "paretoplan", "convert", "slow", "-o", "old.json"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE) as process, (tmp_path / "slow").open("w"):
        process.send_signal(number)
        assert (process.wait(30), process.stderr.read()) == (130, b"")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["old.json", "slow"]
    assert (tmp_path / "old.json").read_text() == "old"


@needs_posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_during_the_search_writes_the_front_that_the_terminal_showed_growing(tmp_path, number):
    ours, theirs = os.openpty()
    command = [BIN / "paretoplan", "optimize", SAMPLES / "warehouse.yaml", "--algorithm", "anneal"]
    command += ["--time-limit", "200", "-o", tmp_path / "result.json"]
    process = subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment(TERM="xterm", COLUMNS="100"))
    shown = b""

    def wait_for(text):
        nonlocal shown
        while text not in shown:
            assert select.select([ours], [], [], 200)[0], shown
            shown += os.read(ours, 65536)

    try:
        wait_for(b"days, cheapest")
        process.send_signal(number)
        wait_for(b"Next: paretoplan gantt")
        assert process.wait(30) == 130
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)
    result = formats.read(tmp_path / "result.json")
    assert result.run.interrupted
    assert result.points
    assert check(result) == []
