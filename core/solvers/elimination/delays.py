"""How long an edge is: a plain number or, with calendars, stretches of working time one after the other."""

from paretoplan.core.problem.calendars import Stretch, Times

Delay = int | tuple[Stretch, ...]


def delay_of(stretch: Stretch) -> Delay:
    return (stretch,) if stretch.calendar else stretch.length


def after(time: Times, delay: Delay) -> Times:
    if isinstance(delay, int):
        return time + delay
    for stretch in delay:
        time = stretch.after(time)
    return time


def joined(first: Delay, second: Delay) -> Delay:
    """Return one delay after another."""
    if isinstance(first, int) and isinstance(second, int):
        return first + second
    if first == 0 or second == 0:
        return first or second
    before, then = ((Stretch(own),) if isinstance(own, int) else own for own in (first, second))
    if before[-1].calendar is then[0].calendar:  # working time on one calendar adds up
        return (*before[:-1], then[0]._replace(length=before[-1].length + then[0].length), *then[1:])
    return before + then


def never_leads(delay: Delay) -> bool:
    """Whether it never ends before it begins."""
    if isinstance(delay, int):
        return delay >= 0
    return all(own.length > 0 or (own.length == 0 and (own.reaches_work or not own.calendar)) for own in delay)
