"""Builds a project from the tree of a JSON or YAML file. A key has the name of the model's field."""

from datetime import date
from functools import lru_cache, partial
from typing import Any

from paretoplan.core.plan.calendar import Calendar, When
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.limits import MAX_ACTIVITIES
from paretoplan.core.plan.model import DATE_FIELDS, Activity, Amount, Mode, Period, Pin, Project, Resource
from paretoplan.core.plan.notices import counted, notice
from paretoplan.core.plan.units import rounded
from paretoplan.core.plan.validation import validate
from paretoplan.formats.native import header
from paretoplan.formats.native.calendar import read_calendar
from paretoplan.formats.native.links import days_per_week, read_link, read_predecessors
from paretoplan.formats.native.source import read_source
from paretoplan.formats.native.values import Value, later
from paretoplan.formats.notation import parse_date, parse_duration, parse_when
from paretoplan.formats.options import ReadOptions

_MODE_KEYS = ("duration", "cost", "demands")


def read_project(value: Value, options: ReadOptions) -> Project:
    header.ensure(value, header.PROJECT)
    given = value.child("calendar")
    calendar = read_calendar(given, options.date_order) if given else Calendar()
    return _Reader(calendar, options.date_order).project(value)


class _Reader:
    """Holds what durations and dates depend on."""

    def __init__(self, calendar: Calendar, date_order: str | None) -> None:
        self._calendar, self._date_order = calendar, date_order
        self._parse_duration = lru_cache(None)(
            partial(parse_duration, minutes_per_day=calendar.minutes_per_day, days_per_week=days_per_week(calendar))
        )
        self._predecessors: list[tuple[str, Value]] = []
        self._rounded_costs = 0
        self._mode_readers = {"name": Value.text, "duration": self._duration, "cost": self._cost, "demands": _demands}
        self._activity_readers = {
            **dict.fromkeys(("id", "name", "parent", "uid"), Value.text),
            "predecessors": later,
            "modes": lambda modes: tuple(self._mode(mode, n) for n, mode in enumerate(modes.items(), 1)),
            **{key: self._mode_readers[key] for key in _MODE_KEYS},
            **dict.fromkeys(DATE_FIELDS, self._when),
            "pin": self._pin,
            **dict.fromkeys(("as_late_as_possible", "ignores_links", "active"), Value.flag),
        }

    def _activities(self, value: Value) -> tuple[Activity, ...]:
        if isinstance(value.raw, list) and (count := len(value.raw)) > MAX_ACTIVITIES:
            raise value.fault(f"there are {count:,} activities; the limit is {MAX_ACTIVITIES:,}. Split the project.")
        return tuple(map(self._activity, value.items()))

    def project(self, value: Value) -> Project:
        readers = {
            **header.READERS,
            **dict.fromkeys(("name", "description", "currency"), Value.text),
            "start": self._date,
            **dict.fromkeys(("status_date", "due"), self._when),
            **dict.fromkeys(("indirect", "penalty", "bonus", "listed_penalty"), Value.money),
            "soft_dates": Value.flag,
            "calendar": lambda _: self._calendar,
            "resources": lambda resources: tuple(map(self._resource, resources.items())),
            "activities": self._activities,
            "links": lambda links: [read_link(link, self._calendar) for link in links.items()],
            "source": read_source,
        }
        given = {key: item for key, item in value.record(readers, "activities").items() if key not in header.READERS}
        positions = {activity.id: position for position, activity in enumerate(given["activities"])}
        own = [
            link
            for successor, texts in self._predecessors
            for link in read_predecessors(texts, successor, positions, self._calendar)
        ]
        if self._rounded_costs:
            notice(f"Money has two decimals: {counted(self._rounded_costs, 'cost')} with more had to be rounded.")
        try:
            return validate(Project(**{**given, "links": (*own, *given.get("links", ()))}))
        except InputError as error:
            within = ("activities", positions[error.activity]) if error.activity in positions else ()
            raise Value(None, (*value.path, *within)).fault(str(error)) from None

    def _activity(self, value: Value) -> Activity:
        given = value.record(self._activity_readers, "id")
        if "predecessors" in given:
            self._predecessors.append((given["id"], given.pop("predecessors")))
        if only_mode := {key: given.pop(key) for key in _MODE_KEYS if key in given}:
            if "modes" in given:
                raise value.fault(f'"{next(iter(only_mode))}" stands beside "modes". Move it into each mode.')
            if "duration" not in only_mode:
                raise value.fault('"duration" is missing. Add it; a summary has no cost or demands of its own.')
            given["modes"] = (_mode_of(only_mode, 1),)
        return Activity(**given)

    def _mode(self, value: Value, number: int) -> Mode:
        return _mode_of(value.record(self._mode_readers, "duration"), number)

    def _pin(self, value: Value) -> Pin:
        reason = partial(Value.choice, choices=("manual", "started", "finished"))
        return Pin(**value.record({"reason": reason, "start": self._when, "finish": self._when}, "reason", "start"))

    def _resource(self, value: Value) -> Resource:
        readers: dict[str, Any] = {
            "name": Value.text,
            "kind": partial(Value.choice, choices=("renewable", "consumable")),
            "limit": _limit,
            "rate": Value.money,
            "periods": lambda periods: tuple(map(self._period, periods.items())),
            "soft": Value.flag,
            "uid": Value.text,
        }
        return Resource(**value.record(readers, "name"))

    def _period(self, value: Value) -> Period:
        given = value.record({"limit": _limit, "from": self._when, "to": self._when}, "limit")
        return Period(given["limit"], given.get("from"), given.get("to"))

    def _duration(self, value: Value) -> tuple[int, bool]:
        return value.parsed(self._parse_duration)

    def _cost(self, value: Value) -> int:
        cost = value.cost()
        self._rounded_costs += cost.denominator != 1
        return rounded(cost)

    def _date(self, value: Value) -> date:
        return value.parsed(lambda text: parse_date(text, self._date_order))

    def _when(self, value: Value) -> When:
        return value.parsed(lambda text: parse_when(text, self._calendar.minutes_per_day, order=self._date_order))


def _mode_of(given: dict[str, Any], number: int) -> Mode:
    minutes, elapsed = given["duration"]
    return Mode(given.get("name", str(number)), minutes, given.get("cost", 0), given.get("demands", {}), elapsed)


def _demands(value: Value) -> dict[str, Amount]:
    return {name.text(): demand.amount() for name, demand in value.pairs()}


def _limit(value: Value) -> Amount | None:
    return None if value.is_null or value.text().lower() == "none" else value.amount()
