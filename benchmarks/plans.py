"""Invented plans of any size. The same size and seed give the same plan."""

import math
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from random import Random

from paretoplan.core import Activity, Calendar, Link, Mode, Project, Resource

DAY = Calendar().minutes_per_day
TRADES = ("labourers", "carpenters", "steel fixers", "masons", "electricians", "plumbers")
_START = date(2027, 1, 4)
_MONEY = 100  # hundredths
_LIMIT_OVER_MEAN_USE = 1.2
# Name, then duration, crew and cost as multiples of the normal mode's.
_FASTER_MODES = (("overtime", 0.8, 1.0, 1.15), ("two shifts", 0.55, 1.5, 1.45))


def crashable(size: int, seed: int = 1) -> Project:
    """A wide network of whole-day activities with one mode and no resources, to be given `--crash`."""
    random = Random(seed)
    links = _layered_links(size, random)
    return _project(f"Invented wide plan of {size}", [(_normal_mode(random),) for _ in range(size)], links)


def chain(size: int) -> Project:
    """Activities of one mode, each after the one before. They are short, so that 10,000 fit MS Project's years."""
    random = Random(size)
    links = [Link(_id(position - 1), _id(position)) for position in range(1, size)]
    modes = [replace(_normal_mode(random), duration=random.randint(1, 3) * DAY) for _ in range(size)]
    return _project(f"Invented chain of {size}", [(mode,) for mode in modes], links)


def limited(size: int, seed: int = 1, minutes: bool = False) -> Project:
    """The network of `crashable` with three modes each, and trades too small for its earliest starts.

    With `minutes`, it is the same plan with each duration moved by under half a day, to an odd number of minutes.
    """
    random = Random(seed)
    links = _layered_links(size, random)
    modes = [_three_modes(normal, random) for normal in [_normal_mode(random) for _ in range(size)]]
    resources = _trades(modes, links)
    if minutes:
        shifts = range(1 - DAY // 2, DAY // 2, 2)
        modes = [tuple(replace(m, duration=m.duration + random.choice(shifts)) for m in row) for row in modes]
    return replace(_project(f"Invented limited plan of {size}", modes, links), resources=resources)


def on_four_calendars(project: Project, seed: int = 1) -> Project:
    """Leave half of the activities on a five-day week, and share the rest out over three other calendars."""
    random, week = Random(seed), project.calendar.week
    leave = {_START + timedelta(days=day): () for day in range(3650) if day // 7 % 26 == 12}
    calendars = {
        "six days": Calendar((week[0],) * 6 + ((),)),
        "seven days": Calendar((week[0],) * 7),
        "leave": Calendar(week, leave),
    }
    names = (random.choice([None, None, None, *calendars]) for _ in project.activities)
    activities = (
        replace(activity, modes=tuple(replace(mode, calendar=name) for mode in activity.modes))
        for activity, name in zip(project.activities, names, strict=True)
    )
    return replace(project, activities=tuple(activities), calendars=calendars)


def _id(position: int) -> str:
    return f"A{position + 1}"


def _project(name: str, modes: list[tuple[Mode, ...]], links: list[Link]) -> Project:
    activities = (Activity(_id(position), f"Work package {position + 1}", row) for position, row in enumerate(modes))
    return Project(tuple(activities), tuple(links), name=name, start=_START)


def _layered_links(size: int, random: Random) -> list[Link]:
    """Zones side by side: an activity follows the last in its zone, and at times one or two in zones nearby."""
    width = math.ceil(2 * math.sqrt(size))
    links: list[Link] = []
    for position in range(width, size):
        layer, zone = divmod(position, width)
        zones = {zone, *((zone + random.randint(-3, 3)) % width for _ in range(random.choice((0, 0, 1, 1, 2))))}
        links += (Link(_id((layer - 1) * width + before), _id(position)) for before in sorted(zones))
    return links


def _normal_mode(random: Random) -> Mode:
    days = min(120, max(3, round(random.lognormvariate(math.log(20), 0.6))))
    return Mode("normal", days * DAY, days * random.randrange(400, 3000, 50) * _MONEY)


def _three_modes(normal: Mode, random: Random) -> tuple[Mode, ...]:
    crew = {trade: random.randint(2, 6) for trade in random.sample(TRADES, random.choice((1, 1, 2)))}
    modes = [replace(normal, demands=crew)]
    for name, time, people, price in _FASTER_MODES:
        duration = min(modes[-1].duration - DAY, round(normal.duration / DAY * time) * DAY)
        cost = round(normal.cost * price * random.uniform(0.92, 1.08) / _MONEY) * _MONEY
        modes.append(Mode(name, duration, cost, {trade: round(count * people) for trade, count in crew.items()}))
    return tuple(modes)


def _trades(modes: list[tuple[Mode, ...]], links: list[Link]) -> tuple[Resource, ...]:
    """Limit each trade to a little over its mean use along the critical path, which is well under its peak."""
    normal = {_id(position): row[0] for position, row in enumerate(modes)}
    starts = dict.fromkeys(normal, 0)
    for link in links:  # they are in the order of their successors
        ready = starts[link.predecessor] + normal[link.predecessor].duration
        starts[link.successor] = max(starts[link.successor], ready)
    duration = max(starts[key] + mode.duration for key, mode in normal.items())
    work = Counter[str]()
    for mode in normal.values():
        work.update({trade: int(count) * mode.duration for trade, count in mode.demands.items()})
    largest = max(count for row in modes for count in row[-1].demands.values())
    return tuple(
        Resource(trade, limit=max(largest, round(_LIMIT_OVER_MEAN_USE * work[trade] / duration))) for trade in TRADES
    )
