import json
from dataclasses import replace
from datetime import date

import pytest

from paretoplan.core import check
from paretoplan.core.plan.errors import CheckError
from paretoplan.core.timing.critical_path import cpm
from paretoplan.core.timing.dates import Dates
from paretoplan.core.timing.rules import Timing
from paretoplan.formats import read
from tests.formats.documents import FROZEN, random_result, refusal, written
from tests.generators import mixed_project, random_project


@pytest.fixture
def tree():
    return json.loads((FROZEN / "result-v1.json").read_bytes())


def test_random_results_come_back_the_same():
    for seed in range(60):
        result = random_result((mixed_project if seed % 2 else random_project)(seed), seed)
        assert read(written(result, "json")) == result, seed


def test_written_dates_are_those_of_the_timing_rules():
    for seed in range(150):
        project = replace(random_project(seed, 8), start=date(2027, 3, 1))
        for result in (random_result(project, seed), cpm(project)):
            dates = Dates(Timing.of(result))
            for point, solution in zip(result.points, json.loads(written(result, "json"))["solutions"], strict=True):
                expected = [tuple(end.isoformat()[:16] for end in ends) for ends in dates.moments(point.schedule)]
                assert [(a["start_date"], a["finish_date"]) for a in solution["activities"]] == expected, seed


def test_a_result_is_written_with_the_keys_and_values_of_version_1(tree):
    ours = json.loads(written(read(FROZEN / "result-v1.json"), "json"))
    for document in (ours, tree):
        del document["project"]["source"]["content"]  # zlib's bytes differ between its builds
    assert ours == tree


def test_a_script_may_reorder_a_result_and_respell_or_leave_out_its_dates(tree):
    for solution in tree["solutions"]:
        solution["activities"].reverse()
        del solution["activities"][0]["start_date"]
        solution["activities"][-1]["start_date"] = "2027-03-01 07:00:00"
    assert read(json.dumps(tree, sort_keys=True).encode()) == read(FROZEN / "result-v1.json")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rows: rows[2].update(id="curing"), 'Did you mean "cure"?'),
        (lambda rows: rows[2].update(id="fence"), "summary or inactive"),
        (lambda rows: rows[1].update(mode="slow"), 'no mode "slow". Its modes are "normal", "fast"'),
        (lambda rows: rows.pop(), 'leaves out "sign"'),
        (lambda rows: rows.clear(), "leaves out 007"),
        (lambda rows: rows.append(rows[0]), "listed twice"),
        (lambda rows: rows[1].update(finish_date="2027-03-04T18:00"), "its finish falls on 2027-03-05T18:00"),
        (lambda rows: rows[1].update(start=3), "has the start_date 2027-03-03T07:00"),
        (lambda rows: rows[1].update(start=10**9), "year 9999"),
    ],
)
def test_a_schedule_that_does_not_fit_its_project_fails_the_check(tree, change, words):
    change(tree["solutions"][1]["activities"])
    message = refusal(json.dumps(tree), error=CheckError)
    assert message.startswith("plan: point 2: ")
    assert words in message


@pytest.mark.parametrize("key", ["id", "mode", "start", "finish"])
@pytest.mark.parametrize("value", [None, True, [], {"a": 1}])
def test_a_malformed_entry_is_named_with_its_place(tree, key, value):
    tree["solutions"][1]["activities"][3][key] = value
    assert f"(solutions[1].activities[3].{key})" in refusal(json.dumps(tree))


def test_a_result_without_points_fails_the_check(tree):
    assert "no point" in refusal(json.dumps(tree | {"solutions": []}), error=CheckError)


def test_a_changed_cost_reaches_the_checker_as_it_is(tree):
    tree["solutions"][0]["total_cost"] = 4296.82
    assert check(read(json.dumps(tree).encode()))


def test_a_newer_result_is_refused(tree):
    assert "Upgrade paretoplan" in refusal(json.dumps(tree | {"version": 3}))
