"""An .xer file as a project."""

from dataclasses import replace

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Project
from paretoplan.formats.options import ReadOptions
from paretoplan.formats.primavera.reading.limits import without_overloaded_limits
from paretoplan.formats.primavera.reading.plan import read_plan
from paretoplan.formats.primavera.reading.projects import chosen_project
from paretoplan.formats.primavera.source import Export, opened


def read(data: bytes, name: str, options: ReadOptions) -> Project:
    try:
        document, encoding = opened(data, name, options.encoding)
        key = chosen_project(document, name, options.project)
        plan = read_plan(document, key)
        plan.validate()
    except InputError as error:
        raise InputError(f"{name}, {error}", error.activity) from None
    plan.remarks.announce(name)
    project = plan.project if options.level else without_overloaded_limits(plan.project, options.resources)
    return replace(project, source=Export(data, encoding, key).source())
