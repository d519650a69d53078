"""The config file, merged with the flags, which override it."""

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

from paretoplan.core.plan.calendar import Calendar
from paretoplan.core.plan.errors import InputError, ParetoplanError, UsageError, suggestion
from paretoplan.formats.additions.flags import Additions
from paretoplan.formats.files import read_whole
from paretoplan.formats.notation.numbers import quoted
from paretoplan.formats.text import decode

T = TypeVar("T")

_PAIRED = {"limits": "limit", "rates": "rate", "columns": "column", "modes": "mode"}
_EXAMPLES = {"limits": "Crane=1", "rates": "Crane=950", "columns": "duration=Dauer", "modes": "Roof=overtime"}
_KEYS = {_PAIRED.get(f.name, f.name).replace("_", "-"): f.name for f in fields(Additions) if f.name != "config"}
_ONLY_IN_FILE = {"param": "param", "params": "param", "calendars": "calendars"}
_SWITCH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def flag_of(field: str) -> str:
    return "--" + _PAIRED.get(field, field).replace("_", "-")


class Given:
    """The additions in force. A wrong value is blamed on where it came from: its flag, or its line of the file."""

    def __init__(self, flags: Additions) -> None:
        self.additions, self._flags = flags, flags
        self.params: dict[str, float] = {}
        self._calendars: Any = None
        self._keys: dict[str, str] = {}  # as the file spells them
        if flags.config is not None:
            self._path = Path(flags.config)
            self._text = decode(read_whole(self._path), str(self._path))
            self._merge()

    def error(self, field: str, message: str, pair: str = "") -> ParetoplanError:
        typed = getattr(self._flags, field)
        if field not in self._keys or (pair in typed if pair else typed):
            return UsageError(f"{flag_of(field)}: {message}")
        return self._file_error([self._keys[field], pair.rpartition("=")[0]], f"{self._keys[field]}: {message}")

    def parsed(self, field: str, parse: Callable[[str], T]) -> T | None:
        text = getattr(self.additions, field)
        try:
            return None if text is None else parse(text.strip())
        except ValueError as error:
            raise self.error(field, str(error)) from None

    def pairs(self, field: str) -> list[tuple[str, str, str]]:
        """Return each "NAME=VALUE" of a field as its name, its value and itself. Later ones override."""
        found = []
        for pair in getattr(self.additions, field):
            name, _, value = pair.partition("=") if field == "columns" else pair.rpartition("=")
            if not name.strip() or "=" not in pair:
                raise self.error(field, f"{quoted(pair)} is not NAME=VALUE. Write it like {_EXAMPLES[field]}.", pair)
            found.append((name.strip(), value.strip(), pair))
        return found

    def calendars(self, main: Calendar, date_order: str | None) -> dict[str, Calendar]:
        """Return the named calendars, which are written as in a project file and may build on the main one."""
        if self._calendars is None:
            return {}
        from paretoplan.formats.native.calendar import read_calendars
        from paretoplan.formats.native.values import Fault, Value

        try:
            return read_calendars(Value(self._calendars, (self._keys["calendars"],)), main, date_order)
        except Fault as fault:
            raise self._file_error(fault.path, f"calendars: {fault}") from None

    @property
    def holiday_file(self) -> Path | None:
        text = self.additions.holidays
        return Path(text) if text and _is_file(text) else None

    def files(self) -> list[Path]:
        named = (self.additions.config, self.additions.options, self.additions.resources, self.holiday_file)
        return [Path(path) for path in named if path is not None]

    def _merge(self) -> None:
        from paretoplan.formats import yaml_text

        document = yaml_text.load(self._text, str(self._path))
        if not isinstance(document, dict | yaml_text.Null):
            raise self._file_error([], 'this is not a list of settings. Write one to a line, like "indirect: 1500".')
        for key, value in document.items() if isinstance(document, dict) else ():
            name = key.casefold().lstrip("-").replace("_", "-")
            field = _ONLY_IN_FILE.get(name) or _KEYS.get(_PAIRED.get(name, name))
            if field is None:
                cure = (
                    suggestion(name, [*_KEYS, "param", "calendars"])
                    or f" Use one of: {', '.join(_KEYS)}, param, calendars."
                )
                raise self._file_error([key], f"{quoted(key)} is not a setting.{cure}")
            if self._keys.setdefault(field, key) != key:
                raise self._file_error([key], f'"{key}" repeats "{self._keys[field]}". Keep one.')
            try:
                if not isinstance(value, yaml_text.Null):
                    self._take(field, value)
            except ValueError as error:
                raise self._file_error([key], f"{key}: {error}") from None

    def _take(self, field: str, value: Any) -> None:
        if field == "param":
            self.params = {name: _param(name, text) for name, _, text in (p.partition("=") for p in _pairs(value))}
            return
        if field == "calendars":
            self._calendars = value
            return
        typed = getattr(self._flags, field)
        if field in _PAIRED:
            value = typed if field == "limits" and self._flags.no_limits else (*_pairs(value), *typed)
        elif field in ("crash_only", "no_crash"):
            own = tuple(map(_scalar, value if isinstance(value, list) else [value]))
            value = (*own, *typed) if field == "no_crash" else typed or own
        elif field in ("no_limits", "level", "crash_started"):
            if (value := _SWITCH.get(_scalar(value).casefold())) is None:
                raise ValueError("write true or false.")
            value = value or typed
        else:
            value = self._text_of(field, value) if typed is None else typed
        self.additions = replace(self.additions, **{field: value})

    def _text_of(self, field: str, value: Any) -> str:
        is_list = field in ("holidays", "workdays") and isinstance(value, list)
        text = ";".join(map(_scalar, value)) if is_list else _scalar(value)
        beside = os.fspath(self._path.parent / text)
        is_path = field in ("options", "resources") or (field == "holidays" and not is_list and _is_file(beside))
        return beside if is_path else text

    def _file_error(self, path: Sequence[str | int], message: str) -> InputError:
        from paretoplan.formats import yaml_text

        line = yaml_text.line_of(self._text, path)
        return InputError(f"{self._path}, line {line}: {message}" if line else f"{self._path}: {message}")


def _is_file(text: str) -> bool:
    """Holidays are a file or a list of dates; a missing file is known by its extension."""
    return os.path.exists(text) or text.casefold().endswith((".txt", ".csv", ".xlsx", ".tsv", ".ics"))  # noqa: PTH110


def _scalar(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError("give a single value, not a list or a mapping.")
    return str(value)


def _pairs(value: Any) -> list[str]:
    if isinstance(value, dict):
        return [f"{name}={_scalar(item)}" for name, item in value.items()]
    items = value if isinstance(value, list) else [value]
    return [pair for item in items for pair in (_pairs(item) if isinstance(item, dict) else [_scalar(item)])]


def _param(name: str, text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise ValueError(f"{quoted(name)} needs a number, not {quoted(text)}.")
