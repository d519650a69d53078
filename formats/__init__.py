"""File formats, in and out."""

import os
from pathlib import Path

from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Result
from paretoplan.formats import files, registry
from paretoplan.formats.options import ReadOptions, WriteOptions

__all__ = ["read", "write"]


def read(
    source: str | os.PathLike[str] | bytes,
    format: str | None = None,
    *,
    name: str | None = None,
    options: ReadOptions | None = None,
) -> Project | Result:
    """Read a project or a result from a path, or from a file's bytes.

    Without `format`, the content decides. `name` is what messages call the input.
    """
    if isinstance(source, bytes):
        return registry.parse(source, format, name or "input", options or ReadOptions())
    data = files.read_whole(Path(source))
    return registry.parse(data, format, name or os.fspath(source), options or ReadOptions())


def write(
    document: Project | Result,
    target: str | os.PathLike[str],
    format: str | None = None,
    *,
    options: WriteOptions | None = None,
) -> None:
    """Write a project or a result to a file, whole or not at all. Without `format`, the extension decides."""
    data = registry.render(document, format or registry.format_of(target), options or WriteOptions(to_file=True))
    files.write_whole(target, data)
