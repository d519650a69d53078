from datetime import date
from fractions import Fraction

import pytest

from paretoplan.core import Activity, Calendar, Link, Mode, Pin, Project, Resource
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.validation import validate
from tests.support import DAY

ONE_DAY = (Mode("1", DAY),)
DIG, POUR, CURE = (Activity(f"W{n}", name, ONE_DAY) for n, name in enumerate(["Dig", "Pour", "Cure"], 1))
LIFT = Mode("1", DAY, 0, {"crane": 1})
WEEKENDS = {"weekends": Calendar(((),) * 5 + (((480, 960),),) * 2)}


def only(*modes, **fields):
    return (Activity("A", modes=modes or ONE_DAY, **fields),)


@pytest.mark.parametrize(
    ("project", "message"),
    [
        (
            Project((DIG, POUR, CURE), (Link("W1", "W2"), Link("W2", "W3"), Link("W3", "W1"))),
            'cycle: W1 "Dig" -> W2 "Pour" -> W3 "Cure" -> W1 "Dig"',
        ),
        (Project((Activity("S"), *only(parent="S")), (Link("A", "S"),)), "summary's links count"),
        (Project((DIG, POUR), (Link("w1", "W2"),)), 'follows "w1", which is not in the project. Did you mean "W1"'),
        (Project((DIG, DIG)), 'Two activities have the id "W1"'),
        (Project(()), "no activities"),
        (Project((Activity("A"),)), "has no duration"),
        (Project(only(Mode("1", -DAY))), "negative duration, -1"),
        (Project(only(Mode("1", 10**9))), "the limit is 100,000"),
        (Project(only(Mode("1", DAY, 10**18))), "costs in thousands"),
        (Project(only(Mode("1", DAY, 0, {"crane": 1})), resources=(Resource("Crane"),)), 'Did you mean "Crane"'),
        (Project(only(), resources=(Resource("crew", limit=Fraction(1, 3)),)), "six decimals"),
        (Project(only(earliest_start=date(2027, 3, 1))), "Add --start"),
        (Project(only(pin=Pin("started", -1))), "before the project's start"),
        (Project(only(), penalty=1), "Add --due"),
        (Project(only(), calendar=Calendar(((),) * 7)), "no working time"),
        (Project(only(), calendar=Calendar((((480, 720), (700, 900)),) * 7)), "overlap"),
        (
            Project(only(Mode("1", DAY, calendar="weekend")), calendars=WEEKENDS),
            '"A": mode "1" follows the calendar "weekend", which is not in the project. Did you mean "weekends"',
        ),
        (Project(only(), resources=(Resource("crane", calendar="x"),)), 'resource "crane" follows .* Add it to the'),
        (Project((DIG, POUR), (Link("W1", "W2", calendar="x"),)), 'lag from "W1" to "W2" follows the calendar "x"'),
        (Project(only(), calendars={"idle": Calendar(((),) * 7)}), 'calendar "idle" has no working time. Give'),
        (
            Project(only(LIFT), resources=(Resource("crane", calendar="weekends"),), calendars=WEEKENDS),
            r'Activity "A": mode "1" can never work: the main calendar and that of "crane" \("weekends"\) .* Give it',
        ),
        (Project((DIG, *only(span=True))), "Give it one mode, with no duration"),
        (Project(only(Mode("1", 0), span=True)), "no activities to schedule"),
        (Project(only(Mode("1", 0), split=DAY)), "only work that takes time can be split"),
        (Project(only(pin=Pin("finished", 0, remaining=DAY))), "only started work has a remaining duration"),
        (Project(only(pin=Pin("started", 0, resume=DAY))), "Give its remaining duration"),
        (
            Project(
                only(LIFT, Mode("2", 0), pin=Pin("started", 0, remaining=1, frees_modes=True)), (), (Resource("crane"),)
            ),
            'mode "2" saves more time than remains',
        ),
    ],
)
def test_a_fault_is_named_with_its_cure(project, message):
    with pytest.raises(InputError, match=message):
        validate(project)
