"""Resources and roles, and what an activity asks of them and costs."""

from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction

from paretoplan.core.plan.limits import AMOUNT_SCALE
from paretoplan.core.plan.model import Amount, Period, Resource
from paretoplan.core.plan.units import rounded
from paretoplan.formats.primavera.document import Document, Row
from paretoplan.formats.primavera.reading.tasks import Task
from paretoplan.formats.primavera.remarks import Remarks

_SLACK_MINUTES = 30  # P6 rounds units per hour, so a length that is worked out from them is not exact


class Resources:
    """`by_key` is keyed as `key_of` gives it. A role counts as a resource where no resource fills it."""

    def __init__(self, document: Document, now: datetime, remarks: Remarks) -> None:
        self._document, self._now, self._remarks = document, now, remarks
        self.assignments = document.grouped("TASKRSRC", "task_id")
        self.expenses = document.grouped("PROJCOST", "task_id")
        self.rows = document.keyed("RSRC", "rsrc_id")
        self.by_key: dict[str, Resource] = {}

    def read(self, tasks: Sequence[Task], minutes_per_day: int) -> None:
        document, names = self._document, set[str]()
        used = {key_of(row) for task in tasks for row in self.assignments.get(task.row["task_id"], ())}
        roles = {key: row for key, row in document.keyed("ROLES", "role_id").items() if f"role {key}" in used}
        for kind, rows, rate_table, limit_table in (
            ("rsrc", self.rows, "RSRCRATE", ""),
            ("role", roles, "ROLERATE", "ROLELIMIT"),
        ):
            rates, limits = (document.grouped(table, f"{kind}_id") for table in (rate_table, limit_table))
            for key, row in rows.items():
                code = row.text(f"{kind}_short_name") or key
                name = row.text(f"{kind}_name") or code
                while name in names:
                    name += f" ({code})"
                names.add(name)
                uid, own = key if kind == "rsrc" else f"role {key}", _by_date(rates.get(key, ()))
                price = self._price(own)
                if row["rsrc_type"] == "RT_Mat":
                    self.by_key[uid] = Resource(name, "consumable", rate=amount(price), uid=uid)
                else:
                    limit, periods = _limits(_by_date(limits.get(key, ())) or own)
                    rate = amount(Fraction(price * minutes_per_day, 60))
                    self.by_key[uid] = Resource(name, "renewable", limit, rate, periods, soft=True, uid=uid)

    def _price(self, rates: Sequence[Row]) -> Amount:
        """Return the price in force at the data date, in hundredths. The first holds before its date too."""
        begun = [row for row in rates if (row.moment("start_date") or self._now) <= self._now] or rates[:1]
        return max(0, begun[-1].amount("cost_per_qty") * 100) if begun else 0

    def driver(self, task: Task) -> tuple[str, int] | None:
        """Return the calendar and the length of the longest assignment of resource-dependent work."""
        if task.type != "TT_Rsrc" or task.finish:
            return None
        lengths = [
            (resource["clndr_id"] or task.calendar, row.minutes("relag_drtn_hr_cnt") + minutes)
            for row in self.assignments.get(task.row["task_id"], ())
            if (resource := self.rows.get(row["rsrc_id"])) and resource["rsrc_type"] != "RT_Mat"
            if (minutes := assigned_minutes(row))
        ]
        if len({calendar for calendar, _ in lengths}) > 1:
            what = "work whose resources have different calendars follows that of its longest assignment"
            self._remarks.approximate(what, task.id)
        calendar, minutes = max(lengths, key=lambda pair: pair[1], default=(task.calendar, task.remaining))
        is_as_stored = calendar == task.calendar and abs(minutes - task.remaining) <= _SLACK_MINUTES
        return None if is_as_stored else (calendar, max(0, minutes))

    def demands(self, task: Task, minutes: int) -> dict[str, Amount]:
        """Return the materials in all, and the mean units at work in so many remaining minutes."""
        totals: dict[str, Amount] = {}
        for row in self.assignments.get(task.row["task_id"], ()):
            if (resource := self.by_key.get(key_of(row))) is None:
                continue
            units = row.amount("remain_qty")
            if resource.kind == "consumable":
                units += row.amount("act_reg_qty") + row.amount("act_ot_qty")
            elif not minutes or units <= 0:
                continue
            else:
                units = Fraction(units * 60, minutes)
                is_partial = 0 < assigned_minutes(row) < minutes - _SLACK_MINUTES
                if not task.is_span and (is_partial or row["curv_id"] or row["remain_crv"]):
                    what = "an assignment with a curve, or for a part of its activity, is spread evenly over all of it"
                    self._remarks.approximate(what, task.id, resource.name)
            totals[resource.name] = totals[resource.name] + units if resource.name in totals else units
        return {name: held for name, units in totals.items() if (held := amount(units)) > 0}

    def cost(self, task_key: str) -> int:
        """Return an activity's cost at completion, in hundredths."""
        rows = [*self.assignments.get(task_key, ()), *self.expenses.get(task_key, ())]
        return cost_of(rows) if rows else 0


def key_of(assignment: Row) -> str:
    return assignment["rsrc_id"] or f"role {assignment['role_id']}"


def cost_of(rows: Sequence[Row]) -> int:
    """A row that states neither an actual nor a remaining cost counts with its budget."""
    total: Amount = 0
    for row in rows:
        stated = [field for field in ("act_cost", "act_reg_cost", "act_ot_cost", "remain_cost") if row[field]]
        total += sum(filter(None, map(row.amount, stated or ["target_cost"])))
    return rounded(total * 100)


def amount(number: Amount) -> Amount:
    if AMOUNT_SCALE % number.denominator:
        number = Fraction(rounded(number * AMOUNT_SCALE), AMOUNT_SCALE)
    return number.numerator if number.denominator == 1 else number


def assigned_minutes(assignment: Row) -> int:
    per_hour = assignment.amount("remain_qty_per_hr")
    return max(0, rounded(Fraction(assignment.amount("remain_qty") * 60, per_hour))) if per_hour > 0 else 0


def _by_date(rows: Sequence[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: row.moment("start_date") or datetime.min)


def _limits(rows: Sequence[Row]) -> tuple[Amount | None, tuple[Period, ...]]:
    """The first limit holds before its date too. Those of the shifts of one date count as their largest."""
    by_date: dict[datetime | None, list[Amount]] = {}
    for row in rows:
        stated = [amount(max(0, row.amount("max_qty_per_hr")))] if row["max_qty_per_hr"] else []
        by_date.setdefault(row.moment("start_date"), []).extend(stated)
    steps: list[Period] = []
    for start, limits in by_date.items():
        if not steps or steps[-1].limit != max(limits, default=None):
            steps.append(Period(max(limits, default=None), start))
    return steps[0].limit if steps else None, tuple(steps[1:])
