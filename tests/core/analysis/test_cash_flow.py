import random
from collections import Counter
from datetime import date
from fractions import Fraction
from itertools import accumulate, pairwise

import pytest

from paretoplan.core import Project
from paretoplan.core.analysis.cash_flow import peaks, spending
from paretoplan.core.analysis.changes import Difference
from paretoplan.core.analysis.outline import activity_rows
from paretoplan.core.analysis.scales import scale
from paretoplan.core.analysis.time_axis import TimeAxis
from paretoplan.core.analysis.usage import uses
from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.timing.critical_path import cpm, early_intervals, schedule_of
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from tests.generators import mixed_project
from tests.reporting import site_front, working_hours


def given(seed, most, spare_days=0):
    project = mixed_project(seed)
    timing, point = Timing(project, replanning=False), cpm(project).points[0]
    rows = activity_rows(timing, point.schedule)
    axis = TimeAxis(project, max(row.finish.wall for row in rows) + spare_days * 1440)
    return timing, point, rows, scale(axis, most).walls


def is_in_whole_hours(rows):
    return not any(time % 60 for row in rows for part in row.parts for time in part)


def test_spending_follows_each_activitys_own_working_time_and_sums_to_the_points_costs():
    for seed in range(150):
        timing, point, rows, walls = given(seed, 2 + seed % 20, seed % 3)
        spent = spending(timing.project, point, rows, walls)
        assert list(map(sum, zip(*spent, strict=True))) == [point.direct_cost, point.indirect_cost, point.penalty]
        assert all(period.direct >= 0 <= period.indirect for period in spent)
        if any(row.parts[1:] for row in rows) or not is_in_whole_hours(rows) or any(wall % 60 for wall in walls[:-1]):
            continue
        hours = [working_hours(timing.project, row.mode, row.start.wall, row.finish.wall) for row in rows]
        for wall, so_far in zip(walls[1:-1], accumulate(period.direct for period in spent), strict=False):
            earned = [
                row.cost * (Fraction(sum(hour < wall for hour in own), len(own)) if own else wall >= row.finish.wall)
                for row, own in zip(rows, hours, strict=True)
            ]
            assert 0 <= sum(earned) - so_far < 100 * len(rows), seed


def test_weekend_work_is_paid_on_the_weekend_and_started_work_not_in_its_pause():
    result = site_front()
    rows = activity_rows(Timing.of(result), result.points[0].schedule)
    walls = scale(TimeAxis(result.project, max(row.finish.wall for row in rows)), 60).walls
    daily = [period.direct for period in spending(result.project, result.points[0], rows, walls)]
    assert daily[:8] == [100_00, 100_00, 100_00, 0, 100_00, 0, 0, 100_00]
    assert daily[12:14] == [(400 + 143) * 100, 400_00]  # the lift, and on Saturday a seventh of the frame


def test_peaks_are_the_highest_load_of_work_that_is_going_on_in_each_period():
    compared = 0
    for seed in range(100):
        timing, point, rows, walls = given(seed, 30)
        if not is_in_whole_hours(rows) or any(wall % 60 for wall in walls[:-1]):
            continue
        for name, own in uses(timing, point.schedule).items():
            loads = Counter()
            for row in (row for row in rows if not row.activity.span):
                hours = working_hours(timing.project, row.mode, *row.parts[-1][:2])
                loads.update(dict.fromkeys(hours, row.mode.demands.get(name, 0)))
            for (start, end), peak in zip(pairwise(walls), peaks(timing.axis, own, walls), strict=True):
                within = [load for wall, load in loads.items() if start <= wall < end]
                if peak and peak.is_over:
                    assert peak.load in within, seed
                else:
                    assert (peak.load if peak else 0) == max(within, default=0), seed
                compared += 1
    assert compared > 500


def test_changes_sum_to_the_difference_in_direct_cost_when_spans_shrink():
    spans = 0
    for seed in range(100):
        timing, rng, points = Timing(mixed_project(seed, spans=True)), random.Random(seed), []
        for _ in range(2):
            chosen = [rng.randrange(len(node.modes)) for node in timing.network.nodes]
            modes = [node.modes[mode] for node, mode in zip(timing.network.nodes, chosen, strict=True)]
            intervals = early_intervals(timing, modes, {})
            points.append(
                Pricing(timing).point(schedule_of(timing, intervals, chosen[: len(timing.project.scheduled)]))
            )
        found = Difference(timing, *points[:2]).changes
        assert sum(change.cost for change in found) == points[0].direct_cost - points[1].direct_cost
        spans += any(change.activity.span for change in found)
    assert spans > 10


@pytest.mark.parametrize("start", [None, date(2027, 3, 6), date(2028, 12, 31)])
def test_a_scale_covers_any_duration_in_few_enough_periods(start):
    project, rng = Project((), start=start), random.Random(1)
    for _ in range(150):
        finish, most = project.clock.ends(int(10 ** rng.uniform(0, 7.5))), rng.randint(2, 130)
        axis = TimeAxis(project, finish)
        periods = scale(axis, most)
        assert (periods.edges[0], periods.edges[-1]) == (0, axis.length)
        assert periods.walls[0] <= project.clock.origin < finish <= periods.walls[-1]
        assert len(periods.edges) - 1 <= most
        assert all(a < b for a, b in pairwise(periods.edges))
        assert len(periods.dates) == (len(periods.edges) - 1 if start else 0)
        for edge, day in zip(periods.edges[1:], periods.dates[1:], strict=False):
            ended, begun = (moment_of(axis.clock.begins(minute)) for minute in (edge - 1, edge))
            assert day == begun if periods.unit == "minute" else ended.date() < day == begun.date()
