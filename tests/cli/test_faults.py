"""Full disks, bad outputs and signals, in every command that they can meet."""

import os
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

from paretoplan import formats
from paretoplan.core import check
from tests.benches import eventually
from tests.support import BIN, environment, needs_posix

QUICK = "--algorithm anneal --max-schedules 100 --jobs 1"
WRITERS = {
    "optimize": f"optimize plan.json {QUICK} -o out.json",
    "compare": f"compare plan.json {QUICK} --runs 2 -o out.csv",
    "bench": f"bench plan.json {QUICK} -o out.csv",
    "pick": "pick result.json -o out.xml",
    "gantt": "gantt result.json -o out.svg",
    "explain": "explain result.json -o out.csv",
    "report": "report result.json -o out.xlsx",
    "cpm": "cpm plan.json -o out.xlsx",
    "convert": "convert plan.json -o out.xml",
}
each_writer = pytest.mark.parametrize("line", WRITERS.values(), ids=WRITERS)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def with_old_output(line):
    Path(line.split()[-1]).write_text("old")
    return contents()


def started(line, *before, **variables):
    command = [*before, BIN / "paretoplan", *line.split()]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=environment(**variables), text=True, start_new_session=True, **pipes)


@each_writer
def test_an_output_in_no_folder_is_refused_before_the_input_is_read(cli, line):
    command, source, *flags, output = line.split()
    Path(source).write_text("no plan")
    ran = cli(command, source, *flags, f"absent/{output}")
    assert (ran.code, ran.err.count("\n")) == (1, 1) and "folder does not exist" in ran.err


@each_writer
def test_an_output_that_is_the_input_is_refused(cli, line):
    command, source, *flags, output = line.split()
    Path(source).rename(output)
    before = contents()
    ran = cli(command, output, *flags, output)
    assert ran.code == 2 and "also an input" in ran.err and contents() == before


@needs_posix
@pytest.mark.parametrize("command", ["convert", "report"])
def test_a_disk_that_fills_up_keeps_the_old_file(cli, command):
    before = with_old_output(WRITERS[command])
    limited = "bash", "-c", 'ulimit -f 1; exec "$@"', "bash"
    with started(WRITERS[command], *limited, PYTHONDONTWRITEBYTECODE="1") as process:  # or Python caches half a file
        said = process.stderr.read()
    assert (process.returncode, said.count("\n")) == (1, 1), said
    assert "Cannot write" in said and contents() == before


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_standard_output_on_a_full_disk_is_an_error(cli):
    with started("convert plan.json", "bash", "-c", 'exec "$@" >/dev/full', "bash") as process:
        said = process.stderr.read()
    assert (process.returncode, said.count("\n")) == (1, 1) and "No space left" in said


@needs_posix
@pytest.mark.parametrize(
    ("line", "number"),
    [
        (WRITERS["optimize"], signal.SIGINT),
        (WRITERS["optimize"], signal.SIGTERM),
        (WRITERS["bench"], signal.SIGINT),
        (WRITERS["compare"].replace("--jobs 1", "--jobs 2"), signal.SIGTERM),
        ("explain result.json --fastest --what-if -o out.csv", signal.SIGINT),
    ],
    ids=lambda value: value.split()[0] if isinstance(value, str) else value.name,
)
def test_a_signal_while_compiling_ends_every_process_and_keeps_the_old_file(cli, line, number):
    before = with_old_output(line)
    with started(line, PARETOPLAN_CACHE="cache") as process:
        assert any(said.startswith("Compiling") for said in process.stderr)
        workers = psutil.Process(process.pid).children()
        os.killpg(process.pid, number)
        said = process.stderr.read()
    assert process.returncode == 130 and "Traceback" not in said and "Error" not in said
    assert eventually(lambda: not any(worker.is_running() for worker in workers))
    assert contents() == before


@needs_posix
def test_a_signal_while_the_front_is_written_lets_it_be_written(cli, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGTERM))
    assert cli(WRITERS["optimize"]).code == 130
    assert check(formats.read("out.json")) == []


@pytest.mark.parametrize("command", sorted(WRITERS.keys() - {"optimize"}))
def test_ctrl_c_while_writing_keeps_the_old_file(cli, monkeypatch, command):
    before = with_old_output(WRITERS[command])
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGINT))
    assert cli(WRITERS[command]).code == 130
    assert contents() == before
