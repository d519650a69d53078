"""Leaves out a mode only where another provably serves as well in every schedule."""

from paretoplan.core.problem.model import FAR, Amounts, Node, Option


def undominated(node: Node, has_elapsed_time: bool) -> list[Option]:
    """Return a node's options that no other beats, shortest first."""
    if len(node.options) == 1:
        return node.options
    fixed_lags = all(len(arc.lags) == 1 for arc in node.out)
    # A shorter mode can stand in for a longer one if it may keep the same start, or the same finish.
    keeps_start = node.earliest_finish <= node.earliest_start and not any(arc.to_finish for arc in node.into)
    keeps_finish = node.latest_start == FAR and not any(arc.from_start for arc in node.out)
    may_shorten = fixed_lags and (keeps_start or keeps_finish)

    def beats(better: Option, worse: Option) -> bool:
        if better.cost > worse.cost or not (_within(better.uses, worse.uses) and _within(better.draws, worse.draws)):
            return False
        if (better.duration, better.elapsed) == (worse.duration, worse.elapsed):
            return True
        floats = better.elapsed or worse.elapsed or (has_elapsed_time and not better.duration)
        return may_shorten and not floats

    def size(option: Option) -> tuple[int, int, int]:
        return option.duration, option.cost, sum(amount for _, amount in option.uses + option.draws)

    kept: list[Option] = []
    for option in sorted(node.options, key=size):
        if not any(beats(other, option) for other in kept):
            kept.append(option)
    return kept


def _within(amounts: Amounts, others: Amounts) -> bool:
    limits = dict(others)
    return all(amount <= limits.get(resource, 0) for resource, amount in amounts)
