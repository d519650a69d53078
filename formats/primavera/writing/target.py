"""The document that is being changed."""

from dataclasses import dataclass, field
from fractions import Fraction

from paretoplan.core.plan.calendar import Calendar
from paretoplan.formats.primavera.calendar_data import hours_text
from paretoplan.formats.primavera.document import Document, Row
from paretoplan.formats.primavera.reading.plan import Plan
from paretoplan.formats.primavera.remarks import Remarks


@dataclass
class Target:
    """`before` is what the planner's own file says, and None for a new one. `rows` are by the project's ids."""

    document: Document
    head: Row
    rows: dict[str, Row]
    before: Plan | None = None
    remarks: Remarks = field(default_factory=Remarks)
    calendars: list[tuple[Calendar, str]] = field(default_factory=list)

    @property
    def key(self) -> str:
        return self.head["proj_id"]

    def calendar_key(self, calendar: Calendar, name: str) -> str:
        """Return a calendar's key. A new one becomes the project's own, since global ones serve other projects."""
        if key := next((key for known, key in self.calendars if known is calendar or known == calendar), None):
            return key
        taken = {row.text("clndr_name") for row in self.document.rows("CALENDAR")}
        names = (f"{name} ({number})" if number > 1 else name for number in range(1, len(taken) + 2))
        week = Fraction(sum(end - begin for shifts in calendar.week for begin, end in shifts), 60)
        row = self.document.add(
            "CALENDAR",
            "clndr_id",
            default_flag="N",
            clndr_name=next(name for name in names if name not in taken),
            proj_id=self.key,
            clndr_type="CA_Project",
            day_hr_cnt=Fraction(calendar.minutes_per_day, 60),
            week_hr_cnt=week,
            month_hr_cnt=week * 43 / 10,
            year_hr_cnt=week * 50,
            clndr_data=hours_text(calendar),
        )
        self.calendars.append((calendar, row["clndr_id"]))
        return row["clndr_id"]
