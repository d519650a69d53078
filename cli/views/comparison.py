"""A comparison on a terminal: each algorithm's best points, its indicators, the rank tests, and one plot."""

import math
from collections.abc import Iterable

from rich.console import Console
from rich.text import Text

from paretoplan.cli.views.layout import Column, paragraph, table
from paretoplan.cli.views.words import days, heading
from paretoplan.core.bench.comparison import SIGNIFICANCE, Comparison, Duel, landmarks, quartiles
from paretoplan.core.bench.indicators import cost_by
from paretoplan.core.plan.notices import counted
from paretoplan.core.plan.units import money_label

_STYLES = ("red", "blue", "green", "magenta", "cyan", "yellow")
_HEIGHT, _WIDEST = 20, 100


def comparison_view(comparison: Comparison, budget: str, width: int) -> list[Text]:
    """`budget` says what each run was given."""
    runs = len(next(iter(comparison.scores.values())))
    lines = paragraph(heading(comparison.project, f"{counted(runs, 'run')} of each algorithm, {budget}"), width, "bold")
    sections = {
        "The best points over all runs, as days: cost": _points(comparison),
        "Each run against the best points of all: median (quartiles)": _indicators(comparison),
        "Set coverage of runs with the same seed, and rank tests": _duels(comparison),
    }
    for title, columns in sections.items():
        if columns[0].cells:
            lines += [Text(), *paragraph(title, width), *table(columns, width)]
    if comparison.duels:
        note = f"A beats B if the hypervolume's p is under {SIGNIFICANCE} (Mann-Whitney, with Holm's correction)."
        lines += paragraph(note, width, "dim")
    return [*lines, Text(), *_plot(comparison, width)]


def _points(comparison: Comparison) -> list[Column]:
    project, fronts = comparison.project, comparison.fronts.values()
    columns = [Column("Algorithm", list(comparison.fronts))]
    for place, title in enumerate(("Fastest", "Middle", "Cheapest")):
        points = (landmarks(front)[place] if front else None for front in fronts)
        cells = [f"{project.days(p[0], 2)}: {money_label(p[1])}" if p else "none" for p in points]
        columns.append(Column(title, cells, right=True))
    duration = landmarks(comparison.reference)[1][0]
    costs = ["none" if (cost := cost_by(front, duration)) is None else money_label(cost) for front in fronts]
    return [*columns, Column(f"By {days(project, duration)}", costs, right=True, spare=1)]


def _indicators(comparison: Comparison) -> list[Column]:
    runs = comparison.scores.values()
    failures = [sum(not score.attempt.front for score in own) for own in runs]
    return [
        Column("Algorithm", list(comparison.scores)),
        Column("Hypervolume %", [_spread((score.hypervolume for score in own), 2) for own in runs], right=True),
        Column("IGD+ %", [_spread((score.igd_plus for score in own), 2) for own in runs], right=True),
        Column("Points", [f"{quartiles(len(s.attempt.front) for s in own)[1]:g}" for own in runs], right=True, spare=1),
        Column("No front", [counted(failed, "run") if failed else "" for failed in failures], right=True),
    ]


def _duels(comparison: Comparison) -> list[Column]:
    def covers(one: str, other: str) -> str:
        return _spread((score.covers[other] for score in comparison.scores[one] if other in score.covers), 0)

    def verdict(duel: Duel) -> str:
        return f"{duel.leader} {'beats' if duel.hypervolume < SIGNIFICANCE else 'and'} {duel.other}"

    duels = comparison.duels
    return [
        Column("A and B", [verdict(duel) for duel in duels]),
        Column("A covers B %", [covers(duel.leader, duel.other) for duel in duels], right=True),
        Column("B covers A %", [covers(duel.other, duel.leader) for duel in duels], right=True),
        Column("p, hypervolume", [_p_value(duel.hypervolume) for duel in duels], right=True),
        Column("p, IGD+", [_p_value(duel.igd_plus) for duel in duels], right=True, spare=1),
    ]


def _spread(shares: Iterable[float], places: int) -> str:
    if not (values := list(shares)):
        return "-"
    lower, median, upper = (f"{100 * q:.{places}f}" if math.isfinite(q) else "none" for q in quartiles(values))
    return f"{median} ({lower}-{upper})" if len(values) > 1 else median


def _p_value(p_value: float) -> str:
    return "<0.001" if p_value < 0.001 else f"{p_value:.3f}"


def _plot(comparison: Comparison, width: int) -> list[Text]:
    points = [pair for front in comparison.fronts.values() for pair in front]
    (shortest, longest), (cheapest, dearest) = ((min(axis), max(axis)) for axis in zip(*points, strict=True))
    if len(set(points)) == 1:
        return []
    top, bottom = money_label(dearest), money_label(cheapest)
    margin = max(len(top), len(bottom))
    room = max(2, min(width, _WIDEST) - margin - 3)
    grid, key = [[(" ", "")] * room for _ in range(_HEIGHT)], Text()
    for style, (name, front) in zip(_STYLES, comparison.fronts.items(), strict=False):
        mark = name[name == "auto"].upper(), style  # anneal has the A
        key.append_text(Text.assemble(mark, f" {name}  "))
        for duration, cost in front:
            row = grid[round((dearest - cost) * (_HEIGHT - 1) / (dearest - cheapest or 1))]
            column = round((duration - shortest) * (room - 1) / (longest - shortest or 1))
            row[column] = mark if row[column] in ((" ", ""), mark) else ("•", "")
    labels = [top, *[""] * (_HEIGHT - 2), bottom]
    first, last = days(comparison.project, shortest), days(comparison.project, longest)
    return [
        *(Text.assemble(label.rjust(margin), (" │ ", "dim"), *row) for label, row in zip(labels, grid, strict=True)),
        Text("└".rjust(margin + 2).ljust(margin + room + 3, "─"), "dim"),
        Text(first.rjust(margin + 3 + len(first)) + f" {last}".rjust(room - len(first))),
        *key.append("• several").wrap(Console(), width),
    ]
