"""MS Project XML to a project."""

from dataclasses import replace

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Project, Source
from paretoplan.formats.msproject.document import as_utf8, parse
from paretoplan.formats.msproject.reading.plan import read_plan
from paretoplan.formats.msproject.schema import FORMAT
from paretoplan.formats.options import ReadOptions


def read(data: bytes, name: str, options: ReadOptions) -> Project:
    content = as_utf8(data, name, options.encoding)
    try:
        plan = read_plan(parse(content))
    except InputError as error:
        raise InputError(f"{name}{',' if str(error).startswith('line ') else ':'} {error}", error.activity) from None
    plan.remarks.announce(f"{name} is approximated")
    return replace(plan.project, source=Source(FORMAT, content))
