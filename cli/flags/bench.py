"""What `bench` runs, and what it holds the runs to."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

import typer

from paretoplan.cli.flags.groups import section
from paretoplan.cli.flags.inputs import AdditionFlags, FromFormat
from paretoplan.cli.flags.values import reading
from paretoplan.core.plan.errors import UsageError

MAX_RUNS = 10_000

_runs, _verdict = section("Runs"), section("Verdict")


@dataclass(frozen=True)
class Sets(AdditionFlags):
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="PATH",
            help="Project files, and folders or zip or tar archives of .mm, .sm and .rcp files.",
            readable=False,
            show_default=False,
        ),
    ] = None
    from_format: FromFormat = None

    @property
    def sources(self) -> list[Path | None]:
        """None is standard input."""
        return [None if path == Path("-") else path for path in dict.fromkeys(self.paths or [Path("-")])]


@dataclass(frozen=True)
class Runs:
    runs: Annotated[int, _runs(metavar="N", help="Runs of each instance, with seeds counting up. Default: 1.")] = 1
    sample: Annotated[int | None, _runs(metavar="N", help="Only N instances of each set, drawn by --seed.")] = None
    resume: Annotated[bool, _runs("--resume", help="Keep the rows that the -o file has, and run the rest.")] = False

    def __post_init__(self) -> None:
        if not 1 <= self.runs <= MAX_RUNS:
            raise UsageError(f"--runs is {self.runs}. Give a whole number from 1 to {MAX_RUNS:,}.")
        if self.sample is not None and self.sample < 1:
            raise UsageError(f"--sample is {self.sample}. Give a whole number from 1.")


def _file(text: str) -> Any:
    return _verdict(metavar="FILE", help=text, readable=False)


@dataclass(frozen=True)
class Checks:
    best: Annotated[list[Path] | None, _file("Best known values: a CSV or PSPLIB table. Repeatable.")] = None
    max_deviation: Annotated[
        str | None, _verdict(metavar="PERCENT", help="Fail if a set's mean deviation from --best is greater.")
    ] = None
    baseline: Annotated[Path | None, _file("Fail where an instance is worse than in these earlier rows.")] = None
    tolerance: Annotated[
        str | None, _verdict(metavar="PERCENT", help="How much longer or dearer than --baseline may be. Default: 0.")
    ] = None
    junit: Annotated[Path | None, _file("Write the verdict as JUnit XML.")] = None

    def __post_init__(self) -> None:
        if self.max_deviation is not None and not self.best:
            raise UsageError("--max-deviation needs best known values. Add --best FILE.")
        if self.tolerance is not None and not self.baseline:
            raise UsageError("--tolerance needs earlier rows to compare with. Add --baseline FILE.")

    def files(self) -> list[Path]:
        return [*(self.best or ()), *filter(None, [self.baseline])]


def percent_of(text: str | None, flag: str) -> Fraction | None:
    from paretoplan.formats.notation import parse_number

    if text is None:
        return None
    with reading(flag):
        if (percent := parse_number(text.strip().removesuffix("%"))) < 0:
            raise ValueError(f"{text} is below 0. Give a percentage, such as 0.5.")
    return percent
