"""MS Project's .mpp and Primavera's .xer and XML, which MPXJ turns into MS Project XML.

MPXJ runs in a process of its own, so that the JVM's output, memory and signal handlers stay out of ours.
"""

import re
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.notices import notice
from paretoplan.formats.options import ReadOptions

_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_MPP_MARKS = (b"MSProject.MP", "TBkndTask".encode("utf-16-le"))
_XER = re.compile(rb"\s*ERMHDR\t")
_PRIMAVERA_XML = re.compile(rb"<(?:\w+:)?APIBusinessObjects[\s>]")
_TIME_LIMIT = 300
_NO_JAVA, _UNREADABLE = 3, 4
_SAVE_AS_XML = "as MS Project XML (in MS Project, File > Save As > XML Format; in Primavera, File > Export)"


def recognises(data: bytes) -> bool:
    return _kind(data) is not None


def _kind(data: bytes) -> str | None:
    if data.startswith(_COMPOUND_FILE):
        return "an MS Project .mpp file" if any(mark in data for mark in _MPP_MARKS) else None
    head = data[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    if _XER.match(head):
        return "a Primavera .xer file"
    return "a Primavera XML file" if head.lstrip().startswith(b"<") and _PRIMAVERA_XML.search(head) else None


def read(data: bytes, name: str, options: ReadOptions) -> Project:
    from paretoplan.formats import msproject

    if (kind := _kind(data)) is None:
        raise InputError(f"{name} is no .mpp, .xer or Primavera XML file, or is damaged. Save it {_SAVE_AS_XML}.")
    if not (find_spec("mpxj") and find_spec("jpype")):
        raise InputError(
            f"{name} is {kind}, which needs the mpxj extra and a Java runtime. In your clone of paretoplan, run: "
            f'pip install ".[mpxj]". Or save the plan {_SAVE_AS_XML}.'
        )
    converted, projects = _converted(data, f"{name} is {kind}")
    project = msproject.read(converted, f"{name} (as MS Project XML)", ReadOptions())
    if projects > 1:
        notice(f"{name} holds {projects} projects, and only the first was read. Export the one you want by itself.")
    if "Primavera" in kind:
        notice(f"{name} is scheduled by MS Project's rules, so dates may differ from Primavera's.")
    return project


def _converted(data: bytes, subject: str) -> tuple[bytes, int]:
    """Return the first project as MS Project XML, and how many there are."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "plan").write_bytes(data)
        command = [sys.executable, "-P", __file__, folder]
        try:
            run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_TIME_LIMIT)
        except subprocess.TimeoutExpired:
            raise InputError(f"{subject} that MPXJ did not read in {_TIME_LIMIT} s. Save it {_SAVE_AS_XML}.") from None
        if run.returncode == _NO_JAVA:
            cure = f"Install Java 11 or later, or set JAVA_HOME. Or save the plan {_SAVE_AS_XML}."
            raise InputError(f"{subject}, which needs a Java runtime, and none could be started. {cure}")
        if run.returncode:
            raise InputError(f"{subject} that MPXJ cannot read: damaged, empty or locked. Save it {_SAVE_AS_XML}.")
        return (Path(folder) / "plan.xml").read_bytes(), int((Path(folder) / "count").read_text())


def _convert(folder: Path) -> int:
    """Run in the child process; return its exit code."""
    import jpype
    import mpxj  # noqa: F401  (puts MPXJ on the class path)

    try:
        jpype.startJVM("-Djava.awt.headless=true", "-Xmx2g", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
        reader = jpype.JClass("org.mpxj.reader.UniversalProjectReader")()
    except Exception:  # JPype has no one exception for a missing, old or broken runtime
        return _NO_JAVA
    projects = list(reader.readAll(str(folder / "plan")))
    if not projects:
        return _UNREADABLE
    exported = next((p for p in projects if p.getProjectProperties().getExportFlag()), projects[0])
    exported.getProjectProperties().setCurrentDate(exported.getProjectProperties().getStartDate())  # else it is now
    _merge_repeated_assignments(exported, jpype.JClass("org.mpxj.Duration"), jpype.JClass("java.lang.Double"))
    jpype.JClass("org.mpxj.mspdi.MSPDIWriter")().write(exported, str(folder / "plan.xml"))
    (folder / "count").write_text(str(len(projects)))
    return 0


def _merge_repeated_assignments(project: Any, duration: Any, double: Any) -> None:
    """Primavera may assign a resource to an activity several times, and MPXJ would write only the first."""
    firsts: dict[tuple[str, str], Any] = {}
    for other in project.getResourceAssignments():
        first = firsts.setdefault((str(other.getTaskUniqueID()), str(other.getResourceUniqueID())), other)
        if first is not other:
            first.setUnits(double(float(first.getUnits() or 0) + float(other.getUnits() or 0)))
            first.setCost(double(float(first.getCost() or 0) + float(other.getCost() or 0)))
            first.setWork(duration.add(first.getWork(), other.getWork(), project.getProjectProperties()))


if __name__ == "__main__":
    sys.exit(_convert(Path(sys.argv[1])))
