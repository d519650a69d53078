"""`paretoplan pick`"""

from functools import partial

from paretoplan.cli.flags.inputs import Input
from paretoplan.cli.flags.outputs import TEXT, Outputs
from paretoplan.cli.flags.selection import Selector
from paretoplan.formats import registry


def pick(source: Input, selector: Selector, outputs: Outputs) -> None:
    """Take one point of a result.

    Writes json (a result; the default in a pipe), csv or xlsx (one row per activity), xml (MS Project),
    xer (Primavera P6) or text.

    \b
    Example:
      paretoplan pick result.json --knee -o replanned.xml
    """
    from paretoplan.cli.results import PROJECT_HINT, renderer, vouched
    from paretoplan.cli.views.tables import schedule_view
    from paretoplan.formats.result_tables import schedule_table

    formats = [*registry.writing("schedule", "front", "tables", first="json"), TEXT]
    delivery = outputs.prepare(formats, source.files(), PROJECT_HINT)
    result = vouched(selector.pick(source.result()))
    delivery.deliver(renderer(result, "Schedule", schedule_table), partial(schedule_view, result))
