"""`paretoplan cpm`"""

from functools import partial

from paretoplan.cli.flags.inputs import ProjectInput
from paretoplan.cli.flags.outputs import TEXT, Outputs
from paretoplan.formats import registry


def cpm(source: ProjectInput, outputs: Outputs) -> None:
    """Show the plan as given: dates, floats and critical path.

    Each activity runs in its first mode, and resources are not limited; overloads are notices.
    Writes csv (the default in a pipe), json (a result), xlsx, xml (MS Project), xer (Primavera P6) or text.

    \b
    Example:
      paretoplan cpm plan.csv --start 2027-03-01 -o dates.xlsx
    """
    from paretoplan.cli.results import PROJECT_HINT, as_result, renderer, vouched
    from paretoplan.cli.views.tables import schedule_view
    from paretoplan.formats.result_tables import cpm_table

    formats = [*registry.writing("schedule", "front", "tables", first="csv"), TEXT]
    delivery = outputs.prepare(formats, source.files(), PROJECT_HINT)
    result = vouched(as_result(source.project()))
    delivery.deliver(renderer(result, "Critical path", cpm_table), partial(schedule_view, result))
