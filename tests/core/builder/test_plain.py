"""Kernels give the same results when numba's private interfaces fail, tried in real processes."""

import ast
import subprocess
import sys

import pytest

from tests.support import ROOT, environment

TINY = """
from collections import namedtuple
import numpy as np
from paretoplan.core.builder.compiling.jit import inline, kernel, step
from paretoplan.core.builder.compiling.loading import load_kernel
from paretoplan.core.builder.compiling.pointers import bare
from paretoplan.core.builder.compiling.vectors import copy_blocks, enough, load, lowest_bit, running_sum, store, take

@inline
def is_less(left, right):
    return left - right < 0  # never, unless unsigned arguments are widened

@step
def change(work):
    take(work.cells, 1, 3, 0, 2)
    copy_blocks(work.cells, 1, 64)
    store(work.sums, 1, running_sum(load(work.sums, 1)))
    answer = is_less(work.cells[1], work.cells[0])
    work.sums[0] = 7
    return answer

@kernel
def first(arrays):
    work = bare(arrays)
    return change(work), lowest_bit(enough(work.cells, 65, 5))

@kernel
def second(number):
    return number + 1

arrays = namedtuple("Work", "cells sums")(np.full(200, 5, np.uint8), np.ones(17, np.float32))
print(load_kernel(lambda: print(first(arrays)), lambda _: None), *arrays.sums[::16], second(1))
"""
FLOW = """
import numpy as np
from paretoplan.core.problem.reduction import reduced
from paretoplan.core.solvers.flow.network import Network
from tests.core.projects import network_project

problem = reduced(network_project(1, 14))
network = Network(problem)
for tenths in range(10, 0, -1):
    graph = network.state(np.zeros(1, "i8"), branches=True)
    relaxed = network.solve(graph, problem.horizon * tenths // 10, 1)
    print(relaxed.finished, relaxed.bound, relaxed.seconds, graph.best_times.tolist())
"""
MISTAKES = """
from paretoplan.core.builder.compiling.jit import kernel
import numpy as np

@kernel
def fails(calls):
    calls[0] += 1
    raise ValueError

@kernel
def mistyped(calls):
    return calls.no_such_field

calls = np.zeros(1, int)
for each in (fails, mistyped):
    try:
        each(calls)
    except Exception as error:
        print(type(error).__name__, calls[0])
"""
# numba itself has to keep working, so each of these breaks only what paretoplan sees.
BREAKS = {
    "import": "sys.modules['paretoplan.core.builder.compiling.internals'] = None",
    "attribute": "import paretoplan.core.builder.compiling.internals as module; module.caching = None",
    "compiling": "import paretoplan.core.builder.compiling.internals as module; module.make_array = None",
}
NOTICE = "slower than usual"


def run(folder, script, before="", **variables):
    (folder / "main.py").write_text(f"import sys; sys.path.append({str(ROOT)!r})\n{before}\n{script}")
    command = [sys.executable, "main.py"]
    ran = subprocess.run(command, cwd=folder, env=environment(**variables), capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout, ran.stderr


@pytest.mark.parametrize("fault", ["none", *BREAKS])
def test_pointers_and_vectors_give_the_same_with_one_notice(fault, tmp_path):
    printed, said = run(tmp_path, TINY, BREAKS.get(fault, ""), PARETOPLAN_CACHE=str(tmp_path / "cache"))
    assert printed == "(True, 2)\nTrue 7.0 16.0 2\n"
    assert said.count(NOTICE) == len(said.splitlines()) == (fault != "none")
    assert (tmp_path / "cache").exists() == (fault == "none")


def test_the_flow_solver_finds_the_same_bounds_with_the_same_effort(tmp_path):
    fast, silence = run(tmp_path, FLOW)
    slow, said = run(tmp_path, FLOW, PARETOPLAN_PLAIN_NUMBA="1", NUMBA_OPT="0")  # compiles sooner
    assert slow == fast and len({line.split()[1] for line in fast.splitlines()}) > 2
    assert (silence.count(NOTICE), said.count(NOTICE)) == (0, 1)


def test_a_kernels_own_error_is_raised_once_and_not_blamed_on_numba(tmp_path):
    assert run(tmp_path, MISTAKES, PARETOPLAN_CACHE=str(tmp_path)) == ("ValueError 1\nTypingError 1\n", "")


def test_loading_does_not_import_numba():
    script = "import sys, paretoplan.core.builder.compiling.loading; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def touches_internals(path):
    """Whether it names a part of numba that is not listed as documented, or a private attribute next to numba."""
    documented = {"njit", "typeof", "types", "config", "extending", "__version__"}
    names, private = [], False
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names += [f"{getattr(node, 'module', '')}.{alias.name}".lstrip(".") for alias in node.names]
        elif isinstance(node, ast.Attribute):
            names.append(ast.unparse(node))
            private |= node.attr[0] == "_" and node.attr[1:2] != "_" and ast.unparse(node.value) != "self"
    used = [name.split(".")[1:] for name in names if name.split(".")[0] == "numba"]
    return any(private or set(parts[:1]) - documented or any(p[0] == "_" for p in parts[1:]) for parts in used)


def test_one_module_alone_touches_numbas_private_interfaces():
    modules = [path for folder in ("cli", "core", "formats") for path in (ROOT / folder).rglob("*.py")]
    found = [path.relative_to(ROOT).as_posix() for path in modules if touches_internals(path)]
    assert found == ["core/builder/compiling/internals.py"]
