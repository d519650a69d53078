"""Keeps compiled kernels on disk.

numba's own cache notices changes only in a kernel's own file, fails every run once one of its files is damaged or the
disk is full, and lets two processes give the same file to different signatures.
"""

import errno
import hashlib
import inspect
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
import platformdirs
from numba.core import caching, compiler, serialize

from paretoplan.core.plan.notices import notice

_SEAL_BYTES = hashlib.sha256().digest_size


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """One file for each signature and processor, named after all that its code depends on, and sealed with a digest."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        self._folder = f"kernels-{_build(Path(inspect.getfile(function)).parent)}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            content = self._path(signature, context.codegen()).read_bytes()
        except OSError:
            return None
        seal, code = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
        if seal != hashlib.sha256(code).digest():
            return None
        return compiler.CompileResult._rebuild(context, *pickle.loads(code))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # their addresses hold only in this process
            return
        code = serialize.dumps(compiled._reduce())
        try:
            _write(self._path(signature, compiled.codegen), hashlib.sha256(code).digest() + code)
        except OSError as error:
            _say_unsaved(error.strerror)

    def _path(self, signature: Any, codegen: Any) -> Path:
        key = f"{self._name} {signature} {codegen.magic_tuple()}"
        return _home() / self._folder / hashlib.sha256(key.encode()).hexdigest()[:32]


def sources(package: Path) -> list[Path]:
    """Return the files that a package's kernels may take code or constants from."""
    here = Path(__file__).parent
    shared = [*sorted(here.glob("*.py")), *sorted(here.parent.glob("kernels/*.py")), here.parent / "layout.py"]
    shared += [here.parent.parent / "problem" / "model.py"]
    return [*shared, *sorted(package.glob("*.py"))]


@cache
def _build(package: Path) -> str:
    tools = sys.version, numba.__version__, llvmlite.__version__, np.__version__, numba.config.BOUNDSCHECK
    digest = hashlib.sha256(repr(tools).encode())
    for source in sources(package):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def _home() -> Path:
    if named := os.environ.get("PARETOPLAN_CACHE") or numba.config.CACHE_DIR:
        return Path(named)
    with suppress(RuntimeError):
        if (usual := platformdirs.user_cache_path("paretoplan")).is_absolute():
            return usual
    raise OSError(errno.ENOENT, "This user has no home folder")


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.urandom(4).hex()}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@cache
def _say_unsaved(reason: str) -> None:
    cure = "Set PARETOPLAN_CACHE to a folder that can be written to."
    notice(f"The compiled search cannot be kept in the cache ({reason}), so every run compiles it again. {cure}")
