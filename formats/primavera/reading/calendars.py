"""The calendars of a file: one is the main one, and those in use that differ from it are named."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from paretoplan.core.plan.calendar import Calendar, Clock, Shifts, moment_of, wall_of
from paretoplan.core.plan.limits import MAX_DAYS
from paretoplan.core.plan.units import MINUTES_PER_ELAPSED_DAY
from paretoplan.formats.primavera.calendar_data import parse_hours
from paretoplan.formats.primavera.document import EXPORT_AGAIN, Document, Row
from paretoplan.formats.primavera.remarks import Remarks

_DEFAULT_WEEK: tuple[Shifts, ...] = (((8 * 60, 16 * 60),),) * 5 + ((), ())


class Calendars:
    """Calendars are asked for by their key in the file."""

    def __init__(self, document: Document, start: datetime, remarks: Remarks) -> None:
        self.rows, self._start, self._remarks = document.keyed("CALENDAR", "clndr_id"), start, remarks
        self._clocks: dict[str, Clock] = {}
        self._alike: dict[str, str] = {}
        self._first_with: dict[object, str] = {}
        self._names: dict[str, str] = {}
        self.named: dict[str, Calendar] = {}
        self.main = ""

    def choose_main(self, default: str, used: Iterable[str]) -> None:
        """Take the calendar of the most activities; of equals, the project's default."""
        counts = Counter({self.alike(default): 0} if default in self.rows else {})
        counts.update(map(self.alike, used))
        self.main = counts.most_common(1)[0][0]

    @property
    def in_use(self) -> list[str]:
        return list(self._alike)

    def alike(self, key: str) -> str:
        """Return the same key for all calendars that agree from the project's start on."""
        if key not in self._alike:
            calendar, first = self[key], self._start.date()
            special = (
                e for e in calendar.exceptions.items() if e[0] >= first and e[1] != calendar.week[e[0].weekday()]
            )
            hours = calendar.week, frozenset(special), calendar.minutes_per_day
            self._alike[key] = self._first_with.setdefault(hours, key)
        return self._alike[key]

    def name(self, key: str) -> str:
        """Return a calendar's name in the project, which thereby gets it."""
        if (key := self.alike(key)) not in self._names:
            name = (self.rows[key].text("clndr_name") if key in self.rows else "") or "Standard"
            while name in self.named:
                name += f" ({key})"
            self._names[key], self.named[name] = name, self[key]
        return self._names[key]

    def name_unless_main(self, key: str) -> str | None:
        return None if self.alike(key) == self.main else self.name(key)

    def __getitem__(self, key: str) -> Calendar:
        return self.clock(key).calendar

    def clock(self, key: str) -> Clock:
        if key not in self._clocks:
            if key and key not in self.rows:
                self._remarks.approximate("a calendar is not in the file, and is taken as 8 hours on 5 days", key)
            calendar = self._read(self.rows[key]) if key in self.rows else Calendar(_DEFAULT_WEEK)
            self._clocks[key] = Clock(calendar, self._start)
        return self._clocks[key]

    def between(self, key: str, first: datetime, last: datetime) -> int:
        clock = self.clock(key)
        return clock.minute(wall_of(last)) - clock.minute(wall_of(first))

    def after(self, key: str, moment: datetime, minutes: int) -> datetime:
        clock = self.clock(key)
        return moment_of(clock.ends(clock.minute(wall_of(moment)) + minutes)) if minutes else moment

    def next_work(self, key: str, moment: datetime) -> datetime:
        clock = self.clock(key)
        return moment_of(clock.begins(clock.minute(wall_of(moment))))

    def _read(self, row: Row) -> Calendar:
        """A calendar has the holidays of the global one that it is based on, unless it states those days itself."""
        week, exceptions = _hours(row)
        if base := self.rows.get(row["base_clndr_id"]):
            base_week, inherited = _hours(base)
            week, exceptions = week or base_week, inherited | exceptions
        if not any(week or ()):
            week, exceptions = self._without_week(row, exceptions if week else {}, exceptions)
        assert week
        usual = max(filter(None, week), key=week.count)
        day = row.minutes("day_hr_cnt")
        day = day if 0 < day <= MINUTES_PER_ELAPSED_DAY else sum(end - begin for begin, end in usual)
        return Calendar(week, dict(sorted(exceptions.items())), day)

    def _without_week(
        self, row: Row, working: dict[date, Shifts], exceptions: dict[date, Shifts]
    ) -> tuple[tuple[Shifts, ...], dict[date, Shifts]]:
        """A calendar may work on listed dates only. The model needs a week, which then begins after the last."""
        name, first = row.text("clndr_name"), self._start.date()
        if not (days := [day for day, shifts in working.items() if shifts]):
            self._remarks.add("a calendar states no working time, and is taken as 8 hours on 5 days", name)
            return _DEFAULT_WEEK, exceptions
        self._remarks.approximate("a calendar works on listed dates only, and is taken to go on after the last", name)
        idle = (first + timedelta(number) for number in range(min((max(days) - first).days, MAX_DAYS // 2)))
        return (working[max(days)],) * 7, dict.fromkeys(idle, ()) | exceptions


def _hours(row: Row) -> tuple[tuple[Shifts, ...] | None, dict[date, Shifts]]:
    try:
        return parse_hours(row["clndr_data"])
    except ValueError as error:
        raise row.error(f"clndr_data is damaged: {error}. {EXPORT_AGAIN}") from None
