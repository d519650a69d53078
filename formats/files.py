"""Reads files up to a limit, and writes them whole or not at all."""

import errno
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from paretoplan.core.plan.errors import InputError

MAX_INPUT_BYTES = 500_000_000  # a result of 10,000 activities and 200 points takes half of this
_CHUNK = 1 << 20

_NO_PERMISSION = "permission is denied. Check its permissions and its folder's, and close it in other programs."
_NO_SPACE = "the disk is full. Free some space, or choose another place."
_FAULTS = {
    errno.EACCES: _NO_PERMISSION,
    errno.EPERM: _NO_PERMISSION,
    errno.ENOSPC: _NO_SPACE,
    errno.EDQUOT: _NO_SPACE,
    errno.EISDIR: "it is a folder. Give the name of a file.",
    errno.EROFS: "the disk is read-only. Choose another place.",
}


def ensure_size(size: int, name: str) -> None:
    if size > MAX_INPUT_BYTES:
        raise InputError(f"{name} is over the limit of {MAX_INPUT_BYTES // 10**6} MB. Check that it is the right file.")


def read_whole(path: Path) -> bytes:
    with _explained("read", path, "there is no such file. Check the name."), path.open("rb") as stream:
        ensure_size(os.fstat(stream.fileno()).st_size, str(path))
        return read_stream(stream, str(path))


def read_stream(stream: BinaryIO, name: str) -> bytes:
    """Read to the end, but refuse a stream that has none."""
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        ensure_size(size, name)
        chunks.append(chunk)
    return b"".join(chunks)


def ensure_writable(path: str | os.PathLike[str]) -> None:
    """Raise now what `write_whole` would raise later, as far as can be told without touching the file."""
    with _writing(path):
        if target := _file_to_replace(Path(path)):
            with _draft(target) as draft:
                draft.write_bytes(b"\n")


def write_whole(path: str | os.PathLike[str], data: bytes, last: Callable[[], None] | None = None) -> None:
    """Replace a file in one step, keeping its permissions and any link to it. Devices and pipes are written to.

    `last` is called when the new file is on the disk and the old one is still in its place.
    """
    with _writing(path):
        if target := _file_to_replace(Path(path)):
            _replace(target, data, last=last)
            return
        descriptor = _standard_stream(Path(path).stat())
        with open(descriptor or path, "wb", closefd=not descriptor) as stream:
            stream.write(data)


def is_replaced(path: Path) -> bool:
    """Whether `write_whole` would replace a file, and not make a new one or write to a device."""
    with _writing(path):
        return path.is_file() and _file_to_replace(path) is not None


def keep_beside(path: Path, data: bytes) -> Path:
    """Write a file's content under a name that is free, such as plan.kept.xlsx, unless it is already kept."""
    names = (path.with_name(f"{path.stem}.kept{f'-{n}' if n > 1 else ''}{path.suffix}") for n in count(1))
    while os.path.lexists(kept := next(names)):
        if kept.is_file() and not kept.is_symlink() and kept.stat().st_size == len(data):
            with suppress(OSError):
                if kept.read_bytes() == data:
                    return kept
    with _writing(kept):
        _replace(kept, data, like=path)
    return kept


def _replace(target: Path, data: bytes, like: Path | None = None, last: Callable[[], None] | None = None) -> None:
    with _draft(target) as draft:
        with draft.open("wb") as stream:
            _copy_permissions(like or target, draft)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if last:
            last()
        draft.replace(target)


def _copy_permissions(target: Path, draft: Path) -> None:
    with suppress(OSError):  # a new file has none to keep, and not every file system has them
        status = target.stat()
        draft.chmod(stat.S_IMODE(status.st_mode))
        if hasattr(os, "chown"):
            os.chown(draft, -1, status.st_gid)
            os.chown(draft, status.st_uid, -1)


@contextmanager
def _draft(target: Path) -> Iterator[Path]:
    """Yield a new empty file beside the target, and remove it unless it was moved."""
    draft = target.with_name(f".paretoplan-{os.urandom(8).hex()}.tmp")
    try:
        draft.touch(exist_ok=False)
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def _file_to_replace(path: Path) -> Path | None:
    """Return the ordinary file behind a path, or None if the path must be written in place."""
    target = Path(os.path.realpath(path))
    try:
        status = path.stat()
    except FileNotFoundError:
        return target
    if stat.S_ISDIR(status.st_mode):
        raise OSError(errno.EISDIR, "")
    if _standard_stream(status):
        return None
    if not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, "")
    return target if stat.S_ISREG(status.st_mode) and target.exists() else None


def _standard_stream(status: os.stat_result) -> int | None:
    """Return the descriptor if the file is our own output: to open or replace it would undo a shell's `>>`."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if status.st_ino and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def _writing(path: str | os.PathLike[str]) -> Iterator[None]:
    with _explained("write", path, "its folder does not exist. Create it, or correct the path."):
        yield


@contextmanager
def _explained(verb: str, path: str | os.PathLike[str], missing: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        faults = {**_FAULTS, errno.ENOENT: missing, errno.ENOTDIR: missing}
        fault = faults.get(error.errno or 0, f"{error.strerror or error}. Check the path and the disk.")
        raise InputError(f"Cannot {verb} {os.fspath(path)}: {fault}") from None
