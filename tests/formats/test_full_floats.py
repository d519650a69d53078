"""Java writes every binary digit of a float, as `Decimal(float)` does."""

import json
from decimal import Decimal
from fractions import Fraction

import pytest

from paretoplan import formats
from paretoplan.core.plan.errors import InputError
from paretoplan.formats.notation import parse_money, parse_number

THIRD, TENTH, RATE, RESIDUE = (Decimal(number) for number in (100 / 3, 0.1, 24.999999999999996, 0.1 + 0.2 - 0.3))
XML = """<Project xmlns="http://schemas.microsoft.com/project"><StartDate>2027-03-01T08:00:00</StartDate>
<Tasks><Task><UID>1</UID><ID>1</ID><Name>A</Name><OutlineLevel>1</OutlineLevel><Duration>PT{hours}H0M0S</Duration></Task>
</Tasks><Resources><Resource><UID>1</UID><ID>1</ID><Name>crew</Name><Type>1</Type><MaxUnits>{limit}</MaxUnits>
<StandardRate>{rate}</StandardRate></Resource></Resources><Assignments><Assignment><UID>1</UID><TaskUID>1</TaskUID>
<ResourceUID>1</ResourceUID><Units>{limit}</Units></Assignment></Assignments></Project>"""


def read(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return formats.read(tmp_path / name)


@pytest.mark.parametrize("meant", ["0.1", "-2.675", "1234567.89", "987654321098.76", "0.000001"])
def test_a_float_in_full_is_the_number_that_it_stands_for(meant):
    text = str(Decimal(float(meant)))
    assert parse_number(text) == parse_number(text.replace(".", ","), ",") == Fraction(meant)
    assert parse_money(f"${text}") == 100 * Fraction(meant)


def test_a_residue_is_zero_in_either_spelling():
    assert parse_number(str(RESIDUE)) == parse_number(f"{RESIDUE:f}") == 0


@pytest.mark.parametrize(
    "text", ["1e999999999", f"{TENTH}e999999999", "1e-999999999", "9" * 300, "0." + "3" * 10**5], ids=len
)
def test_absurd_numbers_are_still_refused(tmp_path, text):
    with pytest.raises(ValueError, match="is not a number"):
        parse_number(text)
    with pytest.raises(InputError, match="StandardRate"):
        read(tmp_path, "p.xml", XML.format(hours=8, limit=1, rate=text))


def test_ms_project_xml(tmp_path):
    project = read(tmp_path, "p.xml", XML.format(hours=RATE, limit=TENTH, rate=RATE))
    assert project.scheduled[0].modes[0].duration == 25 * 60
    assert (project.resources[0].limit, project.resources[0].rate) == (Fraction(1, 10), 25 * 8 * 100)


NATIVE = {
    "resources": [{"name": "crew", "limit": str(THIRD)}],
    "activities": [
        {"id": "A", "duration": str(TENTH), "cost": str(THIRD), "demands": {"crew": str(THIRD)}},
        {"id": "B", "duration": f"{RESIDUE:f}", "predecessors": [f"A SS+{RATE}%"]},
    ],
}
TABLE = f"id,duration,cost,predecessors,crew (max {THIRD})\nA,{TENTH},{THIRD},,{THIRD}\nB,{RESIDUE:f},0,A SS+{RATE}%,\n"


@pytest.mark.parametrize(("name", "text"), [("p.json", json.dumps(NATIVE)), ("p.csv", TABLE)], ids=["json", "csv"])
def test_each_field_is_rounded_to_what_it_holds(tmp_path, name, text):
    project = read(tmp_path, name, text)
    first, second = (activity.modes[0] for activity in project.scheduled)
    assert (first.duration, first.cost, second.duration, project.links[0].percent) == (48, 3333, 0, 25)
    assert first.demands["crew"] == project.resources[0].limit == Fraction("33.333333")
