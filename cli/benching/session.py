"""One benchmark from its plan to its verdict."""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from paretoplan.cli.benching import measuring, new_best
from paretoplan.cli.benching.journal import Journal
from paretoplan.cli.benching.plan import Entry
from paretoplan.cli.flags.bench import Sets
from paretoplan.cli.flags.outputs import Delivery
from paretoplan.cli.flags.search import Goal
from paretoplan.cli.runner import running
from paretoplan.cli.terminal import Screen, say
from paretoplan.cli.views.bench import counting, summary_lines
from paretoplan.core.bench.rows import Row, days
from paretoplan.core.plan.notices import counted, notice
from paretoplan.core.plan.settings import Settings


class Session:
    def __init__(self, entries: Sequence[Entry], delivery: Delivery) -> None:
        self._entries, self._began = entries, time.monotonic()
        self.plan = [row for entry in entries for row in entry.runs]
        self.journal = Journal(delivery, self.plan)
        self._home = (self.journal.file or Path()).parent

    def resume(self) -> None:
        for row in self.journal.saved_rows():
            if not row.is_new_best or new_best.path_of(row, self._home).exists():
                self.journal.done[row.key] = row
        say(f"Resuming with {self._count()} done.")

    def run(self, sets: Sets, goal: Goal, settings: Settings, cluster: str | None, *, only_piped: bool) -> None:
        """Make the runs that have no row yet. If the rows are `only_piped`, stop once nothing reads them."""
        journal = self.journal
        left = [replace(one, runs=[row for row in one.runs if row.key not in journal.done]) for one in self._entries]
        tasks = measuring.tasks([entry for entry in left if entry.runs], sets, goal, settings, journal.add)
        try:
            with (
                running(tasks, settings.jobs, cluster) as outcomes,
                counting(len(self.plan), len(journal.done)) as tell,
            ):
                for (planned, yardstick), outcome in outcomes:
                    row = measuring.finished(planned, yardstick, outcome)
                    if row.is_new_best and outcome.result:
                        new_best.save(row, outcome.result, self._home)
                    journal.add(row)
                    tell(len(journal.done))
                    if only_piped and not journal.is_read:
                        return
        except BaseException:
            if journal.done:
                again = f" To go on with {journal.file}, add --resume." if journal.file else ""
                say(f"Stopped with {self._count()} done.{again}")
            raise
        finally:
            journal.close()

    def summarise(self) -> None:
        rows = self.journal.rows
        say("\n".join([*summary_lines(rows, Screen.detect().width), ""]))
        if noticed := [row for row in rows if row.status == "feasible" and row.message]:
            first = f"The first is on {noticed[0].instance}. {noticed[0].message}"
            notice(f"The message column has notices on {counted(len(noticed), 'run')}. {first}")
        for row in filter(lambda row: row.is_new_best, rows):
            say(self._new_best(row), "New best")
        say(f"Finished {counted(len(rows), 'run')} in {time.monotonic() - self._began:.1f} s.")

    def _new_best(self, row: Row) -> str:
        path = new_best.path_of(row, self._home)
        found = f"{row.instance} in {days(row.makespan or 0)} days, against {days(row.best.makespan or 0)} known."
        return f"{found} Its schedule is in {path}" if path.exists() else found

    def _count(self) -> str:
        return f"{len(self.journal.done):,} of {counted(len(self.plan), 'run')}"
