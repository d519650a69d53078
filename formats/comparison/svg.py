"""The algorithms' fronts in one SVG plot."""

import math
from collections.abc import Sequence

from paretoplan.core.bench.comparison import Comparison
from paretoplan.core.plan.units import money_label
from paretoplan.formats.report.templates import filled

_LEFT, _RIGHT, _TOP, _BOTTOM = 120, 780, 70, 450
_COLOURS = ("#D55E00", "#0072B2", "#009E73", "#000000", "#CC79A7", "#E69F00")


def write(comparison: Comparison) -> bytes:
    project, day = comparison.project, comparison.project.calendar.minutes_per_day
    points = [pair for front in comparison.fronts.values() for pair in front]
    days = _ticks([duration / day for duration, _ in points])
    costs = _ticks([cost for _, cost in points])

    def x(value: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (value - days[0]) / (days[-1] - days[0])

    def y(value: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (value - costs[0]) / (costs[-1] - costs[0])

    # Each ring is smaller than the one before, so that a point which several found shows them all.
    series = [
        (name, colour, 1.5 * (len(comparison.fronts) - number) + 0.5, [(x(d / day), y(cost)) for d, cost in front])
        for number, (colour, (name, front)) in enumerate(zip(_COLOURS, comparison.fronts.items(), strict=False))
    ]
    return filled(
        "fronts.svg.j2",
        title=f"{project.name[:60] or 'Fronts'}: the best points of each algorithm",
        frame=(_LEFT, _RIGHT, _TOP, _BOTTOM),
        days=[(x(value), f"{value:.10g}") for value in days],
        costs=[(y(value), money_label(round(value))) for value in costs],
        series=series,
    )


def _ticks(values: Sequence[float]) -> list[float]:
    """Return round values, evenly spaced, from below the least to above the greatest."""
    low, high = min(values), max(values)
    rough = (high - low or abs(high) or 100) / 8
    step = next(s for digit in (1, 2, 5, 10) if (s := digit * 10.0 ** math.floor(math.log10(rough))) >= rough)
    return [number * step for number in range(math.ceil(low / step) - 1, math.floor(high / step) + 2)]
