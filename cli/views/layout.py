"""Tables and paragraphs that fit a width. Rich's own table takes seconds for a large plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len, chop_cells, set_cell_size
from rich.console import Console
from rich.text import Text

from paretoplan.cli.terminal import plain

_GAP = "  "
_LONGEST_WORD = 24  # that a column makes room for


@dataclass(frozen=True)
class Column:
    """When room is short, a column narrows to `least` cells, and is then dropped: the highest `spare` first.

    Columns with the same `group` are dropped together, so that what is left of a sum still adds up.
    """

    title: str
    cells: Sequence[str]
    right: bool = False
    least: int | None = None
    spare: int = 0
    group: str = ""


def fitted(text: str, width: int, *, right: bool = False) -> str:
    """Return text as exactly `width` cells of a terminal."""
    text = plain(text)
    if (room := width - cell_len(text)) < 0:
        cut = set_cell_size(text, width)
        whole_words = cut.rpartition(" ")[0].rstrip()
        return set_cell_size((whole_words or set_cell_size(text, width - 1)) + "…", width)
    return " " * room + text if right else text + " " * room


def rows(columns: Sequence[Column], width: int) -> list[str]:
    """Return the header and the rows as one line each, all equally wide. A long cell loses its last words."""
    texts = (
        [fitted(cell, size, right=column.right) for cell in (column.title, *column.cells)]
        for column, size in _sized(columns, width)
    )
    return [_GAP.join(row) for row in zip(*texts, strict=True)]


def _sized(columns: Sequence[Column], width: int) -> list[tuple[Column, int]]:
    """Return the columns that there is room for, with their widths. Those with nothing in them are left out."""
    kept = [column for column in columns if any(column.cells)]
    natural = {id(c): max(map(cell_len, map(plain, {c.title, *c.cells}))) for c in kept}
    least = {id(c): min(natural[id(c)], max(c.least, _longest_word(c)) if c.least else width) for c in kept}
    while sum(least[id(c)] + len(_GAP) for c in kept) - len(_GAP) > width and any(c.spare for c in kept):
        dropped = max(kept, key=lambda column: column.spare)
        kept = [c for c in kept if c is not dropped and not (c.group and c.group == dropped.group)]
    widths = [min(natural[id(column)], width) for column in kept]
    while sum(widths) + len(_GAP) * (len(kept) - 1) > width and max(widths) > 1:
        widest = max(
            range(len(kept)), key=lambda n: (widths[n] > least[id(kept[n])], widths[n] / (kept[n].least or 1e9))
        )
        widths[widest] -= 1
    return list(zip(kept, widths, strict=True))


def _longest_word(column: Column) -> int:
    """Count a word with the indent of its cell, and with room for a mark after it."""
    cells = map(plain, {column.title, *column.cells})
    sizes = (len(cell) - len(cell.lstrip()) + cell_len(word) + 1 for cell in cells for word in cell.split())
    return min(_LONGEST_WORD, max(sizes, default=0))


def table(columns: Sequence[Column], width: int, styles: Sequence[str] = ()) -> list[Text]:
    """Return a table, with a style for each row if given. A long cell goes on in the next line."""
    sized, lines = _sized(columns, width), []
    cells = list(zip(*((column.title, *column.cells) for column, _ in sized), strict=True))
    for row, style in zip(cells, ["bold underline", *(styles or [""] * (len(cells) - 1))], strict=True):
        for parts in zip_longest(
            *(_wrapped(cell, size) for cell, (_, size) in zip(row, sized, strict=True)), fillvalue=""
        ):
            texts = (fitted(part, size, right=column.right) for part, (column, size) in zip(parts, sized, strict=True))
            lines.append(styled(_GAP.join(texts), style))
    return lines


def _wrapped(cell: str, width: int) -> list[str]:
    if cell_len(cell := plain(cell)) <= width:
        return [cell]
    indent = " " * min(len(cell) - len(cell.lstrip()), width // 2)
    lines = list[str]()
    for word in cell.split():
        if lines and cell_len(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines += (indent + part for part in chop_cells(word, max(2, width - len(indent))))
    return lines


def styled(text: str, style: str = "") -> Text:
    return Text.assemble((plain(text), style))


def paragraph(text: str, width: int, style: str = "") -> list[Text]:
    return list(styled(text, style).wrap(Console(), width))
