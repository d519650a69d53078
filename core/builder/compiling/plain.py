"""Compiles kernels through numba's documented interface alone: the same results, more slowly, and with no cache."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba import types
from numba.extending import overload

CURE = "Upgrade paretoplan, or install an older numba."

_forms: dict[int, tuple[object, Callable[[], object]]] = {}  # by id; holding the original keeps its id its own
_namespaces: dict[int, dict[str, Any]] = {}
_in_use, _lock = threading.Event(), threading.Lock()


def register(original: object, make: Callable[[], object]) -> None:
    """Say how to make what plain code calls in place of `original`."""
    _forms[id(original)] = original, cache(make)


def register_step(function: Callable[..., Any]) -> None:
    register(function, lambda: _step(function))
    _namespaces[id(function.__globals__)] = function.__globals__


def is_in_use() -> bool:
    return _in_use.is_set()


def dispatcher(function: Callable[..., Any]) -> Any:
    """Return a kernel's dispatcher, after binding the names in all modules of kernels to their plain forms.

    numba cannot forget how it was told to call a function, so plain code has to call other objects.
    """
    with _lock:
        _in_use.set()
        for namespace in [function.__globals__, *_namespaces.values()]:
            for name, value in list(namespace.items()):
                if id(value) in _forms:
                    namespace[name] = _forms[id(value)][1]()
    return numba.njit(nogil=True, error_model="numpy")(function)


def widened(kind: Any) -> Any:
    """Return the type that a step takes an argument as. One version of it serves all constants and widths."""
    kind = types.unliteral(kind)
    if isinstance(kind, types.Integer) and kind != types.uint64:
        return types.int64
    return kind


def _step(function: Callable[..., Any]) -> Callable[..., Any]:
    """Widen the arguments as the fast path does, or arithmetic on narrow unsigned numbers would differ.

    numba is not asked to inline these calls: a version that did gave wrong schedules, for a reason not found.
    """

    def call(*values: Any) -> Any:
        return function(*values)

    def typed(*kinds: Any) -> Any:
        names = [f"a{number}" for number in range(len(kinds))]
        values = [n if widened(k) == types.unliteral(k) else f"int64({n})" for n, k in zip(names, kinds, strict=True)]
        if values == names:
            return function
        # Written as text, since compiled code cannot loop over arguments of mixed types.
        return eval(f"lambda {', '.join(names)}: call({', '.join(values)})", {"call": call, "int64": types.int64})

    overload(call, jit_options={"error_model": "numpy"}, strict=False)(typed)
    return call
