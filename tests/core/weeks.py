"""Small plans on several calendars. They start on Monday, 1 March 2027."""

from datetime import date

from paretoplan.core import Activity, Calendar, Link, Mode, Project, Resource
from tests.support import DAY

MONDAY, FRIDAY, SATURDAY = date(2027, 3, 1), date(2027, 3, 5), date(2027, 3, 6)
HOURS = Calendar().week[0]
CALENDARS = {"six": Calendar((HOURS,) * 6 + ((),)), "weekend": Calendar(((),) * 5 + (HOURS,) * 2)}


def work(name, days, calendar=None, demands=(), **fields):
    return Activity(name, modes=(Mode("1", days * DAY, 0, dict.fromkeys(demands, 1), calendar=calendar),), **fields)


def cure(name, days, demands=()):
    return Activity(name, modes=(Mode("1", days * 1440, 0, dict.fromkeys(demands, 1), elapsed=True),))


def plan(*parts, **fields):
    kinds = (tuple(part for part in parts if isinstance(part, kind)) for kind in (Activity, Link, Resource))
    return Project(*kinds, **{"start": MONDAY, "calendars": CALENDARS} | fields)
