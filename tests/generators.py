"""Seeded random projects that mix every feature of the model."""

import random
from dataclasses import replace
from datetime import date
from fractions import Fraction

from paretoplan.core import Activity, Calendar, Link, Mode, Period, Pin, Project, Resource
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.limits import MAX_MONEY
from paretoplan.core.plan.validation import validate
from tests.support import DAY

# Each day has DAY working minutes, and work ends at midnight, starts at it, or runs through it.
MIDNIGHT_SHIFTS = (((960, 1440),), ((0, 480),), ((0, 240), (1200, 1440)), ((720, 960), (1200, 1440)))
DEAREST_MODE = 75_000  # that `_activity` draws


def random_project(seed, size=5, *, elapsed=True, limits=True, large_costs=False, midnight=False, half_days=False):
    """Return a valid project of `size` scheduled activities. It may be infeasible.

    Its times are whole days unless `half_days`. Without `limits`, no resource is limited. `large_costs` reach up to
    the most that a project may cost. With `midnight`, shifts end or start at midnight. These four change only what
    they name in the seed's project.
    """
    project = _valid_project(random.Random(seed), size, elapsed)
    for wanted, change in (
        (not limits, _without_limits),
        (large_costs, _with_large_costs),
        (midnight, _with_midnight_shifts),
        (half_days, _with_half_days),
    ):
        if wanted:
            project = validate(change(project, random.Random(f"variant {seed}")))
    return project


def _valid_project(rng, size, elapsed):
    while True:
        try:
            return validate(_draw(rng, size, elapsed and rng.random() < 0.3))
        except InputError:  # links on summaries can close a cycle
            continue


def _without_limits(project, rng):
    return replace(project, resources=tuple(replace(r, limit=None, periods=()) for r in project.resources))


def _with_large_costs(project, rng):
    """Half of the projects cost tens of millions a mode, where sums of hundredths pass 32 bits."""
    most = MAX_MONEY // (len(project.activities) * (DEAREST_MODE + 2))
    factor = min(most, round(10 ** rng.choice([rng.uniform(4.3, 5.7), rng.uniform(1, 12.5)])))

    def larger(money):
        return money * factor + rng.randrange(factor)

    rates = {name: larger(rate) for name in ("indirect", "penalty", "bonus") if (rate := getattr(project, name))}
    return replace(_with_modes(project, lambda mode: replace(mode, cost=larger(mode.cost))), **rates)


def _with_midnight_shifts(project, rng):
    shifts, days = rng.choice(MIDNIGHT_SHIFTS), rng.choice([5, 5, 6, 7])
    return replace(project, calendar=replace(project.calendar, week=(shifts,) * days + ((),) * (7 - days)))


def _with_half_days(project, rng):
    def shorter(minutes, elapsed):
        return minutes and minutes - rng.choice([0, 720 if elapsed else DAY // 2])

    links = tuple(replace(link, lag=shorter(link.lag, link.elapsed)) for link in project.links)
    project = _with_modes(project, lambda mode: replace(mode, duration=shorter(mode.duration, mode.elapsed)))
    return replace(project, links=links)


def _with_modes(project, change):
    return replace(project, activities=tuple(replace(a, modes=tuple(map(change, a.modes))) for a in project.activities))


def _draw(rng, size, elapsed):
    resources = [_renewable(rng, name) for name in ("crew", "crane")[: rng.choice([0, 1, 1, 1, 2, 2])]]
    if rng.random() < 0.4:
        resources.append(Resource("steel", "consumable", rng.choice([None, size, size + 2]), rng.choice([0, 150])))
    summaries = []
    if rng.random() < 0.35:
        summaries.append(Activity("S", "Phase", earliest_start=_maybe_day(rng, 0.15, 0, 2)))
        if rng.random() < 0.3:
            summaries.append(Activity("T", "Stage", parent=rng.choice([None, "S"])))
    parents = [None, None, *(summary.id for summary in summaries)]
    activities = [_activity(rng, f"A{n}", rng.choice(parents), resources, elapsed, size) for n in range(size)]
    if rng.random() < 0.1:
        activities.append(Activity("X", modes=(Mode("1", DAY, 100),), active=False))
    ids = [activity.id for activity in summaries + activities]
    rng.shuffle(ids)
    density = min(0.35, 2 / size)
    links = [_link(rng, a, b, elapsed) for n, a in enumerate(ids) for b in ids[n + 1 :] if rng.random() < density]
    start = date(2027, 3, rng.randint(1, 7)) if rng.random() < 0.6 else None
    due = rng.choice([None, rng.randint(2, 8) * DAY, date(2027, 3, rng.randint(8, 16)) if start else None])
    return Project(
        (*summaries, *activities),
        tuple(links),
        tuple(resources),
        calendar=Calendar(exceptions={date(2027, 3, 9): ()} if start and rng.random() < 0.5 else {}),
        start=start,
        status_date=_maybe_day(rng, 0.1, 1, 2),
        indirect=rng.choice([0, 0, 5000, 12345]),
        due=due,
        penalty=rng.choice([0, 20000]) if due else 0,
        bonus=rng.choice([0, 7000]) if due else 0,
    )


def _maybe_day(rng, chance, first, last):
    return rng.randint(first, last) * DAY if rng.random() < chance else None


def _renewable(rng, name):
    periods = []
    while rng.random() < 0.3:
        first = rng.randint(0, 5)
        periods.append(
            Period(rng.choice([0, 1, Fraction(3, 2), 4, None]), first * DAY, (first + rng.randint(1, 3)) * DAY)
        )
    limit = rng.choice([2, 2, Fraction(5, 2), 3, None])
    return Resource(name, limit=limit, rate=rng.choice([0, 0, 3333]), periods=tuple(periods))


def _activity(rng, name, parent, resources, elapsed, size):
    modes = []
    for number in range(rng.choice([1, 2, 2, 3])):
        days, is_elapsed = rng.choice([0, 1, 1, 2, 2, 3, 3, 4]), elapsed and rng.random() < 0.25
        demands = {r.name: d for r in resources if (d := rng.choice([0, Fraction(1, 2), 1, 1, 2, 2]))}
        cost = (5 - days) * 10000 + rng.randint(-15000, 15000) + 10000
        modes.append(Mode(str(number + 1), days * (1440 if is_elapsed else DAY), cost, demands, is_elapsed))
    pin = Pin(rng.choice(["manual", "started", "finished"]), rng.randint(0, 4) * DAY) if rng.random() < 0.06 else None
    return Activity(
        name,
        modes=tuple(modes),
        parent=parent,
        earliest_start=_maybe_day(rng, 0.1, 1, 4),
        earliest_finish=_maybe_day(rng, 0.07, 2, 6),
        latest_start=_maybe_day(rng, 0.07, 2, size + 3),
        latest_finish=_maybe_day(rng, 0.07, 4, size + 6),
        pin=pin,
        as_late_as_possible=rng.random() < 0.06,
    )


def _link(rng, before, after, elapsed):
    kind, is_elapsed = rng.choice(["FS", "FS", "FS", "SS", "SS", "FF", "FF", "SF"]), elapsed and rng.random() < 0.3
    if before.startswith("A") and rng.random() < 0.12:
        return Link(before, after, kind, percent=rng.choice([-100, 100, 200]), elapsed=is_elapsed)
    days = rng.choice([0, 0, 0, 1, 2, -1, -2])
    return Link(before, after, kind, days * (1440 if is_elapsed else DAY), elapsed=is_elapsed)
