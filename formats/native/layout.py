"""Lays out a tree of dicts, lists and scalars as JSON or YAML, with one line for each small record.

The libraries would pass numbers through floats, and give every demand a line of its own.
"""

import json
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from paretoplan.core.plan.units import decimal_text

_PLACES = 18
_PLAIN = re.compile(r"(?!(?i:y|n|yes|no|on|off|true|false|null)\Z)[^\W\d_][\w ./%+()'&-]*(?<! )")
_UNSAFE_IN_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
_LONGEST_KEY = 200  # YAML looks only 1,024 bytes ahead for a key's colon

_json_string = json.JSONEncoder(ensure_ascii=False).encode


class Number(str):
    """A number's digits, written without quotes."""


class Day(str):
    """An ISO date or moment, which needs no quotes in YAML."""


class Line(dict[str, Any]):
    """A record that is written on one line."""


def exact(number: Fraction | int) -> str:
    """Return a number's decimals or, if they do not end, a ratio such as "100/3"."""
    if 10**_PLACES % number.denominator:
        return f"{number.numerator}/{number.denominator}"
    return Number(number if number.denominator == 1 else decimal_text(number, places=_PLACES))


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "replace")


def as_json(tree: Any, indent: str = "") -> str:
    if not isinstance(tree, dict | list):
        return tree if isinstance(tree, Number) else _json_string(tree)
    inner = indent + "  "
    if isinstance(tree, dict):
        brackets, parts = "{}", [f"{_json_string(key)}: {as_json(value, inner)}" for key, value in tree.items()]
    else:
        brackets, parts = "[]", [as_json(item, inner) for item in tree]
    if _is_one_line(tree):
        return brackets[0] + ", ".join(parts) + brackets[1]
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}{brackets[1]}"


def yaml_lines(tree: dict[str, Any] | list[Any]) -> Iterator[str]:
    if isinstance(tree, list):
        for item in tree:
            first, *rest = [_yaml_flow(item)] if _is_one_line(item) else yaml_lines(item)
            yield "- " + first
            yield from ("  " + line for line in rest)
        return
    for key, value in tree.items():
        if _is_one_line(value):
            yield f"{_yaml_flow(key)}: {_yaml_flow(value)}"
        else:
            yield f"{_yaml_flow(key)}:"
            yield from ("  " + line for line in yaml_lines(value))


def _is_one_line(tree: Any) -> bool:
    if isinstance(tree, list):
        return not any(isinstance(item, dict) for item in tree)
    return isinstance(tree, Line) or not isinstance(tree, dict)


def _yaml_flow(tree: Any) -> str:
    if isinstance(tree, dict):
        pairs = ((_yaml_flow(key), _yaml_flow(value)) for key, value in tree.items())
        return "{" + ", ".join(f"{'? ' * (len(key) > _LONGEST_KEY)}{key}: {value}" for key, value in pairs) + "}"
    if isinstance(tree, list):
        return "[" + ", ".join(map(_yaml_flow, tree)) + "]"
    if isinstance(tree, str) and (isinstance(tree, Number | Day) or _PLAIN.fullmatch(tree)):
        return tree
    return _UNSAFE_IN_YAML.sub(lambda sign: f"\\u{ord(sign[0]):04x}", _json_string(tree))
