import pytest

from paretoplan import formats
from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.notices import notices_to
from paretoplan.formats import mpxj_bridge
from tests.support import DAY, SAMPLES, needs_java

COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)
MPP = COMPOUND + b"MSProject.MPP14"
PRIMAVERA_XML = b'<?xml version="1.0"?>\n<APIBusinessObjects xmlns="x"></APIBusinessObjects>'
XER = """ERMHDR|8.2|2027-03-01|Project|admin|admin|db|Project Management|USD
%T|PROJECT
%F|proj_id|proj_short_name|plan_start_date|export_flag
%R|1|Shed|2027-03-01 08:00|Y
%T|PROJWBS
%F|wbs_id|proj_id|seq_num|proj_node_flag|wbs_short_name|wbs_name
%R|1|1|1|Y|Shed|Invented shed
%T|TASK
%F|task_id|proj_id|wbs_id|task_code|task_name|task_type|status_code|target_drtn_hr_cnt|remain_drtn_hr_cnt
%R|11|1|1|A1|Dig|TT_Task|TK_NotStart|16|16
%R|12|1|1|A2|Build|TT_Task|TK_NotStart|40|40
%T|TASKPRED
%F|task_pred_id|task_id|pred_task_id|proj_id|pred_proj_id|pred_type|lag_hr_cnt
%R|1|12|11|1|1|PR_SS|8
%T|RSRC
%F|rsrc_id|rsrc_name|rsrc_type
%R|7|Crew|RT_Labor
%T|TASKRSRC
%F|taskrsrc_id|task_id|proj_id|rsrc_id|target_qty|remain_qty|target_qty_per_hr|remain_qty_per_hr
%R|1|11|1|7|16|16|1|1
%R|2|11|1|7|32|32|2|2
%E
""".replace("|", "\t").encode()


def test_only_files_that_need_mpxj_are_recognised():
    assert all(map(mpxj_bridge.recognises, (MPP, XER, PRIMAVERA_XML, XER.decode().encode("utf-16"))))
    others = (
        b"",
        b"id,duration\n",
        COMPOUND + "Workbook".encode("utf-16-le"),
        (SAMPLES / "village-hall.xml").read_bytes(),
    )
    assert not any(map(mpxj_bridge.recognises, others))


@pytest.mark.parametrize("data", [MPP, XER, PRIMAVERA_XML], ids=["mpp", "xer", "xml"])
def test_without_the_extra_the_message_gives_both_cures(data, monkeypatch):
    monkeypatch.setattr(mpxj_bridge, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r'pip install "\.\[mpxj\]".*Save As'):
        formats.read(data)


@needs_java
def test_a_primavera_plan_is_read_and_nothing_is_printed(capfd):
    pytest.importorskip("jpype")
    with notices_to(lambda _: None):
        project = formats.read(XER)
    assert [(a.name, a.modes[0].duration) for a in project.scheduled] == [("Dig", 2 * DAY), ("Build", 5 * DAY)]
    assert [(link.kind, link.lag) for link in project.links] == [("SS", DAY)]
    assert project.scheduled[0].modes[0].demands == {"Crew": 3}
    assert capfd.readouterr() == ("", "")


@needs_java
def test_a_damaged_file_is_refused():
    pytest.importorskip("jpype")
    with pytest.raises(InputError, match="MPXJ cannot read"):
        formats.read(MPP)
