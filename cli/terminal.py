"""The standard streams: what they can show, and writing to them safely."""

import errno
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from rich.text import Text

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_DRAWING = "█▒░─│└┤◆•…≤▁▂▃▄▅▆▇═·"
_AS_ASCII = str.maketrans(_DRAWING, "#=.-|++o*~<..::+++~,")
_WIDTH_WITHOUT_TERMINAL = 120


def plain(text: str) -> str:
    """Return text from a file without the characters that a terminal would obey."""
    return _CONTROLS.sub(" ", text)


def say(message: str, kind: str = "") -> None:
    """Write one message to standard error."""
    colour = sys.stderr.isatty() and not os.environ.get("NO_COLOR")
    prefix = typer.style(f"{kind}: ", fg="red" if kind == "Error" else "yellow") if kind else ""
    with suppress(OSError):
        typer.echo(prefix + "\n".join(map(plain, message.split("\n"))), file=sys.stderr, color=colour)


def send(data: bytes) -> bool:
    """Write to standard output, and return whether anything still reads it."""
    try:
        if sys.stdout.isatty():
            sys.stdout.write(_showable("\n".join(map(plain, data.decode(errors="replace").splitlines()))) + "\n")
        else:
            rest = memoryview(data)
            while rest:  # an unbuffered stream may take only a part
                rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.flush()
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports a closed pipe as EINVAL
            raise
        return False
    return True


def _can_show(text: str) -> bool:
    try:
        text.encode(sys.stdout.encoding or "ascii")
    except UnicodeError:
        return False
    return True


def _showable(text: str) -> str:
    """Replace what the console cannot show by as many question marks as keep the columns aligned."""
    if _can_show(text):
        return text
    from rich.cells import cell_len

    return "".join(letter if _can_show(letter) else "?" * cell_len(letter) for letter in text)


def _width() -> int:
    with suppress(ValueError):
        if (columns := int(os.environ.get("COLUMNS", ""))) > 0:
            return columns
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            if columns := os.get_terminal_size(stream.fileno()).columns:
                return columns
    return _WIDTH_WITHOUT_TERMINAL


@dataclass(frozen=True)
class Screen:
    """Where a view goes. Views draw in Unicode, which becomes ASCII here if need be."""

    width: int
    ascii: bool

    @classmethod
    def detect(cls, width: int | None = None, ascii: bool = False) -> "Screen":
        return cls(width or _width(), ascii or not _can_show(_DRAWING))

    def encoded(self, lines: Sequence["Text"]) -> bytes:
        """Return a view for a file or a pipe: UTF-8, without colour."""
        return "".join(self._drawn(line.plain).rstrip() + "\n" for line in lines).encode()

    def show(self, lines: Sequence["Text"]) -> None:
        """Show a view on the terminal."""
        from rich.console import Console
        from rich.segment import Segment, Segments

        console, segments = Console(), []
        for line in lines:
            line.rstrip()
            parts = line.render(console, end="\n")
            segments += [Segment(_showable(self._drawn(part.text)), part.style) for part in parts]
        console.print(Segments(segments), crop=False)

    def _drawn(self, text: str) -> str:
        return text.translate(_AS_ASCII) if self.ascii else text
