"""All that touches numba's private interfaces: linking steps, hooking in the cache, and pointers.

Any release of numba may break this module. `jit.py` then does without it, so nothing else may import it.
"""

# mypy: disable-error-code="untyped-decorator"

import operator
import pickle
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba import types
from numba.core import caching, compiler, serialize
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numba.np.arrayobj import make_array

from paretoplan.core.builder.compiling import plain
from paretoplan.core.builder.compiling.cache import KernelFiles, say_unsaved
from paretoplan.core.builder.compiling.loading import announce_compiling


def link(function: Callable[..., Any], *, inlined: bool) -> None:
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
            return compiled(*map(plain.widened, kinds)).signature

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        callee = compiled(*signature.args)
        context.add_linking_libs([callee.library])
        return context.call_internal(builder, callee.fndesc, signature, values)

    infer_global(function, types.Function(Call))
    lower_builtin(function, types.VarArg(types.Any))(lower)


def cached_dispatcher(function: Callable[..., Any]) -> Any:
    """Return a kernel's dispatcher, with our cache in place of numba's."""
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    if not isinstance(dispatcher._cache, caching.NullCache):
        raise TypeError("a dispatcher keeps its cache elsewhere")
    dispatcher._cache = _Cache(KernelFiles(function))
    return dispatcher


class _Cache(caching.NullCache):  # type: ignore[misc]
    def __init__(self, files: KernelFiles) -> None:
        self._files = files

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        if code := self._files.read(f"{signature} {context.codegen().magic_tuple()}"):
            return compiler.CompileResult._rebuild(context, *pickle.loads(code))
        announce_compiling()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            # Addresses of globals hold only in this process, and plain steps would slow every later run.
            if not compiled.library.has_dynamic_globals and not plain.is_in_use():
                self._files.write(f"{signature} {compiled.codegen.magic_tuple()}", serialize.dumps(compiled._reduce()))
        except Exception as error:  # the kernel is compiled, and can run all the same
            say_unsaved(type(error).__name__, plain.CURE)


class Pointer(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Pointer({dtype})")


@register_model(Pointer)
class _PointerModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Pointer) -> None:
        super().__init__(manager, kind, manager.lookup(kind.dtype).get_data_type().as_pointer())


def address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    """Generate the address of an element of a pointer or an array."""
    base = array if isinstance(kind, Pointer) else make_array(kind)(context, builder, array).data
    return builder.gep(base, [index], inbounds=True)


@type_callable(operator.getitem)
def _type_getitem(_: Any) -> Any:
    return lambda array, index: array.dtype if isinstance(array, Pointer) else None


@lower_builtin(operator.getitem, Pointer, types.Integer)
def _getitem(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, index = signature.args[0], context.cast(builder, arguments[1], signature.args[1], types.intp)
    return context.unpack_value(builder, kind.dtype, address(context, builder, kind, arguments[0], index))


@type_callable(operator.setitem)
def _type_setitem(_: Any) -> Any:
    return lambda array, index, value: types.none if isinstance(array, Pointer) else None


@lower_builtin(operator.setitem, Pointer, types.Integer, types.Any)
def _setitem(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, index = signature.args[0], context.cast(builder, arguments[1], signature.args[1], types.intp)
    value = context.cast(builder, arguments[2], signature.args[2], kind.dtype)
    context.pack_value(builder, kind.dtype, value, address(context, builder, kind, arguments[0], index))
    return context.get_dummy_value()


def _bare_type(kind: Any) -> Any:
    if isinstance(kind, types.Array):
        return Pointer(kind.dtype)
    if isinstance(kind, types.BaseNamedTuple):
        return types.BaseTuple.from_types([_bare_type(member) for member in kind], kind.instance_class)
    return kind


def _bare_value(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, types.Array):
        return make_array(kind)(context, builder, value).data
    if isinstance(kind, types.BaseNamedTuple):
        members = [_bare_value(context, builder, k, builder.extract_value(value, n)) for n, k in enumerate(kind)]
        return context.make_tuple(builder, _bare_type(kind), members)
    return value


@intrinsic
def strip(_: Any, arrays: Any) -> Any:
    return _bare_type(arrays)(arrays), lambda context, builder, _, given: _bare_value(
        context, builder, arrays, given[0]
    )
