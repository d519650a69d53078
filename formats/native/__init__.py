"""Our own files: a project as JSON or YAML, and a result as JSON."""

from typing import Any

from paretoplan.core.plan.errors import CheckError, InputError
from paretoplan.core.plan.model import Project
from paretoplan.core.plan.result import Result
from paretoplan.formats import yaml_text
from paretoplan.formats.native import header, json_text, layout
from paretoplan.formats.native.project_reader import read_project
from paretoplan.formats.native.project_writer import project_tree
from paretoplan.formats.native.result_reader import read_result
from paretoplan.formats.native.result_writer import result_bytes
from paretoplan.formats.native.values import Fault, Value
from paretoplan.formats.options import ReadOptions, WriteOptions
from paretoplan.formats.text import decode

_SEARCHED_FOR_LINES = 20_000_000  # in a longer text, an error gives only the path of keys


def read_json(data: bytes, name: str, options: ReadOptions) -> Project | Result:
    text = json_text.without_heading(decode(data, name, options.encoding))
    return _document(json_text.load(text, name), text, name, options)


def read_yaml(data: bytes, name: str, options: ReadOptions) -> Project | Result:
    text = decode(data, name, options.encoding)
    return _document(yaml_text.load(text, name), text, name, options)


def write_json(project: Project, options: WriteOptions) -> bytes:
    return layout.encoded(layout.as_json(project_tree(project)) + "\n")


def write_yaml(project: Project, options: WriteOptions) -> bytes:
    return layout.encoded("".join(line + "\n" for line in layout.yaml_lines(project_tree(project))))


def write_result(result: Result, options: WriteOptions) -> bytes:
    return result_bytes(result)


def _document(tree: Any, text: str, name: str, options: ReadOptions) -> Project | Result:
    root = Value(tree)
    try:
        return read_result(root, options) if header.is_result(root) else read_project(root, options)
    except Fault as fault:
        raise InputError(f"{_place(name, text, fault)}: {fault}") from None
    except CheckError as error:
        raise CheckError(f"{name}: {error}") from None


def _place(name: str, text: str, fault: Fault) -> str:
    """JSON is near enough to YAML for its parser to find the line, which only an error needs."""
    if not fault.path:
        return name
    keys = "".join(f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in fault.path).lstrip(".")
    head = text[:_SEARCHED_FOR_LINES].replace("\\ud", "\\u0")  # YAML has no surrogate pairs
    line = yaml_text.line_of(head, fault.path)
    return f"{name}, line {line} ({keys})" if line else f"{name}, {keys}"
