"""Explanations of random projects' fronts add up. What each step of a chain names is tested with `chain`."""

import json
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise, product

import pytest

from paretoplan.core import Activity, Link, Mode, Project, Settings, optimize
from paretoplan.core.analysis.chain import Step
from paretoplan.core.plan.errors import InfeasibleError, NotFoundError
from paretoplan.core.plan.notices import notices_to
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.report.explanation import Explanation
from paretoplan.formats.report.words import held_by
from tests.generators import random_project
from tests.support import DAY


@pytest.fixture(scope="module")
def explained():
    found = []
    for seed in range(90):
        with suppress(InfeasibleError, NotFoundError), notices_to(lambda _: None):
            result = optimize(random_project(seed, 6), Settings("direct", "anneal", max_schedules=200, jobs=1))
            for point, against in product(result.points, repeat=2):
                written = Explanation(result, point, against).render("json", WriteOptions())
                found.append((result.project, point, against, json.loads(written, parse_float=Fraction)))
    assert sum(point is not against for _, point, against, _ in found) > 50
    return found


def test_changes_sum_to_the_difference_in_direct_cost(explained):
    for _, point, against, document in explained:
        added = sum(change["cost_added"] for change in document["changes"])
        assert added == document["difference"]["direct_cost"] == Fraction(point.direct_cost - against.direct_cost, 100)
        assert len(document["changes"]) == sum(map(int.__ne__, point.schedule.modes, against.schedule.modes))


def test_chains_run_without_a_gap_from_a_fixed_time_to_the_finish(explained):
    causes = set()
    for project, point, _, document in explained:
        chain, chosen = document["chain"], zip(project.scheduled, point.schedule.modes, strict=True)
        elapsed = {activity.id for activity, mode in chosen if activity.modes[mode].elapsed}
        causes |= {step["held_by"] for step in chain}
        assert chain[0]["held_by"] not in ("link", "resource", "nothing")
        assert (chain[0]["held_by"] != "start") or chain[0]["start"] == 0
        assert round(chain[-1]["finish"] * project.calendar.minutes_per_day) == point.duration
        for before, step in pairwise(chain):
            assert step["after"] == before["id"]
            assert step["held_by"] in ("link", "resource")
            if step["held_by"] == "resource" and step["id"] in elapsed:  # it may take over in a break of the other
                assert before["start"] <= step["start"] <= before["finish"]
            elif step["held_by"] == "resource":
                assert step["start"] == before["finish"]
            if step["link"] == before["id"]:
                assert step["start"] == before["finish"]
    assert causes >= {"start", "link", "resource", "date limit", "capacity"}


@pytest.mark.parametrize(
    ("link", "phrase"),
    [
        ({}, "follows Pour"),
        ({"kind": "SS"}, "starts when Pour starts"),
        ({"kind": "FF", "lag": DAY}, "finishes 1 day after Pour finishes"),
        ({"kind": "SF", "lag": -90}, "finishes 90 minutes before Pour starts"),
        ({"lag": 7 * 24 * 60, "elapsed": True}, "starts 7 elapsed days after Pour finishes"),
        ({"kind": "SS", "percent": 50}, "starts 50% after Pour starts"),
    ],
)
def test_links_are_put_in_words(link, phrase):
    project = Project((Activity("A", "Pour", (Mode("1", DAY),)), Activity("B", "Strike", (Mode("1", DAY),))))
    assert held_by(project, Step(1, "link", Link("A", "B", **link)), Step(0, "start")) == phrase
