"""What `gantt` and the other views draw."""

import re
import unicodedata
from dataclasses import replace
from datetime import date
from functools import partial

import pytest

from paretoplan import formats
from paretoplan.cli.views.front import front_view
from paretoplan.cli.views.gantt import gantt_view
from paretoplan.cli.views.tables import project_view, schedule_view
from paretoplan.cli.views.timeline import Timeline
from paretoplan.core import Activity, Mode, Project, Resource
from paretoplan.core.analysis.time_axis import TimeAxis
from paretoplan.core.timing.critical_path import cpm
from tests.generators import mixed_project
from tests.reporting import site_front
from tests.support import DAY

COLOUR = re.compile(r"\x1b\[[0-9;]*m")
NAMES = ("[red]x[/red]", "基础工程混凝土浇筑与养护及验收", "a\x1b[2J\r\n\tb\u202e", ":smile:")


def cells(text):
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)


def row(chart, name):
    return next(line for line in chart.splitlines() if name in line)


def widened(cells, days):
    return "".join(glyph * cells for glyph in days)


def bars(chart, *names):
    return [row(chart, name).partition("│")[2] for name in names]


@pytest.fixture
def awkward(cli, plan):
    activities = tuple(replace(activity, name=name) for activity, name in zip(plan.activities, NAMES, strict=True))
    formats.write(replace(plan, activities=activities, name="\x1b]0;title\x07"), "names.json")


def test_bars_marks_and_load_agree_with_the_schedule(cli):
    chart = cli("gantt result.json --knee").out
    dig, pour, fence, crane = bars(chart, "Dig", "Pour", "Fence", "crane")
    day = fence.count("▒")
    assert (dig, pour, fence, crane) == tuple(
        map(partial(widened, day), ("████ ··", "    █--█", "▒    ··", "█████··█"))
    )
    assert [row(chart, name)[0] for name in ("Dig", "Pour", "Fence", "Handover")] == ["*", "*", " ", "*"]
    assert "point 3" in chart
    assert "6 days to 2027-03-08, costing 1,800" in chart


def test_a_project_is_drawn_as_given_with_its_overload(cli):
    fence, crane = bars(cli("gantt plan.json").out, "Fence", "crane")
    assert crane == widened(fence.count("▒"), "!!███··███")


def test_saturday_work_curing_and_spans_have_bars_of_their_own():
    result = site_front()
    chart = "\n".join(line.plain for line in gantt_view(replace(result, points=result.points[:1]), 120))
    assert [bar[::2] for bar in bars(chart, "Dig", "Frame", "Cure", "Lift", "Supervise", "crew")] == [
        "███-█--█    ··     ··",
        "     ·· █████-██   ··",
        "     ··     ··     ██",
        "     ··     ▒▒     ··",
        "     ·· ════--═════··",
        "    ▄··▄▄▄▄▄▄·▄▄███··",
    ]
    assert row(chart, "Supervise")[0] == " "


def test_a_pareto_table_is_sent_back_to_optimize(cli, front):
    formats.write(front, "front.csv")
    ran = cli("gantt front.csv")
    assert ran.code == 1
    assert "optimize --to json" in ran.err


def test_only_a_terminal_gets_colour(cli):
    shown, piped = cli("gantt result.json", terminal=True).out, cli("gantt result.json").out
    assert shown != piped
    assert COLOUR.sub("", shown) == piped


@pytest.mark.parametrize("width", [30, 47, 80, 140])
def test_every_view_fits_its_width(width, front):
    views = [front_view(front, width)]
    for seed in range(25):
        project = mixed_project(seed, size=6)
        views += [gantt_view(cpm(project), width), schedule_view(cpm(project), width), project_view(project, width)]
    assert max(cells(line.plain.rstrip()) for view in views for line in view) <= width


@pytest.mark.parametrize("terminal", [False, True])
@pytest.mark.parametrize("width", [50, 51, 120])
def test_awkward_names_stay_plain_and_aligned(cli, awkward, terminal, width):
    chart = COLOUR.sub("", cli(f"gantt names.json --width {width}", terminal=terminal).out)
    assert len({cells(line.partition("│")[0]) for line in chart.splitlines() if "│" in line}) == 1
    assert all(text in chart for text in ("[red]x", "基础", ":smile:"))
    assert all(letter == "\n" or letter.isprintable() for letter in chart)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_console_without_unicode_gets_ascii_and_a_pipe_utf_8(cli, awkward, encoding):
    chart = COLOUR.sub("", cli("gantt names.json", terminal=True, encoding=encoding).data.decode("ascii"))
    assert "###" in chart
    assert len({line.index("|") for line in chart.splitlines() if "|" in line}) == 1
    assert cli("cpm names.json --to csv", terminal=True, encoding=encoding).code == 0
    assert NAMES[1] in cli("cpm names.json", encoding=encoding).out


def test_ascii_on_request(cli):
    assert cli("gantt result.json --ascii --width 40").out.isascii()


@pytest.mark.parametrize("start", [None, date(2027, 3, 3)])
@pytest.mark.parametrize("days", [1, 7, 40, 300, 5000, 99_000])
def test_the_axis_has_labels_at_any_length(start, days):
    project = Project((Activity("A", modes=(Mode("1", days * DAY),)),), start=start)
    axis = Timeline(TimeAxis(project, project.clock.ends(days * DAY)), 40).axis()
    assert axis.strip()
    assert len(axis) <= 40


def test_the_axis_puts_each_month_where_it_begins(plan):
    axis = TimeAxis(plan, plan.clock.ends(60 * DAY))
    assert Timeline(axis, 20).axis().rstrip() == "Mar     Apr    May"  # after 31 and 61 of 82 days


def test_the_plot_marks_the_ends_and_the_knee(front):
    plot = [line.plain for line in front_view(front, 80) if re.search("[│┤]", line.plain)]
    assert [line[-1] for line in map(str.rstrip, plot) if line[-1] != "│"] == ["F", "•", "K", "C"]
    assert plot[0].startswith("4,600 ┤ F")


def test_unproven_points_say_how_far_from_optimal_they_can_be(front):
    first, second, *rest = front.points
    points = (replace(first, proven=False, cost_bound=4000_00), replace(second, proven=False, cost_bound=None), *rest)
    view = front_view(replace(front, points=points, complete=False, duration_bound=3 * DAY), 200)
    text = "\n".join(line.plain for line in view)
    assert "≤13.1%" in row(text, "4,600")  # 600 of 4,600, rounded up
    assert not re.search("%|proven", row(text, "2,600"))
    assert all(words in text for words in ("2 of 4 points are proven", "less than 3 days"))
    assert "none is missing" not in text


@pytest.mark.parametrize("width", range(70, 130, 7))
def test_weekends_too_short_to_draw_leave_no_holes_in_a_load(width):
    dig = Activity("dig", modes=(Mode("1", 100 * DAY, demands={"crew": 1}),))
    project = Project(activities=(dig,), resources=(Resource("crew", limit=1),), start=date(2027, 3, 1))
    bar, load = bars("\n".join(line.plain for line in gantt_view(cpm(project), width)), "dig", "crew")
    assert load == bar
