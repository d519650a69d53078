"""Checks `--param` against the `PARAMETERS` of an algorithm."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import NamedTuple

from paretoplan.core.plan.algorithms import ALGORITHMS
from paretoplan.core.plan.errors import UsageError


class Parameter(NamedTuple):
    """A `default` of None is worked out for each run. `above` leaves `least` itself out of the range."""

    default: float | None
    least: int
    most: float
    whole: bool = False
    above: bool = False

    def allows(self, value: float) -> bool:
        is_in_range = self.least <= value <= self.most and not (self.above and value == self.least)
        return is_in_range and not (self.whole and value % 1)

    @property
    def range(self) -> str:
        start = f"above {self.least}, up to" if self.above else f"from {self.least} to"
        return f"a {'whole ' * self.whole}number {start} {self.most:,}"


def parameters_of(algorithm: str) -> Mapping[str, Parameter]:
    row = ALGORITHMS[algorithm]
    return import_module(f"paretoplan.core.algorithms.{row.module}").PARAMETERS if row.takes_parameters else {}


def resolved(algorithm: str, given: Mapping[str, float]) -> dict[str, float]:
    """Return an algorithm's defaults with the given values over them, or refuse those. Case does not matter."""
    known = parameters_of(algorithm)
    values = {name: parameter.default for name, parameter in known.items() if parameter.default is not None}
    for typed, value in given.items():
        if (name := _named(algorithm, typed)) is None:
            raise _unknown(typed, [algorithm])
        if not known[name].allows(value):
            raise UsageError(f"The parameter {name} of {algorithm} is {value:.10g}. Give {known[name].range}.")
        values[name] = value
    return values


def shared_out(algorithms: Sequence[str], given: Mapping[str, float]) -> dict[str, dict[str, float]]:
    """Return each algorithm's own among the given values. `F` goes to all that have it, and `tpde.F` to that one."""
    shares: dict[str, dict[str, float]] = {algorithm: {} for algorithm in algorithms}
    for typed in sorted(given, key=lambda typed: "." in typed):
        owner, _, short = typed.rpartition(".")
        names = {a: name for a in algorithms if owner.lower() in ("", a) and (name := _named(a, short))}
        if not names:
            raise _unknown(typed, algorithms)
        for algorithm, name in names.items():
            shares[algorithm][name] = given[typed]
    for algorithm, share in shares.items():
        resolved(algorithm, share)
    return shares


def _named(algorithm: str, typed: str) -> str | None:
    folded = typed.lower().replace("-", "_")
    return next((name for name in parameters_of(algorithm) if name.lower() == folded), None)


def _unknown(typed: str, algorithms: Sequence[str]) -> UsageError:
    valid = "; ".join(f"{a} takes {', '.join(parameters_of(a) or ['none'])}" for a in algorithms)
    return UsageError(f'There is no parameter "{typed}": {valid}.')
