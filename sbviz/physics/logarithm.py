"""A logarithm made of exactly rounded operations. The last bit of numpy's differs between processors."""

import numpy as np

from sbviz.numeric.arrays import Floats

# ln 2 in two parts. The first has so few bits that its product with an exponent is exact.
_LN2_HIGH = 0.6931471803691238
_LN2_LOW = 1.9082149292705877e-10


def log(values: Floats) -> Floats:
    """The natural logarithm of positive values, within one unit of the last place."""
    mantissa, exponent = np.frexp(values)
    is_small = mantissa < 0.7071  # √½; doubling these brings every mantissa near to 1
    excess = np.where(is_small, 2 * mantissa, mantissa) - 1
    exponent = np.where(is_small, exponent - 1, exponent)
    # log(1 + excess) = 2 atanh(ratio). Its series is arranged so that the largest term, excess, is exact.
    ratio = excess / (2 + excess)
    half_square = excess * excess / 2
    tail = np.zeros_like(ratio)
    for term in range(11, 0, -1):
        tail = (tail + 2 / (2 * term + 1)) * (ratio * ratio)
    shortfall = half_square - (ratio * (half_square + tail) + exponent * _LN2_LOW)
    logs: Floats = exponent * _LN2_HIGH + (excess - shortfall)
    return logs
