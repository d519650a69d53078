"""`paretoplan convert`"""

from functools import partial

from paretoplan.cli.flags.inputs import ProjectInput
from paretoplan.cli.flags.outputs import TEXT, Outputs
from paretoplan.formats import registry


def convert(source: ProjectInput, outputs: Outputs) -> None:
    """Write a project in another format, with any additions.

    Reads JSON, YAML, CSV, xlsx, MS Project XML, xer and PSPLIB, and with the mpxj extra .mpp and Primavera XML.
    Writes json (the default in a pipe), yaml, csv, xlsx, xml, xer, mm or text. Given a result, it takes its project.

    \b
    Example:
      paretoplan convert plan.xml --limit Crane=1 -o plan.yaml
    """
    from paretoplan.cli.views.tables import project_view

    delivery = outputs.prepare([*registry.writing("project", first="json"), TEXT], source.files())
    project = source.project()
    delivery.deliver(partial(registry.render, project), partial(project_view, project))
