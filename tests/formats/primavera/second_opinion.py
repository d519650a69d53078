"""The dates that MPXJ's PrimaveraScheduler gives .xer files, and those files as Primavera XML.

Run as a script, so that the JVM stays out of the test process.
"""

import json
import subprocess
import sys
from pathlib import Path


def ask_mpxj(folder, documents, *, as_xml=False):
    """Return, for each named document, the start, finish and cost of its largest project's activities by id."""
    for name, data in documents.items():
        (folder / f"{name}.xer").write_bytes(data)
    command = [sys.executable, __file__, str(folder), *["xml"] * as_xml]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return json.loads((folder / "opinions.json").read_text())


def _opinion(path, java, as_xml):
    plans = list(java("primavera.PrimaveraXERFileReader")().readAll(str(path)))
    plan = max(plans, key=lambda plan: plan.getTasks().size())
    if as_xml:
        java("primavera.PrimaveraPMFileWriter")().write(plan, str(path.with_suffix(".xml")))
    properties = plan.getProjectProperties()
    java("cpm.PrimaveraScheduler")().schedule(plan, properties.getPlannedStart())
    return {
        str(task.getActivityID()): [str(task.getStart())[:16], str(task.getFinish())[:16], float(task.getCost() or 0)]
        for task in plan.getTasks()
        if task.getActivityType() is not None
    }


if __name__ == "__main__":
    import jpype
    import mpxj  # noqa: F401

    jpype.startJVM("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
    folder, as_xml = Path(sys.argv[1]), "xml" in sys.argv[2:]
    opinions = {
        path.stem: _opinion(path, lambda name: jpype.JClass(f"org.mpxj.{name}"), as_xml)
        for path in folder.glob("*.xer")
    }
    (folder / "opinions.json").write_text(json.dumps(opinions))
