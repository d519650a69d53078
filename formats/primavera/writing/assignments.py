"""A chosen mode as assignments and an expense, such that the activity costs in P6 what it costs here."""

from collections.abc import Sequence
from fractions import Fraction

from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.model import Amount, Mode, Resource
from paretoplan.core.plan.units import rounded
from paretoplan.core.timing.capacity import limit_steps
from paretoplan.core.timing.windows import length_of
from paretoplan.formats.primavera.document import Row
from paretoplan.formats.primavera.reading.resources import cost_of, key_of
from paretoplan.formats.primavera.writing.choice import Choice, Work
from paretoplan.formats.primavera.writing.target import Target

EXPENSE = "Cost of the chosen mode"
_TOTALS = {"RT_Labor": "work", "RT_Equip": "equip"}  # an activity sums its units by the type of resource


class AssignmentWriter:
    def __init__(self, target: Target, choice: Choice) -> None:
        self._target, self._choice, self._project = target, choice, choice.project
        self._old = target.before.project if target.before else None
        self._assignments = target.document.grouped("TASKRSRC", "task_id")
        self._expenses = target.document.grouped("PROJCOST", "task_id")
        self._keys = {r.name: r.uid or "" for r in (self._old.resources if self._old else ())}

    def write(self) -> None:
        repriced = set()
        for resource in self._project.resources:
            if (old := self._old.resource_by_name.get(resource.name) if self._old else None) is None:
                self._keys[resource.name] = self._add_resource(resource)
                continue
            if resource.rate != old.rate:
                repriced.add(resource.name)
            if resource.rate != old.rate or (not resource.soft and resource.limit not in (None, old.limit)):
                what = "resources serve other projects too, so they keep their own limits and prices"
                self._target.remarks.add(what, resource.name)
        for name, work in self._choice.work.items():
            was = self._old.by_id[name].modes[0] if self._old else None
            if was is None or _terms(was) != _terms(work.mode) or not repriced.isdisjoint(was.demands):
                self._write(work, was)
            elif work.activity.span:
                self._fit_span(work)

    def _fit_span(self, work: Work) -> None:
        """A level of effort that is as long as it was keeps its rows as they are."""
        if work.minutes != self._target.rows[work.activity.id].minutes("remain_drtn_hr_cnt"):
            self._write(work, work.mode)

    def _write(self, work: Work, was: Mode | None) -> None:
        task = self._target.rows[work.activity.id]
        rows = self._assignments.get(task["task_id"], [])
        old = self._old.by_id[work.activity.id] if self._old else None
        minutes = task.minutes("remain_drtn_hr_cnt") if work.activity.span or not old else length_of(old, old.modes[0])
        stretch = Fraction(work.minutes, minutes) if minutes and not work.activity.is_finished else Fraction(1)
        for name in dict.fromkeys([*(was.demands if was else ()), *work.mode.demands]):
            demand, before = work.mode.demands.get(name, 0), was.demands.get(name, 0) if was else 0
            own = [row for row in rows if key_of(row) == self._keys[name]]
            resource = self._project.resource_by_name.get(name)
            if before and own:
                factor = Fraction(demand, before) * (stretch if resource and resource.kind == "renewable" else 1)
                for row in own:
                    self._scale(task, row, factor, stretch)
                    if not demand and not row["act_start_date"]:
                        row.remove()
                        rows.remove(row)
            elif demand and resource:
                rows.append(self._assign(task, work, resource, demand))
        self._settle(task, work, rows)

    def _scale(self, task: Row, row: Row, factor: Fraction, stretch: Fraction) -> None:
        """Change what remains of an assignment, and for work that has not begun its budget too."""
        units = row.amount("remain_qty")
        for prefix in ("remain",) if task["act_start_date"] else ("remain", "target"):
            row.refresh(
                **{
                    f"{prefix}_qty": row.amount(f"{prefix}_qty") * factor,
                    f"{prefix}_qty_per_hr": row.amount(f"{prefix}_qty_per_hr") * factor / (stretch or 1),
                    f"{prefix}_crv": None,
                }
            )
            if cost := row.amount(f"{prefix}_cost"):
                row.set(**{f"{prefix}_cost": _money(cost * factor * 100)})
        for lag in ("relag_drtn_hr_cnt", "target_lag_drtn_hr_cnt"):
            if row.amount(lag):
                row.set(**{lag: Fraction(rounded(row.minutes(lag) * stretch), 60)})
        _add_to_totals(task, row, units * (factor - 1))

    def _assign(self, task: Row, work: Work, resource: Resource, demand: Amount) -> Row:
        key, is_material = self._keys[resource.name], resource.kind == "consumable"
        whole = max(work.minutes, task.minutes("target_drtn_hr_cnt"))
        units = demand if is_material else Fraction(demand * whole, 60)
        left = 0 if work.activity.is_finished else Fraction(units * work.minutes, whole) if whole else units
        per_hour = Fraction(units * 60, whole) if whole else 0 if is_material else demand
        price = resource.rate if is_material else Fraction(resource.rate * 60, self._project.minutes_per_day(work.mode))
        row = self._target.document.add(
            "TASKRSRC",
            "taskrsrc_id",
            task_id=task["task_id"],
            proj_id=self._target.key,
            **{"role_id" if key.startswith("role ") else "rsrc_id": key.removeprefix("role ")},
            rsrc_type=self._type(key, resource),
            remain_qty=left,
            target_qty=units,
            act_reg_qty=units - left,
            remain_qty_per_hr=per_hour,
            target_qty_per_hr=per_hour,
            cost_per_qty=Fraction(price, 100),
            target_cost=_money(price * units),
            remain_cost=_money(price * left),
            act_reg_cost=_money(price * (units - left)),
            act_start_date=task.moment("act_start_date"),
            act_end_date=task.moment("act_end_date"),
            target_start_date=moment_of(work.start),
            target_end_date=moment_of(work.finish),
        )
        row.refresh(cost_qty_link_flag="Y", rollup_dates_flag="Y", rate_type="COST_PER_QTY", relag_drtn_hr_cnt=0)
        _add_to_totals(task, row, left)
        return row

    def _type(self, key: str, resource: Resource) -> str:
        known = self._target.before and self._target.before.resources.rows.get(key)
        return (known and known["rsrc_type"]) or ("RT_Mat" if resource.kind == "consumable" else "RT_Labor")

    def _settle(self, task: Row, work: Work, assignments: Sequence[Row]) -> None:
        """One expense makes up the rest of the cost. A later run finds it by its name."""
        expenses = self._expenses.get(task["task_id"], [])
        if not (rest := work.cost - cost_of([*assignments, *expenses])):
            return
        row = next((row for row in expenses if row["cost_name"] == EXPENSE), None) or self._target.document.add(
            "PROJCOST",
            "cost_item_id",
            proj_id=self._target.key,
            task_id=task["task_id"],
            cost_name=EXPENSE,
            cost_load_type="CL_Uniform",
            target_qty=1,
            act_cost=0,
            remain_cost=0,
        )
        field, change = "act_cost" if work.activity.is_finished else "remain_cost", Fraction(rest, 100)
        budget = row.amount("target_cost") + change
        row.set(**{field: row.amount(field) + change}, target_cost=budget, cost_per_qty=budget)

    def _add_resource(self, resource: Resource) -> str:
        project, document, is_material = self._project, self._target.document, resource.kind == "consumable"
        calendar = project.calendars[resource.calendar] if resource.calendar else project.calendar
        key = document.add(
            "RSRC",
            "rsrc_id",
            clndr_id=self._target.calendar_key(calendar, resource.calendar or "Standard"),
            rsrc_name=resource.name,
            rsrc_short_name=resource.name,
            rsrc_type="RT_Mat" if is_material else "RT_Labor",
            def_qty_per_hr=1,
            cost_qty_type="QT_Hour",
            active_flag="Y",
        )["rsrc_id"]
        price = Fraction(resource.rate, 100) * (1 if is_material else Fraction(60, project.calendar.minutes_per_day))
        if is_material and resource.limit is not None:
            self._target.remarks.add("there is no place for the limit of a material", resource.name)
        for minute, limit in [(0, None)] if is_material else limit_steps(project, resource):
            since = moment_of(project.clocks.axis.begins(minute) if minute else project.clock.origin)
            document.add("RSRCRATE", "rsrc_rate_id", rsrc_id=key, cost_per_qty=price, start_date=since).set(
                max_qty_per_hr=limit
            )
        return key


def _terms(mode: Mode) -> tuple[object, ...]:
    return mode.duration, mode.cost, mode.demands, mode.elapsed, mode.calendar


def _money(hundredths: Amount) -> Fraction:
    return Fraction(rounded(hundredths), 100)


def _add_to_totals(task: Row, assignment: Row, units: Amount) -> None:
    if units and (kind := _TOTALS.get(assignment["rsrc_type"] or "RT_Labor")):
        for field in (f"remain_{kind}_qty", *[f"target_{kind}_qty"] * (not task["act_start_date"])):
            task.set(**{field: max(0, task.amount(field) + units)})
