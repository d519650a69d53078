"""Notices: what was ignored, approximated or given way. They go to `logging` unless a caller redirects them."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_receiver: ContextVar[Callable[[str], object]] = ContextVar("notices", default=logging.getLogger("paretoplan").warning)


def notice(message: str) -> None:
    _receiver.get()(message)


@contextmanager
def notices_to(receiver: Callable[[str], object]) -> Iterator[None]:
    token = _receiver.set(receiver)
    try:
        yield
    finally:
        _receiver.reset(token)


def listed(names: Sequence[str], most: int = 5) -> str:
    """Join names for a message, cutting a long list short."""
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
