"""Damaged JSON, YAML and PSPLIB files either give one of our errors, or a document that can be used."""

import os
import random
import re

import pytest

from paretoplan.core import ParetoplanError, Result, check
from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats import read
from tests.formats.documents import FROZEN, written
from tests.support import SAMPLES

CASES = int(os.environ.get("FUZZ_CASES", "150"))
FILES = [*sorted(FROZEN.iterdir()), SAMPLES / "multi-mode.mm", SAMPLES / "patterson.rcp"]
PIECES = [
    *b'0 1 2 7 -1 0.5 1e99 1e-99 1/0 1/3 99999 999999999999 NaN null true "" [] {} [[]] {"a":1} [null]'.split(),
    *b"~ *a &a !x << : , - # ?".split(),
    *b'"0001-01-01" "9999-12-31" "9999-12-30T23:59" "2027-02-30" "3ed" "50%" "007" "NO" "\\ud800" "\\u0000"'.split(),
    *(b"", b"\n", b"\t", b"\0", b"\xff", b"9" * 5000, "²".encode(), "٣".encode()),
]
TOKEN = re.compile(rb'"[^"\n]*"|[\w.:/+%-]*[\w%]')


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        lines, at, way = data.splitlines(keepends=True), rng.randrange(len(data)), rng.random()
        if way < 0.75:
            tokens = [token for token in TOKEN.finditer(data) if data[token.end() : token.end() + 1] != b":"]
            token = rng.choice(tokens)
            data = data[: token.start()] + rng.choice([*PIECES, *(rng.choice(tokens)[0],) * 20]) + data[token.end() :]
        elif way < 0.9:
            lines[rng.randrange(len(lines))] = rng.choice([b"", rng.choice(lines)])
            data = b"".join(lines)
        else:
            data = data[:at] + rng.choice(PIECES) + data[at + rng.choice([0, 1, 30]) :]
    return data


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_damage_gives_a_message_or_a_usable_document(path):
    outcomes, original = set(), read(path.read_bytes(), name=path.name)
    for seed in range(CASES):
        data = damaged(path.read_bytes(), random.Random(seed))
        try:
            document = read(data, name=path.name)
        except ParetoplanError as error:
            assert str(error).encode().startswith(path.name.encode()), seed
            outcomes.add("refused")
            continue
        outcomes.add("read")
        assert read(written(document, "json")) == document, seed
        try:
            result = document if isinstance(document, Result) else cpm(document)
            faults = check(result)
            if result is document:  # damage to its points is the checker's to find, but an unchanged result holds
                assert faults == [] or document != original, seed
                outcomes |= {"faulted"} if faults else set()
            else:
                assert faults == [], seed
            assert written(result, "csv"), seed
            assert written(result.project, "mm"), seed
        except ParetoplanError as error:
            assert "year 9999" in str(error), seed
    assert outcomes == {"read", "refused", *(["faulted"] if isinstance(original, Result) else [])}
