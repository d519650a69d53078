"""Vector instructions that LLVM does not find by itself. They are written in its portable form, for any processor."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from paretoplan.core.builder.compiling import plain
from paretoplan.core.builder.compiling.jit import internals
from paretoplan.core.builder.layout import BLOCK, LANES

_BYTES = ir.VectorType(ir.IntType(8), 2 * BLOCK)
_FLOATS = ir.VectorType(ir.FloatType(), LANES)
_INDEX = ir.IntType(32)


class _FloatsType(types.Type):  # type: ignore[misc]
    pass


floats = _FloatsType("floats")
register_model(_FloatsType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _FLOATS))


def _instruction(result: Any, *kinds: Any) -> Callable[[Callable[..., Any]], Any]:
    """Turn `generate(builder, *values)` into a compiled function. A kind of None takes an array and an index."""

    def define(generate: Callable[..., Any]) -> Any:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            values = list(values)
            if kinds and kinds[0] is None:
                values[:2] = [_address(context, builder, signature.args[0], *values[:2])]
            made = generate(builder, *values)
            return None if result is types.none else made

        def typed(*given: Any) -> Any:
            wanted = (given[0], types.intp, *kinds[1:]) if kinds and kinds[0] is None else kinds
            return result(*wanted), lower

        # numba reads the number of arguments from the function's own signature.
        by_count: list[Any] = [
            lambda _: typed(),
            lambda _, a: typed(a),
            lambda _, a, b: typed(a, b),
            lambda _, a, b, c: typed(a, b, c),
            None,
            lambda _, a, b, c, d, e: typed(a, b, c, d, e),
        ]
        instruction = intrinsic(by_count[len(kinds) + (None in kinds)])
        if None in kinds:
            plain.register(instruction, lambda: _by_number(instruction))
        return instruction

    return define


def _by_number(instruction: Any) -> Any:
    """Hand an array over as its address, which numba's documented interface gives only as a number."""
    return njit(lambda array, index, *rest: instruction(array.ctypes.data, index * array.itemsize, *rest))


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    if isinstance(kind, types.Integer):
        return builder.inttoptr(builder.add(array, index), ir.IntType(8).as_pointer())
    return internals.address(context, builder, kind, array, index)


def _shuffled(builder: Any, vector: Any, other: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(vector, other, ir.Constant(ir.VectorType(_INDEX, len(lanes)), lanes))


def _splat(builder: Any, kind: Any, value: Any) -> Any:
    first = builder.insert_element(ir.Constant(kind, ir.Undefined), value, _INDEX(0))
    return _shuffled(builder, first, first, [0] * kind.count)


def _load(builder: Any, kind: Any, place: Any) -> Any:
    return builder.load(builder.bitcast(place, kind.as_pointer()), align=1)


def _store(builder: Any, place: Any, vector: Any) -> None:
    builder.store(vector, builder.bitcast(place, vector.type.as_pointer()), align=1)


def _lower_of(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), left, right)


@_instruction(types.uint64, None, types.uint8)
def enough(builder: Any, cells: Any, amount: Any) -> Any:
    """One bit for each of two blocks' cells: whether it holds the amount."""
    holds = builder.icmp_unsigned(">=", _load(builder, _BYTES, cells), _splat(builder, _BYTES, amount))
    return builder.bitcast(holds, ir.IntType(2 * BLOCK))


@_instruction(types.none, None, types.uint8, types.uint8, types.uint8)
def take(builder: Any, cells: Any, amount: Any, skip: Any, length: Any) -> None:
    """Take an amount off `length` of two blocks' cells, after the first `skip`."""
    offsets = builder.sub(ir.Constant(_BYTES, list(range(2 * BLOCK))), _splat(builder, _BYTES, skip))
    inside = builder.icmp_unsigned("<", offsets, _splat(builder, _BYTES, length))
    taken = builder.select(inside, _splat(builder, _BYTES, amount), ir.Constant(_BYTES, None))
    _store(builder, cells, builder.sub(_load(builder, _BYTES, cells), taken))


@_instruction(types.none, None, types.intp)
def copy_blocks(builder: Any, cells: Any, distance: Any) -> None:
    """Copy two blocks' cells to `distance` cells further on."""
    _store(builder, builder.gep(cells, [distance]), _load(builder, _BYTES, cells))


@_instruction(types.int64, types.uint64)
def lowest_bit(builder: Any, bits: Any) -> Any:
    return builder.cttz(bits, ir.IntType(1)(0))


@_instruction(floats, None)
def load(builder: Any, place: Any) -> Any:
    return _load(builder, _FLOATS, place)


@_instruction(types.none, None, floats)
def store(builder: Any, place: Any, vector: Any) -> None:
    _store(builder, place, vector)


@_instruction(floats, types.float32)
def splat(builder: Any, value: Any) -> Any:
    return _splat(builder, _FLOATS, value)


@_instruction(floats)
def ramp(_: Any) -> Any:
    """0, 1, 2, ..."""
    return ir.Constant(_FLOATS, [float(lane) for lane in range(LANES)])


@_instruction(floats, floats, floats)
def lower(builder: Any, left: Any, right: Any) -> Any:
    return _lower_of(builder, left, right)


@_instruction(floats, floats, floats)
def higher(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


@_instruction(floats, floats, floats, floats)
def if_negative(builder: Any, test: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", test, ir.Constant(_FLOATS, None)), then, otherwise)


@_instruction(floats, floats)
def running_sum(builder: Any, vector: Any) -> Any:
    """Sums within fours first, since shuffles across them are slow."""
    zero = ir.Constant(_FLOATS, None)
    for reach in (1, 2):
        lanes = [lane - reach if lane % 4 >= reach else LANES for lane in range(LANES)]
        vector = builder.fadd(vector, _shuffled(builder, vector, zero, lanes))
    for size in (4, 8):
        lanes = [lane // size * size - 1 if lane & size else LANES for lane in range(LANES)]
        vector = builder.fadd(vector, _shuffled(builder, vector, zero, lanes))
    return vector


@_instruction(floats, floats)
def last_lane(builder: Any, vector: Any) -> Any:
    """The last lane, in every lane."""
    return _shuffled(builder, vector, vector, [LANES - 1] * LANES)


def _folded(builder: Any, vector: Any, join: Callable[[Any, Any], Any]) -> Any:
    while (half := vector.type.count // 2) > 0:
        vector = join(*(_shuffled(builder, vector, vector, list(range(at, at + half))) for at in (0, half)))
    return builder.extract_element(vector, _INDEX(0))


@_instruction(types.float32, floats)
def least(builder: Any, vector: Any) -> Any:
    return _folded(builder, vector, lambda left, right: _lower_of(builder, left, right))


@_instruction(types.float32, floats)
def total(builder: Any, vector: Any) -> Any:
    return _folded(builder, vector, builder.fadd)


@_instruction(types.int64, floats, types.float32)
def lane_of(builder: Any, vector: Any, value: Any) -> Any:
    equal = builder.bitcast(builder.fcmp_ordered("==", vector, _splat(builder, _FLOATS, value)), ir.IntType(LANES))
    return builder.cttz(builder.zext(equal, ir.IntType(64)), ir.IntType(1)(0))


def _define_operator(symbol: Any, name: str) -> None:
    type_callable(symbol)(lambda _: lambda left, right: floats if left is floats and right is floats else None)
    lower_builtin(symbol, _FloatsType, _FloatsType)(lambda _, builder, __, values: getattr(builder, name)(*values))


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")
