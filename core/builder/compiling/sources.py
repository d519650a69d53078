"""Finds the files that a kernel may take code or constants from."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[3]
# Every start reads these files, and a pattern is many times quicker than parsing them.
_IMPORT = re.compile(r"\n[ \t]*(?:from +([\w.]+) +)?import +(\([^)]*|.*)")
_COMMENT = re.compile("#.*")


def sources(module: Path) -> list[Path]:
    """Return a module's file and all that it imports, at any remove, from paretoplan or from its own folder."""
    found, waiting = {module}, [module]
    while waiting:
        new = _imported(waiting.pop()) - found
        found |= new
        waiting += new
    return sorted(found)


@cache
def _imported(module: Path) -> frozenset[Path]:
    names = set(_names(module.read_text(encoding="utf-8")))
    return frozenset(file for name in names for file in _files(name, module.parent))


def _names(source: str) -> Iterator[str]:
    """Yield each dotted name that may be an imported module."""
    for origin, listed in _IMPORT.findall("\n" + _COMMENT.sub("", source)):
        members = re.findall(r"[\w.]+", listed)
        yield from [origin, *(f"{origin.removesuffix('.')}.{member}" for member in members)] if origin else members


@cache
def _files(name: str, folder: Path) -> list[Path]:
    parts = name.lstrip(".").split(".")
    if parts[0] == "paretoplan":
        path = _PACKAGE.joinpath(*parts[1:])
    else:
        levels = len(name) - len(name.lstrip("."))
        path = (folder.parents[levels - 2] if levels > 1 else folder).joinpath(*parts)
    return [file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()]
