from fractions import Fraction

import numba
import numpy as np

from sbviz.physics import fused, packs

emulated = packs._operation(packs._pack, 3, fused.emulate)


@numba.njit
def multiply_add(a, b, c):
    result = np.empty_like(a)
    for pack in range(len(a) // packs.LANES):
        packs.store(result, pack, emulated(packs.load(a, pack), packs.load(b, pack), packs.load(c, pack)))
    return result


def test_the_emulation_rounds_once_like_exact_fractions():
    chance, count = np.random.default_rng(1), 4000
    a, b, c = chance.normal(size=(3, count)) * 2.0 ** chance.integers(-60, 60, (3, count))
    # The product is a hair under half a unit of c's last place: rounding twice would take that for a tie.
    hair, signs = chance.integers(1, 99, count) * 2.0**-40, chance.choice([-1, 1], count)
    ties = (1 + hair) * np.spacing(abs(c)) / 2 * signs, 1 - hair, c
    for terms in ((a, b, c), (a, b, -a * b), (a, b, a * b * chance.normal(size=count)), ties):
        exact = [float(Fraction(x) * Fraction(y) + Fraction(z)) for x, y, z in zip(*terms, strict=True)]
        assert multiply_add(*terms).tolist() == exact


def test_zeros_keep_their_signs():
    a, b, c = np.array(np.meshgrid(*[[0.0, -0.0]] * 3)).reshape(3, 8)
    assert multiply_add(a, b, c).tobytes() == (a * b + c).tobytes()
