"""Every colour, as 0xRRGGBB. Tests hold text to WCAG AA contrast, and marks to 3:1."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from sbviz.numeric.arrays import Floats, Ints, Pixels

WHITE, BLACK = 0xFFFFFF, 0x000000
LASER = 0xFF1E3C

# A level of glow runs from the fastest ordinary slip at 0, through UNLIT, to an avalanche's fastest at 255.
UNLIT = 48


def css(colour: int) -> str:
    return f"#{colour:06x}"


def channels(colour: int) -> Floats:
    return np.array([colour >> 16, colour >> 8 & 255, colour & 255], float)


def luminance(colour: int) -> float:
    """Relative luminance, as WCAG defines it."""
    value = channels(colour) / 255
    linear = np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)
    return float(linear @ [0.2126, 0.7152, 0.0722])


def contrast(one: int, other: int) -> float:
    darker, lighter = sorted([luminance(one), luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


def _packed(rgb: Floats) -> Ints:
    colours: Ints = rgb.round().astype(int) @ [1 << 16, 1 << 8, 1]
    return colours


def _ramp(levels: Sequence[float], stops: Sequence[int]) -> Ints:
    """256 colours that pass through the stops at those levels."""
    rgb = np.array([channels(stop) for stop in stops])
    return _packed(np.column_stack([np.interp(np.arange(256), levels, channel) for channel in rgb.T]))


@lru_cache(maxsize=64)  # most are the same in every frame
def between(one: int, other: int, share: float) -> int:
    mixed = 0
    for bits in (0, 8, 16):
        start, end = one >> bits & 255, other >> bits & 255
        mixed |= round(start * (1 - share) + end * share) << bits
    return mixed


def mixed(ones: ArrayLike, others: ArrayLike, shares: ArrayLike) -> Ints:
    """`between` for arrays. Any of the three may be one value for all."""
    shifts = np.array([[16], [8], [0]])
    starts = np.asarray(ones) >> shifts & 255
    ends = np.asarray(others) >> shifts & 255
    rgb = (starts + (ends - starts) * np.asarray(shares)).round().astype(int)
    colours: Ints = (rgb << shifts).sum(axis=0)
    return colours


@dataclass(frozen=True, eq=False)
class Theme:
    """Each colour has one meaning, in every panel."""

    background: int
    inset: int  # under the close-up, and under whatever stretch is shown again elsewhere
    raised: int  # messages and controls
    grid: int
    text: int  # also the index
    muted: int
    belt: int
    random_belt: int
    steel: int  # the wall, the springs, a constant belt's marks, and ordinary days
    stuck: int
    pen: int  # a block's line on the recorder
    slipping: int
    faint_slip: int  # its glow on the recorder
    avalanche: int
    chance: int  # the belt's randomness, and the gains that only it can give
    accent: int  # what is set beside the chain or pointed at: a twin, a real market, friction, the player
    alarm: int
    robot: int  # in the trading game
    # An avalanche's glow, from slow to fast. It goes one way in lightness, so that greyscale keeps it, and it stays
    # out of saturated red, which must not flash.
    fire: tuple[int, ...]

    @property
    def is_light(self) -> bool:
        """On white, the faintest mark changes the luminance by a tenth, so far more of what moves counts as a flash."""
        return self.background == WHITE

    @cached_property
    def glow_colours(self) -> Pixels:
        """The colour for each level of glow."""
        levels = [0, *np.interp(np.linspace(0, 1, len(self.fire) + 1) ** 1.35, (0, 1), (UNLIT, 255))]
        stops = [self.faint_slip, self.background, *self.fire]
        return _ramp(levels, stops).astype(np.uint32)


@cache
def ink_on(colour: int) -> int:
    """Black or white, whichever reads better."""
    return max(WHITE, BLACK, key=lambda ink: contrast(ink, colour))


THEMES = {
    "dark": Theme(
        background=0x0B0F15,
        inset=0x151D2A,
        raised=0x263143,
        grid=0x222B3A,
        text=0xF6F8FC,
        muted=0xA5B1C2,
        belt=0x283243,
        random_belt=0x372A70,
        steel=0x7D8A9E,
        stuck=0x3A74BC,
        pen=0x5586BF,
        slipping=0xD2C7A9,
        faint_slip=0x3B3527,
        avalanche=0xFF7A45,
        chance=0xB79CFF,
        accent=0x3CCFB0,
        alarm=0xFF8FA3,
        robot=0xF2D04B,
        fire=(0x381E22, 0x7E3A30, 0xCF6240, 0xFF8447, 0xFFB14F, 0xFFE39A),
    ),
    "light": Theme(
        background=WHITE,
        inset=0xEBEFF5,
        raised=0xE2E8F0,
        grid=0xDFE4EB,
        text=0x10161F,
        muted=0x4B5767,
        belt=0xD3DAE4,
        random_belt=0xD6C6FB,
        steel=0x707C8E,
        stuck=0x1F5596,
        pen=0x4F7FB8,
        slipping=0xD2BC84,
        faint_slip=0xEEE6CC,
        avalanche=0xD46636,
        chance=0x6C3FD1,
        accent=0x00705F,
        alarm=0xB81D24,
        robot=0x7D6200,
        fire=(0xFFE9D2, 0xFFD4A8, 0xFFB878, 0xFC9C54, 0xEE8040, 0xDC6A38),
    ),
}
