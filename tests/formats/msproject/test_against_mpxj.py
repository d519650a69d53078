"""MPXJ reads what we read, and its scheduler keeps the dates that we write."""

import os
from dataclasses import replace
from datetime import datetime
from itertools import count, islice
from operator import ne

import pytest

from paretoplan.core.plan.costs import mode_cost
from paretoplan.core.plan.errors import InputError
from paretoplan.formats.msproject.document import parse
from paretoplan.formats.msproject.reading.calendars import Calendars
from paretoplan.formats.msproject.writing.choice import in_outline_order
from tests.formats.msproject.plans import dates, read, replanned, write
from tests.formats.msproject.second_opinion import ask_mpxj
from tests.generators import random_project
from tests.support import DAY, SAMPLES, SHARED, needs_java, needs_shared

pytest.importorskip("jpype")
pytestmark = needs_java
FILES = sorted(SHARED.glob("msproject/*/*.xml"))
PLANS = [path for path in FILES if path.parent.name == "plans"]


def assert_same_reading(project, tasks):
    """What is assigned to a summary becomes a span of ours, which is no task."""
    for activity in (own for own in project.activities if not (own.span and own.id == f"{own.parent}.0")):
        theirs, links = tasks[activity.id], [link for link in project.links if link.successor == activity.id]
        assert sorted([k.predecessor, k.kind, k.percent or k.lag] for k in links) == theirs["links"]
        for mode in activity.modes[:1]:
            used = ((project.resource_by_name[name], demand) for name, demand in mode.demands.items())
            assert {r.uid: float(demand) for r, demand in used if r.kind == "renewable"} == pytest.approx(
                theirs["units"]
            )
            assert (mode.duration, mode_cost(project, mode)) == (theirs["duration"], round(theirs["cost"] * 100))


def assert_same_dates(project, opinion):
    """A milestone may sit at either end of a night. A finish held by an SF link may too.

    MPXJ's scheduler takes no notice of `Resume`, so it knows only the start of work that has paused.
    """
    minute = project.clock.opening
    for name, (start, finish) in dates(project).items():
        if project.by_id[name].modes[0].duration:
            assert opinion["dates"][name][0] == start
            if (pin := project.by_id[name].pin) and pin.resume:
                continue
            assert minute(datetime.fromisoformat(opinion["dates"][name][1])) == minute(datetime.fromisoformat(finish))


def test_new_and_replanned_plans(tmp_path):
    sample = read((SAMPLES / "village-hall.xml").read_bytes())
    projects = [sample] * 5 + [random_project(seed, 7, elapsed=False) for seed in range(40)]
    documents = {str(seed): write(replanned(project, seed=seed)) for seed, project in enumerate(projects)}
    opinions = ask_mpxj(tmp_path, documents)
    for name, data in documents.items():
        assert_same_reading(read(data), opinions[name]["tasks"])
        assert_same_dates(read(data), opinions[name])
    assert "second digger" in opinions["0"]["tasks"]["3"]["texts"][0]


def without_milestones(project):
    def lasting(activity):
        return replace(activity, modes=tuple(replace(mode, duration=mode.duration or DAY) for mode in activity.modes))

    return replace(project, activities=tuple(map(lasting, project.activities)))


def test_plans_with_several_calendars_keep_the_chosen_dates(tmp_path):
    """Left out: elapsed work and milestones, which MPXJ moves to working time, splits, remainders and spans."""
    projects = (without_milestones(random_project(seed, 7, elapsed=False, calendars=True)) for seed in count())
    several = islice((p for p in projects if p.clocks.are_several), int(os.environ.get("PARETOPLAN_SEEDS", 25)))
    results = {str(seed): replanned(project, seed=seed) for seed, project in enumerate(several)}
    opinions = ask_mpxj(tmp_path, {name: write(result) for name, result in results.items()})
    failed, wrong = [name for name in results if "NullPointerException" in opinions[name].get("error", "")], []
    assert len(failed) <= len(results) // 50  # it fails on a few calendars when counting backwards
    for name, result in results.items():
        if name in failed:
            continue
        project, chosen = result.project, dates(result)
        rows = {activity.id: str(row) for row, activity in enumerate(in_outline_order(project), 1)}
        for activity, position in zip(project.scheduled, result.points[0].schedule.modes, strict=True):
            mode, theirs = activity.modes[position], opinions[name]["dates"][rows[activity.id]]
            minute = project.clocks.of(mode).opening  # a start or finish may be shown at either end of a break
            both = ([minute(datetime.fromisoformat(end)) for end in ends] for ends in (chosen[activity.id], theirs))
            if ne(*both):
                wrong.append((name, rows[activity.id], chosen[activity.id], theirs))
    assert wrong == []


@needs_shared
def test_files_from_ms_project_and_other_programs(tmp_path):
    results = {f"new-{path.stem}": replanned(read(path.read_bytes())) for path in PLANS}
    written = {name: write(result) for name, result in results.items()}
    opinions = ask_mpxj(tmp_path, {path.stem: path.read_bytes() for path in FILES} | written)
    for name, data in written.items():
        again = read(data)
        assert dates(again) == dates(results[name])
        assert_same_dates(again, opinions[name])
    for path in FILES:
        if "recurring" in path.stem:
            calendars = Calendars(parse(path.read_bytes()))
            assert list(map(str, calendars[calendars.default].exceptions)) == opinions[path.stem]["exceptions"]
        try:
            project = read(path.read_bytes())
        except InputError as error:
            assert "no tasks" in str(error)
            assert opinions[path.stem]["tasks"].keys() <= {"0"}
        else:
            assert_same_reading(project, opinions[path.stem]["tasks"])
