"""A small text plot of cost against duration."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from paretoplan.cli.views.words import days
from paretoplan.core.plan.front import Pair
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.units import money_label

_HEIGHT, _WIDEST = 12, 90


def plot(
    project: Project,
    front: Sequence[Pair],
    letters: Mapping[int, str],
    width: int,
    plan: Pair | None = None,
    due: int | None = None,
) -> list[Text]:
    """Draw a front of two points or more. `letters` marks some of them, by position.

    The plan is a P, and the due date a D on the axis: at its end, with an arrow, if it lies beyond.
    """
    marked = [(pair, letters.get(position, "•")) for position, pair in enumerate(front)] + (
        [(plan, "P")] if plan else []
    )
    durations, costs = ([pair[side] for pair, _ in marked] for side in (0, 1))
    shortest, longest, cheapest, dearest = min(durations), max(durations), min(costs), max(costs)
    labels = {0: money_label(dearest), _HEIGHT - 1: money_label(cheapest)}
    margin = max(map(len, labels.values()))
    room = max(2, min(width, _WIDEST) - margin - 3)

    def column_of(duration: int) -> int:
        return round((duration - shortest) * (room - 1) / (longest - shortest))

    grid = [[(" ", "")] * room for _ in range(_HEIGHT)]
    for (duration, cost), letter in sorted(marked, key=lambda own: own[1].isalpha()):
        row, column = round((dearest - cost) * (_HEIGHT - 1) / (dearest - cheapest)), column_of(duration)
        while column and grid[row][column][0].isalpha():
            column -= 1
        while column < room - 1 and grid[row][column][0].isalpha():
            column += 1
        grid[row][column] = letter, "bold cyan" * letter.isalpha()
    lines = [
        Text.assemble(labels.get(number, "").rjust(margin), (" ┤ " if number in labels else " │ ", "dim"), *row)
        for number, row in enumerate(grid)
    ]
    left, right = days(project, shortest), days(project, longest)
    mark = "" if due is None else "<D" if due < shortest else "D>" if due > longest else "D"
    before = min(max(0, column_of(longest if due is None else due) + 1), room + 1 - len(mark))
    rule = (" └" + "─" * before, "dim"), (mark, "bold cyan"), ("─" * (room + 1 - before - len(mark)), "dim")
    axis = Text.assemble(" " * margin, *rule)
    return [*lines, axis, Text(" " * (margin + 3) + left + f" {right}".rjust(room - len(left)))]
