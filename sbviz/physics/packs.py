"""Packs: eight floats that compiled code handles as one value.

LLVM turns each operation into whatever vector instructions the processor has. All of them are exactly
rounded, so every processor gives the same bytes. numba's own vectoriser would stop at half this width.
Only `numba.extending` is used, which is numba's public way to add a type.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from sbviz.numeric.processor import has_fused_multiply_add
from sbviz.physics import fused

LANES = 8

Pack = Any  # packs exist only inside compiled code
Emitter = Callable[..., Any]  # emit(builder, *arguments) writes LLVM code, and returns its result

_FLOATS = ir.VectorType(ir.DoubleType(), LANES)
_BITS = ir.VectorType(ir.IntType(64), LANES)
_FLAGS = ir.VectorType(ir.IntType(1), LANES)
_LANE_NUMBER = ir.IntType(32)
_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023


class _VectorType(types.Type):  # type: ignore[misc]
    pass


_pack = _VectorType("Pack")
_mask = _VectorType("Mask")  # a yes or no for each lane


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _FLOATS if kind == _pack else _FLAGS)


def _shuffle(order: list[int], builder: Any, vector: Any) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_LANE_NUMBER, LANES), order))


def _widen(builder: Any, value: Any) -> Any:
    """Let a plain float stand wherever a pack can."""
    if value.type != ir.DoubleType():
        return value
    first = builder.insert_element(ir.Constant(_FLOATS, None), value, _LANE_NUMBER(0))
    return _shuffle([0] * LANES, builder, first)


def _generator(emit: Emitter) -> Callable[..., Any]:
    """An emitter in the form that numba calls."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *(_widen(builder, value) for value in values))

    return generate


def _operation(result: Any, arity: int, emit: Emitter) -> Any:
    """A function for compiled code to call."""
    generate = _generator(emit)
    # numba reads the number of arguments from the Python signature.
    typers = {
        1: lambda context, a: (result(a), generate),
        2: lambda context, a, b: (result(a, b), generate),
        3: lambda context, a, b, c: (result(a, b, c), generate),
    }
    return intrinsic(typers[arity])


def _infix(symbol: Any, result: Any, emit: Emitter) -> None:
    """Let an operator take packs."""

    def result_type(a: Any, b: Any) -> Any:
        return result if isinstance(a, _VectorType) or isinstance(b, _VectorType) else None

    type_callable(symbol)(lambda context: result_type)
    for operands in ((_VectorType, _VectorType), (_VectorType, types.float64), (types.float64, _VectorType)):
        lower_builtin(symbol, *operands)(_generator(emit))


def _call(name: str, builder: Any, *values: Any) -> Any:
    """Call one of LLVM's own functions."""
    kind = ir.FunctionType(_FLOATS, [_FLOATS] * len(values))
    function = builder.module.declare_intrinsic(f"llvm.{name}.v{LANES}f64", fnty=kind)
    return builder.call(function, values)


def _compare(comparison: str, builder: Any, a: Any, b: Any) -> Any:
    return builder.fcmp_ordered(comparison, a, b)


def _choose(comparison: str, builder: Any, a: Any, b: Any) -> Any:
    return builder.select(_compare(comparison, builder, a, b), a, b)


def _power_of_two(builder: Any, biased: Any) -> Any:
    exponent = builder.shl(builder.bitcast(biased, _BITS), ir.Constant(_BITS, [_MANTISSA_BITS] * LANES))
    return builder.bitcast(exponent, _FLOATS)


def _every(builder: Any, mask: Any) -> Any:
    bits = ir.IntType(LANES)
    return builder.icmp_unsigned("==", builder.bitcast(mask, bits), bits(2**LANES - 1))


def _first_lane(builder: Any, pack: Any) -> Any:
    return builder.extract_element(pack, _LANE_NUMBER(0))


_infix(operator.add, _pack, ir.IRBuilder.fadd)
_infix(operator.sub, _pack, ir.IRBuilder.fsub)
_infix(operator.mul, _pack, ir.IRBuilder.fmul)
_infix(operator.truediv, _pack, ir.IRBuilder.fdiv)
_infix(operator.and_, _mask, ir.IRBuilder.and_)
_infix(operator.or_, _mask, ir.IRBuilder.or_)
_infix(operator.gt, _mask, partial(_compare, ">"))
_infix(operator.le, _mask, partial(_compare, "<="))
_infix(operator.eq, _mask, partial(_compare, "=="))

# a * b + c, rounded once.
fma = _operation(_pack, 3, partial(_call, "fma") if has_fused_multiply_add() else fused.emulate)
magnitude = _operation(_pack, 1, partial(_call, "fabs"))
with_sign = _operation(_pack, 2, partial(_call, "copysign"))
larger = _operation(_pack, 2, partial(_choose, ">"))
smaller = _operation(_pack, 2, partial(_choose, "<"))
where = _operation(_pack, 3, ir.IRBuilder.select)
every = _operation(types.boolean, 1, _every)
first_lane = _operation(types.float64, 1, _first_lane)
from_previous_lane = _operation(_pack, 1, partial(_shuffle, [LANES - 1, *range(LANES - 1)]))
from_next_lane = _operation(_pack, 1, partial(_shuffle, [*range(1, LANES), 0]))

# Adding ROUNDER rounds a float to a whole number k, and leaves the exponent bits of 2**k at its low end.
ROUNDER = 1.5 * 2.0**_MANTISSA_BITS + _EXPONENT_BIAS
power_of_two = _operation(_pack, 1, _power_of_two)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.gep(builder.bitcast(data, _FLOATS.as_pointer()), [values[1]])


def _load(context: Any, array: Any, position: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8)

    return _pack(array, types.intp), generate


def _store(context: Any, array: Any, position: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=8)

    return types.void(array, types.intp, _pack), generate


load = intrinsic(_load)  # load(array, n) is the n-th pack of a contiguous array
store = intrinsic(_store)
