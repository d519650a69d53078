"""Fronts as (duration, cost) pairs by rising duration: their knee, and thinning."""

from collections.abc import Sequence

from paretoplan.core.plan.result import Result

Pair = tuple[int, int]


def pairs(result: Result) -> list[Pair]:
    return [(point.duration, result.cost(point)) for point in result.points]


def non_dominated(candidates: Sequence[Pair]) -> list[int]:
    """Return the positions of the pairs that no other beats, by rising duration; of equal pairs, the first."""
    kept: list[int] = []
    for position in sorted(range(len(candidates)), key=candidates.__getitem__):
        if not kept or candidates[position][1] < candidates[kept[-1]][1]:
            kept.append(position)
    return kept


def knee(front: Sequence[Pair]) -> int:
    """Return the position of the point farthest below the chord between the ends; the cheaper on a tie."""
    (shortest, dearest), (longest, cheapest) = front[0], front[-1]

    def height(position: int) -> int:
        duration, cost = front[position]
        return (duration - shortest) * (dearest - cheapest) + (cost - cheapest) * (longest - shortest)

    return min(reversed(range(len(front))), key=height)


def thinned(front: Sequence[Pair], most: int) -> list[int]:
    """Return the positions of at most `most` evenly spread points, with the ends and the knee as far as they fit."""
    last, bend = len(front) - 1, knee(front)
    if len(front) <= most:
        return list(range(len(front)))
    if most < 3:
        return [0, last][-most:]
    kept = [round(step * last / (most - 1)) for step in range(most)]
    if bend not in kept:
        kept[min(range(1, most - 1), key=lambda step: abs(kept[step] - bend))] = bend
    return sorted(kept)
