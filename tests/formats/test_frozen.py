"""Files of version 1 must open for ever. Never change those in frozen/: add new ones beside them."""

from datetime import date, datetime
from fractions import Fraction

import pytest

from paretoplan.core import (
    Activity,
    Calendar,
    Link,
    Mode,
    Period,
    Pin,
    Point,
    Project,
    Resource,
    Result,
    Run,
    Schedule,
    check,
)
from paretoplan.core.plan.model import Source
from paretoplan.formats import read
from tests.formats.documents import FROZEN

HOURS = ((420, 720), (780, 1080))
PUMP_HOUSE = Project(
    activities=(
        Activity("007", "Survey", (Mode("1", 600, 50000, {"crew": 1}),), pin=Pin("finished", 0, 600)),
        Activity("NO", "Structure", uid="12", earliest_start=1200),
        Activity(
            "1.10",
            "Pour",
            (
                Mode("normal", 1800, 100001, {"crew": Fraction(3, 2), "steel": 10}),
                Mode("fast", 900, 250000, {"crew": Fraction(5, 2), "steel": 12}),
            ),
            parent="NO",
            latest_start=date(2027, 3, 26),
        ),
        Activity("cure", modes=(Mode("1", 4320, elapsed=True),), parent="NO"),
        Activity(
            "pump",
            modes=(Mode("1", 90),),
            earliest_finish=3600,
            latest_finish=datetime(2027, 4, 30, 12),
            deadline=18000,
        ),
        Activity("sign", modes=(Mode("1", 0),), as_late_as_possible=True, ignores_links=True),
        Activity("fence", modes=(Mode("1", 3600),), active=False),
    ),
    links=(
        Link("007", "NO"),
        Link("1.10", "cure"),
        Link("1.10", "pump", "SS", percent=50),
        Link("cure", "pump", "FF", 1440, elapsed=True),
        Link("pump", "sign", "SF", -300),
    ),
    resources=(
        Resource(
            "crew",
            "renewable",
            Fraction(5, 2),
            20000,
            (Period(None, 6000, date(2027, 3, 31)), Period(2, None, 600)),
            True,
            "7",
        ),
        Resource("steel", "consumable", 40, 1234),
    ),
    name="Pump house",
    description="Invented.",
    currency="EUR",
    calendar=Calendar((HOURS,) * 5 + (HOURS[:1], ()), {date(2027, 3, 8): (), date(2027, 3, 14): ((540, 660),)}, 600),
    start=datetime(2027, 3, 1, 7),
    status_date=date(2027, 3, 3),
    indirect=Fraction(10000, 3),
    due=date(2027, 3, 19),
    penalty=25050,
    bonus=Fraction(25, 2),
    listed_penalty=900,
    soft_dates=True,
    source=Source("xml", b"<Project/>"),
)


@pytest.mark.parametrize("name", ["project-v1.yaml", "project-v1.json"])
def test_a_project_of_version_1_opens_whole(name):
    assert read(FROZEN / name) == PUMP_HOUSE


def test_a_result_of_version_1_opens_whole_and_holds():
    fast = Schedule((0, 1, 0, 0, 0), (0, 1200, 2100, 3510, 1200), (600, 2100, 3300, 3600, 1200))
    cheap = Schedule((0, 0, 0, 0, 0), (0, 1200, 3000, 3810, 1200), (600, 3000, 3300, 3900, 1200))
    points = (
        Point(1, 3600, 409808, 20000, -125, 429683, fast),
        Point(2, 3900, 272341, 21667, -125, 293883, cheap, proven=True, cost_bound=272341),
    )
    run = Run("anneal", 7, "direct", date(2027, 4, 30), 900050, 1234, interrupted=True)
    result = read(FROZEN / "result-v1.json")
    assert result == Result(PUMP_HOUSE, run, points, duration_bound=3000)
    assert check(result) == []
