"""The table of formats. To add one, add a row; if it can be read, also teach `recognition` its look."""

import os
from importlib import import_module
from pathlib import PurePath
from typing import Any, NamedTuple

from paretoplan.core.plan.errors import InputError, UsageError, suggestion
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Result
from paretoplan.formats import files, recognition
from paretoplan.formats.options import ReadOptions, WriteOptions


class Format(NamedTuple):
    """Functions are named as "module:function" under `paretoplan.formats`, and imported only when called.

    A reader takes (data, name, ReadOptions). A writer takes (document, WriteOptions) and returns bytes.
    """

    extensions: tuple[str, ...]
    read: str | None = None
    write_project: str | None = None
    write_result: str | None = None
    binary: bool = False


FORMATS = {
    "json": Format((".json",), "native:read_json", "native:write_json", "native:write_result"),
    "yaml": Format((".yaml", ".yml"), "native:read_yaml", "native:write_yaml"),
    "csv": Format((".csv",), "table:read", "table:write_csv", "result_tables:write_csv"),
    "xlsx": Format((".xlsx",), "table:read", "table:write_xlsx", "result_tables:write_xlsx", binary=True),
    "xml": Format((".xml",), "msproject:read", "msproject:write", "msproject:write"),
    "mm": Format((".mm",), "psplib.reader:read", "psplib.writer:write"),
    "sm": Format((".sm",), "psplib.reader:read"),
    "rcp": Format((".rcp",), "psplib.patterson:read"),
    "mpp": Format((".mpp",), "mpxj_bridge:read", binary=True),
    "xer": Format((".xer",), "mpxj_bridge:read"),
    "html": Format((".html", ".htm"), write_result="report.page:write", binary=True),  # megabytes of script
    "svg": Format((".svg",), write_result="report.svg:write"),
    "mermaid": Format((".mmd", ".mermaid"), write_result="report.mermaid:write"),
}


def readable() -> list[str]:
    return [name for name, row in FORMATS.items() if row.read]


def writable(kind: type[Project] | type[Result]) -> list[str]:
    return [name for name, row in FORMATS.items() if _writer(row, kind)]


def format_of(path: str | os.PathLike[str]) -> str:
    """Return the format that a file's extension stands for."""
    if format := _by_extension(path):
        return format
    extensions = ", ".join(row.extensions[0] for row in FORMATS.values() if row.write_project or row.write_result)
    raise UsageError(f"{os.fspath(path)}: the name does not tell the format. End it in one of: {extensions}.")


def parse(data: bytes, format: str | None, name: str, options: ReadOptions) -> Project | Result:
    """Read a file's bytes, in the given format or the one that they look like."""
    files.ensure_size(len(data), name)
    if recognition.is_blank(data):
        raise InputError(f"{name} is empty. Give a project or a result, or check the command that made it.")
    format = _known(format) if format else recognition.recognise(data, _by_extension(name))
    reader = FORMATS[format].read
    if reader is None:
        raise InputError(f"{name}: {format} cannot be read, only written. Give one of: {', '.join(readable())}.")
    if format in ("csv", "xlsx") and recognition.is_front_table(data):
        raise InputError(
            f"{name} is a Pareto table, which holds no schedules. Use `optimize --to json` or `-o result.json`."
        )
    document: Project | Result = _function(reader)(data, name, options)
    return document


def render(document: Project | Result, format: str, options: WriteOptions) -> bytes:
    data: bytes = _function(writer_for(type(document), format))(document, options)
    return data


def writer_for(kind: type[Project] | type[Result], format: str) -> str:
    """Return the writer's name, or raise `UsageError`: a command can ask before it starts a long search."""
    if writer := _writer(FORMATS[_known(format)], kind):
        return writer
    what = "result" if issubclass(kind, Result) else "project"
    raise UsageError(f"A {what} cannot be written as {format}. Use one of: {', '.join(writable(kind))}.")


def _writer(row: Format, kind: type[Project] | type[Result]) -> str | None:
    return row.write_result if issubclass(kind, Result) else row.write_project


def _by_extension(path: str | os.PathLike[str]) -> str | None:
    extension = PurePath(path).suffix.lower()
    return next((name for name, row in FORMATS.items() if extension in row.extensions), None)


def _known(format: str) -> str:
    name = format.lower()
    if known := name if name in FORMATS else _by_extension(f"file.{name.lstrip('.')}"):
        return known
    cure = suggestion(format, FORMATS) or f" Use one of: {', '.join(FORMATS)}."
    raise UsageError(f'There is no format "{format}".{cure}')


def _function(name: str) -> Any:
    module, function = name.split(":")
    return getattr(import_module(f"paretoplan.formats.{module}"), function)
