import random
from datetime import date
from fractions import Fraction
from itertools import accumulate, pairwise

import pytest

from paretoplan.core import Project
from paretoplan.core.analysis.cash_flow import peaks, spending
from paretoplan.core.analysis.scales import scale
from paretoplan.core.analysis.usage import uses
from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.costs import mode_costs
from paretoplan.core.timing.critical_path import cpm
from paretoplan.core.timing.rules import Timing
from tests.generators import random_project
from tests.support import DAY


def test_spending_follows_the_work_and_sums_to_the_points_costs():
    for seed in range(150):
        project = random_project(seed)
        point, costs = cpm(project).points[0], mode_costs(project)
        edges = scale(project, point.duration + seed % 3 * DAY, 2 + seed % 20).edges
        spent = spending(project, point, costs, edges)
        assert list(map(sum, zip(*spent, strict=True))) == [point.direct_cost, point.indirect_cost, point.penalty]
        work = list(zip(costs, point.schedule.starts, point.schedule.finishes, strict=True))
        for edge, so_far in zip(edges[1:], accumulate(period.direct for period in spent), strict=False):
            earned = [
                own[0] * (1 if edge >= end else Fraction(edge - start, end - start))
                for own, start, end in work
                if edge > start or edge >= end
            ]
            assert 0 <= sum(earned) - so_far < 100 * len(work)


def test_peaks_are_the_highest_load_of_each_period():
    for seed in range(50):
        project = random_project(seed)
        point = cpm(project).points[0]
        edges = scale(project, point.duration, 4).edges
        for own in uses(Timing(project, replanning=False), point.schedule).values():
            for (start, end), peak in zip(pairwise(edges), peaks(own, edges), strict=True):
                within = [use for use in own if use.start < end and use.finish > start]
                worst = [use for use in within if use.is_over] or within
                assert (peak.load if peak else None) == max((use.load for use in worst), default=None)


@pytest.mark.parametrize("start", [None, date(2027, 3, 6), date(2028, 12, 31)])
def test_a_scale_covers_any_duration_in_few_enough_periods(start):
    project, rng = Project((), start=start), random.Random(1)
    for _ in range(150):
        duration, most = int(10 ** rng.uniform(0, 7.5)), rng.randint(2, 130)
        periods = scale(project, duration, most)
        assert (periods.edges[0], periods.edges[-1]) == (0, duration)
        assert len(periods.edges) - 1 <= most
        assert all(a < b for a, b in pairwise(periods.edges))
        assert len(periods.dates) == (len(periods.edges) - 1 if start else 0)
        for edge, day in zip(periods.edges[1:], periods.dates[1:], strict=False):
            ended, begun = (moment_of(project.clock.begins(minute)) for minute in (edge - 1, edge))
            assert day == begun if periods.unit == "minute" else ended.date() < day <= begun.date()
