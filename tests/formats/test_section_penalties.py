"""A section's damages, in tables and project files."""

import json
from datetime import date

import pytest

from paretoplan import formats
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.notices import notices_to
from paretoplan.formats import registry
from paretoplan.formats.options import WriteOptions
from tests.formats.table.reading import read

START = date(2027, 3, 1)
ROWS = "S,,,,2027-03-09,900 | A,S,slow,5,2027-03-03, | A,S,fast,3,,500.50"


def table(title="penalty", rows=ROWS, start=START):
    return read(f"id,parent,mode,duration,deadline,{title} | {rows}", start=start)[0]


@pytest.mark.parametrize("title", ["penalty", "Penalty per day", "Liquidated damages ($/day)", "LDs"])
def test_a_penalty_counts_on_any_row_of_work_or_a_summary(title):
    assert [activity.penalty for activity in table(title).activities] == [900_00, 500_50]


@pytest.mark.parametrize("format", ["json", "yaml", "csv", "xlsx"])
def test_it_reads_back(format):
    assert formats.read(registry.render(table(), format, WriteOptions()), format).activities == table().activities


@pytest.mark.parametrize("format", ["xml", "xer"])
def test_a_format_without_a_place_for_it_says_so(format):
    with notices_to((said := []).append):
        registry.render(table(), format, WriteOptions())
    assert "penalties of sections" in " ".join(said)


def test_it_needs_version_2():
    assert json.loads(registry.render(table(), "json", WriteOptions()))["version"] == 2


def test_one_that_cannot_be_charged_is_refused_or_said():
    with pytest.raises(InputError, match=r"row 2: .*needs a deadline"):
        table(rows="A,,,5,,100")
    with pytest.raises(InputError, match=r"row 2: .*--start"):
        table(start=None)
    assert 'not used: "penalty"' in read("id,duration,penalty | A,5,100")[1][-1]
