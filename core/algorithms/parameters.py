"""What `--param` can set for each algorithm. docs/methods.md says how the defaults were measured."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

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


def _size(default: int) -> Parameter:
    return Parameter(default, 4, 10_000, whole=True)  # a mutant takes three vectors besides its target


_GENERATIONS = Parameter(None, 1, 1_000_000_000, whole=True)

PARAMETERS: Mapping[str, Mapping[str, Parameter]] = {
    "tpde": {
        "NP": _size(40),
        "M": _size(4),
        "F": Parameter(0.4, 0, 1, above=True),
        "CR": Parameter(0.2, 0, 1),
        "ms": Parameter(0.05, 0, 1),
        "generations": _GENERATIONS,
        "inner_generations": Parameter(1, 0, 10_000, whole=True),
    },
    "mode": {
        "NP": _size(100),
        "F": Parameter(0.9, 0, 1, above=True),
        "CR": Parameter(0.2, 0, 1),
        "generations": _GENERATIONS,
    },
    "nsga2": {
        "NP": _size(100),
        "crossover": Parameter(0.9, 0, 1),
        "crossover_eta": Parameter(1, 0, 1000),
        "mutations": Parameter(8, 0, 1000),
        "mutation_eta": Parameter(2, 0, 1000),
        "generations": _GENERATIONS,
    },
}


def resolved(algorithm: str, given: Mapping[str, float]) -> dict[str, float]:
    """Return an algorithm's defaults with the given values over them, or refuse those. Case does not matter."""
    known = PARAMETERS.get(algorithm, {})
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
    return next((name for name in PARAMETERS.get(algorithm, {}) if name.lower() == folded), None)


def _unknown(typed: str, algorithms: Sequence[str]) -> UsageError:
    valid = "; ".join(f"{a} takes {', '.join(PARAMETERS.get(a, ['none']))}" for a in algorithms)
    return UsageError(f'There is no parameter "{typed}": {valid}.')
