"""MS Project's .mpp, which MPXJ turns into MS Project XML, and Primavera XML, which it turns into .xer.

MPXJ runs in a process of its own, so that the JVM's output, memory and signal handlers stay out of ours.
"""

import subprocess
import sys
import tempfile
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Project
from paretoplan.formats.options import ReadOptions
from paretoplan.formats.recognition import is_primavera_xml

_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_MPP_MARKS = (b"MSProject.MP", "TBkndTask".encode("utf-16-le"))
_TIME_LIMIT = 300
_NO_JAVA, _UNREADABLE = 3, 4
_SAVE_AS = "as MS Project XML (in MS Project, File > Save As > XML Format) or as .xer (in P6, File > Export)"


def recognises(data: bytes) -> bool:
    return _kind(data) is not None


def _kind(data: bytes) -> str | None:
    if data.startswith(_COMPOUND_FILE):
        return "an MS Project .mpp file" if any(mark in data for mark in _MPP_MARKS) else None
    return "a Primavera XML file" if is_primavera_xml(data) else None


def read(data: bytes, name: str, options: ReadOptions) -> Project:
    from paretoplan.formats import msproject, primavera

    if (kind := _kind(data)) is None:
        raise InputError(f"{name} is no .mpp or Primavera XML file, or is damaged. Save it {_SAVE_AS}.")
    if not (find_spec("mpxj") and find_spec("jpype")):
        raise InputError(
            f"{name} is {kind}, which needs the mpxj extra and a Java runtime. In your clone of paretoplan, run: "
            f'pip install ".[mpxj]". Or save the plan {_SAVE_AS}.'
        )
    if is_primavera_xml(data):
        converted = _converted(data, f"{name} is {kind}", "xer")
        return primavera.read(converted, f"{name} (as .xer)", replace(options, encoding="utf-8"))
    return msproject.read(_converted(data, f"{name} is {kind}", "xml"), f"{name} (as MS Project XML)", ReadOptions())


def _converted(data: bytes, subject: str, format: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "plan").write_bytes(data)
        command = [sys.executable, "-P", __file__, folder, format]
        try:
            run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_TIME_LIMIT)
        except subprocess.TimeoutExpired:
            raise InputError(f"{subject} that MPXJ did not read in {_TIME_LIMIT} s. Save it {_SAVE_AS}.") from None
        if run.returncode == _NO_JAVA:
            cure = f"Install Java 11 or later, or set JAVA_HOME. Or save the plan {_SAVE_AS}."
            raise InputError(f"{subject}, which needs a Java runtime, and none could be started. {cure}")
        if run.returncode:
            raise InputError(f"{subject} that MPXJ cannot read: damaged, empty or locked. Save it {_SAVE_AS}.")
        return (Path(folder) / "converted").read_bytes()


def _convert(folder: Path, format: str) -> int:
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
    for properties in (project.getProjectProperties() for project in projects):
        properties.setCurrentDate(properties.getStartDate())  # else it is now
    if format == "xer":
        writer = jpype.JClass("org.mpxj.primavera.PrimaveraXERFileWriter")()
        writer.setCharset(jpype.JClass("java.nio.charset.StandardCharsets").UTF_8)
        writer.write(jpype.JClass("java.util.ArrayList")(projects), str(folder / "converted"))
    else:
        writer = jpype.JClass("org.mpxj.mspdi.MSPDIWriter")()
        # Only work by day shows a split. It makes a file many times larger, so other plans go without.
        writer.setWriteTimephasedData(any(map(_is_split, projects[0].getTasks())))
        writer.write(projects[0], str(folder / "converted"))
    return 0


def _is_split(task: Any) -> bool:
    return not task.getSummary() and len(task.getSplits() or ()) > 1


if __name__ == "__main__":
    sys.exit(_convert(Path(sys.argv[1]), sys.argv[2]))
