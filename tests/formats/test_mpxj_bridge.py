import pytest

from paretoplan import formats
from paretoplan.core.plan.errors import InputError
from paretoplan.formats import mpxj_bridge
from tests.support import SAMPLES, needs_java

COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)
MPP = COMPOUND + b"MSProject.MPP14"
PRIMAVERA_XML = b'<?xml version="1.0"?>\n<APIBusinessObjects xmlns="x"></APIBusinessObjects>'


def test_only_files_that_need_mpxj_are_recognised():
    assert all(map(mpxj_bridge.recognises, (MPP, PRIMAVERA_XML, PRIMAVERA_XML.decode().encode("utf-16"))))
    others = (
        b"",
        (SAMPLES / "pump-station.xer").read_bytes(),
        b"id,duration\n",
        COMPOUND + "Workbook".encode("utf-16-le"),
        (SAMPLES / "village-hall.xml").read_bytes(),
    )
    assert not any(map(mpxj_bridge.recognises, others))


@pytest.mark.parametrize("data", [MPP, PRIMAVERA_XML], ids=["mpp", "xml"])
def test_without_the_extra_the_message_gives_both_cures(data, monkeypatch):
    monkeypatch.setattr(mpxj_bridge, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r'pip install "\.\[mpxj\]".*Save As'):
        formats.read(data)


@needs_java
def test_a_damaged_file_is_refused():
    pytest.importorskip("jpype")
    with pytest.raises(InputError, match="MPXJ cannot read"):
        formats.read(MPP)
