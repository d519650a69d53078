"""One point as a Mermaid Gantt chart, which GitHub and GitLab draw in Markdown."""

import re
from collections import Counter
from itertools import groupby

from paretoplan.core.analysis.outline import Row
from paretoplan.core.analysis.scales import scale
from paretoplan.core.plan.calendar import moment_of
from paretoplan.core.plan.notices import notice
from paretoplan.core.plan.result import Result
from paretoplan.formats.options import WriteOptions
from paretoplan.formats.report import words
from paretoplan.formats.report.layout import Layout, mode_name

_MOST_CHARACTERS = 50_000  # Mermaid's default maxTextSize
_MOST_TICKS = 12
_TAGS = {"holding": ["crit"], "finished": ["done"], "span": ["active"]}
_KEYWORDS = (
    "acc(?:title|descr)|axisformat|call|click|dateformat|excludes|gantt|href|includes|inclusiveenddates|section|"
    r"tickinterval|title|todaymarker|topaxis|weekday|weekend|\d{4}-"
)
_SYNTAX = re.compile(rf"^(?=(?:{_KEYWORDS})).|[^\w ,./()+'?!-]|[ﬂß]", re.IGNORECASE)


def write(result: Result, options: WriteOptions) -> bytes:
    """Draw the result's cheapest point."""
    layout = Layout(result, result.points[-1])
    project, chart = layout.project, (_Dated if result.project.start else _Counted)(layout)
    title = " - ".join(filter(None, (project.name, words.summary(result, layout.point).replace(":", ","))))
    settings = [f"title {_text(title + chart.note)}", *chart.settings, "todayMarker off"]
    lines = ["gantt", *(f"    {setting}" for setting in settings)]
    rows, seen = [row for row in layout.rows if row.mode], Counter[str]()
    for parent, members in groupby(rows, key=lambda row: row.activity.parent):
        if len(rows) < len(layout.rows):
            name = "Other" if parent is None else words.name_of(project.by_id[parent])
            name += " - misses its deadline" * (parent in layout.missed)
            seen[name] += 1  # Mermaid would merge sections of one name
            lines.append(f"    section {_text(name + f' ({seen[name]})' * (seen[name] > 1))}")
        for row in members:
            label = words.name_of(row.activity) + (f" ({mode_name(row)})" if mode_name(row) else "")
            label += " - misses its deadline" * (row.activity.id in layout.missed)
            tags = _TAGS.get(layout.kind(row), []) + ["milestone"] * row.is_milestone
            lines.append(f"    {_text(label)} :{', '.join([*tags, f't{row.position}', *chart.times(row)])}")
    text = "\n".join(lines) + "\n"
    if len(text) > _MOST_CHARACTERS:
        notice(f"The chart has {len(text):,} characters, and Mermaid draws only {_MOST_CHARACTERS:,}. Use --to svg.")
    return text.encode()


def _text(text: str) -> str:
    """Write whatever Mermaid would take for syntax or markup as its entity codes."""
    return _SYNTAX.sub(lambda found: f"#{ord(found[0])};", words.one_line(text).strip()) or "#32;"


class _Dated:
    note = ""

    def __init__(self, layout: Layout) -> None:
        unit = scale(layout.axis, _MOST_TICKS).unit
        axis = {"minute": "%e %b %H:%M", "day": "%e %b", "week": "%e %b"}.get(unit, "%b %Y")
        self.settings = ["dateFormat YYYY-MM-DD HH:mm", f"axisFormat {axis}"]
        self.settings += ["tickInterval 1day"] if unit == "day" else []

    def times(self, row: Row) -> list[str]:
        return [moment_of(time.wall).isoformat(" ", "minutes") for time in (row.start, row.finish)]


class _Counted:
    """Mermaid knows only dates. Each working day, or minute, is drawn as a second since 1970."""

    def __init__(self, layout: Layout) -> None:
        periods = scale(layout.axis, _MOST_TICKS)
        self._unit = 1 if periods.unit == "minute" else layout.project.calendar.minutes_per_day
        self.note = f" (axis in working {periods.unit}s)"
        self.settings = ["dateFormat x", "axisFormat %s", f"tickInterval {periods.step * 1000}millisecond"]

    def times(self, row: Row) -> list[str]:
        start, finish = (time.minute * 1000 // self._unit for time in (row.start, row.finish))
        return [str(start), f"{finish - start}ms"]
