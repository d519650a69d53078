import base64
import json
import random
import zlib
from dataclasses import fields, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from paretoplan.core import Activity, Link, Mode, Period, Pin, Project, Resource
from paretoplan.core.plan.model import Source
from paretoplan.core.plan.notices import notices_to
from paretoplan.formats import read
from tests.formats.documents import FROZEN, refusal, written
from tests.generators import mixed_project, random_project
from tests.support import DAY

BOTH = pytest.mark.parametrize("format", ["json", "yaml"])
ONE = Project((Activity("A", modes=(Mode("1", DAY),)),))
ODD = [
    *(
        "NO",
        "1.10",
        "007",
        "null",
        "~",
        "<<",
        "1e3",
        "true",
        "2027-03-01",
        "12:30",
        "A",
        "A SS",
        "A FS+2",
        "7FS",
        " A ",
    ),
    *("a, b", "a: b", "a #b", "- x", "*x", "&x", "!x", '"', "'", "\\", "a\nb", "\t", "\x85", "\u2028", "\ufeff", "\0"),
    *("起重机", "🏗", "é" * 600),
]


def with_names(first, second):
    mode = Mode(first, DAY, 1, {first: 1, second: 2})
    return Project(
        (
            Activity(first, second, uid=first),
            Activity(second, first, (mode,), first),
            Activity(first + second + ".", modes=(mode,)),
        ),
        (Link(first, first + second + ".", "SS"), Link(second, first + second + ".")),
        (Resource(first, uid=second), Resource(second)),
        name=first,
        description=second,
    )


@BOTH
def test_random_projects_come_back_the_same(format):
    for seed in range(100):
        project = (mixed_project if seed % 2 else random_project)(seed)
        assert read(written(project, format)) == project, seed


@BOTH
def test_every_field_of_the_model_comes_back(format):
    """A field that is added to the model fails here until some file in frozen/ gives it a value."""
    projects = [read(path) for path in FROZEN.glob("project-*")]
    assert [read(written(project, format)) for project in projects] == projects
    activities = [activity for project in projects for activity in project.activities]
    resources = [resource for project in projects for resource in project.resources]
    for kind, items in {
        Project: projects,
        Activity: activities,
        Mode: [mode for activity in activities for mode in activity.modes],
        Pin: [activity.pin for activity in activities if activity.pin],
        Link: [link for project in projects for link in project.links],
        Resource: resources,
        Period: [period for resource in resources for period in resource.periods],
    }.items():
        assert [f.name for f in fields(kind) if all(getattr(item, f.name) == f.default for item in items)] == []


@BOTH
def test_odd_names_and_ids_come_back(format):
    for first, second in zip(ODD, ODD[1:] + ODD[:1], strict=True):
        project = with_names(first, second)
        assert read(written(project, format)) == project


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.text(st.characters(max_codepoint=0x2FFF), min_size=1, max_size=6), min_size=2, max_size=2, unique=True)
)
def test_any_names_come_back(names):
    project = with_names(*names)
    assert read(written(project, "json")) == read(written(project, "yaml")) == project


def test_other_libraries_read_the_same_from_our_yaml_and_json():
    for first, second in zip(ODD, ODD[1:] + ODD[:1], strict=True):
        project = with_names(first, second)
        assert yaml.safe_load(written(project, "yaml")) == json.loads(written(project, "json"))


@BOTH
def test_numbers_are_exact(format):
    activities = (
        Activity("A", modes=(Mode("1", 1, 10**17 - 1),)),
        Activity("B", modes=(Mode("1", 7, -1, elapsed=True),)),
    )
    links = (Link("A", "B", percent=Fraction(-100, 3), elapsed=True), Link("A", "B", elapsed=True))
    project = Project(activities, links, indirect=Fraction(1, 7), listed_penalty=Fraction(1, 2**10))
    assert read(written(project, format)) == project
    cost = json.loads(written(project, "json"), parse_float=Decimal)["activities"][0]["modes"][0]["cost"]
    assert cost == Decimal("999999999999999.99")


def test_a_cost_with_more_decimals_is_rounded_with_a_notice():
    said = []
    with notices_to(said.append):
        project = read(b'{"activities": [{"id": 1, "duration": 1, "cost": 1100.0000000000002}]}')
    assert project.activities[0].modes[0].cost == 110000
    assert "1 cost" in said[0]


def test_a_file_by_hand_needs_little():
    project = read(b"""
        calendar: {week: {sat-thu: [07:00-16:00]}}
        start: 1 March 2027
        activities:
          - &dig {id: A, duration: 2 wks, cost: "1,500"}
          - {<<: *dig, id: B, name: null}
          - id: C
            duration: 1
            predecessors: A, B SS+1w
    """)
    assert project.start == date(2027, 3, 1)
    assert project.by_id["B"] == Activity("B", modes=(Mode("1", 12 * 540, 150000),))
    assert project.links == (Link("A", "C"), Link("B", "C", "SS", 6 * 540))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("{id: B, durration: 2}", ["(activities[1].durration)", 'Did you mean "duration"?']),
        ("{id: B, duration: soon}", ['"soon" is not a duration']),
        ("{id: B, duration: -2}", ["negative duration"]),
        ("{id: B, duration: 2, predecessors: [a]}", ['follows "a"', 'Did you mean "A"?']),
        ("{id: B, duration: 2, predecessors: [B]}", ["cycle"]),
        ("{id: B, duration: 2, predecessors: [A SS+x]}", ["predecessors[0]", "not a lag"]),
        ("{id: B, duration: 2, demands: {crew: 1}}", ["not a resource"]),
        ("{id: B, duration: 2, cost: 1,500}", ['no key "500"']),
        ("{id: B, duration: 2, cost: 1e-99}", ["more than 40 digits"]),
        ("{id: B, duration: 2, active: maybe}", ["true or false"]),
        ("{id: B, duration: 2, modes: [{duration: 1}]}", ['beside "modes"']),
        ("{id: B, cost: 2}", ['"duration" is missing']),
        ("{id: B, modes: {duration: 1}}", ["should be a list"]),
        ("{id: [B], duration: 1}", ["is a list"]),
        ("{id: A, duration: 1}", ['Two activities have the id "A"']),
        ("{id: B, duration: 1, deadline: 01/02/2027}", ["1 February or 2 January"]),
        ("{id: B, duration: 1, calendar: nights}", ["(activities[1].calendar)", 'no calendar "nights"', "mon-sat"]),
        ("{id: B, duration: 1, span: true}", ["a span lasts"]),
        ("{id: B, duration: 2, pin: {reason: started, start: 0, remaining: 1ed}}", ["pin.remaining", "working time"]),
        ("{id: B, calendar: mon-sat}", ["needs a duration"]),
        ("{duration: 1}", ['"id" is missing']),
    ],
)
def test_a_fault_is_named_with_its_line(line, words):
    message = refusal(f"activities:\n- {{id: A, duration: 1}}\n- {line}\n")
    assert message.startswith("plan, line 3")
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ('{"activities": [\n{"id": "A",\n\t"duration": NaN}]}', 'plan, line 3 (activities[0].duration): "NaN"'),
        ('{"activities": [],\n"activities": []}', "plan, line 1 (activities): this key is given twice"),
        ('{"activities": [\n{"id": "A",}]}', "plan, line 2, column 1"),
        ('{"activities": [{"id": "\\ud800"}]}', "plan, line 1 (activities[0].id): this text holds half"),
        ('{"activities": ' + "[" * 200_000, "plan: values are nested too deep"),
        ('[{"id": "A"}]', "plan: this is a list, not a project"),
        ('{"format": "other"}', 'plan, line 1 (format): the format is "other"'),
        ('{"new key": 1, "version": 3}', "plan, line 1 (version): this file is version 3, and this paretoplan reads 2"),
    ],
    ids=range(8),
)
def test_a_fault_in_json_is_named_with_its_place(text, start):
    assert refusal(text).startswith(start)


@BOTH
@pytest.mark.parametrize("content", [b"", random.Random(1).randbytes(3000), b" " * 11_000_000], ids=len)
def test_a_source_survives(format, content):
    project = replace(ONE, source=Source("xml", content))
    assert read(written(project, format)) == project


def test_a_source_is_compact():
    assert len(written(replace(ONE, source=Source("xml", b"<Task/>" * 100_000)), "json")) < 3000


@pytest.mark.parametrize(
    ("packed", "word"),
    [(zlib.compress(bytes(11_000_000)), "swells"), (zlib.compress(b"abc")[:-2], "cut short"), (b"junk", "damaged")],
    ids=range(3),
)
def test_a_bad_source_is_refused(packed, word):
    source = {"format": "xml", "content": base64.b64encode(packed).decode()}
    assert word in refusal(json.dumps({**json.loads(written(ONE, "json")), "source": source}))
