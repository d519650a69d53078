"""Tables as planners, textbooks and papers keep them give the plan that their authors meant."""

from datetime import date, datetime
from fractions import Fraction

import pytest

from paretoplan.core import Calendar, Resource
from paretoplan.core.plan.calendar import STANDARD_SHIFTS
from tests.formats.table.reading import read, shape
from tests.support import DAY, SAMPLES, SHARED, needs_shared

TWO = "A 4/100 3/150; B<A> 2/200"


@pytest.mark.parametrize(
    "text",
    [
        "id,predecessors,mode,duration,cost | A,,1,4,100 | A,,2,3,150 | B,A,1,2,200",
        "Activity,Preceded by,Option,Time,Direct cost ($) | A,–,1,4,$100.00 | ,,2,3,$150.00 | B,A,1,2,$200.00",
        "Task,Pred,Days,Cost | A,,4,100 | A,,3,150 | B,A,2,200",
        "id,pred,mode,duration,cost | A,,1,4,100 | B,A,1,2,200 | A,,2,3,150",
        "id,name,pred,mode,duration,cost | A,Dig by hand,,1,4,100 | ,Dig by machine,,2,3,150 | B,Pour,A,1,2,200",
        "Task,Pred,D1,C1,D2,C2 | A,-,4,100,3,150 | B,A,2,200,,",
        "Act.,Pred.,T1,C1,T2,C2 | A,n/a,4,100,3,150 | B,A,2,200,0,0",
        "Task,Pred,Mode 1 time,Mode 1 cost,Mode 2 time,Mode 2 cost | A,,4,100,3,150 | B,A,2,200",
        "Task,Pred,Option A,,Option B, | ,,Duration,Cost,Duration,Cost | A,,4,100,3,150 | B,A,2,200,-,-",
        "Task,Pred,Own crew,,Hired, | ,,Duration,Cost,Duration,Cost | A,,4,100,3,150 | B,A,2,200,,",
        "Task,Pred,Duration,,Cost, | ,,1,2,1,2 | A,,4,3,100,150 | B,A,2,,200,",
        "工作,紧前工作,方案一,,方案二, | ,,工期,费用,工期,费用 | A,无,4,100,3,150 | B,A,2,200,,",
        "Job,Predecessors,Normal Time,Crash Time,Normal Cost,Crash Cost | A,None,4,3,100,150 | B,A,2,2,200,200",
        "Activity,Pred,Normal,,Crash, | ,,Time,Cost,Time,Cost | A,,4,100,3,150 | B,A,2,200,-,-",
        "Activity,Pred,Time,,Cost, | ,,Normal,Crash,Normal,Crash | ,,days,days,$,$ | A,,4,3,100,150 | B,A,2,2,200,200",
        "No.,Activity,Description,IPA,NT,CT,NC,CC | 1,A,Dig,,4,3,100,150 | 2,B,Pour,A,2,2,200,200",
        "Job,Followed by,Normal (days),Crashed (days),Normal ($),Crashed ($) | A,B,4,3,100,150 | B,END,2,2,200,200",
        "Code,Depends on,Days,Cost,Max reduction,Cost per day | A,,4,100,1,50 | B,A,2,200,0,0",
        "Code,After,Duration,Cost,Days it can be shortened,Extra cost for each day saved | A,,4,100,1,50 | B,A,2,200,,",
        "Code,After,Duration,Cost,Can be shortened to,Cost to crash | A,,4,100,3,50 | B,A,2,200,,",
        "Code,After,Duration,Cost,Min. duration,Cost slope ($/day) | A,,4,100,3,50 | B,A,2,200,2,",
        "Code,After,Normal time,Normal cost,Maximum crash time,Crash cost (slope) | A,,4,100,1,50 | B,A,2,200,0,0",
        "工序,紧后工序,正常时间/天,极限时间/天,正常时间直接费/元,直接费用率（元/天） | A,B,4,3,100,50 | B,—,2,2,200,",
        "活动,前置活动,正常工期,正常成本,可压缩天数,每天赶工成本 | A,,4,100,1,50 | B,A,2,200,0,",
        "工作,紧前工作,持续时间(天),,直接费用(元), | ,,正常,最短,正常,最短 | A,-,4,3,100,150 | B,A,2,2,200,200",
        "Code,Must be done first,Time,Cost,Shortest possible time,Cost at fastest | A,,4,100,3,150 | B,A,2,200,,",
        "Code,Tasks that follow,Slow,,Normal,,Crash, | ,,Days,Cost,Days,Cost,Days,Cost | A,B,4,100,3,150 | B,,2,200",
        "id,pred,duration,cost | A,,4,100 | A,,3,150 | B,A,2,200 | Project duration,,6,",
        "Vorgang;Vorgänger;Dauer;Kosten | A;;4 Tage;100,00 € | A;;3 Tage;150,00 € | B;A;2 Tage;200,00 €",
        "sep=; | id;pred;duration;cost | A;;4;100 | A;;3;150 | B;A;2;200",
        "Depot, rev. 3 |  | id\tpred\tduration\tcost | A\t\t4\t100 | \t\t3\t150 | B\tA\t2\t200 | Total\t\t6\t300",
        "id,pred,duration,cost | ,,days,USD | GROUNDWORKS,,, | A,,4,100 | ,,3,150 | B,A,2,200 | ,,6,300",
        "id,pred,duration,cost | A,,4,100 | A,,3,150 | id,pred,duration,cost | B,A,2,200 |  | Source: site records",
        "id,pred,duration,cost | A,,4,100 | A,,3,150 | B,A,2,200 | Indirect cost per day,,500,",
        "|Task|After|Days|Cost|\n|---|---|--:|--:|\n|A|-|4|100|\n|A|-|3|150|\n|B|A|2|200|",
        "Task  Preceded by  Days  Cost | A     -   4  100 | A     -   3  150 | B     A   2  200",
        "Task,A,B | After,-,A | Normal time,4,2 | Crash time,3,2 | Normal cost,100,200 | Crash cost,150,200",
        "Paket,Pred,Duration,Labour cost,Material cost | A,,4,60,40 | A,,3,110,40 | B,A,2,200,",
        "Task,Pred,Duration (hours),Cost (k$) | A,,32,0.1 | A,,24,0.15 | B,A,16,0.2",
        "工作,紧前工作,工期（周）,费用（万元） | A,,0.8,0.01 | A,,0.6,0.015 | B,A,0.4,0.02",
        "Costs in thousands; durations in weeks | Task,Pred,Time,Cost | A,,0.8,0.1 | A,,0.6,0.15 | B,A,0.4,0.2",
        "Task,Pred,Duration,Unit,Cost | A,,32,hours,100 | A,,3,days,150 | B,A,0.4,weeks,200",
    ],
)
def test_each_shape_gives_the_same_plan(text):
    assert shape(text) == TWO


@pytest.mark.parametrize(
    ("cell", "links"),
    [(cell, "A,B") for cell in ("A;B", "A, B", "A B", "AB", "A、B", "A/B", "A & B", "A and B", "a,b", "A+B", "A\nB")]
    + [
        ("['A', 'B']", "A,B"),
        ("A-B", "A,B"),
        ("Cut, fill, pour slab", "A,B"),
        ("A SS+2 B FF", "A SS+2,B FF"),
        ("A (SS+2), B(FF, -1)", "A SS+2,B FF-1"),
        ("ASS+1 wk,BFS-4 hrs", "A SS+5,B FS-0.5"),
        ("A: SS 2", "A SS+2"),
        ("A+2", "A FS+2"),
        ("A FS+50%; Pour slab SF+2 edays", "A FS+50%,B SF+2ed"),
    ],
)
def test_lists_of_links(cell, links):
    text = f'id,name,pred,days | A,"Cut, fill",,1 | B,Pour slab,,1 | C,Roof,"{cell}",1'
    assert shape(text) == f"A 1/0; B 1/0; C<{links}> 1/0"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('id,pred,days | 1.0,,1 | 2.0,1.0,1 | 3.0,"1, 2",1', "1 1/0; 2<1> 1/0; 3<1,2> 1/0"),
        ('id,pred,days | ="007",,1 | 008,7,1 | 9,\'008,1', "007 1/0; 008<007> 1/0; 9<008> 1/0"),
        ("id,pred,days | 1,0,1 | 2,,1 | 3,1.2,1", "1 1/0; 2 1/0; 3<1,2> 1/0"),
        ("id;pred;days | 1;;1,5 | 2;1FS+1,5 days;1 | 3;1,2;1", "1 1.5/0; 2<1 FS+1.5> 1/0; 3<1,2> 1/0"),
        ('id,pred,days | 1,,1 | 2,,1 | 3,"1FS+1,2",1', "1 1/0; 2 1/0; 3<1 FS+1,2> 1/0"),
        (
            "id,pred,days | A-1,,1 | GLASS,A-1,1 | NA,GLASS,1 | D,NA,1",
            "A-1 1/0; GLASS<A-1> 1/0; NA<GLASS> 1/0; D<NA> 1/0",
        ),
        ("Task Name,Duration,Predecessors | Dig,1 day, | Pour,2 days?,1SS", "1 1/0; 2<1 SS> 2/0"),
        ("id,Pred 1,Pred 2,days | A,,,1 | B,,,1 | C,A,B,1", "A 1/0; B 1/0; C<A,B> 1/0"),
        ("id,pred,days | A,,1 | B,,1 | C,A,1 | C,B,1", "A 1/0; B 1/0; C<A,B> 1/0"),
        ("id,pred,succ,days | A,,B,1 | B,A SS,,1", "A 1/0; B<A SS> 1/0"),
        ("id,successors,days | A,B SS+1,1 | B,,1", "A 1/0; B<A SS+1> 1/0"),
        (
            'id,Predecessor,Relationship,Lag,days | A,,,,1 | B,A,Start to Start,2,1 | C,"A, B","FS, FF","0, 1",1',
            "A 1/0; B<A SS+2> 1/0; C<A,B FF+1> 1/0",
        ),
        ("Activity (i-j),Days | 1-2,3 | 2-3,1 | 1-3,1 | 3-4,1", "1-2 3/0; 2-3<1-2> 1/0; 1-3 1/0; 3-4<2-3,1-3> 1/0"),
        ("id,Predecessors,Predecessor Details,days | A,,,1 | B,A,A: SS 2,1", "A 1/0; B<A SS+2> 1/0"),
        ("id,pred,Lead/Lag,Duration,Hours | A,,,1,16 | B,A,-1,2,40", "A 1/0; B<A FS-1> 2/0"),
        ("ID,WBS,pred,days | 1,1.1,,1 | 2,1.2,,1 | 3,1.3,1.2,1", "1.1 1/0; 1.2 1/0; 1.3<1.2> 1/0"),
        ("Task,i,j,Days | A,1,2,3 | B,2,3,1", "A 3/0; B<A> 1/0"),
    ],
)
def test_ids_and_links(text, expected):
    assert shape(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "ID,Name,Duration,Outline Level,Cost | 1,Site,5d,1,30 | 2,Dig,3d,2,10 | 3,Pour,2d,2,20",
            "1; 2^1 3/10; 3^1 2/20",
        ),
        ("ID,Name,Duration | 1,Site,5d | 2,   Dig,3d | 3,Roof,2d", "1; 2^1 3/0; 3 2/0"),
        ("WBS,Task,Duration | 1,Site, | 1.1,Dig,3 | 2,Roof,2", "1; 1.1^1 3/0; 2 2/0"),
        ("id,pred,days | 1,,5 | 1.1,1,3", "1 5/0; 1.1<1> 3/0"),
        ("id,days | 1,2 | 1.1,3", "1 2/0; 1.1 3/0"),
        ("id,Level,days | A,1,5 | B,2,3", "A 5/0; B 3/0"),
        ("id,name,days,cost | 1,Total station survey,2,5 | 2,Total,1,5", "1 2/5; 2 1/5"),
        ("Task,pred,days | Dig,,2 | Overhead lines,Dig,1", "Dig 2/0; Overhead lines<Dig> 1/0"),
        ("ID,Name,Duration,Outline Level | 1,Dig,1d,1 | 2,,, | 3,Pour,2d,1", "1 1/0; 3 2/0"),
        ("id,days,milestone | A,2,no | B,,yes", "A 2/0; B 0/0"),
    ],
)
def test_summaries_are_not_work_and_work_is_not_a_summary(text, expected):
    assert shape(text) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("id;days;cost | A;1,125;2.400", {}, "A 1.125/2400"),
        ('id,days,cost | A,1.125,"2,400"', {}, "A 1.125/2400"),
        ("id\tdays\tcost | A\t1,5\t2.400", {}, "A 1.5/2400"),
        ("id;days;cost | A;1.5;2,400", {}, "A 1.5/2400"),
        ("id,days,cost | A,1,2.400", {"decimal": ","}, "A 1/2400"),
        ("id,days,cost | A,1,2.400", {"decimal": "."}, "A 1/2.40"),
        ("id;days;cost | A;1;CHF 1'200.- | B;1;(50) | C;1;1,2E+03", {}, "A 1/1200; B 1/-50; C 1/1200"),
        ("id,days,cost ($000) | A,1,1.250 | B,1,3k", {}, "A 1/1250; B 1/3000"),
        ("id,Tid,Pris | A,2,5", {"columns": {"duration": "tid", "cost": "Pris"}}, "A 2/5"),
        ("id,days,cost,Plan B | A,2,5,7", {"columns": {"duration": "Plan B"}}, "A 7/5"),
    ],
)
def test_numbers(text, options, expected):
    assert shape(text, **options) == expected


def test_crash_steps_are_whole_days_with_the_odd_hundredths_last():
    header = "id,normal time,crash time,normal cost,crash cost"
    assert shape(f"{header} | A,5,2,100,101.01") == "A 5/100 4/100.33 3/100.67 2/101.01"
    assert shape(f"{header} | A,4.5,3,100,130") == "A 4.5/100 3.5/120 3/130"
    assert shape("id,time (weeks),max reduction,cost,cost per week | A,1,0.4,0,50") == "A 5/0 4/10 3/20"


def test_start_and_finish_give_working_days_and_hold_only_what_nothing_leads_to():
    text = "id,pred,Start,Finish | A,,01/03/2027,08/03/2027 | B,A,15/03/2027,15/03/2027 | C,,03/03/2027,04/03/2027"
    project, _ = read(text)
    assert shape(text) == "A 6/0; B<A> 1/0; C 2/0"
    assert project.start == date(2027, 3, 1)
    assert [a.earliest_start for a in project.activities] == [None, None, date(2027, 3, 3)]
    six_days = Calendar((STANDARD_SHIFTS,) * 6 + ((),), {date(2027, 3, 2): (), date(2027, 3, 3): ()})
    assert shape(text, calendar=six_days) == "A 5/0; B<A> 1/0; C 1/0"


@pytest.mark.parametrize(
    "text",
    [
        "Task,From,To | A,2027-03-01,2027-03-08",
        "Task,Start,End | A,2027-03-01 00:00:00,2027-03-08 00:00:00",
        "Task,Start,End | A,Mon 3/1/27,Mon 3/8/27",
        "Task,Start,End | A,46447,46454",
        "Task,Start day,End day | A,0,6",
    ],
)
def test_both_days_count_however_they_are_written(text):
    assert shape(text) == "A 6/0"


def test_a_weekday_or_a_flag_settles_the_order_of_day_and_month():
    assert read("id,start,finish | A,Mon 3/1/27 8:00 AM,Fri 3/5/27 5:00 PM")[0].start == datetime(2027, 3, 1, 8)
    assert shape("id,start,finish | A,3/1/27,3/5/27", date_order="mdy") == "A 5/0"


def test_unclear_dates_beside_durations_are_left_out_with_a_notice():
    project, notices = read("id,start,days | A,3/1/27,2")
    assert project.start is None
    assert "--date-order" in notices[0]


def test_a_column_is_a_resource_by_its_limit_or_by_name():
    text = "id,days,Crew (max 2.5),steel [total 40],Men (12 available),Crane,Owner,Phone | A,1,50%,3,,1,Ann,12"
    project, notices = read(text, resources=("crane",))
    assert project.resources == (
        Resource("Crew", limit=Fraction(5, 2)),
        Resource("steel", "consumable", 40),
        Resource("Men", limit=12),
        Resource("crane"),
    )
    assert project.activities[0].modes[0].demands == {"Crew": Fraction(1, 2), "steel": 3, "crane": 1}
    assert len(notices) == 1
    assert '"Owner", "Phone"' in notices[0]


def test_ms_projects_resource_names_count_once_a_flag_names_them():
    text = 'ID,Task Mode,Duration,Resource Names | 1,Auto Scheduled,1 day,"Crew[200%],Crane,Ann"'
    assert read(text)[0].resources == ()
    mode = read(text, resources=("Crew", "Crane"))[0].activities[0].modes[0]
    assert (mode.name, mode.duration, mode.demands) == ("1", DAY, {"Crew": 2, "Crane": 1})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,days,cost (万元) | A,1,2", "10,000"),
        ("id,days | A,1 | B,1", "no links"),
        ("id,pred,days,cost | A,,1,5 | B,A,1,", "empty cost"),
        ("id,outline level,days,cost | A,1,,90 | B,2,1,5", "not the sum"),
        ("id,start,finish | A,2027-03-01,2027-03-06", "--workdays"),
        ("id,days,Tender cost | A,1,2", '"Tender cost" is read as the cost'),
    ],
)
def test_what_is_assumed_is_said(text, words):
    assert any(words in notice for notice in read(text)[1])


@pytest.mark.parametrize("name", ["depot.csv", "culvert.xlsx"])
def test_the_samples_read_without_a_notice(name):
    project, notices = read((SAMPLES / name).read_bytes())
    assert not notices
    assert any(len(activity.modes) > 1 for activity in project.activities)


@needs_shared
def test_seven_ways_to_keep_one_plan_agree():
    names = "as-printed-in-a-paper options-side-by-side normal-and-crash cost-per-day-saved successors-european"
    names += " chinese-headers one-row-per-mode"
    assert len({shape((SHARED / "tables" / f"{name}.csv").read_bytes()) for name in names.split()}) == 1


def test_a_task_tracker_s_blocked_by_column_holds_the_predecessors():
    assert shape("Task,Days,Blocked by | A,4, | B,3,A") == "A 4/0; B<A> 3/0"
