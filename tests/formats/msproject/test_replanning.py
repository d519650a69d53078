"""From an MS Project plan through `optimize` and back."""

from dataclasses import replace

import pytest

from paretoplan.core import Settings, optimize
from paretoplan.core.timing.critical_path import cpm
from tests.formats.msproject.plans import (
    FNLT,
    MSO,
    after,
    assignment,
    at,
    constraint,
    dates,
    march,
    plan,
    read,
    resource,
    task,
    write,
)
from tests.support import SAMPLES

QUICK = Settings(max_schedules=3000, jobs=1)


def test_every_point_of_the_sample_reopens_with_its_dates_and_cost():
    result = optimize(read((SAMPLES / "village-hall.xml").read_bytes()), QUICK)
    assert len(result.points) > 5
    for point in result.points:
        chosen = replace(result, points=(point,))
        again = cpm(read(write(chosen)))
        assert (dates(again), again.points[0].direct_cost) == (dates(chosen), point.direct_cost)


MANUAL = {"Manual": 1, "Start": at(3), "Finish": at(3, "17:00")}


@pytest.mark.parametrize(
    ("tasks", "units", "expected"),
    [
        ((task(1, 2), task(2, 2, after(1))), 0.85, {"1": "1-2", "2": "3-4"}),
        ((task(1, 2, constraint(MSO, at(1))), task(2, 2, constraint(MSO, at(2)))), 1, {"1": "1-2", "2": "2-3"}),
        ((task(1, 5), task(2, 1, after(1), constraint(FNLT, at(3, "17:00")))), 1, {"1": "1-5", "2": "8-8"}),
        ((task(1, 5), task(2, 1, after(1), **MANUAL)), 2, {"1": "1-5", "2": "3-3"}),
        (
            (task(1, 2), task(2, 2, constraint(MSO, at(1))), task(3, 1, after(1), **MANUAL)),
            1,
            {"1": "3-4", "2": "1-2", "3": "3-3"},
        ),
    ],
    ids=["one assignment", "must start on", "broken constraint", "manual", "levelled past manual"],
)
def test_a_plan_that_breaks_its_own_limits_is_optimized_and_written_back(tasks, units, expected):
    data = plan(
        *tasks, resources=[resource(1, "Crew", MaxUnits=units)], assignments=[assignment(1, 1), assignment(2, 1)]
    )
    result = optimize(read(data), QUICK)
    assert march(result) == march(read(write(result))) == expected
