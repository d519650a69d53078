"""Chains are judged by the checker: each step, moved a minute earlier, must break just what the step names."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import pairwise

import pytest

from paretoplan.core import (
    Activity,
    Link,
    Mode,
    Period,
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
from paretoplan.core.analysis.chain import Step, chain
from paretoplan.core.checker.links import broken
from paretoplan.core.plan.errors import InfeasibleError, NotFoundError
from paretoplan.core.timing.capacity import level_at, limit_steps
from paretoplan.core.timing.critical_path import cpm, schedule_of, slacks
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from tests.generators import random_project
from tests.support import DAY


def work(name, days, crew=0, **more):
    return Activity(name, modes=(Mode("1", days * DAY, demands={"crew": crew} if crew else {}),), **more)


def traced(project, *start_days):
    starts = tuple(day * DAY for day in start_days)
    finishes = tuple(start + a.modes[0].duration for a, start in zip(project.scheduled, starts, strict=True))
    return chain(Timing(project), Schedule((0,) * len(starts), starts, finishes))


def faults(project, schedule):
    return check(Result(project, Run("auto"), (Pricing(Timing(project)).point(schedule),)))


def serial_schedule(project, rng):
    """Place random modes one by one on the first day with room, or return None if the result is not valid."""
    timing, count = Timing(project), len(project.scheduled)
    chosen = [rng.randrange(len(node.modes)) for node in timing.network.nodes]
    modes = [node.modes[mode] for node, mode in zip(timing.network.nodes, chosen, strict=True)]
    limits = {r.name: limit_steps(project, r) for r in project.resources if r.kind == "renewable"}
    intervals = {n: timing.pinned_interval(activity) for n, activity in enumerate(project.scheduled) if activity.pin}

    def has_room(number, minute, name):
        busy = [n for n, interval in intervals.items() if interval.start.minute <= minute < interval.finish.minute]
        limit = level_at(limits[name], minute)
        return limit is None or sum(modes[n].demands.get(name, 0) for n in (number, *busy)) <= limit

    for number in timing.network.order:
        for day in range(0 if number in intervals else 80):
            interval = timing.earliest(number, modes, intervals, day * DAY)
            minutes = range(interval.start.minute, interval.finish.minute, DAY)
            if all(has_room(number, minute, name) for minute in minutes for name in limits):
                intervals[number] = interval
                break
        if number not in intervals:
            return None
    schedule = schedule_of(timing, [intervals[n] for n in range(count)], chosen[:count])
    return None if faults(project, schedule) else schedule


def assert_gapless(project, schedule, found, *, delayed=False):
    """`delayed`: work marked as late as possible has been moved late, and so need not be held by anything."""
    steps, activities = found.steps, project.scheduled
    is_delayed = delayed and steps[0].cause == "as late as possible"
    if is_delayed:
        assert activities[steps[0].position].as_late_as_possible
    else:
        assert steps[0].cause in ("start", "date limit", "pin", "status date", "capacity")
    assert schedule.finishes[steps[-1].position] == max(schedule.finishes)
    assert {step.position for step in steps} <= found.holding
    for before, step in pairwise(steps):
        if step.cause == "link":
            assert before.position in project.members[step.link.predecessor]
            assert step.position in project.members[step.link.successor]
        else:
            assert step.cause == "resource"
            assert schedule.finishes[before.position] == schedule.starts[step.position]
            assert activities[before.position].modes[schedule.modes[before.position]].demands[step.resource]
    for step in steps[is_delayed:]:
        starts, finishes = list(schedule.starts), list(schedule.finishes)
        starts[step.position] -= 1
        finishes[step.position] -= starts[step.position] + 1 < finishes[step.position] or not step.resource
        broke = " ".join(faults(project, replace(schedule, starts=tuple(starts), finishes=tuple(finishes))))
        expected = {
            "start": ["starts before the project does"],
            "date limit": ["before its earliest", "elapsed time"],
            "pin": ["does not stay as it is"],
            "status date": ["before the status date"],
            "link": [step.link and broken(project, step.link)],
        }.get(step.cause, [f'"{step.resource}" is overloaded'])
        assert any(text in broke for text in expected), (step, broke)


def test_every_chain_is_gapless_and_names_what_really_holds_each_step():
    causes = set()
    for seed in range(500):
        project = random_project(seed, size=3 + seed % 6)
        if schedule := serial_schedule(project, random.Random(seed)):
            found = chain(Timing(project), schedule)
            assert_gapless(project, schedule, found)
            causes |= {step.cause for step in found.steps}
    assert causes == {"link", "resource", "start", "date limit", "pin", "status date", "capacity"}


def test_the_chains_of_a_searched_front_are_gapless():
    traced_points = 0
    for seed in range(60):
        project = random_project(seed, size=7)
        with suppress(InfeasibleError, NotFoundError):
            result = optimize(project, Settings(algorithm="anneal", max_schedules=300, jobs=1))
            for point in result.points:
                found = chain(Timing(result.project), point.schedule)
                assert_gapless(result.project, point.schedule, found, delayed=True)
                traced_points += 1
    assert traced_points > 50


def test_as_given_only_work_without_float_holds_the_finish():
    for seed in range(200):
        project = random_project(seed, size=7, elapsed=False)
        timing, schedule = Timing(project, replanning=False), cpm(project).points[0].schedule
        found, floats = chain(timing, schedule), slacks(timing, schedule)
        assert not any(step.resource for step in found.steps)
        assert schedule.finishes[found.steps[-1].position] == max(schedule.finishes)
        assert all(floats[position].total <= 0 for position in found.holding), seed


def test_a_wait_for_a_crew_is_a_step_and_side_work_is_not_marked():
    link = Link("B", "C", "FF", DAY)
    activities = (work("A", 3, 1), work("B", 2, 1), work("C", 2), work("side", 1))
    found = traced(Project(activities, (link,), (Resource("crew", limit=1),)), 0, 3, 4, 0)
    assert found.steps == (Step(0, "start"), Step(1, "resource", resource="crew"), Step(2, "link", link))
    assert found.holding == {0, 1, 2}


def test_a_link_is_named_rather_than_a_resource_that_comes_free_at_the_same_time():
    link = Link("A", "C")
    project = Project((work("A", 2), work("B", 2, 1), work("C", 2, 1)), (link,), (Resource("crew", limit=1),))
    found = traced(project, 0, 0, 2)
    assert found.steps == (Step(0, "start"), Step(2, "link", link))
    assert found.holding == {0, 1, 2}


def test_a_link_between_summaries_joins_their_members():
    link = Link("S", "T")
    activities = (Activity("S"), work("A", 1, parent="S"), work("B", 2, parent="S"), Activity("T"))
    found = traced(Project((*activities, work("C", 1, parent="T")), (link,)), 0, 0, 2)
    assert found.steps == (Step(1, "start"), Step(2, "link", link))


@pytest.mark.parametrize(
    ("activity", "terms", "first"),
    [
        (work("A", 1, earliest_finish=3 * DAY), {}, Step(0, "date limit")),
        (work("A", 1, pin=Pin("manual", 2 * DAY)), {}, Step(0, "pin")),
        (work("A", 1), {"status_date": 2 * DAY}, Step(0, "status date")),
        (work("A", 1, 1), {}, Step(0, "capacity", resource="crew")),
        (work("A", 1, as_late_as_possible=True), {}, Step(0, "as late as possible")),
        (work("A", 1), {}, Step(0, "nothing")),
    ],
)
def test_what_begins_a_chain(activity, terms, first):
    crew = Resource("crew", limit=1, periods=(Period(0, 0, 2 * DAY),))
    assert traced(Project((activity,), (), (crew,), **terms), 2).steps == (first,)


def test_work_that_is_as_late_as_possible_does_not_hold_the_finish():
    activities = (work("A", 5), work("order", 1, as_late_as_possible=True), work("B", 1))
    found = traced(Project(activities, (Link("order", "B"), Link("A", "B"))), 0, 4, 5)
    assert found.holding == {0, 2}


def test_curing_over_a_weekend_stays_in_the_chain():
    curing = Activity("cure", modes=(Mode("1", 4 * 1440, elapsed=True),))
    links = (Link("pour", "cure"), Link("cure", "strip"))
    project = Project((work("pour", 5), curing, work("strip", 1)), links, start=date(2027, 3, 1))
    found = chain(Timing(project), cpm(project).points[0].schedule)
    assert [step.link for step in found.steps] == [None, *links]


def test_thousands_of_activities_in_a_row_or_in_one_handover():
    count = 3000
    in_a_row = Project(tuple(work(str(n), 1, 1) for n in range(count)), (), (Resource("crew", limit=1),))
    assert len(traced(in_a_row, *range(count)).steps) == count
    two_shifts = replace(in_a_row, resources=(Resource("crew", limit=count // 2),))
    found = traced(two_shifts, *(n % 2 for n in range(count)))
    assert (len(found.steps), len(found.holding)) == (2, count)
