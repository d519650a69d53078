"""A row in the table of formats is all that the commands need."""

import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from paretoplan import core
from paretoplan.formats import registry
from tests.support import SAMPLES

COMMANDS = {
    "convert plan.json": {"project"},
    "sample footbridge.json": {"project"},
    "optimize plan.json": {"front", "tables"},
    "optimize plan.json --objective duration": {"front", "tables", "schedule"},
    "pick result.json --knee": {"front", "tables", "schedule"},
    "cpm plan.json": {"front", "tables", "schedule"},
    "gantt result.json --knee": {"chart"},
    "report result.json --knee": {"report"},
    "explain result.json --knee": {"tables", "explanation"},
}


@pytest.fixture
def add_format(monkeypatch, plan):
    module = SimpleNamespace(write=lambda *_: b"written", read=lambda *_: plan)
    monkeypatch.setitem(sys.modules, "paretoplan.formats.new", module)
    return lambda **fields: monkeypatch.setitem(registry.FORMATS, "new", registry.Format((".new",), **fields))


@pytest.mark.parametrize("content", sorted(set.union(*COMMANDS.values())))
def test_a_writer_serves_just_the_commands_that_give_its_content(cli, add_format, content, front, monkeypatch):
    monkeypatch.setattr(core, "optimize", lambda *_, **__: front)
    add_format(**{content: "new:write"})
    for command, contents in COMMANDS.items():
        ran = cli(f"{command} --to new")
        assert (ran.code, ran.data) == ((0, b"written") if content in contents else (2, b"")), command


def test_a_reader_is_found_by_its_extension(cli, add_format):
    add_format(read="new:read")
    Path("plan.new").write_text("some words")
    assert cli("convert plan.new").data == cli("convert plan.json").data != b""


def test_a_reader_is_found_by_how_its_files_begin(cli, add_format):
    add_format(read="new:read", begins="<new>")
    assert cli("convert", stdin=b"\n<new></new>").data == cli("convert plan.json").data != b""
    assert "Footbridge" in cli("convert", SAMPLES / "footbridge.json").out
