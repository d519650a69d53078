"""The action list and the floats of random projects' fronts, held against the checker."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import pytest

from paretoplan.core import (
    Activity,
    Mode,
    Pin,
    Project,
    Resource,
    Result,
    Run,
    Schedule,
    Settings,
    check,
    optimize,
)
from paretoplan.core.analysis.changes import Difference
from paretoplan.core.analysis.floats import floats, slid
from paretoplan.core.analysis.outline import activity_rows
from paretoplan.core.plan.errors import InfeasibleError, NotFoundError
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.timing.critical_path import cpm, early_intervals, schedule_of, slacks
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from paretoplan.formats.result_tables import float_days
from tests.generators import random_project
from tests.support import DAY


@pytest.fixture(scope="module")
def results():
    found = []
    for seed in range(110):
        project = random_project(seed, 7, calendars=seed % 2, progress=seed % 3 == 0, spans=seed % 5 == 0)
        with suppress(InfeasibleError, NotFoundError), notices_to(lambda _: None):
            found.append(optimize(project, Settings("direct", "anneal", max_schedules=100, jobs=1)))
    return found


def test_applying_the_action_list_to_the_plan_gives_the_points_modes_and_direct_cost(results):
    kinds = []
    for result in filter(lambda result: result.plan, results):
        for point in result.points:
            scheduled, actions = (
                result.project.scheduled,
                Difference(Timing(result.project), point, result.plan).changes,
            )
            modes = {activity.id: activity.modes[0] for activity in scheduled}
            for action in actions:
                assert modes[action.activity.id] == action.was
                modes[action.activity.id] = action.mode
            assert list(modes.values()) == [a.modes[n] for a, n in zip(scheduled, point.schedule.modes, strict=True)]
            assert result.plan.direct_cost + sum(action.cost for action in actions) == point.direct_cost
            assert [action.decide_by for action in actions] == sorted(action.decide_by for action in actions)
            kinds += (action.kind for action in actions)
    assert kinds.count("mode") > 50
    assert set(kinds) == {"mode", "span"}


def test_all_floats_can_be_used_at_once_within_the_limits(results):
    slipped = 0
    for result in results:
        timing = Timing(result.project)
        for point in result.points:
            now, late = slid(timing, point.schedule)
            starts = {n: max(now[n].start, late[n].start).wall for n in range(len(point.schedule.modes))}
            intervals = early_intervals(timing, timing.chosen_modes(point.schedule), starts)
            later = Pricing(timing).point(schedule_of(timing, intervals, point.schedule.modes))
            assert check(Result(result.project, Run("slid"), (later,))) == []
            assert later.duration == point.duration
            slipped += sum(map(bool, floats(timing, point.schedule)))
    assert slipped > 100


def test_without_limits_float_is_that_of_the_critical_path_method(results):
    for result in results:
        resources = tuple(replace(own, limit=None, periods=()) for own in result.project.resources)
        timing, schedule = Timing(replace(result.project, resources=resources)), result.points[0].schedule
        both = zip(activity_rows(timing, schedule), slacks(timing, schedule), floats(timing, schedule), strict=True)
        for row, slack, days in both:
            assert days is None or days == max(0, float_days(timing.project, row, slack)[0])


def test_a_full_resource_ends_a_float_that_links_would_allow():
    """The lifts are A, then after a gap B, which may not end after day 5. Nothing is linked."""
    lift = (Mode("1", 2 * DAY, 0, {"crane": 1}),)
    work = Activity("A", modes=lift), Activity("B", modes=lift, latest_finish=5 * DAY + DAY // 2)
    project = Project((*work, Activity("C", modes=(Mode("1", 10 * DAY),))), (), (Resource("crane", limit=1),))
    schedule = Schedule((0, 0, 0), (0, 3 * DAY, 0), (2 * DAY, 5 * DAY, 10 * DAY))
    assert floats(Timing(project), schedule) == [Fraction(3, 2), Fraction(1, 2), 0]


@pytest.mark.parametrize("pin", [Pin("finished", 0, 5 * DAY), Pin("started", 0, remaining=DAY)])
def test_work_that_was_under_way_and_has_got_on_has_not_moved(pin):
    def week(pin, status):
        project = Project((Activity("A", modes=(Mode("1", 5 * DAY),), pin=pin),), status_date=status * DAY)
        return Timing(project), cpm(project).points[0]

    before, was = week(Pin("started", 0, remaining=2 * DAY), 3)
    timing, point = week(pin, 8)
    assert Difference(timing, point, was, before).moves == []


@pytest.mark.parametrize(("deadline", "penalty", "days"), [(4, 0, 8), (4, 500, 2), (1, 500, 0)])
def test_float_ends_where_a_section_would_pay_more(deadline, penalty, days):
    shop = Activity("shop", modes=(Mode("1", 2 * DAY),), deadline=deadline * DAY, penalty=penalty)
    result = optimize(Project((shop, Activity("store", modes=(Mode("1", 10 * DAY),)))))
    assert floats(Timing.of(result), result.points[0].schedule) == [days, 0]
