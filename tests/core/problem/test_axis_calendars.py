"""The search's tables of working time, against the plan's own clocks."""

import random
from datetime import date

import numpy as np
import pytest

from paretoplan.core import Activity, Calendar, Mode, Project
from paretoplan.core.plan.errors import InputError
from paretoplan.core.problem.calendars import Axis, Stretch

NIGHTS = Calendar((((0, 360), (1320, 1440)),) * 4 + ((),) * 3, {date(2027, 3, 9): (), date(2027, 4, 3): ((60, 90),)})


def project_with(calendar):
    modes = Mode("1", 480), Mode("2", 480, calendar="own")
    return Project((Activity("A", modes=modes),), start=date(2027, 3, 1), calendars={"own": calendar})


def test_a_table_agrees_with_its_clock_also_far_past_its_end():
    clocks, rng = project_with(NIGHTS).clocks, random.Random(1)
    for clock in clocks.in_use:
        calendar = Axis(clocks.in_use).calendar(clock)
        times = [rng.randrange(10 ** rng.randint(2, 7)) for _ in range(300)]
        worked = [clock.minute(clocks.axis.ends(time)) for time in times]
        assert [calendar.worked(time) for time in times] == calendar.worked(np.array(times)).tolist() == worked
        begins = [clocks.axis.minute(clock.begins(time)) for time in times]
        assert [calendar.begins(time) for time in times] == calendar.begins(np.array(times)).tolist() == begins
        for length in (1, 500, 9000, -1, -500, -9000):
            stretch = Stretch(length, calendar)
            assert all(stretch.least <= stretch.after(time) - time <= stretch.most for time in times)


def test_an_exception_centuries_ahead_is_refused_and_not_listed_day_by_day():
    clocks = project_with(Calendar(exceptions={date(9999, 12, 24): ()})).clocks
    with pytest.raises(InputError, match="exception on 9999-12-24"):
        Axis(clocks.in_use)
