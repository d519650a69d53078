import random
from dataclasses import replace
from datetime import date, datetime

import pytest

from paretoplan.core import Activity, Link, Mode, Project, Run
from paretoplan.core.analysis.selection import cheapest_by
from paretoplan.core.checker import check
from paretoplan.core.plan.errors import InfeasibleError
from paretoplan.core.timing.critical_path import cpm, early_intervals, schedule_of
from paretoplan.core.timing.dates import Dates, finish_dates, walls_of
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.result_tables import front_table
from tests.generators import mixed_project
from tests.support import DAY

MONDAY = date(2027, 3, 1)


def test_the_dates_of_a_schedule_are_those_that_the_rules_gave():
    for seed in range(300):
        timing = Timing(mixed_project(seed, 8))
        rng, modes, dates = random.Random(seed), timing.chosen_modes(), Dates(timing)
        delays = {n: timing.axis.ends(rng.randint(0, 8) * DAY) for n in range(8) if rng.random() < 0.4}
        intervals = early_intervals(timing, modes, delays)
        schedule, own = schedule_of(timing, intervals), intervals[: len(timing.project.scheduled)]
        on_axis = ([timing.on_axis(time) for time in times] for times in zip(*own, strict=True))
        assert dates.schedule(schedule.modes, *on_axis) == schedule, seed
        assert dates.walls(schedule) == walls_of(timing, intervals), seed
        assert dates.node_intervals(schedule) == intervals, seed


@pytest.mark.parametrize("lead", [0, 2 * DAY])
@pytest.mark.parametrize(
    ("latest_finish", "finish"), [(None, datetime(2027, 3, 8, 8)), (date(2027, 3, 5), datetime(2027, 3, 5, 17))]
)
def test_a_finish_held_by_a_start_falls_at_that_start_unless_a_date_limit_forbids_it(latest_finish, finish, lead):
    erect = Activity("erect", modes=(Mode("1", DAY),), earliest_start=5 * DAY + lead)
    deliver = Activity("deliver", modes=(Mode("1", 2 * DAY),), latest_finish=latest_finish)
    result = cpm(Project((erect, deliver), (Link("erect", "deliver", "SF", -lead),), start=MONDAY))
    assert Dates(Timing.of(result)).moments(result.points[0].schedule)[1] == (datetime(2027, 3, 4, 8), finish)


def test_a_point_finishes_when_its_last_curing_ends_even_on_a_sunday():
    pour = Activity("pour", modes=(Mode("1", 5 * DAY),))
    cure = Activity("cure", modes=(Mode("1", 2 * 1440, elapsed=True),))
    result = cpm(Project((pour, cure), (Link("pour", "cure"),), start=MONDAY))
    assert finish_dates(result, *result.points) == [datetime(2027, 3, 7, 17)]
    assert front_table(result).rows[0][:3] == [1, 5, datetime(2027, 3, 7, 17)]


def test_curing_past_a_deadline_misses_it_though_it_takes_no_working_time():
    pour = Activity("pour", modes=(Mode("1", 5 * DAY),))
    cure = Activity("cure", modes=(Mode("1", 2 * 1440, elapsed=True),))
    result = cpm(Project((pour, cure), (Link("pour", "cure"),), start=MONDAY))
    saturday, sunday = date(2027, 3, 6), date(2027, 3, 7)
    assert cheapest_by(result, sunday) == result.points[0]
    with pytest.raises(InfeasibleError, match="ends on 2027-03-07 at 17:00"):
        cheapest_by(result, saturday)
    assert check(replace(result, run=Run("auto", deadline=sunday))) == []
    assert check(replace(result, run=Run("auto", deadline=saturday))) == [
        "Point 1: it ends in the break after the run's deadline."
    ]
