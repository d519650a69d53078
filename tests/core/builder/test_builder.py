"""The two ways of storing a profile must place every activity alike."""

import random
from dataclasses import replace

import numpy as np
import pytest

from paretoplan.core import Activity, Link, Mode, Period, Project, Resource
from paretoplan.core.algorithms.annealing import runs
from paretoplan.core.builder import resource_tables
from paretoplan.core.builder.builder import Builder
from paretoplan.core.problem.reduction import reduced
from tests.generators import random_project
from tests.support import DAY


def long_project(rng):
    """Durations run over several blocks of a dense profile."""
    resources = [
        Resource(name, limit=rng.randint(6, 250), periods=(Period(rng.randint(0, 9), 40 * DAY, 90 * DAY),))
        for name in "abc"
    ]
    activities = [
        Activity(
            str(n),
            modes=(
                Mode(
                    "1",
                    rng.choice([1, 5, 31, 32, 33, 64, 65, 150]) * DAY,
                    demands={r.name: rng.randint(1, r.limit) for r in rng.sample(resources, rng.randint(1, 3))},
                ),
            ),
        )
        for n in range(30)
    ]
    links = [Link(str(a), str(b)) for a in range(30) for b in range(a + 1, 30) if rng.random() < 0.05]
    return Project(tuple(activities), tuple(links), tuple(resources))


def plain_serial_scheme(problem, order):
    load, starts, finishes = {}, {}, {}

    def fits(option, day):
        free = [[f for time, f in renewable.steps if time <= day][-1] for renewable in problem.renewables]
        return all(load.get((resource, day), 0) + amount <= free[resource] for resource, amount in option.uses)

    for number in order:
        option = problem.nodes[number].options[0]
        start = day = max([0, *(finishes[arc.source] for arc in problem.nodes[number].into)])
        while day < start + option.duration:
            start, day = start if fits(option, day) else day + 1, day + 1
        for day in range(start, start + option.duration):
            load.update({(r, day): load.get((r, day), 0) + amount for r, amount in option.uses})
        starts[number], finishes[number] = start, start + option.duration
    return [starts[number] for number in sorted(starts)]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("dense", [True, False])
def test_the_builder_agrees_with_a_plain_serial_scheme(seed, dense, monkeypatch):
    monkeypatch.setattr(resource_tables, "_DENSE_MEAN_DURATION", 1000 * dense)
    project = long_project(random.Random(seed))
    problem = reduced(project)
    builder = Builder(problem, np.zeros(1, "i8"))
    assert bool(builder.model.row) == dense
    built = builder.build(builder.guess(starts=np.arange(30)))
    assert built.starts.tolist() == plain_serial_scheme(problem, range(30))


def test_the_problem_does_not_grow_with_the_length_of_a_day():
    project = random_project(3, 8, elapsed=False)
    first = project.activities[-1]
    odd = replace(first, modes=(replace(first.modes[0], duration=1000 * DAY + 1),), pin=None, active=True)
    problem = reduced(replace(project, activities=(*project.activities[:-1], odd)))
    work = Builder(problem, np.zeros(1, "i8")).work
    assert problem.unit == 1
    assert sum(array.nbytes for array in (*work.profile, runs._arrays(work).draft.free)) < 50_000
