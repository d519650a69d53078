"""Calendars, spans, remainders and splits come back from a written plan."""

from datetime import datetime

import pytest

from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats.msproject.document import parse
from paretoplan.formats.msproject.schema import Constraint
from tests.formats.msproject.plans import dates, read, replanned, write
from tests.generators import random_project


@pytest.mark.parametrize("feature", ["calendars", "spans", "progress", "splits"])
@pytest.mark.parametrize("seed", range(12))
def test_a_written_plan_reopens_with_its_dates_and_cost_twice_over(feature, seed):
    project = random_project(seed, 7, **{"calendars": seed % 2 == 0, feature: True})
    for _ in ("a new plan", "the planner's own"):
        result, said = replanned(project, seed=seed), []
        data = write(result, said)
        again = cpm(read(data))
        assert "cannot be made to hold" not in " ".join(said)
        assert again.points[0].direct_cost == result.points[0].direct_cost
        chosen, reopened = dates(result), {again.project.by_id[name].name: own for name, own in dates(again).items()}
        for activity, mode in zip(result.project.scheduled, result.points[0].schedule.modes, strict=True):
            if not activity.span:
                (start, finish), theirs = chosen[activity.id], reopened[activity.name or activity.id]
                clock = result.project.clocks.of(activity.modes[mode])
                assert theirs[0] == start
                if theirs[1] != finish:  # a restated lag cannot hold a finish into a break
                    assert "restated" in " ".join(said)
                    assert clock.closing(datetime.fromisoformat(theirs[1])) == clock.closing(
                        datetime.fromisoformat(finish)
                    )
        forced = {
            task.text("Name") for task in parse(data).records("Tasks", "Task", ConstraintType=str(Constraint.MSO.value))
        }
        assert forced <= {a.name or a.id for a in result.project.activities if a.latest_start is not None}
        project = again.project
