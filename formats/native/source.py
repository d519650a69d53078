"""The `source` key, in and out: the document that a project came from, as zlib data in base64."""

import base64
import zlib

from paretoplan.core.plan.model import Source
from paretoplan.formats.files import MAX_INPUT_BYTES
from paretoplan.formats.native.values import Value

_ANY_SIZE = 10_000_000
_MAX_SWELLING = 200


def read_source(value: Value) -> Source:
    return Source(**value.record({"format": Value.text, "content": _unpacked}, "format", "content"))


def source_tree(source: Source) -> dict[str, str]:
    packed = zlib.compress(source.content)
    if len(source.content) > _allowed(packed):  # pack it less tightly, so that it will be read back
        packer = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)
        packed = packer.compress(source.content) + packer.flush()
    return {"format": source.format, "content": base64.b64encode(packed).decode("ascii")}


def _allowed(packed: bytes) -> int:
    return min(MAX_INPUT_BYTES, max(_ANY_SIZE, _MAX_SWELLING * len(packed)))


def _unpacked(value: Value) -> bytes:
    cure = 'Convert the original plan again, or remove "source".'
    unpacker = zlib.decompressobj()
    try:
        packed = base64.b64decode("".join(value.text().split()), validate=True)
        content = unpacker.decompress(packed, _allowed(packed) + 1)
    except (ValueError, zlib.error):
        raise value.fault(f"the stored document is damaged. {cure}") from None
    if len(content) > _allowed(packed):
        raise value.fault(f"the stored document swells to over {_allowed(packed) // 10**6} MB. {cure}")
    if not unpacker.eof or unpacker.unused_data:
        raise value.fault(f"the stored document is cut short or damaged. {cure}")
    return content
