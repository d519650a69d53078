"""`paretoplan explain`"""

from functools import partial
from typing import Annotated

from paretoplan.cli.flags.groups import section
from paretoplan.cli.flags.inputs import ProjectInput
from paretoplan.cli.flags.outputs import TEXT, Outputs
from paretoplan.cli.flags.selection import Selector
from paretoplan.core.analysis.selection import numbered
from paretoplan.formats import registry

_asking = section("Questions")


def explain(
    source: ProjectInput,
    selector: Selector,
    outputs: Outputs,
    against: Annotated[
        int | None, _asking(metavar="N", help="The point to compare with. Default: the cheapest.")
    ] = None,
    what_if: Annotated[
        bool, _asking("--what-if", help="Search for what one more unit of each binding resource is worth.")
    ] = False,
) -> None:
    """Say what changes between two points, and what holds the finish date.

    Writes text (also in a pipe), csv, json or xlsx. Given a project, it explains the schedule of `cpm`.

    \b
    Example:
      paretoplan explain result.json --knee --what-if
    """
    from paretoplan.cli.progress import watching
    from paretoplan.cli.results import as_result, vouched
    from paretoplan.cli.views.explanation import explanation_view
    from paretoplan.core.analysis.what_if import what_if as weigh
    from paretoplan.core.checker import checked
    from paretoplan.formats.report.explanation import Explanation

    formats = [TEXT, *registry.writing("explanation", "tables", first="csv")]
    delivery = outputs.prepare(formats, source.files(), "For a page, use `report`.")
    result = as_result(source.document())
    point = vouched(selector.pick(checked(result))).points[0]
    other = result.points[-1] if against is None else numbered(result, against)
    gains = None
    if what_if:
        with watching(result.project) as watch:
            gains = weigh(result, point, watch)
    explanation = Explanation(result, point, other, gains)
    delivery.deliver(explanation.render, partial(explanation_view, explanation))
