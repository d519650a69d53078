"""The oracle itself, on plans small enough to work out by hand."""

import ast
from datetime import date, datetime

import pytest

from paretoplan.core import Activity, Calendar, Link, Mode, Period, Pin, Project, Resource
from tests.brute_force import exact_front
from tests.core.projects import activity
from tests.core.weeks import plan, work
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


def test_a_crane_that_pauses_for_the_weekend_is_free_for_weekend_work():
    lifts = work("A", 6, None, ["crane"]), work("B", 1, "six", ["crane"]), work("C", 1, "weekend", ["crane"])
    assert exact_front(plan(*lifts, Resource("crane", limit=1))) == [(6 * DAY, 0)]  # B has Saturday, and C Sunday


def test_only_the_remainder_waits_and_holds_the_crane():
    begun = work("A", 9, None, ["crane"], pin=Pin("started", 0, remaining=2 * DAY))
    parts = begun, work("B", 1, None, ["crane"]), Link("B", "A"), Resource("crane", limit=1)
    assert exact_front(plan(*parts, status_date=4 * DAY)) == [(7 * DAY, 0)]


def test_work_is_held_back_to_shorten_a_span():
    """A hire runs from A to B, which may start on Friday. It is paid for Saturday, unless both wait for Monday."""
    parts = work("A", 1), work("B", 2, earliest_start=FRIDAY), work("H", 0, "six", ["hire"], span=True)
    project = plan(*parts, Link("A", "B"), Resource("hire", rate=100))
    assert exact_front(project, step=DAY) == [(6 * DAY, 400), (8 * DAY, 300)]
