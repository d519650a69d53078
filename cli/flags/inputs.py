"""What a command reads: a file or standard input, and the additions to a project."""

import sys
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any

import typer

from paretoplan import formats
from paretoplan.cli.flags.groups import section
from paretoplan.core.plan.errors import InputError, UsageError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Result
from paretoplan.formats import files
from paretoplan.formats.additions import Additions, config_params, files_read, read_with_additions
from paretoplan.formats.options import ReadOptions

_reading, _adding = section("Reading"), section("Additions to a project")

_RENAMED = {"project": "project_id"}  # `ProjectInput.project` is the method that reads it

FromFormat = Annotated[
    str | None, _reading("--from", metavar="FORMAT", help="The input's format, if its content does not tell.")
]


@dataclass(frozen=True)
class Input:
    """For a command that reads only results."""

    file: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="Standard input if - or none.", readable=False, show_default=False),
    ] = None
    from_format: FromFormat = None

    @property
    def path(self) -> Path | None:
        return None if self.file == Path("-") else self.file

    @property
    def name(self) -> str:
        return str(self.path or "standard input")

    def files(self) -> list[Path | None]:
        """Return everything that is read. None is standard input."""
        return [self.path]

    def document(self, options: ReadOptions | None = None) -> Project | Result:
        return formats.read(self.path or self._piped(), self.from_format, name=self.name, options=options)

    def result(self) -> Result:
        if isinstance(document := self.document(), Result):
            return document
        raise InputError(f"{self.name} is a project, which has no points yet. Run `optimize --to json` on it first.")

    def _piped(self) -> bytes:
        if self.file is None and sys.stdin.isatty():
            raise UsageError("There is no input. Name a file, or pipe one in; `paretoplan sample` has some to try.")
        return files.read_stream(sys.stdin.buffer, self.name)


def _file(flag: str, text: str) -> Any:
    return _adding(flag, metavar="FILE", help=text, readable=False)


@dataclass(frozen=True)
class AdditionFlags:
    """The fields are those of `Additions`."""

    sheet: Annotated[str | None, _reading(metavar="NAME", help="The sheet of a workbook.")] = None
    columns: Annotated[
        list[str] | None, _reading("--column", metavar="FIELD=HEADER", help="A column by its header: duration=Dauer.")
    ] = None
    encoding: Annotated[str | None, _reading(metavar="NAME", help="Of a table or .xer: cp1252, gbk...")] = None
    decimal: Annotated[str | None, _reading(metavar="MARK", help="A table's decimal mark: . or ,")] = None
    date_order: Annotated[str | None, _reading(metavar="dmy|mdy", help="How a table writes 03/04/2027.")] = None
    project_id: Annotated[
        str | None, _reading("--project", metavar="ID", help="The project, of a Primavera file with several.")
    ] = None
    options: Annotated[Path | None, _file("--options", "A table of further modes.")] = None
    resources: Annotated[Path | None, _file("--resources", "A table of name,kind,limit,rate,from,to.")] = None
    limits: Annotated[
        list[str] | None, _adding("--limit", metavar="NAME=N|none", help="Set or lift a resource's limit.")
    ] = None
    no_limits: Annotated[bool, _adding("--no-limits", help="Lift every resource's limit.")] = False
    level: Annotated[bool, _adding("--level", help="Hold a Primavera plan to all its limits.")] = False
    rates: Annotated[
        list[str] | None, _adding("--rate", metavar="NAME=MONEY", help="A resource's rate per day, or price per unit.")
    ] = None
    crash: Annotated[
        str | None, _adding(metavar="PERCENT", help="Let each single-mode activity be this much shorter.")
    ] = None
    crash_cost: Annotated[
        str | None, _adding(metavar="MONEY|PERCENT", help="Per day saved, or what the whole shortening adds.")
    ] = None
    crash_started: Annotated[bool, _adding("--crash-started", help="Crash what remains of started work too.")] = False
    crash_only: Annotated[
        list[str] | None, _adding(metavar="ACTIVITIES", help="Speed up only these: ids, *patterns* or summaries.")
    ] = None
    no_crash: Annotated[list[str] | None, _adding("--no-crash", metavar="ACTIVITIES", help="Never speed these up.")] = (
        None
    )
    modes: Annotated[list[str] | None, _adding("--mode", metavar="ACTIVITY=MODE", help="Lock a mode.")] = None
    indirect: Annotated[str | None, _adding(metavar="MONEY", help="The cost of each working day.")] = None
    due: Annotated[str | None, _adding(metavar="DAYS|DATE", help="When the contract is due.")] = None
    penalty: Annotated[
        str | None, _adding(metavar="MONEY", help="Per day after the due date; file for a PSPLIB file's own.")
    ] = None
    bonus: Annotated[str | None, _adding(metavar="MONEY", help="Per day before the due date.")] = None
    start: Annotated[str | None, _adding(metavar="DATE", help="The start date: 2027-03-01.")] = None
    status_date: Annotated[str | None, _adding(metavar="DATE", help="Start nothing new before this.")] = None
    workdays: Annotated[str | None, _adding(metavar="DAYS", help="The working week: mon-sat.")] = None
    holidays: Annotated[str | None, _adding(metavar="FILE|DATES", help="Days off.")] = None
    config: Annotated[Path | None, _file("--config", "A YAML file of any of these flags.")] = None

    def __post_init__(self) -> None:
        if self.config and self.config.is_fifo():  # a second reading would find it empty
            raise UsageError(f"--config: {self.config} is a pipe, and can be read only once. Save it as a file.")

    @property
    def additions(self) -> Additions:
        values = {field.name: getattr(self, _RENAMED.get(field.name, field.name)) for field in fields(Additions)}
        given = {name: value for name, value in values.items() if value is not None}
        typed: dict[str, Any] = {name: tuple(v) if isinstance(v, list) else v for name, v in given.items()}
        return Additions(**typed)

    def params(self) -> dict[str, float]:
        """Return the algorithm's parameters that the config file gives."""
        return config_params(self.additions)


@dataclass(frozen=True)
class ProjectInput(AdditionFlags, Input):
    """For a command that reads a project."""

    def files(self) -> list[Path | None]:
        return [self.path, *files_read(self.additions)]

    def document(self, options: ReadOptions | None = None) -> Project | Result:
        return read_with_additions(super().document, self.additions)

    def project(self) -> Project:
        """Return the project, or that of a result."""
        document = self.document()
        return document.project if isinstance(document, Result) else document
