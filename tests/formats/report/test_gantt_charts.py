import re
from dataclasses import replace

import pytest
from lxml import etree

from paretoplan.core import Activity, Mode, Project
from paretoplan.core.plan.notices import notices_to
from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.registry import render
from tests.generators import mixed_project
from tests.reporting import HOSTILE, front_of, hostile_front, odd_results, site_front, yard
from tests.support import DAY


def svg(result):
    return etree.fromstring(render(result, "svg", WriteOptions()))


def mermaid(result):
    return [line.strip() for line in render(result, "mermaid", WriteOptions()).decode().splitlines()]


def test_svg_bars_are_to_scale_and_mark_what_holds_the_finish():
    drawing = svg(front_of(yard()))
    bars = {title.text: title.getparent().findall("{*}rect") for title in drawing.iterfind("{*}g/{*}title")}
    left, day = float(bars["Fence"][0].get("x")), float(bars["Fence"][0].get("width"))

    def days(rects):
        return [((float(rect.get("x")) - left) / day, float(rect.get("width")) / day) for rect in rects]

    assert days(bars["Pour"]) == [(10, 6), (10, 2), (14, 2)]  # pale from Thursday to Tuesday, and solid while it works
    assert days(drawing.findall("{*}rect[@fill='#E9ECF1']")) == [(5, 2), (12, 2)] * 2
    assert bars["Dig"][0].get("fill") == bars["Pour"][0].get("fill") != bars["Fence"][0].get("fill")


def test_a_span_is_neither_a_milestone_nor_critical():
    assert mermaid(site_front())[-1] == "Supervise :active, t6, 2027-03-09 08:00, 2027-03-22 17:00"
    span = next(title for title in svg(site_front()).iterfind("{*}g/{*}title") if title.text == "Supervise").getparent()
    assert span.find("{*}path") is None
    assert {rect.get("fill") for rect in span.findall("{*}rect")} == {"#9A86C4"}


def test_generated_projects_stay_within_the_drawing():
    for seed in range(40):
        drawing = svg(cpm(mixed_project(seed)))
        boxes = [(float(rect.get("x", 0)), float(rect.get("width"))) for rect in drawing.iter("{*}rect")]
        assert all(x >= 0 < width and x + width <= float(drawing.get("width")) for x, width in boxes), seed


def test_svg_names_stay_text():
    drawing = svg(hostile_front())
    assert set(HOSTILE) <= {text.text for text in drawing.iter("{*}text")}
    assert {etree.QName(node).localname for node in drawing.iter()} <= {
        "svg",
        "title",
        "desc",
        "g",
        "text",
        "rect",
        "path",
    }


def test_svg_cuts_a_long_name_and_drops_what_xml_cannot_hold():
    drawing = svg(cpm(Project((Activity("A", "a\x01b" + "c" * 5000, (Mode("1", DAY),)),))))
    assert any(re.fullmatch("a bc+…", text.text or "") for text in drawing.iter("{*}text"))
    assert float(drawing.get("width")) < 1500


@pytest.mark.parametrize("name", odd_results())
def test_odd_results_stay_within_the_drawing(name):
    drawing = svg(odd_results()[name])
    ends = [float(rect.get("x", 0)) + float(rect.get("width")) for rect in drawing.iter("{*}rect")]
    assert max(ends) == float(drawing.get("width"))


def test_mermaid_has_dates_sections_and_tags():
    assert mermaid(front_of(yard()))[-6:] == [
        "section Groundworks",
        "Dig (normal) :crit, t0, 2027-03-01 08:00, 2027-03-10 17:00",
        "Pour (normal) :crit, t1, 2027-03-11 08:00, 2027-03-16 17:00",
        "section Other",
        "Fence :t2, 2027-03-01 08:00, 2027-03-01 17:00",
        "Handover :crit, milestone, t3, 2027-03-16 17:00, 2027-03-16 17:00",
    ]


@pytest.mark.parametrize(("name", "unit"), [("no dates", "days"), ("minutes without dates", "minutes")])
def test_mermaid_counts_where_there_are_no_dates(name, unit):
    lines = mermaid(odd_results()[name])
    assert lines[1].endswith(f"(axis in working {unit})")
    assert "Pour (normal) :crit, t1, 8000, 4000ms" in lines


@pytest.mark.parametrize("name", [*HOSTILE, "click here", "Section 2", "2027-01-01 pour", "%%{init: {}}%%", "`$$x$$`"])
def test_mermaid_gets_no_syntax_from_a_name(name):
    label = mermaid(cpm(Project((Activity("A", name, (Mode("1", DAY),)),))))[-1].rsplit(" :", 1)[0]
    assert re.sub(r"#(\d+);", lambda code: chr(int(code[1])), label) == name
    bare = re.sub(r"#\d+;", "_", label)
    assert not re.search(r'(?i)[:;#%<>&"`${}]|^(title|click|section|\d{4}-)', bare)


def test_a_chart_too_long_for_mermaid_gets_a_notice():
    said, one = [], Activity("A", "x" * 500, (Mode("1", DAY),))
    with notices_to(said.append):
        mermaid(cpm(Project(tuple(replace(one, id=str(number)) for number in range(100)))))
    assert "--to svg" in said[0]
