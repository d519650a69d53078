"""Cost and consumables, which follow from the modes alone. An overspend is soft, at a price that adapts."""

from paretoplan.core.builder.compiling.jit import inline, step
from paretoplan.core.builder.kernels.chance import below, bits
from paretoplan.core.builder.layout import Work

_PRICE_STEP = 1.03


@inline
def _spend(work: Work, mode: int, sign: int) -> None:
    record = work.model.modes[mode]
    work.state.walk[0].cost += sign * record.cost
    for number in range(record.first_draw, record.end_draw):
        draw = work.model.amounts[number]
        work.state.purses[draw.resource].spent += sign * draw.amount


@inline
def set_mode(work: Work, node: int, mode: int) -> None:
    _spend(work, work.state.slots[node].mode, -1)
    _spend(work, mode, 1)
    work.state.slots[node].mode = mode


@inline
def has_choice(work: Work, node: int) -> bool:
    return bool(work.model.nodes[node].end_mode - work.model.nodes[node].first_mode > 1)


@inline
def other_mode(work: Work, node: int) -> int:
    """Draw one of a node's other modes. Among many, neighbours in duration come up more often."""
    record, walk, mode = work.model.nodes[node], work.state.walk[0], work.state.slots[node].mode
    count = record.end_mode - record.first_mode
    if count > 3 and bits(walk) < 2**31:
        upwards = mode == record.first_mode or (mode + 1 < record.end_mode and bits(walk) < 2**31)
        return int(mode + 1 if upwards else mode - 1)
    mode += 1 + below(walk, count - 1)
    return int(mode - count if mode >= record.end_mode else mode)


@inline
def overspend(work: Work) -> float:
    """Return the price of all that is overspent: 0 exactly if nothing is."""
    price = 0.0
    for number in range(work.model.consumable_count):
        purse = work.state.purses[number]
        price += purse.price * max(0, purse.spent - work.model.consumables[number].limit)
    return price


@step
def count_spending(work: Work) -> None:
    work.state.walk[0].cost = 0
    for number in range(work.model.consumable_count):
        work.state.purses[number].spent = 0
    for node in range(work.model.node_count):
        _spend(work, work.state.slots[node].mode, 1)


@step
def adapt_prices(work: Work) -> None:
    for number in range(work.model.consumable_count):
        purse, consumable = work.state.purses[number], work.model.consumables[number]
        price = purse.price * (_PRICE_STEP if purse.spent > consumable.limit else 1 / _PRICE_STEP) * consumable.typical
        purse.price = min(max(price, 0.02), 1e6) / consumable.typical


@step
def meet_budgets(work: Work, tries: int) -> None:
    """Change modes, with no schedule built, until no consumable is overspent or the tries run out."""
    model, walk = work.model, work.state.walk[0]
    excess = overspend(work)
    for done in range(tries):
        if not excess:
            return
        node = below(walk, model.node_count)
        if has_choice(work, node):
            before = work.state.slots[node].mode
            set_mode(work, node, other_mode(work, node))
            if overspend(work) > excess * (1 + 0.2 * model.thresholds[bits(walk) >> 20] * (done > tries >> 3)):
                set_mode(work, node, before)
            excess = overspend(work)
        walk.effort += 30
