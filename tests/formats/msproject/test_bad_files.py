"""Damaged and hostile files get one clear refusal."""

import random
import re

import pytest

from paretoplan.core import check
from paretoplan.core.plan.errors import InputError
from paretoplan.core.timing.critical_path import cpm
from tests.formats.msproject.plans import after, calendar, element, period, plan, read, task, write
from tests.support import SAMPLES

SAMPLE = (SAMPLES / "village-hall.xml").read_bytes()
FOR_EVER = element("Exception", period("1984-01-01", "2149-12-31"), Type=6, DaysOfWeek=127, DayWorking=0)
BAD_FILES = {
    "DOCTYPE": b'<?xml version="1.0"?><!-- x --><!DOCTYPE p [<!ENTITY a "aaaa">]><Project><Name>&a;</Name></Project>',
    "cut short": SAMPLE[:9000],
    "damaged": b"<Project>" + b"<Tasks>" * 100_000,
    "not <Project>": b"<html/>",
    "no tasks": plan(),
    '<Duration> is "5 days"': plan(task(1, 1, Duration="5 days")),
    "negative duration": plan(task(1, 1, Duration="-PT8H")),
    "the limit is 100,000": plan(task(1, 10**10)),
    '<Cost> is "1e999999"': plan(task(1, 1, Cost="1e999999")),
    '<StartDate> is "03/01/2027"': plan(task(1, 1), StartDate="03/01/2027"),
    "from 0 to 3": plan(task(1, 1), task(2, 1, after(1, 9))),
    "same UID": plan(task(1, 1), task(2, 1, UID=101)),
    'cycle: "1" -> "2" -> "1"': plan(task(1, 1, after(2)), task(2, 1, after(1))),
    "levels deep": plan(*(task(n, 1, level=n) for n in range(1, 200))),
    "no working time": plan(task(1, 1), calendars=[calendar(1, days=())]),
    "exceptions cover over": plan(task(1, 1), calendars=[calendar(1, element("Exceptions", FOR_EVER * 5000))]),
    "in a circle": plan(task(1, 1), calendars=[element("Calendar", UID=n, BaseCalendarUID=3 - n) for n in (1, 2)]),
}


@pytest.mark.parametrize("message", BAD_FILES)
def test_refusal(message):
    with pytest.raises(InputError, match=r"^plan.xml, line \d+: ") as error:
        read(BAD_FILES[message])
    assert message in str(error.value)


VALUES = """0 1 2 3 4 5 6 7 8 19 20 -1 -65535 0.5 1e19 999999999999 x NA PT0H0M0S PT1M PT99999H 24:00:00 00:00:00
    2027-03-06T19:30:00 2027-02-01T08:00:00 2027-04-15T17:00:00 1984-01-01T00:00:00 8999-01-01T00:00:00 a:1d a;b"""
FIELDS = """Manual Active IsNull ActualStart ActualFinish PercentComplete Resume ConstraintType ConstraintDate Deadline
    LevelingDelay CalendarUID OutlineLevel ExternalTask StatusDate ScheduleFromStart AvailableTo BaseCalendarUID"""


def mutated(seed, data=SAMPLE):
    rng, lines = random.Random(seed), data.decode().split("\n")
    for _ in range(rng.choice([1, 2, 4, 8])):
        at, value, field = rng.randrange(2, len(lines) - 2), rng.choice(VALUES.split()), rng.choice(FIELDS.split())
        changed = re.sub(">[^<]+</", f">{value}</", lines[at])
        added = f"{lines[at]}<{field}>{value}</{field}>"
        lines[at] = rng.choice([changed, changed, added, added, re.sub(r"<\w+>.*</\w+>", "", lines[at])])
    return "\n".join(lines).encode()


def test_a_mutated_plan_is_refused_or_gives_a_valid_schedule():
    opened = 0
    for seed in range(150):
        try:
            result = cpm(read(mutated(seed)))
            written = write(result)
        except InputError:
            continue
        assert check(result) == [], seed
        assert read(written).activities == result.project.activities, seed
        opened += 1
    assert 30 < opened < 150
