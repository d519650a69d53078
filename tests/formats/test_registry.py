from typing import get_args

import pytest

from paretoplan.core.plan.errors import UsageError
from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats import read, registry, write
from paretoplan.formats.recognition import recognise
from tests.formats.documents import FROZEN, refusal, written
from tests.support import SAMPLES

TEXT_FILES = [
    *(SAMPLES / name for name in ("footbridge.json", "multi-mode.mm", "single-mode.sm", "patterson.rcp")),
    *(FROZEN / name for name in ("project-v1.yaml", "result-v1.json")),
]
SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines and comments": lambda text: ("\n \n# one, two\n\n" + text + "\n\n").encode(),
    "a long heading": lambda text: ("# a comment\n" * 10_000 + text).encode(),
    "no last line break": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("path", TEXT_FILES, ids=lambda path: path.name)
@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_is_recognised_and_read_however_it_was_saved(path, way):
    assert read(SAVED_AS[way](path.read_text("utf-8"))) == read(path)


@pytest.mark.parametrize(
    ("data", "format"),
    [
        (b"id,duration\nA,1\n", "csv"),
        (b"Project: Bridge\nActivities:\nid,duration\nA,1\n", "csv"),
        (b"Resources: crew\nid\tduration\n1\t2\n", "csv"),
        (b"[Draft],\nid,duration\nA,1\n", "csv"),
        (b"#,name,duration\n1,Dig,2\n", "csv"),
        (b"#\tduration\n1\t2\n2\t3\n", "csv"),
        (b"name: Bridge\nactivities:\n- {id: A}\n", "yaml"),
        (b"name: Bridge\nactivites:\n- id: A\n", "yaml"),
        (b"{activities: []}", "yaml"),
        (b'\n<?xml version="1.0"?><Project xmlns="http://schemas.microsoft.com/project"/>', "xml"),
    ],
)
def test_look_alikes_are_told_apart(data, format):
    assert recognise(data, None) == format


def test_the_content_outranks_the_name():
    assert read((SAMPLES / "footbridge.json").read_bytes(), name="plan.mm").name == "Footbridge"


def test_the_name_helps_with_a_damaged_file():
    assert "PSPLIB" in refusal("some words", name="plan.mm")


@pytest.mark.parametrize("data", [b"", b" \r\n", b"\xef\xbb\xbf", "\n".encode("utf-16")])
@pytest.mark.parametrize("format", [None, "json", "mm"])
def test_an_empty_file_has_its_own_message(data, format):
    assert refusal(data, format).startswith("plan is empty")


def test_the_extension_picks_the_format(tmp_path):
    project = read(SAMPLES / "footbridge.json")
    write(project, tmp_path / "plan.YML")
    assert (tmp_path / "plan.YML").read_bytes() == written(project, "yaml")


def test_a_format_that_does_not_fit_is_a_usage_error(tmp_path):
    project = read(SAMPLES / "footbridge.json")
    for document, name, format, words in (
        (project, "plan.doc", None, "does not tell the format"),
        (project, "plan", "jsno", 'Did you mean "json"'),
        (project, "plan.rcp", None, "A project cannot be written as rcp"),
        (cpm(project), "plan.mm", None, "A result cannot be written as mm"),
    ):
        with pytest.raises(UsageError, match=words):
            write(document, tmp_path / name, format)
    assert list(tmp_path.iterdir()) == []


def test_every_function_in_the_table_exists():
    for row in registry.FORMATS.values():
        names = [getattr(row, field) for field in ("read", *get_args(registry.Content))]
        assert all(callable(registry._function(name)) for name in names if name)
