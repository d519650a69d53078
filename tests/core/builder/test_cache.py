"""The cache of compiled kernels, tried with a tiny kernel in real processes."""

import ast
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from paretoplan.core.builder.compiling.cache import sources
from tests.support import ROOT, environment, needs_posix

HELPER = """
from paretoplan.core.builder.compiling.jit import step

@step
def scaled(number):
    return number * 2
"""
MAIN = """
import sys
from helper import scaled
from paretoplan.core.builder.compiling.jit import kernel

@kernel
def answer(number):
    return scaled(number) + 1

exec(sys.argv[2])
print(answer(eval(sys.argv[1])), "loaded" if answer.stats.cache_hits else "compiled")
"""
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"


@pytest.fixture
def run(tmp_path):
    """Return a function that runs the kernel, and gives all that it printed."""
    (tmp_path / "helper.py").write_text(HELPER)
    (tmp_path / "main.py").write_text(MAIN)

    def run(number=10, before=""):
        command = [sys.executable, "main.py", str(number), before]
        variables = environment(PARETOPLAN_CACHE=str(tmp_path / "cache"))
        ran = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stderr
        return (ran.stdout + ran.stderr).strip()

    return run


def kept(folder):
    return list(folder.glob("cache/*/*"))


def test_a_change_in_a_file_that_the_kernel_only_calls_is_compiled(run, tmp_path):
    assert [run(), run()] == ["21 compiled", "21 loaded"]
    (tmp_path / "helper.py").write_text(HELPER.replace("* 2", "* 30"))
    assert run() == "301 compiled"


def test_a_damaged_file_is_compiled_again_and_replaced(run, tmp_path):
    run()
    (path,) = kept(tmp_path)
    whole = path.read_bytes()
    half = len(whole) // 2
    for damaged in (whole[:half], whole[:half] + bytes([whole[half] ^ 1]) + whole[half + 1 :]):
        path.write_bytes(damaged)
        assert run() == "21 compiled"
    assert run() == "21 loaded"


def test_runs_that_compile_at_once_leave_each_signature_its_own_code(run, tmp_path):
    with ThreadPoolExecutor() as pool:
        assert [said.split()[0] for said in pool.map(run, (10, 0.25, 10))] == ["21", "1.5", "21"]
    assert len(kept(tmp_path)) == 2
    assert [run(10), run(0.25)] == ["21 loaded", "1.5 loaded"]


def test_without_a_cache_folder_it_runs_and_says_what_to_set(run, tmp_path):
    (tmp_path / "cache").write_text("a file in its way")
    printed, said = run().splitlines()
    assert printed == "21 compiled" and "Set PARETOPLAN_CACHE" in said


@needs_posix
def test_on_a_full_disk_it_runs_and_leaves_no_torn_file(run, tmp_path):
    printed, said = run(before=FULL_DISK).splitlines()
    assert printed == "21 compiled" and "Set PARETOPLAN_CACHE" in said
    assert kept(tmp_path) == []


@pytest.mark.parametrize("package", sorted(ROOT.glob("core/*/kernels")), ids=lambda path: path.parent.name)
def test_kernels_import_nothing_that_could_change_unnoticed(package):
    watched = {path.resolve() for path in sources(package)}
    for path in watched - {ROOT / "core/search/kernels/cache.py"}:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("paretoplan."):
                module = ROOT.joinpath(*node.module.split(".")[1:])
                files = [module / name.name for name in node.names] if module.is_dir() else [module]
                assert {file.with_suffix(".py") for file in files} <= watched, path
