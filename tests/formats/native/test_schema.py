import json
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

from paretoplan.formats import read
from tests.formats.documents import FROZEN, refusal, written
from tests.generators import mixed_project
from tests.support import SAMPLES

SCHEMA = json.loads(files("paretoplan.formats.native").joinpath("project.schema.json").read_text("utf-8"))
VALIDATOR = Draft202012Validator(SCHEMA)
TASK = {"id": "A", "duration": 1}


def test_the_schema_is_a_schema():
    Draft202012Validator.check_schema(SCHEMA)


def test_the_schema_accepts_what_we_write():
    for project in [
        *map(mixed_project, range(25)),
        read(FROZEN / "project-v1.yaml"),
        read(FROZEN / "project-v2.yaml"),
        read(SAMPLES / "warehouse.yaml"),
    ]:
        VALIDATOR.validate(json.loads(written(project, "json")))


@pytest.mark.parametrize(
    ("record", "around"),
    [
        (None, lambda odd: odd),
        ("activity", lambda odd: {"activities": [odd]}),
        ("mode", lambda odd: {"activities": [{"modes": [odd]}]}),
        ("pin", lambda odd: {"activities": [{"pin": odd}]}),
        ("link", lambda odd: {"links": [odd]}),
        ("resource", lambda odd: {"resources": [odd]}),
        ("period", lambda odd: {"resources": [{"periods": [odd]}]}),
        ("calendar", lambda odd: {"calendar": odd}),
        ("named_calendar", lambda odd: {"calendars": {"late": odd}}),
        ("approximation", lambda odd: {"approximations": [odd]}),
        ("source", lambda odd: {"source": odd}),
    ],
)
def test_the_schema_and_the_reader_know_the_same_keys(record, around):
    offered = refusal(json.dumps(around({"?": 1}))).partition("Use: ")[2].rstrip(".").split(", ")
    assert set(offered) == (SCHEMA["$defs"][record] if record else SCHEMA)["properties"].keys() - {"$schema"}


@pytest.mark.parametrize(
    "change",
    [
        {"version": 3},
        {"format": "other"},
        {"colour": "red"},
        {"activities": []},
        {"activities": [{"duration": 1}]},
        {"activities": [{**TASK, "id": ""}]},
        {"activities": [{**TASK, "duration": -1}]},
        {"activities": [{**TASK, "duration": "soon"}]},
        {"activities": [{**TASK, "cost": True}]},
        {"activities": [{**TASK, "modes": [{"duration": 1}]}]},
        {"activities": [{"id": "A", "cost": 1, "modes": [{"duration": 1}]}]},
        {"calendars": {"late": {"workdays": "mon-sat", "week": {"mon": ["08:00-12:00"]}}}},
        {"calendars": {"late": []}},
        {"approximations": [{"resources": []}]},
        {"activities": [{**TASK, "pin": {"reason": "stuck", "start": 0}}]},
        {"activities": [{**TASK, "active": 1}]},
        {"resources": [{"name": "crew", "limit": -1}]},
        {"resources": [{"name": "crew", "kind": "other"}]},
        {"resources": [{"name": "crew", "periods": [{"from": 1}]}]},
        {"links": [{"predecessor": "A"}]},
        {"indirect": -1},
        {"start": 5},
        {"due": "soon"},
        {"calendar": {"week": {"someday": []}}},
        {"calendar": {"week": {"mon": ["8 to 5"]}}},
        {"calendar": {"minutes_per_day": 0}},
        {"source": {"format": "xml", "content": "?"}},
    ],
    ids=str,
)
def test_the_schema_refuses_what_we_refuse(change):
    good = {"activities": [TASK]}
    assert VALIDATOR.is_valid(good)
    assert refusal(json.dumps(good | change)).startswith("plan")
    assert not VALIDATOR.is_valid(good | change)
