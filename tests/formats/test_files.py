import errno
import io
import os
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from paretoplan.core.plan.errors import InputError
from paretoplan.formats import files
from tests.support import needs_posix

# Permissions do not stop root, so the process gives up its privileges once it has imported what it needs.
LOCKED_OUT = """
import os, sys, tempfile
from pathlib import Path
from paretoplan.formats import files

if os.geteuid() == 0:
    os.setgid(65534)
    os.setuid(65534)
with tempfile.TemporaryDirectory(dir="/tmp") as folder:
    files.write_whole(Path(folder, "front.csv"), b"old")
    print("written")
    Path(folder, sys.argv[1]).chmod(0o500)
    files.ensure_writable(Path(folder, "front.csv"))
"""


@pytest.fixture
def old(tmp_path):
    (tmp_path / "front.csv").write_bytes(b"old")
    return tmp_path / "front.csv"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@needs_posix
def test_a_file_keeps_its_permissions_and_its_links(old):
    old.chmod(0o640)
    (link := old.with_name("link.csv")).symlink_to(old.name)
    files.write_whole(link, b"new")
    assert link.is_symlink()
    assert contents(old.parent) == {"front.csv": b"new", "link.csv": b"new"}
    assert stat.S_IMODE(old.stat().st_mode) == 0o640


def test_a_new_file_gets_the_usual_permissions_and_may_have_a_long_name(old):
    files.write_whole(new := old.with_name("n" * 250), b"new")
    assert new.stat().st_mode == old.stat().st_mode


@pytest.mark.parametrize(
    ("fault", "raised", "words"),
    [
        (OSError(errno.ENOSPC, ""), InputError, "front.csv: the disk is full"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(old, monkeypatch, fault, raised, words):
    def fail(descriptor):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised, match=words):
        files.write_whole(old, b"new")
    assert contents(old.parent) == {"front.csv": b"old"}


def test_asking_first_changes_nothing(old):
    files.ensure_writable(old)
    files.ensure_writable(old.with_name("new.csv"))
    assert contents(old.parent) == {"front.csv": b"old"}


@pytest.mark.parametrize(
    ("name", "words"),
    [("none/a.csv", "folder does not exist"), ("front.csv/a", "folder does not exist"), (".", "is a folder")],
)
def test_a_path_that_cannot_be_a_file_is_found_early(old, name, words):
    with pytest.raises(InputError, match=words):
        files.ensure_writable(old.parent / name)


@needs_posix
@pytest.mark.parametrize("locked", ["front.csv", "."])
def test_a_read_only_file_or_folder_is_found_early(locked):
    ran = subprocess.run([sys.executable, "-c", LOCKED_OUT, locked], capture_output=True, text=True)
    assert ran.stdout == "written\n"
    assert "front.csv: permission is denied" in ran.stderr.splitlines()[-1]


@needs_posix
def test_a_named_pipe_is_written_to(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    files.ensure_writable(pipe)
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        files.write_whole(pipe, b"new")
    assert (received.result(), pipe.is_fifo()) == (b"new", True)


@needs_posix
def test_dev_stdout_keeps_a_shells_appending(old):
    code = "from paretoplan.formats import files; files.write_whole('/dev/stdout', b' new')"
    with old.open("ab") as output:
        subprocess.run([sys.executable, "-c", code], stdout=output, check=True)
    assert old.read_bytes() == b"old new"


def test_input_has_a_limit(old, monkeypatch):
    monkeypatch.setattr(files, "MAX_INPUT_BYTES", 2)
    with pytest.raises(InputError, match="over the limit"):
        files.read_whole(old)
    with pytest.raises(InputError, match="over the limit"):
        files.read_stream(io.BytesIO(b"old"), "input")


def test_a_missing_input_is_named(tmp_path):
    with pytest.raises(InputError, match=r"none\.csv: there is no such file"):
        files.read_whole(tmp_path / "none.csv")
