"""Seeded random projects that mix every feature of the model."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import partial

from paretoplan.core import Activity, Calendar, Link, Mode, Period, Pin, Project, Resource
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.limits import MAX_MONEY
from paretoplan.core.plan.validation import validate
from tests.support import DAY

# Each day has DAY working minutes, and work ends at midnight, starts at it, or runs through it.
MIDNIGHT_SHIFTS = (((960, 1440),), ((0, 480),), ((0, 240), (1200, 1440)), ((720, 960), (1200, 1440)))
DEAREST_MODE = 75_000  # that `_activity` draws
DATE_LIMITS = ("earliest_start", "earliest_finish", "latest_start", "latest_finish")
MIX = {
    "calendars": 0.75,
    "spans": 0.4,
    "span_rates": 0.6,
    "progress": 0.35,
    "splits": 0.2,
    "starts_work": 0.25,
    "late_moves_alone": 0.2,
    "limits": 0.75,
    "half_days": 0.2,
    "midnight": 0.12,
}


def random_project(
    seed,
    size=5,
    *,
    elapsed=True,
    limits=True,
    large_costs=False,
    midnight=False,
    half_days=False,
    calendars=False,
    progress=False,
    splits=False,
    starts_work=False,
    late_moves_alone=False,
    spans=False,
    span_rates=True,
):
    """Return a valid project of `size` scheduled activities, and any spans. It may be infeasible.

    Its times are whole days unless `half_days`. Without `limits`, no resource is limited. `large_costs` reach up to
    the most that a project may cost. With `midnight`, shifts end or start at midnight. `calendars` names others on
    modes, resources and lags. `progress` starts some work. Without `span_rates`, `spans` cost the same at any length.
    All but `elapsed` change only what they name in the seed's project.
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
    for name, wanted, change in (
        ("starts work", starts_work, _with_start_milestones),
        ("splits", splits, _with_splits),
        ("progress", progress, _with_progress),
        ("late", late_moves_alone, _with_late_work_alone),
        ("spans", spans, partial(_with_spans, rated=span_rates)),
        ("calendars", calendars, _with_calendars),
    ):
        if wanted:
            project = _first_valid(partial(change, project, random.Random(f"{name} {seed}")))
    return project


def mixed_project(seed, size=5, **options):
    """Return a `random_project` with a seeded choice of its options, but for those that are given."""
    rng = random.Random(f"mix {seed}")
    return random_project(seed, size, **{name: rng.random() < chance for name, chance in MIX.items()} | options)


def _first_valid(draw):
    """Links on summaries can close a cycle, and calendars may never work together."""
    for _ in range(1000):
        with suppress(InputError):
            return validate(draw())
    return validate(draw())


def _valid_project(rng, size, elapsed):
    return _first_valid(lambda: _draw(rng, size, elapsed and rng.random() < 0.3))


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


def _with_calendars(project, rng):
    """Days stay DAY minutes long, and shifts begin on the hour, so that there are few moments at which work starts."""
    main, hours = project.calendar, project.calendar.week[0]
    leave = {_day(project, rng, 1, 9): () for _ in range(3)} if project.start else {}
    kinds = {
        "six days": replace(main, week=(hours,) * 6 + ((),)),
        "seven days": Calendar((hours,) * 7),
        "weekends": Calendar(((),) * 5 + (hours,) * 2),
        "leave": replace(main, exceptions={**main.exceptions, **leave}),
        "four days": replace(main, week=(hours,) * 4 + ((),) * 3),
        "late shift": Calendar((((780, 1260),),) * 5 + ((), ())),
        "mornings": Calendar((((480, 720),),) * 6 + ((),), minutes_per_day=DAY // 2),
    }
    names = rng.sample(sorted(kinds), rng.choice([1, 2, 2, 3]))

    def named(thing, chance):
        return replace(thing, calendar=rng.choice(names)) if rng.random() < chance else thing

    def on_calendars(activity):
        shared = rng.choice(names) if rng.random() < 0.3 else None
        modes = [m if m.elapsed else named(replace(m, calendar=shared), 0.2) for m in activity.modes]
        modes = [replace(mode, ignores_resource_calendars=rng.random() < 0.12) for mode in modes]
        dates = {}
        if project.start and rng.random() < 0.2:
            limit = rng.choice(DATE_LIMITS)
            dates[limit] = _when(project, rng, *((8, 20) if limit.startswith("latest") else (1, 8)))
        return replace(activity, modes=tuple(modes), **dates)

    return replace(
        project,
        calendars={name: kinds[name] for name in names},
        activities=tuple(map(on_calendars, project.activities)),
        resources=tuple(named(r, 0.3 * (r.kind == "renewable")) for r in project.resources),
        links=tuple(named(link, 0.25 * (not link.elapsed)) for link in project.links),
    )


def _day(project, rng, first, last):
    return project.start + timedelta(days=rng.randint(first, last))


def _when(project, rng, first, last):
    day = _day(project, rng, first, last)
    return rng.choice([day, day, datetime.combine(day, time(rng.choice([8, 12, 17])))])


def _with_spans(project, rng, rated):
    """Only the first may have a rate: the brute force tries every start for the work that begins such a span."""
    summaries = [activity.id for activity in project.activities if not activity.modes]
    others, links, spans = [activity.id for activity in project.activities], [], []
    for name in ("H1", "H2")[: rng.choice([1, 1, 2])]:
        demands = {
            r.name: 1 for r in project.resources if rng.random() < 0.4 and not (r.rate and r.kind == "renewable")
        }
        if rated and not spans:
            demands["site office"] = rng.choice([1, Fraction(3, 2)])
        pin = Pin("started", rng.randint(0, 2) * DAY) if rng.random() < 0.15 else None
        mode = Mode("1", 0, rng.choice([0, 2500]), demands)
        spans.append(Activity(name, modes=(mode,), parent=rng.choice([None, *summaries]), pin=pin, span=True))
        for other in rng.sample(others, min(len(others), rng.choice([0, 1, 2, 2, 2, 3]))):
            ends = rng.choice([(name, other), (other, name)])
            links.append(Link(*ends, rng.choice(["SS", "SS", "FF", "FF", "FS", "SF"]), rng.choice([0, 0, DAY])))
    office = [Resource("site office", limit=rng.choice([None, 1]), rate=rng.choice([1111, 9000]))] * rated
    return replace(
        project,
        activities=(*project.activities, *spans),
        links=(*project.links, *links),
        resources=(*project.resources, *office),
    )


def _with_progress(project, rng):
    """Work is started whatever its links say, so some of it is out of sequence."""
    status = rng.randint(1, 3)

    def started(activity):
        if not activity.modes or rng.random() > 0.4:
            return activity
        first, begun = activity.modes[0], rng.randint(0, status - 1)
        day = 1440 if first.elapsed else DAY
        if rng.random() < 0.2:
            return replace(activity, pin=Pin("finished", begun * DAY, rng.randint(begun + 1, status) * DAY))
        remaining = rng.choice([0, 1, 1, 2, 2, 3]) * day
        can_change = all(
            m.elapsed == first.elapsed and first.duration - m.duration <= remaining for m in activity.modes
        )
        pin = Pin(
            "started",
            begun * DAY,
            _maybe_day(rng, 0.2, status, status + 3),
            remaining,
            _maybe_day(rng, 0.25, status - 1, status + 2),
            can_change and rng.random() < 0.6,
        )
        return replace(activity, pin=pin, ignores_links=rng.random() < 0.25)

    return replace(
        project,
        activities=tuple(map(started, project.activities)),
        status_date=rng.choice([status * DAY] * 5 + [None, project.start and _when(project, rng, 2, 5)]),
        status_binds_plan=rng.random() < 0.5,
    )


def _with_splits(project, rng):
    def split(activity):
        takes_time = activity.modes and all(mode.duration for mode in activity.modes)
        return replace(activity, split=rng.randint(1, 2) * DAY) if takes_time and rng.random() < 0.4 else activity

    return replace(project, activities=tuple(map(split, project.activities)))


def _with_start_milestones(project, rng):
    """Some of the activities that others follow become milestones in their first mode."""
    followed = {link.predecessor for link in project.links}

    def marked(activity):
        if not activity.modes or activity.id not in followed or rng.random() < 0.4:
            return activity
        return replace(activity, modes=(replace(activity.modes[0], duration=0), *activity.modes[1:]), starts_work=True)

    return replace(project, activities=tuple(map(marked, project.activities)))


def _with_late_work_alone(project, rng):
    activities = (replace(a, as_late_as_possible=bool(a.modes) and rng.random() < 0.35) for a in project.activities)
    return replace(project, activities=tuple(activities), late_moves_alone=True)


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
