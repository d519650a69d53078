"""What a plan loses on its way in or out, gathered into one notice."""

from collections import defaultdict

from paretoplan.core.plan.notices import listed, notice


class Remarks:
    def __init__(self) -> None:
        self._tasks: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, what: str, *task_ids: str) -> None:
        self._tasks[what].update(dict.fromkeys(task_ids))

    def announce(self, opening: str) -> None:
        parts = [
            f"{what} (task{'s' * (len(ids) > 1)} {listed(list(ids), 3)})" if ids else what
            for what, ids in self._tasks.items()
        ]
        if parts:
            notice(f"{opening}: {'; '.join(parts)}.")
