"""How a run with proofs behaves: it repeats, stops when asked, and loads and prints only what it should."""

import subprocess
import sys
import threading

import pytest

from paretoplan import formats
from paretoplan.core import optimize
from paretoplan.core.algorithms import exact
from paretoplan.core.plan.errors import UsageError
from paretoplan.core.plan.settings import Settings
from paretoplan.core.solvers.cp_sat import sat
from tests.core.projects import front_of, network_project
from tests.support import DAY, SAMPLES, SHARED, needs_shared

HARD = network_project(1, 40, crews=2, capacity=9)


@pytest.mark.parametrize(("size", "complete"), [(9, True), (24, False)])
def test_any_number_of_threads_gives_the_same_result(size, complete, monkeypatch, capfd):
    monkeypatch.setattr(exact, "_WORK_SECONDS", 1.0)
    project = network_project(2, size, crews=2, capacity=9)
    one, three = (front_of(project, algorithm="exact", max_schedules=20_000, jobs=jobs)[0] for jobs in (1, 3))
    assert one == three
    assert one.complete == complete
    assert capfd.readouterr().out == ""


def test_a_stop_reaches_the_solver_and_keeps_the_front(monkeypatch):
    stop, answered, ask = threading.Event(), threading.Event(), sat.ask

    def endless(problem, gap, seconds, signal, **way):
        threading.Timer(0.2, stop.set).start()
        answer = ask(problem, gap._replace(deadline=gap.deadline * 3 // 4, ceiling=10**9), 1e9, signal, **way)
        answered.set()
        return answer

    monkeypatch.setattr(sat, "ask", endless)
    result = optimize(HARD, Settings(algorithm="exact", max_schedules=20_000, jobs=1), stop=stop)
    assert result.run.interrupted
    assert result.points
    assert not result.complete
    assert answered.wait(30)


def test_the_annealer_gets_bounds_without_or_tools():
    script = (
        "import sys; from paretoplan import core, formats; from paretoplan.core.plan.settings import Settings\n"
        "result = core.optimize(formats.read(sys.argv[1]), Settings('direct', 'anneal', max_schedules=5000))\n"
        "assert result.points[0].cost_bound > result.points[-1].cost_bound and 'ortools' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, SAMPLES / "warehouse.yaml"], check=True)


@pytest.mark.parametrize("algorithm", ["auto", "anneal", "exact"])
def test_parameters_are_refused_where_there_are_none(algorithm):
    with pytest.raises(UsageError, match=f'{algorithm} takes no parameters, but "population"'):
        optimize(HARD, Settings(algorithm=algorithm, params={"population": 5}))


@needs_shared
def test_the_bridge_has_its_published_points():
    result, front = front_of(formats.read(SHARED / "tables" / "bridge.csv"))
    published = [(58, 155_500), (60, 147_500), (73, 117_500), (96, 92_900)]
    assert result.complete
    assert len(front) == 61
    assert {(days * DAY, cost * 100) for days, cost in published} <= set(front)
