"""The fused multiply-add, for processors that lack it: the same bytes from plain sums and products.

Left to itself, LLVM would call the C library for each lane, which is hundreds of times slower. The method is
Boldo and Melquiond's (2008). It is exact unless a product overflows or underflows, which no sound run's does.
"""

from typing import Any

from llvmlite import ir

Vector = Any  # of doubles, in LLVM's code


def _bits(build: Any, value: Vector) -> Any:
    return build.bitcast(value, ir.VectorType(ir.IntType(64), value.type.count))


def _halves(build: Any, value: Vector) -> tuple[Vector, Vector]:
    """Two parts of 26 bits, so that the product of any two parts is exact."""
    bits = _bits(build, value)
    rounded = build.and_(build.add(bits, bits.type(1 << 26)), bits.type(-1 << 27))
    high = build.bitcast(rounded, value.type)
    return high, build.fsub(value, high)


def _exact_product(build: Any, a: Vector, b: Vector) -> tuple[Vector, Vector]:
    """The rounded product, and what the rounding lost."""
    product = build.fmul(a, b)
    a_high, a_low = _halves(build, a)
    b_high, b_low = _halves(build, b)
    lost = build.fsub(build.fmul(a_high, b_high), product)
    for one, other in ((a_high, b_low), (a_low, b_high), (a_low, b_low)):
        lost = build.fadd(lost, build.fmul(one, other))
    return product, lost


def _exact_sum(build: Any, a: Vector, b: Vector) -> tuple[Vector, Vector]:
    """The rounded sum, and what the rounding lost."""
    total = build.fadd(a, b)
    from_b = build.fsub(total, a)
    from_a = build.fsub(total, from_b)
    return total, build.fadd(build.fsub(a, from_a), build.fsub(b, from_b))


def _odd_sum(build: Any, a: Vector, b: Vector) -> Vector:
    """An inexact sum goes to its odd neighbour, so that a later rounding cannot take it for a tie."""
    total, lost = _exact_sum(build, a, b)
    bits = _bits(build, total)
    inexact = build.zext(build.fcmp_unordered("!=", lost, lost.type(0.0)), bits.type)
    overshot = build.lshr(build.xor(bits, _bits(build, lost)), bits.type(63))  # 1 where the signs differ
    towards_zero = build.sub(bits, build.and_(overshot, inexact))
    return build.bitcast(build.or_(towards_zero, inexact), total.type)


def emulate(build: Any, a: Vector, b: Vector, c: Vector) -> Vector:
    product, product_lost = _exact_product(build, a, b)
    total, total_lost = _exact_sum(build, c, product)
    correction = _odd_sum(build, total_lost, product_lost)
    # Subtracting, unlike adding, keeps the sign of a total that is zero.
    return build.fsub(total, build.fsub(total.type(0.0), correction))
