"""Calendars, spans, remainders and splits come back from a written plan."""

import pytest

from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats.msproject.document import parse
from paretoplan.formats.msproject.schema import Constraint
from paretoplan.formats.msproject.writing.choice import in_outline_order
from tests.formats.msproject.plans import dates, read, replanned, write
from tests.generators import random_project


@pytest.mark.parametrize("feature", ["calendars", "spans", "progress", "splits"])
@pytest.mark.parametrize("seed", range(20))
def test_a_written_plan_reopens_with_its_dates_and_cost_twice_over(feature, seed):
    project = random_project(seed, 7, **{"calendars": seed % 2 == 0, feature: True})
    for _ in ("a new plan", "the planner's own"):
        result, said = replanned(project, seed=seed), []
        data = write(result, said)
        again = cpm(read(data))
        assert "cannot be made to hold" not in " ".join(said)
        assert again.points[0].direct_cost == result.points[0].direct_cost
        work = [a for a in in_outline_order(result.project) if a.id in dates(result) and not a.span]
        by_name = {a.name: dates(again)[a.id] for a in again.project.scheduled if not a.span}
        assert {a.id: by_name[a.name or a.id] for a in work} == {a.id: dates(result)[a.id] for a in work}
        forced = {
            task.text("Name") for task in parse(data).records("Tasks", "Task", ConstraintType=str(Constraint.MSO.value))
        }
        assert forced <= {a.name or a.id for a in result.project.activities if a.latest_start is not None}
        project = again.project
