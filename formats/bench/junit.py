"""Verdicts as JUnit XML: a test suite for each set, and a test case for each instance."""

from collections.abc import Sequence
from itertools import groupby
from xml.etree import ElementTree

from paretoplan.core.bench.rows import days
from paretoplan.core.bench.verdicts import Verdict
from paretoplan.core.plan.units import decimal_text


def write(verdicts: Sequence[Verdict]) -> bytes:
    root = ElementTree.Element("testsuites", _totals(verdicts), name="paretoplan bench")
    for name, group in groupby(verdicts, lambda verdict: verdict.runs[0].set):
        own = list(group)
        suite = ElementTree.SubElement(root, "testsuite", _totals(own), name=name, skipped="0")
        for verdict in own:
            instance, time = verdict.runs[0].instance, _seconds([verdict])
            case = ElementTree.SubElement(suite, "testcase", classname=name, name=instance, time=time)
            if kind := _kind(verdict):
                ElementTree.SubElement(case, kind, message=verdict.faults[0]).text = "\n".join(verdict.faults)
            ElementTree.SubElement(case, "system-out").text = "\n".join(
                f"seed {row.seed}: {row.status if row.makespan is None else f'makespan {days(row.makespan)}'}"
                for row in verdict.runs
            )
    ElementTree.indent(root)
    data: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return data + b"\n"


def _kind(verdict: Verdict) -> str | None:
    if any(row.status == "error" for row in verdict.runs):
        return "error"
    return "failure" if verdict.faults else None


def _totals(verdicts: Sequence[Verdict]) -> dict[str, str]:
    kinds = list(map(_kind, verdicts))
    counts = {"tests": len(kinds), "failures": kinds.count("failure"), "errors": kinds.count("error")}
    return {name: str(count) for name, count in counts.items()} | {"time": _seconds(verdicts)}


def _seconds(verdicts: Sequence[Verdict]) -> str:
    return decimal_text(sum(row.seconds for verdict in verdicts for row in verdict.runs), places=3)
