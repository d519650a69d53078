"""Arrays as bare pointers.

numba passes an array as seven words, counts references to it and tests each index for a minus sign. For a named tuple
of forty arrays that costs more than the work. With NUMBA_BOUNDSCHECK=1 arrays stay arrays, and every index is checked.
"""

# mypy: disable-error-code="untyped-decorator"

import operator
from typing import Any, TypeVar

import numba
from numba import types
from numba.extending import intrinsic, lower_builtin, models, overload, register_model, type_callable
from numba.np.arrayobj import make_array

T = TypeVar("T")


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
def _strip(_: Any, arrays: Any) -> Any:
    return _bare_type(arrays)(arrays), lambda context, builder, _, given: _bare_value(
        context, builder, arrays, given[0]
    )


def bare(arrays: T) -> T:
    """Return a named tuple with its arrays, at any depth, as pointers. The caller of the kernel keeps them alive."""
    return arrays


@overload(bare, strict=False)
def _bare(arrays: Any) -> Any:
    return (lambda arrays: arrays) if numba.config.BOUNDSCHECK else (lambda arrays: _strip(arrays))
