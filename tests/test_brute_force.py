"""The oracle itself, on plans small enough to work out by hand."""

import ast
from datetime import date, datetime

import pytest

from paretoplan.core import Activity, Calendar, Link, Mode, Period, Project, Resource
from tests.brute_force import exact_front
from tests.core.projects import activity
from tests.support import DAY, ROOT

MONDAY, FRIDAY = date(2027, 3, 1), date(2027, 3, 5)


def test_it_imports_nothing_of_the_product():
    trees = [ast.parse(path.read_text("utf-8")) for path in (ROOT / "tests" / "brute_force").glob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert "tests.brute_force.plan" in modules
    assert [m for m in modules if m.startswith(("paretoplan", "tests")) and "brute_force" not in m] == []


def test_one_crane_lifts_in_turn_and_not_while_it_is_away():
    lifts = (activity("A", (2, 100, {"crane": 1}), (1, 300)), Activity("B", modes=(Mode("1", 240, 10, {"crane": 1}),)))
    crane = Resource("crane", limit=1, periods=(Period(0, DAY, 2 * DAY),))
    assert exact_front(Project(lifts, resources=(crane,))) == [(DAY, 310), (4 * DAY, 110)]


def test_work_that_ends_at_midnight_ends_on_the_day_that_is_over():
    late_shift = Calendar((((960, 1440),),) * 5 + ((), ()))
    project = Project((activity("A", (6, 0), (5, 10)),), calendar=late_shift, start=MONDAY, due=FRIDAY, penalty=100)
    assert exact_front(project, "total") == [(5 * DAY, 10)]


@pytest.mark.parametrize(
    ("last", "link"),
    [
        (Activity("B", modes=(Mode("1", 2 * 1440, elapsed=True),)), Link("A", "B")),
        (activity("B", (0, 0), earliest_start=datetime(2027, 3, 7, 9)), Link("A", "B")),
        (activity("B", (1, 0)), Link("A", "B", "FF", 2 * 1440, elapsed=True)),
    ],
    ids=["curing", "milestone", "held finish"],
)
def test_an_end_on_sunday_is_two_days_after_friday(last, link):
    project = Project((activity("A", (5, 0)), last), (link,), start=MONDAY, due=FRIDAY, penalty=100)
    assert exact_front(project, "total") == [(5 * DAY, 200)]
