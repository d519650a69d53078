import random

import pytest

from paretoplan.core.checker import check
from paretoplan.core.plan.errors import InputError
from paretoplan.core.timing.critical_path import cpm
from tests.formats.primavera.plans import (
    link,
    read,
    task,
    written,
    xer,
)
from tests.support import SAMPLES

GOOD = xer([task("A", 1), task("B", 1)], [link("A", "B")])
LOOP = [{"wbs_id": n, "proj_id": 1, "parent_wbs_id": 3 - n} for n in (1, 2)]
ODD = [
    b"",
    b"-1",
    b"0",
    b"1",
    b"101",
    b"9" * 19,
    b"1e99",
    b"0.00001",
    b"x",
    b"\xff\x81",
    b"\t",
    b"\r\n",
    b"\0",
    b"Y",
    b"N",
]
ODD += [b"1901-01-01 00:00", b"8999-12-31 23:59", b"2027-02-30", b"2027-03-20 00:00", b"(0||", b"%T", b"%E"]
ODD += [b"TT_LOE", b"TT_WBS", b"TT_Rsrc", b"TT_Mile", b"TK_Active", b"TK_Complete", b"CS_MANDFIN", b"CS_ALAP", b"PR_SF"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (GOOD[: GOOD.index(b"Work B")], r"table TASK, row 2 \(line 18\): the file is cut short.*export it again"),
        (
            GOOD.replace(b"Work B", b"Work\tB"),
            r"table TASK, row 2 .* has 11 fields, and the table has 10.*Remove any tab",
        ),
        (GOOD.replace(b"\tWork B", b""), r'table TASK, row 2 .*: task_type is "TK_NotStart". Give one of'),
        (GOOD.replace(b"%T\tTASKPRED\r\n", b""), r"table TASK, line 19: .*one %F line"),
        (GOOD.replace(b"s|08:00", b"s|38:00", 1), r'table CALENDAR, row 1 .*"38:00" is not a time'),
        (GOOD + GOOD, r"rows follow the end mark"),
        (GOOD[GOOD.index(b"%T") :], r"line 1: an .xer file begins with ERMHDR"),
        (
            xer([task("A", 1), task("B", 1)], [link("A", "B"), link("B", "A")]),
            r"TASKPRED, row 2 .*cycle: . -> . -> .\. Remove",
        ),
        (xer([task("A", 1)], PROJWBS=LOOP), r"table PROJWBS, row 1 .*lies under itself"),
        (xer([task("A", 1), task("B", 1, task_code="A")]), r'table TASK, row 2 .*"A" is also that of row 1'),
        (xer([task("A", 1, remain_drtn_hr_cnt="8h")]), r'table TASK, row 1 .*remain_drtn_hr_cnt is "8h"'),
        (xer([task("A", 1, status_code="TK_Active")]), r"table TASK, row 1 .*no actual date"),
        (xer([]), r"table TASK: there are no activities"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else value[:30],
)
def test_a_fault_is_told_with_its_table_row_and_cure(data, message):
    with pytest.raises(InputError, match=rf"^plan\.xer, .*{message}"):
        read(data)


def test_a_line_break_in_a_name_is_no_row():
    assert read(GOOD.replace(b"Work A", b"Work\r\nA")).by_id["A"].name == "Work A"


def test_no_cut_file_is_read():
    for length in range(7, GOOD.index(b"%E") + 2, 7):
        with pytest.raises(InputError):
            read(GOOD[:length])


def damaged(rng, data):
    lines = [line.split(b"\t") for line in data.split(b"\r\n")]
    for _ in range(rng.choice([1, 1, 2, 4])):
        cells, kind = rng.choice(lines), rng.random()
        column = rng.randrange(len(cells))
        if kind < 0.6:
            cells[column] = rng.choice(ODD)
        elif kind < 0.85:
            cells[column] = rng.choice([own[column] for own in lines if len(own) == len(cells)])
        elif kind < 0.9:
            cells[column] = cells[column][: rng.randrange(len(cells[column]) + 1)]
        else:
            lines.insert(rng.randrange(len(lines)), lines.pop(rng.randrange(len(lines))))
    return b"\r\n".join(map(b"\t".join, lines))


def test_a_damaged_file_is_refused_or_scheduled_and_written(seeds=range(150)):
    sample, outcomes = (SAMPLES / "pump-station.xer").read_bytes(), set()
    for seed in seeds:
        try:
            result = cpm(read(damaged(random.Random(seed), sample)))
        except InputError as error:
            assert "\n" not in str(error), seed
            outcomes.add("refused")
            continue
        assert check(result) == [], seed
        assert read(written(result)).by_id.keys() == result.project.by_id.keys(), seed
        outcomes.add("read")
    assert outcomes == {"refused", "read"}
