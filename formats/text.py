"""Bytes to text: the one place that decides a file's encoding."""

import codecs
import re

from paretoplan.core.plan.errors import InputError, UsageError
from paretoplan.core.plan.notices import notice
from paretoplan.formats.code_pages import likeliest_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def fit_for_xml(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Return a file's text. A byte-order mark outranks `encoding`; a code page that had to be guessed is noticed."""
    known = marked_encoding(data, encoding)
    guessed = None if known else _guess(data)
    chosen = known or guessed or "utf-8"
    try:
        text = data.decode(chosen)
    except LookupError:
        raise UsageError(f'--encoding: "{chosen}" is not an encoding. Try utf-8, cp1252 or gb18030.') from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cure = "Save the file as UTF-8, or name its encoding with --encoding."
        raise InputError(f"{name}, line {line}: this is not valid {chosen} text. {cure}") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # old Windows tools end a file with Ctrl-Z
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name} is not text: line {line} has a zero byte. Save it as CSV, xlsx or MS Project XML.")
    if guessed:
        _notice_guess(name, guessed)
    return text


def marked_encoding(data: bytes, given: str | None) -> str | None:
    """Return the encoding that a file shows beyond doubt, or that was given for it."""
    return next((marked for mark, marked in _MARKS if data.startswith(mark)), None) or given or _wide(data)


def settled_encoding(words: bytes, name: str) -> str:
    """Return the encoding of a file that has no mark, from the part of it that people wrote."""
    if guessed := _guess(words):
        _notice_guess(name, guessed)
    return guessed or "utf-8"


def _guess(data: bytes) -> str | None:
    return None if _is_utf8(data) else likeliest_code_page(data)


def _notice_guess(name: str, guessed: str) -> None:
    notice(f"{name} is not UTF-8 and was read as {guessed}. If names look wrong, give its --encoding.")


def _wide(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero bytes of its digits and separators."""
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) * 10 < len(data[:4000]) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _is_utf8(data: bytes) -> bool:
    """A stray byte among proper UTF-8 is damage, which any code page would only spread."""
    text = data.decode("utf-8", "ignore")
    stray = len(data) - len(text.encode())
    if not stray or len(text) - len(text.encode("ascii", "ignore")) <= 2 * stray:
        return not stray
    return "\ufffd" in data.decode("gb2312", "replace")  # a few Chinese words can pass for UTF-8 by chance
