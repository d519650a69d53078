"""How kernels are compiled."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core import compiler
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from paretoplan.core.builder.compiling.cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])


def step(function: F) -> F:
    """Compile a function that only other compiled functions call."""
    return _linked(function, inlined=False)


def inline(function: F) -> F:
    """Like `step`, for a small function in an inner loop."""
    return _linked(function, inlined=True)


def _linked(function: F, *, inlined: bool) -> F:
    """Make a function callable from compiled code, to be optimized only as a part of the kernel that reaches it.

    `numba.njit` would optimize and emit each function again with every caller above it, in three times the time.
    """

    @cache
    def compiled(*kinds: Any) -> Any:
        flags = compiler.Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.nrt = True
        flags.error_model, flags.forceinline, flags.boundscheck = "numpy", inlined, bool(numba.config.BOUNDSCHECK)
        library = cpu_target.target_context.codegen().create_library(function.__name__)
        library._optimize_final_module = lambda: None
        library._finalize_final_module = lambda: setattr(library, "_finalized", True)
        contexts = cpu_target.typing_context, cpu_target.target_context
        return compiler.compile_extra(*contexts, function, kinds, None, flags, {}, library=library)

    class Call(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, kinds: Any, _: Any) -> Any:
            return compiled(*map(_widened, kinds)).signature

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        callee = compiled(*signature.args)
        context.add_linking_libs([callee.library])
        return context.call_internal(builder, callee.fndesc, signature, values)

    infer_global(function, types.Function(Call))
    lower_builtin(function, types.VarArg(types.Any))(lower)
    return function


def _widened(kind: Any) -> Any:
    """One version of a function serves all constants and widths."""
    kind = types.unliteral(kind)
    if isinstance(kind, types.Integer) and kind != types.uint64:
        return types.int64
    return kind


def kernel(function: F) -> F:
    """Compile a function that Python calls. It releases the interpreter lock, and is cached on disk."""
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    dispatcher._cache = KernelCache(function)
    return cast(F, dispatcher)
