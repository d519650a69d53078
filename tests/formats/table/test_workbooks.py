"""What workbooks hold beside text: sheets, merged cells, formats, formulas and dates."""

import io
import zipfile
from datetime import date, datetime

import pytest
from openpyxl.styles import Alignment

from paretoplan.core.plan.errors import InputError
from tests.formats.table.reading import read, shape, workbook

PLAN = [["id", "pred", "days", "cost"], [1, None, 2, 1.234], [2, 1, 1.125, 5]]
SHAPE = "1 2/1.23; 2<1> 1.125/5"


def hide(sheet):
    sheet.sheet_state = "hidden"


def repacked(data, name, change):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w", 8) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part.endswith(name) else old.read(part))
    return out.getvalue()


def test_the_sheet_with_the_plan_is_found():
    data = workbook(Cover=[["Depot"]], Rates=[["item", "days"], ["x", 1]], Plan=PLAN)
    assert shape(data) == SHAPE
    assert '"Plan", not "Cover", "Rates"' in read(data)[1][0]
    assert shape(workbook(hide, Plan=PLAN, Old=PLAN[:2])) == SHAPE


def test_two_plans_need_a_choice():
    data = workbook(First=PLAN[:2], Second=PLAN)
    assert shape(data, sheet="second") == SHAPE
    with pytest.raises(InputError, match=r'"First", "Second".*--sheet'):
        read(data)
    with pytest.raises(InputError, match='mean "Second"'):
        read(data, sheet="Secnd")
    with pytest.raises(InputError, match="hidden"):
        read(workbook(hide, Cover=[["Depot"]], Plan=PLAN))


def test_merged_cells_hold_for_each_row_and_column_that_they_span():
    rows = [
        ["Task", "After", "Normal", None, "Crash"],
        [None, None, "Time", "Cost", "Time", "Cost"],
        ["A", None, 2, 10, 1, 15],
        ["B", "A", 1, 5],
        ["C", None, 1, 5],
    ]

    def merge(*ranges):
        return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]

    assert shape(workbook(merge("A1:A2", "B1:B2", "C1:D1", "E1:F1", "B4:B5"), S=rows)) == (
        "A 2/10 1/15; B<A> 1/5; C<A> 1/5"
    )
    with pytest.raises(InputError, match=r"row 5.*merged"):
        read(workbook(merge("D4:D5"), S=rows))


def test_a_number_means_what_its_format_shows():
    def style(sheet):
        for cell, code in {"A2": "000", "A3": "000", "C2": '0 "wks"', "B4": "#,##0"}.items():
            sheet[cell].number_format = code

    rows = [["id", "pred", "days"], [7, None, 2], [101, 7, 1], [102, 7101, 1]]
    assert shape(workbook(style, S=rows)) == "007 10/0; 101<007> 1/0; 102<007,101> 1/0"


def test_real_dates_and_indentation():
    def indent(sheet):
        sheet["A3"].alignment = Alignment(indent=1)

    rows = [["Task", "Start", "End"], ["Site"], ["Dig", date(2027, 3, 1), datetime(2027, 3, 2, 12)]]
    assert shape(workbook(indent, S=rows)) == "Site; Dig^Site 1.5/0"


def test_a_formula_gives_its_saved_value():
    data = workbook(S=[["id", "days", "notes"], ["A", "=1+2", "=A1"]])
    with pytest.raises(InputError, match=r'row 2, column "days".*no saved value'):
        read(data)
    saved = repacked(data, "sheet1.xml", lambda xml: xml.replace(b"1+2</f><v></v>", b"1+2</f><v>3</v>"))
    assert shape(saved) == "A 3/0"


@pytest.mark.parametrize("row", [[date(2027, 1, 2), None, 1], [3, date(2027, 1, 2), 1], [3, None, date(2027, 5, 1)]])
def test_what_excel_made_a_date_of_is_refused(row):
    with pytest.raises(InputError, match=r"row 4.*made a date"):
        read(workbook(S=[*PLAN, row]))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data[:-100], "damaged"),
        (lambda data: repacked(data, "sheet1.xml", lambda xml: xml[:-50]), "damaged"),
        (lambda data: repacked(data, "sheet1.xml", lambda xml: xml + b" " * 10**7), "unpacks to 10 MB"),
        (lambda data: repacked(data, "sheet1.xml", lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml), "entities"),
        (lambda data: b"\xd0\xcf\x11\xe0" + data, r"\.xls"),
    ],
)
def test_a_bad_archive_is_refused(damage, words):
    with pytest.raises(InputError, match=words):
        read(damage(workbook(S=PLAN)))
