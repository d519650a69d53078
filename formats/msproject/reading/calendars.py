"""A plan's calendars, each with what it inherits from its base."""

from dataclasses import replace
from datetime import date

from paretoplan.core.plan.calendar import STANDARD_SHIFTS, Calendar, Shifts, when_any_works
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY as DAY
from paretoplan.formats.msproject.reading.recurrence import date_range, days_of, precedence
from paretoplan.formats.msproject.record import Record

_MOST_DAYS = 1_000_000  # that the exceptions and work weeks of all calendars in use may span
_MOST_BASES = 10


class Calendars:
    """Calendars with the same hours share one key, which is the UID of the first of them that was asked for.

    `names` are by UID, and made unique. `uids` is its inverse.
    """

    def __init__(self, root: Record) -> None:
        self.records = {record.text("UID"): record for record in root.records("Calendars", "Calendar")}
        self._standard = Calendar(minutes_per_day=root.integer("MinutesPerDay", 0, range(DAY + 1)) or 480)
        self._resolved: dict[str, Calendar] = {}
        self._keys: dict[str, str] = {}
        self._by_hours: dict[object, str] = {}
        self._days_left = _MOST_DAYS
        named = root.text("CalendarUID")
        bases = (uid for uid, record in self.records.items() if record.text("BaseCalendarUID") not in self.records)
        self.default = self._key(named if named in self.records else next(bases, ""))
        self.uids: dict[str, str] = {}
        for uid in dict.fromkeys([self.default, *self.records]):
            name = (self.records[uid].text("Name") or f"Calendar {uid}") if uid in self.records else "Standard"
            while name in self.uids:
                name = f"{name} ({uid})"
            self.uids[name] = uid
        self.names = {uid: name for name, uid in self.uids.items()}

    def key(self, uid: str) -> str | None:
        """Return the key of the calendar that a task or resource names, if there is such a calendar."""
        return self._key(uid) if uid and uid in self.records else None

    def __getitem__(self, key: str) -> Calendar:
        return self._resolve(key, 0)

    def _key(self, uid: str) -> str:
        if uid not in self._keys:
            calendar, base = self[uid], self.records[uid].text("BaseCalendarUID") if uid in self.records else ""
            if base != uid and calendar is self._resolved.get(base):
                self._keys[uid] = self._key(base)
            else:
                plain = when_any_works([calendar])  # without the exceptions that change nothing
                hours = plain.week, frozenset(plain.exceptions.items())
                self._keys[uid] = self._by_hours.setdefault(hours, uid)
        return self._keys[uid]

    def _resolve(self, uid: str, depth: int) -> Calendar:
        if uid not in self._resolved:
            if (record := self.records.get(uid)) is None:
                return self._standard
            if depth > _MOST_BASES:
                raise record.error("calendars are based on each other in a circle. Correct <BaseCalendarUID>.")
            base = "" if record.flag("IsBaseCalendar") else record.text("BaseCalendarUID")
            inherited = self._resolve(base, depth + 1) if base and base != uid else self._standard
            self._resolved[uid] = self._derived(record, inherited)
        return self._resolved[uid]

    def _derived(self, record: Record, base: Calendar) -> Calendar:
        week, own = _week(record, base.week), self._exceptions(record)
        seasonal: dict[date, Shifts] = {}
        for work_week in record.records("WorkWeeks", "WorkWeek"):
            hours, days = _week(work_week, week), date_range(work_week)
            self._spend(work_week, len(days))
            for day in map(date.fromordinal, days):
                if hours[day.weekday()] != week[day.weekday()]:
                    seasonal[day] = hours[day.weekday()]
        if week == base.week and not own and not seasonal:
            return base
        self._spend(record, len(base.exceptions))
        return replace(base, week=week, exceptions=dict(sorted({**seasonal, **base.exceptions, **own}.items())))

    def _exceptions(self, record: Record) -> dict[date, Shifts]:
        """Newer files repeat their exceptions in the old style, as week days of type 0."""
        listed = sorted(record.records("Exceptions", "Exception"), key=precedence)
        exceptions: dict[date, Shifts] = {}
        for exception in listed or [day for day in record.records("WeekDays", "WeekDay") if not day.integer("DayType")]:
            self._spend(exception, len(date_range(exception)) // 8)
            days = dict.fromkeys(days_of(exception), _shifts(exception, STANDARD_SHIFTS))
            self._spend(exception, len(days))
            exceptions.update(days)
        return exceptions

    def _spend(self, record: Record, days: int) -> None:
        self._days_left -= days
        if self._days_left < 0:
            raise record.error(f"the calendars' exceptions cover over {_MOST_DAYS:,} days. End them with the project.")


def _week(record: Record, inherited: tuple[Shifts, ...]) -> tuple[Shifts, ...]:
    week = list(inherited)
    for day in (*record.records("WeekDays", "WeekDay"), *record.records("WeekDay")):
        if kind := day.integer("DayType", 0, range(8)):
            weekday = (kind - 2) % 7  # type 1 is Sunday
            week[weekday] = _shifts(day, inherited[weekday] or STANDARD_SHIFTS)
    return tuple(week)


def _shifts(day: Record, usual: Shifts) -> Shifts:
    times = [(time.time("FromTime"), time.time("ToTime")) for time in day.records("WorkingTimes", "WorkingTime")]
    if not day.flag("DayWorking", bool(times)):
        return ()
    pieces = []
    for begin, end in times:
        if begin is not None and end is not None and (begin != end or not begin):
            pieces += [(begin, end)] if begin < end else [(begin, DAY), (0, end)]
    shifts: list[tuple[int, int]] = []
    for begin, end in sorted(piece for piece in pieces if piece[0] < piece[1]):
        if shifts and begin <= shifts[-1][1]:
            shifts[-1] = shifts[-1][0], max(end, shifts[-1][1])
        else:
            shifts.append((begin, end))
    return tuple(shifts) or usual
