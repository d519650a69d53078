"""Keeps each row the moment it comes, so that a kill costs only the runs under way."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from paretoplan.cli.flags.outputs import Delivery, write_output
from paretoplan.cli.terminal import send
from paretoplan.cli.views.bench import rows_view
from paretoplan.core.bench.rows import Row
from paretoplan.core.plan.errors import InputError, UsageError
from paretoplan.core.plan.notices import counted, listed, notice
from paretoplan.formats import files, registry
from paretoplan.formats.bench import rows as rows_file
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.table.output import Tables, csv_bytes

_AFRESH = "Give the flags of that run, or leave out --resume to start afresh."


class Journal:
    """The first CSV file gets rows as they come, and is put in order at the end. A pipe gets them in order."""

    def __init__(self, delivery: Delivery, plan: Sequence[Row]) -> None:
        self._delivery, self._plan = delivery, plan
        self.file = next((path for path, kind in delivery.files.items() if kind == "csv" and _is_own_file(path)), None)
        self.done: dict[object, Row] = {}
        self.is_read = True
        self._streams = delivery.stream == "csv" and not sys.stdout.isatty()
        self._begun, self._passed, self._sent = False, 0, 0

    @property
    def rows(self) -> list[Row]:
        return [self.done[row.key] for row in self._plan if row.key in self.done]

    def saved_rows(self) -> list[Row]:
        """Return the file's rows that need no new run."""
        if self.file is None:
            raise UsageError("--resume needs the file that the rows went to. Add -o FILE.csv.")
        data = files.read_whole(self.file) if self.file.exists() else b""
        data = data[: data.rfind(b"\n") + 1]  # without a line torn by a kill
        planned, kept, changed = {row.key: row for row in self._plan}, [], set()
        for row in rows_file.read(data, str(self.file)) if data else ():
            if (plan := planned.get(row.key)) is None:
                run = f"{row.set}/{row.instance} with seed {row.seed}"
                raise UsageError(f"{self.file} has a row for {run}, which is not in this run. {_AFRESH}")
            for was, now in ((row.problem, plan.problem), (row.search, plan.search)):
                if was != now:
                    raise UsageError(f'{self.file} was made with "{was}", and this run has "{now}". {_AFRESH}')
            if row.digest != plan.digest:
                changed.add(row.instance)
            elif row.status != "error":
                kept.append(replace(row, best=plan.best))
        if changed:
            notice(f"Running {counted(len(changed), 'changed instance')} again: {listed(sorted(changed))}.")
        return kept

    def add(self, row: Row) -> None:
        self.done[row.key] = row
        if self.file and not self._begun:  # only now, so that a run which cannot start leaves the file alone
            options = WriteOptions(self._delivery.semicolon, to_file=True)
            write_output(self.file, csv_bytes(rows_file.rows_table(self.rows), options), "csv")
        elif self.file:
            try:
                with self.file.open("ab") as stream:
                    stream.write(rows_file.line(row, self._delivery.semicolon))
            except OSError as error:
                raise InputError(f"Cannot write {self.file}: {error.strerror}. Mend that, and add --resume.") from None
        self._begun = True
        self._stream(to_the_end=False)

    def close(self) -> None:
        if self.done:
            self._stream(to_the_end=True)
            delivery = replace(self._delivery, stream=None) if self._streams else self._delivery
            delivery.deliver(self._render, lambda width: rows_view(self.rows, width))

    def _stream(self, *, to_the_end: bool) -> None:
        while self._streams and self.is_read and self._passed < len(self._plan):
            if row := self.done.get(self._plan[self._passed].key):
                table = csv_bytes(rows_file.rows_table([row]), WriteOptions(self._delivery.semicolon))
                self.is_read = send(rows_file.line(row, self._delivery.semicolon) if self._sent else table)
                self._sent += 1
            elif not to_the_end:
                return
            self._passed += 1

    def _render(self, format: str, options: WriteOptions) -> bytes:
        table = rows_file.rows_table(self.rows)
        sheets = {"Summary": rows_file.summary_table(self.rows), "Runs": table}
        return registry.writer(format, "tables")(Tables(table, sheets), options)


def _is_own_file(path: Path) -> bool:
    """Whether a path can be written more than once: no pipe, no device, and not standard output."""
    with suppress(OSError, ValueError):
        if os.path.samestat(path.stat(), os.fstat(sys.stdout.fileno())):
            return False
    return path.is_file() or not path.exists()
