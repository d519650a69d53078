"""Finds a benchmark's instances in files, folders and archives."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NoReturn

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.notices import listed, notice
from paretoplan.formats import files
from paretoplan.formats.bench import archives, psplib_tables

_ENDINGS = (".mm", ".sm", ".rcp")
_ARCHIVE_ENDING = re.compile(r"\.(zip|tgz|tbz2?|txz|tar(\.(gz|bz2|xz))?)$", re.IGNORECASE)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Instance:
    """A file, named without its folder. Its set is that folder, or the archive that holds it."""

    set: str
    name: str
    content: bytes | InputError

    @property
    def digest(self) -> str:
        return digest_of(self.content) if isinstance(self.content, bytes) else ""


def digest_of(data: bytes) -> str:
    """Line ends and spacing do not count: mirrors and version control change them."""
    return "h" + hashlib.sha256(b" ".join(data.split())).hexdigest()[:11]  # or a spreadsheet might see a number


def one_line(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text).strip()


def instances_at(path: Path) -> list[Instance]:
    if not path.is_dir():
        return instances_in(files.read_whole(path), str(path), _folder_name(path.parent))
    found = [_instance(_folder_name(file.parent), file.name, _content(file)) for file in _files_under(path)]
    return _without_tables(found, str(path))


def instances_in(data: bytes, name: str, folder: str) -> list[Instance]:
    """Return the instances of an archive, or any other file as one instance."""
    base = Path(name).name
    members = archives.members(data, name, _is_instance)
    if members is None or (not members and data.startswith(b"PK") and not _ARCHIVE_ENDING.search(base)):  # a workbook
        return _without_tables([_instance(folder, base, data)], name)
    whole = _ARCHIVE_ENDING.sub("", base)
    paths = [([whole, *_parts(path)], content) for path, content in members]
    return _without_tables([_instance(parts[-2], parts[-1], content) for parts, content in paths], name)


def ordered(instances: Iterable[Instance]) -> list[Instance]:
    """Return each instance once, by set and name, with numbers in their natural order."""
    kept: dict[tuple[str, str], Instance] = {}
    for one in instances:
        if (other := kept.setdefault((one.set, one.name), one)) is not one and other.digest != one.digest:
            raise InputError(f"Two different files are both {one.set}/{one.name}. Rename one, or its folder.")
    return sorted(kept.values(), key=lambda one: (_natural(one.set), one.set, _natural(one.name), one.name))


def sampled(instances: Sequence[Instance], size: int, seed: int) -> list[Instance]:
    """Return `size` of each set. Only names and the seed decide, and a larger sample holds every smaller one."""

    def lot(one: Instance) -> bytes:
        return hashlib.sha256(f"{seed} {one.name.casefold()}".encode()).digest()

    return ordered(one for _, own in groupby(instances, lambda one: one.set) for one in sorted(own, key=lot)[:size])


def _instance(folder: str, name: str, content: bytes | InputError) -> Instance:
    return Instance(one_line(folder), one_line(name), content)


def _parts(path: str) -> list[str]:
    return [part for part in re.split(r"[/\\]", path) if part.strip(".")]


def _is_instance(path: str) -> bool:
    """Hidden files are left out, such as those that macOS adds to an archive."""
    return path.lower().endswith(_ENDINGS) and not any(part.startswith(".") for part in _parts(path))


def _folder_name(folder: Path) -> str:
    return Path(os.path.abspath(folder)).name  # noqa: PTH100 (a link keeps its own name)


def _files_under(top: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> NoReturn:
        raise error

    seen = set()
    for folder, inner, names in os.walk(top, onerror=refuse, followlinks=True):
        if (real := Path(folder).resolve()) in seen:
            inner.clear()
            continue
        seen.add(real)
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        yield from (Path(folder, name) for name in names if _is_instance(name))


def _content(file: Path) -> bytes | InputError:
    try:
        return files.read_whole(file) if file.is_file() else InputError("It is no ordinary file. Remove it.")
    except InputError as error:
        return error


def _without_tables(found: Sequence[Instance], place: str) -> list[Instance]:
    """PSPLIB's tables of results end like its instances, and are often kept among them."""
    tables = {one.name for one in found if isinstance(one.content, bytes) and psplib_tables.recognises(one.content)}
    if not (kept := [one for one in found if one.name not in tables]):
        cure = "Give tables of results to --best." if tables else "Name project files and archives one by one."
        raise InputError(f"{place} holds no .mm, .sm or .rcp instance. {cure}")
    if tables:
        notice(f"{place}: passed over {listed(sorted(tables))}. Tables of results go to --best.")
    return kept


def _natural(name: str) -> list[tuple[int, str]]:
    return [(len(part) * (place % 2), part) for place, part in enumerate(re.split(r"([0-9]+)", name.casefold()))]
