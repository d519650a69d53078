"""An .xer file as tables of rows. What is not changed is written back byte for byte.

Text is held as Latin-1, which keeps every byte, and only the cells that are asked for are decoded.
"""

import re
from collections.abc import Collection, Iterator
from datetime import datetime
from fractions import Fraction
from functools import cached_property, lru_cache

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Amount
from paretoplan.core.plan.units import decimal_text, rounded
from paretoplan.formats.notation.numbers import quoted

Value = str | int | Fraction | datetime | None

EXPORT_AGAIN = "Export the project from P6 again."

_KNOWN = (  # in the order in which P6 writes them
    *("CURRTYPE", "OBS", "ROLES", "PROJECT", "ROLERATE", "ROLELIMIT", "CALENDAR", "SCHEDOPTIONS", "PROJWBS"),
    *("RSRC", "RSRCRATE", "TASK", "PROJCOST", "TASKPRED", "TASKRSRC"),
)
_NUMBER = re.compile(r"[-+]?(?:\d{1,20}(?:[.,]\d{0,30})?|[.,]\d{1,30})(?:[eE][-+]?0?\d{1,2})?", re.ASCII)
_MOMENT = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?)[:.](\d\d)(?:[:.][\d.]+)?)?", re.ASCII)
_BREAKS = re.compile("[\0-\x1f\x85\u2028\u2029]+")
_NO_DATE_UNTIL = 1900  # P6 writes its day 0, 1899-12-30, for "never"
_LAST_YEAR = 9000


@lru_cache(maxsize=8192)  # a plan repeats few values, and fractions are slow to make
def _number(text: str) -> Amount | None:
    if not _NUMBER.fullmatch(text):
        return None
    number = Fraction(text.replace(",", "."))
    return number.numerator if number.denominator == 1 else number


@lru_cache(maxsize=8192)
def _moment(text: str) -> datetime | None:
    if not (match := _MOMENT.fullmatch(text)):
        return None
    year, month, day, hour, minute = (int(part or 0) for part in match.groups())
    try:
        return datetime(year, month, day, hour, minute) if year <= _LAST_YEAR else None
    except ValueError:
        return None


class Row:
    """An empty field counts as a missing one. One that cannot be read raises `InputError` with its place."""

    __slots__ = ("cells", "ending", "line", "number", "table")

    def __init__(self, table: "Table", cells: list[str], line: int, ending: str) -> None:
        self.table, self.cells, self.line, self.ending = table, cells, line, ending
        self.number = len(table.rows) + 1

    @property
    def place(self) -> str:
        return f"table {self.table.name}, row {self.number}" + (f" (line {self.line})" if self.line else "")

    def error(self, fault: str) -> InputError:
        return InputError(f"{self.place}: {fault}")

    def __getitem__(self, field: str) -> str:
        """Return a code or a key, which is ASCII."""
        column = self.table.columns.get(field)
        return self.cells[column].strip(" \r\n") if column is not None and column < len(self.cells) else ""

    def text(self, field: str) -> str:
        """Return what a person typed."""
        text, encoding = self[field], self.table.document.encoding
        if text.isascii() and text.isprintable() and '"' not in text:
            return text
        try:
            text = text if text.isascii() else text.encode("latin-1").decode(encoding)
        except ValueError:
            raise self.error(f"{field} is not valid {encoding} text. Name the encoding with --encoding.") from None
        return _BREAKS.sub(" ", text.replace('""', '"').replace("\x7f\x7f", " ")).strip()

    def choice(self, field: str, choices: Collection[str], default: str = "") -> str:
        if (text := self[field]) and text not in choices:
            raise self._wrong(field, f"one of {', '.join(choices)}")
        return text or default

    def flag(self, field: str, default: bool = False) -> bool:
        return self.choice(field, ("Y", "N"), "Y" if default else "N") == "Y"

    def amount(self, field: str) -> Amount:
        if (number := _number(self[field] or "0")) is None:
            raise self._wrong(field, "a number such as 12.5")
        return number

    def minutes(self, field: str) -> int:
        """Return a number of hours in minutes."""
        return rounded(self.amount(field) * 60)

    def moment(self, field: str) -> datetime | None:
        if not (text := self[field]):
            return None
        if (moment := _moment(text)) is None:
            raise self._wrong(field, "a date such as 2027-03-01 08:00")
        return moment if moment.year > _NO_DATE_UNTIL else None

    def _wrong(self, field: str, wanted: str) -> InputError:
        return self.error(f"{field} is {quoted(self[field])}. Give {wanted}, or export the project from P6 again.")

    def set(self, **values: Value) -> "Row":
        """Set fields, and add to the table those that it lacks and that get a value."""
        table, cells, document = self.table, self.cells, self.table.document
        for field, value in values.items():
            if (text := document.cell(value)) != self[field]:
                column = table.column(field)
                if len(cells) < len(table.fields):
                    cells += [""] * (len(table.fields) - len(cells))
                cells[column], document.is_changed = text, True
        return self

    def refresh(self, **values: Value) -> None:
        """Set only the fields that the table has."""
        self.set(**{field: value for field, value in values.items() if field in self.table.columns})

    def remove(self) -> None:
        self.table.rows.remove(self)
        self.table.document.is_changed = True


class Table:
    """`head` holds its lines before the first row; of a table that we do not know, all its lines."""

    def __init__(self, document: "Document", name: str, head: list[str]) -> None:
        self.document, self.name, self.head = document, name, head
        self.fields: list[str] = []
        self.columns: dict[str, int] = {}
        self.rows: list[Row] = []

    def column(self, field: str) -> int:
        if field not in self.columns:
            self.columns[field] = len(self.fields)
            self.fields.append(field)
            self.head[1:] = ["\t".join(["%F", *self.fields]) + self.document.ending]
            for row in self.rows:
                row.cells += [""] * (len(self.fields) - len(row.cells))
        return self.columns[field]

    def check_widths(self) -> None:
        """A row may be short only where an editor has trimmed every line."""
        width, is_trimmed = len(self.fields), all(row.cells[-1] for row in self.rows)
        for row in self.rows:
            if any(cell.strip() for cell in row.cells[width:]) or (len(row.cells) < width and not is_trimmed):
                fault = f"it has {len(row.cells)} fields, and the table has {width}, so its values are shifted."
                raise row.error(f"{fault} Remove any tab or line break from its names, or export the project again.")


class Document:
    def __init__(self, data: bytes, encoding: str = "utf-8") -> None:
        """`data` and `encoding` spell tabs, line ends and digits as ASCII does."""
        self.encoding, self.is_changed, self.has_lost_letters = encoding, False, False
        text = data.decode("latin-1")
        self._separator = "\r" if "\r%T" in text and "\n%T" not in text else "\n"
        lines = text.split(self._separator)
        self.ending = "\r" * lines[0].endswith("\r")
        self.tables = [Table(self, "", [])]
        self._last_keys: dict[str, int] = {}
        self._tail = self._parse(lines)
        for table in self.tables:
            table.check_widths()

    def _parse(self, lines: list[str]) -> list[str]:
        """Return the lines from the end mark on."""
        table = self.tables[0]
        for number, line in enumerate(lines, 1):
            body = line.rstrip("\r")
            mark, _, rest = body.partition("\t")
            if mark == "%T":
                self.tables.append(table := Table(self, rest.strip(), [line]))
            elif body.strip(" \t\0\x1a") == "%E":
                if any(later.startswith(("%T\t", "%R\t")) for later in lines[number:]):
                    raise InputError(f"line {number}: rows follow the end mark %E. Export the projects as one file.")
                return lines[number - 1 :]
            elif not table.name and mark in ("%F", "%R"):
                raise InputError(f"line {number}: no %T line names the table of this row. {EXPORT_AGAIN}")
            elif table.name not in _KNOWN or not (body.strip() or table.rows):
                if mark == "%F" and any(earlier.startswith("%F\t") for earlier in table.head):
                    raise InputError(f"table {table.name}, line {number}: a second %F line follows. {EXPORT_AGAIN}")
                table.head.append(line)
            elif mark == "%F" and not table.fields:
                table.head.append(line)
                table.fields = [field.strip().lower() for field in rest.rstrip().split("\t")]
                table.columns = {field: column for column, field in enumerate(table.fields)}
            elif mark == "%R" and table.fields:
                table.rows.append(Row(table, rest.split("\t"), number, line[len(body) :]))
            elif not body.strip():
                table.rows[-1].ending += self._separator + line
            elif table.rows and mark != "%F":  # a line break within a field
                row, (first, *others) = table.rows[-1], body.split("\t")
                row.cells[-1] += row.ending + self._separator + first
                row.cells += others
                row.ending = line[len(body) :]
            else:
                fault = "the table needs one %F line of field names, and then %R rows."
                raise InputError(f"table {table.name}, line {number}: {fault} {EXPORT_AGAIN}")
        place = table.rows[-1].place if table.rows else f"table {table.name or 'ERMHDR'}, line {len(lines)}"
        raise InputError(f"{place}: the file is cut short here, before its end mark %E. Copy or export it again.")

    @property
    def header(self) -> list[str]:
        return next((line for line in self.tables[0].head if "ERMHDR" in line), "").strip().split("\t")

    def rows(self, name: str) -> Iterator[Row]:
        return (row for table in self.tables if table.name == name for row in table.rows)

    def keyed(self, name: str, key: str) -> dict[str, Row]:
        found: dict[str, Row] = {}
        for row in self.rows(name):
            if not row[key]:
                raise row.error(f"it has no {key}. {EXPORT_AGAIN}")
            if found.setdefault(row[key], row).cells != row.cells:
                raise row.error(f"{key} {row[key]} is also that of row {found[row[key]].number}. {EXPORT_AGAIN}")
        return found

    def grouped(self, name: str, key: str) -> dict[str, list[Row]]:
        found: dict[str, list[Row]] = {}
        for row in self.rows(name):
            found.setdefault(row[key], []).append(row)
        return found

    def add(self, name: str, key: str, **values: Value) -> Row:
        """Add a row under the next free number in its field `key`."""
        if name not in self._last_keys:
            keys = (int(row[key]) for row in self.rows(name) if re.fullmatch("[0-9]{1,18}", row[key]))
            self._last_keys[name] = max(keys, default=0)
        self._last_keys[name] += 1
        table = next((table for table in self.tables if table.name == name), None) or self._new_table(name)
        table.rows.append(row := Row(table, [], 0, self.ending))
        return row.set(**{key: self._last_keys[name]}, **values)

    def _new_table(self, name: str) -> Table:
        earlier = ("", *_KNOWN[: _KNOWN.index(name)])
        place = max(number for number, table in enumerate(self.tables) if table.name in earlier) + 1
        self.tables.insert(place, Table(self, name, [f"%T\t{name}{self.ending}"]))
        return self.tables[place]

    def cell(self, value: Value) -> str:
        """A tab or line break in a text becomes a space, since it would begin a field or a row."""
        mark = self._decimal_mark  # settled before the first change, which may overwrite the only number that shows it
        if value is None:
            return ""
        if isinstance(value, datetime):
            return value.isoformat(" ", "minutes")
        if isinstance(value, str):
            data = _BREAKS.sub(" ", value).replace('"', '""').encode(self.encoding, "replace")
            self.has_lost_letters |= data.count(b"?") > value.count("?")
            return data.decode("latin-1")
        return str(value) if value.denominator == 1 else decimal_text(value, places=8).replace(".", mark)

    @cached_property
    def currency(self) -> Row | None:
        return next((row for row in self.rows("CURRTYPE") if [row["curr_short_name"]] == self.header[8:9]), None)

    @cached_property
    def _decimal_mark(self) -> str:
        numbers = (
            row[field]
            for table in self.tables
            for field in table.fields
            if field.endswith(("_hr_cnt", "_cost", "_qty", "_per_hr", "_rate"))
            for row in table.rows
        )
        stated = "," if self.currency and self.currency["decimal_symbol"] == "," else "."
        return next((mark for text in numbers for mark in ".," if mark in text), stated)

    def serialise(self) -> bytes:
        lines = []
        for table in self.tables:
            lines += table.head
            lines += ("\t".join(["%R", *row.cells]) + row.ending for row in table.rows)
        return self._separator.join(lines + self._tail).encode("latin-1")
