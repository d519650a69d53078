import random
from contextlib import suppress
from fractions import Fraction

import pytest

from paretoplan.core.bench.rows import DAY, Best, Row
from paretoplan.core.plan.errors import InputError
from paretoplan.formats.bench import rows
from paretoplan.formats.bench.best import BestTables
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.table.output import csv_bytes
from tests.support import SHARED, needs_shared

# Invented figures, in the layouts of PSPLIB's tables.
OPTIMA = "Instance Set\t:X9\nType\t:MM\n=\n Paramter Instance Makespan\tCPU-Time\n-\n 1 1 16384 0.0\n 12 3 7 0.1\n"
HEURISTIC = "solutionlist data/x9hrs.mm\n===\nPar\tInst\tMakespan\tDate\tAuthor\n===\n12\t3\t8\tFri Jan 17 2003 Sö\n"
CSV = "instance,lower_bound,best_known,proven\nx912_3.mm,5,9,0\n"
ROWS = [
    Row("=sét", 'a,"b".mm', 1, 7, "h1", "objective=total", "x", "feasible", 1_500_001, DAY, True, Fraction(1, 8), 9,
        Fraction(5, 4), ((1_500_001, 1050), (2 * DAY, -5)), "A notice; no more."),
    Row("s", "b.mm", 2, 8, "", "objective=total", "x", "not found"),
]  # fmt: skip


def tables(*files):
    best = BestTables()
    for name, text in files:
        best.add(text if isinstance(text, bytes) else text.encode("latin-1"), name)
    return best


@pytest.mark.parametrize(
    ("name", "text", "makespan", "bound"),
    [
        ("renamed.txt", OPTIMA, 7, 7),
        ("renamed.txt", HEURISTIC.replace("\n", "\r\n"), 8, None),
        ("x9lb.mm", "Par Inst UB LB Author\n12 3 9 6 A. Name\n", 9, 6),
        ("x9lb.mm", "Par Inst LB Author LB\n12 3 6 A. Name\n", None, 6),
        ("x9lb.mm", "Par Inst LB Author LB\n12 3 6* A. Name\n", 6, 6),
        ("best.csv", CSV, 9, 5),
        ("best.csv", CSV.replace(",9,", ",0.9E+01,"), 9, 5),
        ("best.csv", CSV.encode("utf-16"), 9, 5),
        ("best.csv", "My table\n\nProven;Best known;Instance\nTRUE;9,0;sets/X912_3\n", 9, 9),
    ],
)
def test_each_kind_of_table_gives_its_makespan_and_bound(name, text, makespan, bound):
    best = tables((name, text))
    assert best.of("x912_3.mm") == Best(makespan and makespan * DAY, bound and bound * DAY)
    assert best.of("x91_23.mm") == Best()


def test_infeasible_instances_are_known_from_any_table():
    for text in (OPTIMA, "instance\nx91_1.mm\n", "instance,best_known\nx91_1.mm,infeasible\n"):
        best = tables(("table", text))
        assert best.of("x91_1.mm").infeasible and not best.of("x91_1.sm").infeasible


def test_tables_are_merged_and_must_agree():
    assert tables(("a", CSV), ("b", HEURISTIC)).of("x912_3.mm") == Best(8 * DAY, 5 * DAY)
    with pytest.raises(InputError, match=r"a, b: x912_3\.mm has a bound above"):
        tables(("a", CSV.replace("9,0", "9,1")), ("b", HEURISTIC)).of("x912_3.mm")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CSV.replace(",9,", ",nine,"), 'row 2: best_known is "nine"'),
        ("instance;best_known\na;1.250", "thousands separator"),
        (CSV.replace("5,9,0", "9,0"), "row 2: it has 3 cells"),
        (CSV.replace("best_known", "optimum"), "no column best_known"),
        (OPTIMA.replace(" 7 ", " "), "line 7"),
        ("Par Inst LB\n1 1 5\n", "which set"),
        ("", "no row of titles"),
    ],
)
def test_a_damaged_table_is_refused_with_its_place(text, words):
    with pytest.raises(InputError, match=words):
        tables(("table", text))


@pytest.mark.parametrize("semicolon", [False, True])
def test_rows_come_back_as_they_were_written(semicolon):
    long = Row("s", "c", 1, 1, "", "", "x", "feasible", DAY, front=tuple((n * DAY, -n) for n in range(1, 15_000)))
    data = csv_bytes(rows.rows_table(ROWS), WriteOptions(semicolon, to_file=True)) + rows.line(long, semicolon)
    assert rows.read(data, "rows.csv") == [*ROWS, long]


def test_no_damage_to_a_table_gives_a_traceback():
    chance, saved = random.Random(1), csv_bytes(rows.rows_table(ROWS), WriteOptions()).decode()
    for text in (OPTIMA, HEURISTIC, CSV, saved) * 150:
        place = chance.randrange(len(text))
        noise = chance.choice(["", '"', "\n", ",", "-", "*", "9" * 5000, "\0", "²", "1e99"])
        data = (text[:place] + noise + text[place + chance.randrange(4) :]).encode()
        with suppress(InputError):
            assert rows.read(data, "a") if text is saved else tables(("a", data)).of("x912_3.mm")


@needs_shared
def test_psplibs_own_tables_agree_with_the_files_of_their_sets():
    folder = SHARED / "benchmarks"

    def read(*names):
        return tables(*((name, (folder / name).read_bytes()) for name in names))

    official, merged = read("official-tables/j20opt.mm"), read("j20.mm/best.csv")
    assert all(official.of(file.name) == merged.of(file.name) != Best() for file in folder.glob("j20.mm/*.mm"))
    official = read("official-tables/j30hrs.mm", "j30.mm/infeasible.csv")
    known = [official.of(file.name) for file in folder.glob("j30.mm/*.mm")]
    assert (sum(bool(best.makespan) for best in known), sum(best.infeasible for best in known)) == (552, 88)
