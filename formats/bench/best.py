"""Best known makespans and bounds, from any number of tables."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from paretoplan.core.bench.rows import Best
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.notices import listed
from paretoplan.formats.bench import psplib_tables
from paretoplan.formats.bench.records import Record, records

_CURE = "Give a CSV file of instance,lower_bound,best_known,proven, or one of PSPLIB's tables."


class BestTables:
    """Instances are known by their file's name in any letter case. A table may leave out the ending."""

    def __init__(self) -> None:
        self._entries: dict[str, list[tuple[str, Best]]] = {}

    def add(self, data: bytes, name: str) -> None:
        entries = list(psplib_tables.read(data, name) if psplib_tables.recognises(data) else _read_csv(data, name))
        if not entries:
            raise InputError(f"{name} lists no instance. {_CURE}")
        for instance, best in entries:
            self._entries.setdefault(re.split(r"[/\\]", instance)[-1].casefold(), []).append((name, best))

    def of(self, instance: str) -> Best:
        """Return the best that any table knows."""
        names = dict.fromkeys((instance.casefold(), PurePath(instance).stem.casefold()))
        entries = [entry for name in names for entry in self._entries.get(name, ())]
        makespan = min((best.makespan for _, best in entries if best.makespan is not None), default=None)
        bound = max((best.bound for _, best in entries if best.bound is not None), default=None)
        infeasible = any(best.infeasible for _, best in entries)
        if makespan is not None and (infeasible or makespan < (bound or 0)):
            fault = "is called infeasible, and has a makespan" if infeasible else "has a bound above its best makespan"
            tables = listed(list(dict.fromkeys(name for name, _ in entries)))
            raise InputError(f"{tables}: {instance} {fault}. Correct the value that is wrong.")
        return Best(makespan, bound, infeasible)


def _read_csv(data: bytes, name: str) -> Iterator[tuple[str, Best]]:
    for record in records(data, name, ["instance"], _CURE):
        if not record.text("instance"):
            raise record.fault("instance", "a file's name")
        yield record.text("instance"), _best(record)


def _best(record: Record) -> Best:
    """A table of names alone lists infeasible instances."""
    if len(record.columns) == 1 or record.text("best_known").casefold() == "infeasible":
        return Best(infeasible=True)
    if "front" in record.columns:  # its `proven` is about the run's makespan, not the best known
        raise record.grid.error(None, "these are the rows of an earlier run. Give them to --baseline.")
    if "best_known" not in record.columns:
        raise record.grid.error(None, f"it has no column best_known. {_CURE}")
    makespan, bound = record.duration("best_known"), record.duration("lower_bound")
    if record.flag("proven") and makespan is not None:
        bound = max(makespan, bound or 0)
    return Best(makespan, bound)
