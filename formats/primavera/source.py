"""An .xer file with what was settled when it was read: its encoding, and which of its projects is meant."""

import codecs
import json
import re
from dataclasses import dataclass

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Source
from paretoplan.formats.primavera.document import Document
from paretoplan.formats.text import decode, marked_encoding, settled_encoding

FORMAT = "xer"
WINDOWS_ENCODING = "cp1252"

_BEGINNING = re.compile(rb"(?:\xef\xbb\xbf|\x841\x953)?\s*ERMHDR\t")
_NAMES = {
    "PROJECT": ("proj_short_name",),
    "CALENDAR": ("clndr_name",),
    "PROJWBS": ("wbs_short_name", "wbs_name"),
    "RSRC": ("rsrc_short_name", "rsrc_name"),
    "ROLES": ("role_short_name", "role_name"),
    "TASK": ("task_code", "task_name"),
}


@dataclass(frozen=True)
class Export:
    data: bytes
    encoding: str
    project_key: str

    def document(self) -> Document:
        if _is_wide(self.encoding):
            return Document(decode(self.data, "the file", self.encoding).encode())
        return Document(self.data, self.encoding)

    def encoded(self, document: Document) -> bytes:
        """Return a changed copy of the document in the encoding of the original."""
        if not document.is_changed:
            return self.data
        return document.serialise().decode().encode(self.encoding) if _is_wide(self.encoding) else document.serialise()

    def source(self) -> Source:
        return Source(FORMAT, json.dumps([self.encoding, self.project_key]).encode() + b"\n" + self.data)

    @classmethod
    def of(cls, source: Source | None) -> "Export | None":
        if source is None or source.format != FORMAT:
            return None
        settled, _, data = source.content.partition(b"\n")
        try:
            encoding, key = json.loads(settled)
            "".encode(encoding)
        except (ValueError, TypeError, LookupError):
            raise InputError('the stored file is damaged. Convert the original again, or remove "source".') from None
        return cls(data, encoding, str(key))


def opened(data: bytes, name: str, given: str | None) -> tuple[Document, str]:
    """Return a file's tables and its encoding.

    That is told from the names alone, since notes hold anything and currency signs are in every file.
    """
    known = marked_encoding(data, given)
    is_wide = known is not None and _is_wide(known)
    narrow = decode(data, "the file", known).encode() if is_wide else data
    if not _BEGINNING.match(narrow):
        raise InputError("line 1: an .xer file begins with ERMHDR and a tab. In P6, choose File > Export, and XER.")
    document = Document(narrow)
    if known and is_wide:
        return document, known
    names = (row[field] for table, fields in _NAMES.items() for row in document.rows(table) for field in fields)
    sample = "\n".join(text for text in names if not text.isascii()).encode("latin-1")
    if known or sample:
        document.encoding = known or settled_encoding(sample, name)
    elif data.isascii() or data.decode("utf-8", "ignore").encode() != data:
        document.encoding = WINDOWS_ENCODING
    if codecs.lookup(document.encoding).name == "utf-8-sig":  # it would put a mark before each cell
        document.encoding = "utf-8"
    return document, document.encoding


def _is_wide(encoding: str) -> bool:
    return codecs.lookup(encoding).name.startswith(("utf-16", "utf-32"))
