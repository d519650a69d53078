"""`paretoplan pick`"""

from typing import Annotated

from paretoplan.cli.flags.groups import section
from paretoplan.cli.flags.inputs import Input
from paretoplan.cli.flags.outputs import TEXT, Outputs
from paretoplan.cli.flags.selection import Selector
from paretoplan.formats import registry

AsPlan = Annotated[bool, section("Output")("--as-plan", help="Write next week's plan: a table to put progress in.")]


def pick(source: Input, selector: Selector, outputs: Outputs, as_plan: AsPlan = False) -> None:
    """Take one point of a result.

    Writes json (a result; the default in a pipe), csv or xlsx (one row per activity), xml (MS Project),
    xer (Primavera P6) or text. With --as-plan, csv (the default) or xlsx is an activity table with its links, the
    chosen modes first, and columns for progress.

    \b
    Example:
      paretoplan pick result.json --knee -o replanned.xml
    """
    from paretoplan.cli.results import PROJECT_HINT, renderer, vouched
    from paretoplan.cli.views.tables import schedule_view
    from paretoplan.core.optimizer.yardstick import with_plan
    from paretoplan.formats.result_tables import schedule_table

    if as_plan:
        _write_as_plan(source, selector, outputs)
        return
    formats = [*registry.writing("schedule", "front", "tables", first="json"), TEXT]
    delivery = outputs.prepare(formats, source.files(), PROJECT_HINT)
    result = vouched(selector.pick(source.result()))
    delivery.deliver(
        renderer(result, "Schedule", schedule_table), lambda width: schedule_view(with_plan(result), width)
    )


def _write_as_plan(source: Input, selector: Selector, outputs: Outputs) -> None:
    from paretoplan.cli.results import vouched
    from paretoplan.core.plan.choices import with_chosen_first
    from paretoplan.formats.table.output import Tables
    from paretoplan.formats.table.writer import activity_table

    delivery = outputs.prepare(registry.writing("tables", first="csv"), source.files(), "--as-plan writes a table.")
    result = vouched(selector.pick(source.result()))
    plan = with_chosen_first(result.project, result.points[0].schedule.modes)
    tables = Tables.of("Activities", activity_table(plan, to_update=True))
    delivery.deliver(lambda format, options: registry.writer(format, "tables")(tables, options), None)
