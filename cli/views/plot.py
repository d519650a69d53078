"""A small text plot of cost against duration."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from paretoplan.cli.views.words import days
from paretoplan.core.plan.front import Pair
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.units import money_label

_HEIGHT, _WIDEST = 12, 90


def plot(project: Project, front: Sequence[Pair], letters: Mapping[int, str], width: int) -> list[Text]:
    """Draw a front of two points or more. `letters` marks some of them, by position."""
    (shortest, dearest), (longest, cheapest) = front[0], front[-1]
    labels = {0: money_label(dearest), _HEIGHT - 1: money_label(cheapest)}
    margin = max(map(len, labels.values()))
    room = max(2, min(width, _WIDEST) - margin - 3)
    grid = [[(" ", "")] * room for _ in range(_HEIGHT)]
    for position in sorted(range(len(front)), key=letters.__contains__):
        duration, cost = front[position]
        row = round((dearest - cost) * (_HEIGHT - 1) / (dearest - cheapest))
        column = round((duration - shortest) * (room - 1) / (longest - shortest))
        while column and grid[row][column][0].isalpha():
            column -= 1
        while column < room - 1 and grid[row][column][0].isalpha():
            column += 1
        grid[row][column] = (letters[position], "bold cyan") if position in letters else ("•", "")
    lines = [
        Text.assemble(labels.get(number, "").rjust(margin), (" ┤ " if number in labels else " │ ", "dim"), *row)
        for number, row in enumerate(grid)
    ]
    left, right = days(project, shortest), days(project, longest)
    axis = Text.assemble(" " * margin, (" └" + "─" * (room + 1), "dim"))
    return [*lines, axis, Text(" " * (margin + 3) + left + f" {right}".rjust(room - len(left)))]
