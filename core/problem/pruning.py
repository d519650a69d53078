"""Leaves out a mode only where another provably serves as well in every schedule."""

from paretoplan.core.problem.integers import FAR
from paretoplan.core.problem.model import Amounts, Node, Option


def undominated(node: Node, may_shorten: bool, spared: set[int]) -> list[Option]:
    """Return a node's options that no other beats or whose position is `spared`, shortest first."""
    if len(node.options) == 1:
        return node.options
    fixed_lags = not any(arc.source_stride for arc in node.out)
    same_lags_in = not any(arc.target_stride for arc in node.into)
    # A shorter mode can stand in for a longer one if it may keep the same start, or the same finish.
    keeps_start = node.earliest_finish <= node.earliest_start and not any(arc.to_finish for arc in node.into)
    keeps_finish = node.latest_start == FAR and not any(arc.from_start for arc in node.out)
    may_shorten = may_shorten and fixed_lags and (keeps_start or keeps_finish)

    places = {option: place for place, option in enumerate(node.options)}

    def beats(better: Option, worse: Option) -> bool:
        if better.cost > worse.cost or not (_within(better.uses, worse.uses) and _within(better.draws, worse.draws)):
            return False
        if not same_lags_in or better.work.calendar is not worse.work.calendar:
            return False
        if better.work == worse.work:
            return all(arc.lag(places[better], 0) == arc.lag(places[worse], 0) for arc in node.out)
        return may_shorten and not (better.work.calendar and not better.work.length)

    def size(option: Option) -> tuple[int, int, int]:
        return option.work.length, option.cost, sum(amount for _, amount in option.uses + option.draws)

    kept: list[Option] = []
    for option in sorted(node.options, key=size):
        if option.position in spared or not any(beats(other, option) for other in kept):
            kept.append(option)
    return kept


def _within(amounts: Amounts, others: Amounts) -> bool:
    limits = dict(others)
    return all(amount <= limits.get(resource, 0) for resource, amount in amounts)
