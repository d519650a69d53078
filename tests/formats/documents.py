"""Helpers for the tests of our own formats."""

import random
from pathlib import Path

import pytest

from paretoplan.core import Result, Run, Schedule
from paretoplan.core.plan.errors import InputError
from paretoplan.core.timing.critical_path import early_intervals, schedule_of
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from paretoplan.formats import read, registry
from paretoplan.formats.options import WriteOptions
from tests.support import DAY

FROZEN = Path(__file__).parent / "frozen"


def written(document, format):
    return registry.render(document, format, WriteOptions())


def refusal(text, format=None, *, name="plan", error=InputError):
    with pytest.raises(error) as caught:
        read(text.encode() if isinstance(text, str) else text, format, name=name)
    return str(caught.value)


def random_result(project, seed, points=3):
    """Return schedules with random modes and delays that keep the links. They are not a front."""
    rng, timing, found = random.Random(seed), Timing(project), []
    for number in range(1, points + 1):
        modes = tuple(0 if a.pin else rng.randrange(len(a.modes)) for a in project.scheduled)
        delays = {n: rng.choice([0, 0, 7, DAY, 5 * DAY]) for n in range(len(modes))}
        intervals = early_intervals(timing, timing.chosen_modes(Schedule(modes, (), ())), delays)
        found.append(Pricing(timing).point(schedule_of(timing, intervals, modes), number))
    return Result(project, Run("anneal", seed), tuple(found))
