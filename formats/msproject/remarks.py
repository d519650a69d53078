"""What a plan loses on its way in or out, gathered into one notice."""

from collections import defaultdict
from collections.abc import Iterable

from paretoplan.core.plan.model import Approximation
from paretoplan.core.plan.notices import listed, notice


class Remarks:
    def __init__(self) -> None:
        self._tasks: dict[str, dict[str, None]] = defaultdict(dict)
        self._approximated: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, what: str, *task_ids: str) -> None:
        self._tasks[what].update(dict.fromkeys(task_ids))

    def approximate(self, what: str, *task_ids: str, resources: Iterable[str] = ()) -> None:
        """Add what can change the answer: always, or with `resources` only through their limits."""
        self.add(what, *task_ids)
        self._approximated[what].update(dict.fromkeys(resources))

    @property
    def approximations(self) -> tuple[Approximation, ...]:
        return tuple(Approximation(self._text(what), tuple(names)) for what, names in self._approximated.items())

    def announce(self, opening: str) -> None:
        if self._tasks:
            notice(f"{opening}: {'; '.join(map(self._text, self._tasks))}.")

    def _text(self, what: str) -> str:
        ids = list(self._tasks[what])
        return f"{what} (task{'s' * (len(ids) > 1)} {listed(ids, 3)})" if ids else what
