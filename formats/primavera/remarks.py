"""What a plan loses on its way in or out, as one notice for each kind of loss."""

from paretoplan.core.plan.model import Approximation
from paretoplan.core.plan.notices import listed, notice


class Remarks:
    def __init__(self) -> None:
        self._names: dict[str, dict[str, None]] = {}
        self._approximated: dict[str, dict[str, None]] = {}

    def add(self, what: str, *names: str) -> None:
        self._names.setdefault(what, {}).update(dict.fromkeys(names))

    def approximate(self, what: str, name: str, *resources: str) -> None:
        """Add a difference that can change the answer: always, or only by the limits of some resources."""
        self.add(what, name)
        self._approximated.setdefault(what, {}).update(dict.fromkeys(resources))

    @property
    def approximations(self) -> tuple[Approximation, ...]:
        return tuple(Approximation(self._text(what), tuple(names)) for what, names in self._approximated.items())

    def announce(self, opening: str) -> None:
        for what in self._names:
            notice(f"{opening}: {self._text(what)}.")

    def _text(self, what: str) -> str:
        return f"{what} ({listed(list(names), 3)})" if (names := self._names[what]) else what
