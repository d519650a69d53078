import re

import psplib
import pytest

from paretoplan.core import Link, Mode, Resource
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats import read
from tests.formats.documents import refusal, written
from tests.generators import random_project
from tests.support import DAY, SAMPLES, SHARED, needs_shared

MM = (SAMPLES / "multi-mode.mm").read_text()
RCP = (SAMPLES / "patterson.rcp").read_text()
WELL_FORMED = ("1 1 2 3 4", "0 0 0 2 3 4", "0 0 3 2 3 4")  # job 1's successor 2 passes for their count


def assert_the_peer_agrees(path):
    project, peer = read(path), psplib.parse(path, "patterson" if path.suffix == ".rcp" else "psplib")
    names = [resource.name for resource in project.resources]
    assert [(r.limit, r.kind == "renewable") for r in project.resources] == [
        (r.capacity, r.renewable) for r in peer.resources
    ]
    modes = [[(m.duration / DAY, [m.demands.get(n, 0) for n in names]) for m in a.modes] for a in project.activities]
    assert modes == [[(m.duration, m.demands) for m in a.modes] for a in peer.activities]
    links = sorted((int(link.predecessor) - 1, int(link.successor) - 1) for link in project.links)
    assert links == sorted((job, after) for job, a in enumerate(peer.activities) for after in a.successors)


@pytest.mark.parametrize("name", ["multi-mode.mm", "single-mode.sm", "patterson.rcp"])
def test_the_samples_agree_with_the_psplib_package(name):
    assert_the_peer_agrees(SAMPLES / name)


@needs_shared
def test_instances_of_every_set_agree_with_the_psplib_package_and_can_be_written_back():
    folders = [table.parent for table in (SHARED / "benchmarks").glob("*/best.csv")]
    assert folders
    for folder in folders:
        for path in sorted(path for path in folder.iterdir() if path.suffix != ".csv")[::250]:
            assert_the_peer_agrees(path)
            project = read(path)
            back = read(written(project, "mm"))
            assert (back.activities, back.links, back.resources) == (
                project.activities,
                project.links,
                project.resources,
            )


def test_what_the_numbers_mean():
    project = read(MM.encode())
    assert project.resources[1:3] == (Resource("R2", limit=4), Resource("N1", "consumable", 44, rate=100))
    assert project.by_id["2"].modes[1] == Mode("2", 4 * DAY, 0, {"R1": 3, "N1": 5, "N2": 2})
    assert (project.due, project.listed_penalty, project.penalty, project.indirect) == (7 * DAY, 500, 0, 0)


def test_a_release_date_delays_the_start():
    assert min(cpm(read(re.sub(r"(\n +1 +8 +)0", r"\g<1>3", MM).encode())).points[0].schedule.starts) == 3 * DAY


def test_the_mmlib_dialect():
    text = MM[MM.index("jobs (") : MM.index("PROJECT")] + MM[MM.index("PRECEDENCE") :]
    text = text.replace("DURATIONS:", "DURATIONS").replace("RESOURCEAVAILABILITIES:", "\n RESOURCE AVAILABILITIES ")
    project = read(re.sub(" {2,}", "\t", text).encode())
    assert (project.activities, project.due) == (read(MM.encode()).activities, None)


def test_patterson_successors_may_wrap():
    assert read(RCP.replace("3\t2\t3\t4", "3\t2\n3\n 4").encode()) == read(RCP.encode())


@pytest.mark.parametrize(("text", "format"), [(MM, "mm"), (RCP, "rcp")], ids=["mm", "rcp"])
def test_a_missing_or_extra_number_in_any_row_is_refused_with_its_line(text, format):
    lines = text.splitlines()
    for number, line in enumerate(lines):
        if not re.fullmatch(r"[\d\s]+", line):
            continue
        words = line.split()
        for changed in [[*words, "1"], *(words[:n] + words[n + 1 :] for n in range(len(words)))]:
            damaged = [*lines[:number], " ".join(changed), *lines[number + 1 :], ""]
            if " ".join(changed) not in WELL_FORMED:
                assert re.search(rf"line {number + 1}\b", refusal("\n".join(damaged), format))


@pytest.mark.parametrize("text", [MM, RCP], ids=["mm", "rcp"])
def test_a_shifted_row_that_is_well_formed_gets_a_notice(text):
    said = []
    with notices_to(said.append):
        read(text.encode())
        read(re.sub(r"3\s+(2\s+3\s+4\n)", r"\1", text, count=1).encode())
    assert [message.split(",")[0] for message in said] == ["input: job 2 follows no job"]


@pytest.mark.parametrize(("text", "format"), [(MM, "mm"), (RCP, "rcp")], ids=["mm", "rcp"])
def test_a_missing_or_repeated_row_is_refused(text, format):
    lines = text.splitlines(keepends=True)
    for number, line in enumerate(lines):
        for copies in (0, 2) if re.fullmatch(r"[\d\s]+", line) else ():
            assert "line" in refusal("".join([*lines[:number], line * copies, *lines[number + 1 :]]), format)


@pytest.mark.parametrize(("text", "format"), [(MM, "mm"), (RCP, "rcp")], ids=["mm", "rcp"])
def test_a_file_that_is_cut_short_is_refused(text, format):
    for length in range(len(text.rstrip("*\n")) - 1, 0, -3):
        assert refusal(text[:length], format).startswith("plan")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0   D", "1   D", '"doubly constrained" is 1'),
        ("2   R", "3   R", "the columns should be R1 R2 R3 N1 N2"),
        ("   44", "  -44", '"-44" is not a whole number'),
        ("2   3   4\n", "2   3  11\n", "the jobs are 1 to 10"),
        ("1          10\n", "1           2\n", "cycle"),
    ],
)
def test_other_faults_are_named(old, new, words):
    message = refusal(MM.replace(old, new))
    assert message.startswith("plan, line")
    assert words in message


def test_an_instance_is_written_back_whole_and_without_a_notice():
    said, project = [], read(MM.encode())
    with notices_to(said.append):
        assert read(written(project, "mm")) == project
    assert said == []


def test_any_project_is_written_as_a_proper_instance(tmp_path):
    for seed in range(40):
        project = random_project(seed)
        (path := tmp_path / "plan.mm").write_bytes(written(project, "mm"))
        back = read(path)
        ids = [activity.id for activity in back.activities]
        assert all(int(link.predecessor) < int(link.successor) for link in back.links)
        assert {link.successor for link in back.links} == set(ids[1:])
        assert {link.predecessor for link in back.links} == set(ids[:-1])
        if project.resources:
            assert_the_peer_agrees(path)


def test_what_a_psplib_file_cannot_hold_is_approximated_and_said():
    project = read(b"""
        resources: [{name: crew, limit: 1.75}]
        activities:
        - {id: B, duration: 1.5, predecessors: S, demands: {crew: 0.5}}
        - {id: S}
        - {id: A, parent: S, duration: 3, cost: 5}
    """)
    said = []
    with notices_to(said.append):
        back = read(written(project, "mm"))
    assert back.links == tuple(Link(str(job), str(job + 1)) for job in range(1, 5))
    assert (back.by_id["4"].modes, back.resources[0].limit) == ((Mode("1", 2 * DAY, 0, {"R1": 1}),), 3)
    assert all(words in said[0] for words in ("ids", "costs", "rounded up", "smaller unit", "summaries"))
    assert "lags" not in said[0]
