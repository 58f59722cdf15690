"""Packs: eight floats that compiled code handles as one value.

LLVM turns each operation into whatever vector instructions the processor has. All of them are exactly
rounded, so every processor gives the same bytes. numba's own vectoriser would stop at half this width.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from sbviz.physics import fused

LANES = 8

Pack = Any  # packs exist only inside compiled code

_FLOATS = ir.VectorType(ir.DoubleType(), LANES)
_BITS = ir.VectorType(ir.IntType(64), LANES)
_FLAGS = ir.VectorType(ir.IntType(1), LANES)


class _VectorType(types.Type):  # type: ignore[misc]
    pass


_pack, _mask = _VectorType("Pack"), _VectorType("Mask")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _FLOATS if kind == _pack else _FLAGS)


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), LANES), order))


def _widen(builder: Any, value: Any) -> Any:
    """Let a plain float stand wherever a pack can."""
    if value.type != ir.DoubleType():
        return value
    first = builder.insert_element(ir.Constant(_FLOATS, None), value, ir.IntType(32)(0))
    return _shuffle(builder, first, [0] * LANES)


def _operation(result: Any, arity: int, emit: Callable[..., Any]) -> Any:
    """A compiled function whose body is the LLVM code that `emit(builder, *arguments)` writes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *(_widen(builder, value) for value in values))

    # numba reads the number of arguments from the Python signature.
    typers = {
        1: lambda context, a: (result(a), generate),
        2: lambda context, a, b: (result(a, b), generate),
        3: lambda context, a, b, c: (result(a, b, c), generate),
    }
    return intrinsic(typers[arity])


def _call(name: str, builder: Any, *values: Any) -> Any:
    kind = ir.FunctionType(_FLOATS, [_FLOATS] * len(values))
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f64")
    return builder.call(function, values)


def _fma(builder: Any, *values: Any) -> Any:
    return fused.emulate(builder, *values) if fused.is_emulated() else _call("fma", builder, *values)


def _infix(symbol: Any, result: Any, emit: Callable[..., Any]) -> None:
    apply = _operation(result, 2, emit)

    def choose(a: Any, b: Any) -> Any:
        if isinstance(a, _VectorType) or isinstance(b, _VectorType):
            return lambda a, b: apply(a, b)
        return None

    overload(symbol, strict=False, jit_options={"forceinline": True})(choose)


_infix(operator.add, _pack, ir.IRBuilder.fadd)
_infix(operator.sub, _pack, ir.IRBuilder.fsub)
_infix(operator.mul, _pack, ir.IRBuilder.fmul)
_infix(operator.truediv, _pack, ir.IRBuilder.fdiv)
_infix(operator.and_, _mask, ir.IRBuilder.and_)
_infix(operator.or_, _mask, ir.IRBuilder.or_)
_infix(operator.gt, _mask, lambda builder, a, b: builder.fcmp_ordered(">", a, b))
_infix(operator.le, _mask, lambda builder, a, b: builder.fcmp_ordered("<=", a, b))
_infix(operator.eq, _mask, lambda builder, a, b: builder.fcmp_ordered("==", a, b))


def _choose(comparison: str) -> Any:
    return _operation(_pack, 2, lambda build, a, b: build.select(build.fcmp_ordered(comparison, a, b), a, b))


def _power_of_two(builder: Any, biased: Any) -> Any:
    exponent = builder.shl(builder.bitcast(biased, _BITS), ir.Constant(_BITS, [52] * LANES))
    return builder.bitcast(exponent, _FLOATS)


def _every(builder: Any, mask: Any) -> Any:
    bits = ir.IntType(LANES)
    return builder.icmp_unsigned("==", builder.bitcast(mask, bits), bits(2**LANES - 1))


fma = _operation(_pack, 3, _fma)  # a * b + c, rounded once
magnitude = _operation(_pack, 1, partial(_call, "fabs"))
with_sign = _operation(_pack, 2, partial(_call, "copysign"))
larger = _choose(">")
smaller = _choose("<")
where = _operation(_pack, 3, ir.IRBuilder.select)
every = _operation(types.boolean, 1, _every)
first_lane = _operation(types.float64, 1, lambda builder, a: builder.extract_element(a, ir.IntType(32)(0)))
from_previous_lane = _operation(_pack, 1, lambda build, a: _shuffle(build, a, [LANES - 1, *range(LANES - 1)]))
from_next_lane = _operation(_pack, 1, lambda build, a: _shuffle(build, a, [*range(1, LANES), 0]))

# Adding ROUNDER rounds a float to a whole number k, and leaves the exponent bits of 2**k at its low end.
ROUNDER = 1.5 * 2.0**52 + 1023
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
