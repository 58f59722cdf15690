"""Every colour, as 0xRRGGBB. Tests hold text to WCAG AA contrast, and marks to 3:1."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from sbviz.numeric.arrays import Floats, Ints, Pixels

WHITE, BLACK = 0xFFFFFF, 0x000000
LASER = 0xFF1E3C

# Where colours lie in the ramps, from 0 to 255.
_EMBER_LEVELS = (22, 62)
_SLOWEST_SLIP_LEVEL = 112


def css(colour: int) -> str:
    return f"#{colour:06x}"


def channels(colour: int) -> Floats:
    return np.array([colour >> 16, colour >> 8 & 255, colour & 255], float)


def luminance(colour: int) -> float:
    """Of an sRGB colour, as WCAG defines it."""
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


@dataclass(frozen=True, eq=False)
class Theme:
    background: int
    inset: int  # under the close-up, and under whatever stretch is shown again elsewhere
    raised: int  # messages and controls
    grid: int
    text: int  # also the index
    muted: int
    belt: int
    belt_marks: int
    springs: tuple[int, int]  # relaxed, and fully stretched
    stuck: int
    pen: int
    # From slow to fast. Both go one way in lightness, so that greyscale keeps them.
    slip: tuple[int, ...]
    embers: tuple[int, int]  # between the background and the slowest slip
    gain: int
    loss: int
    accent: int
    alarm: int
    robot: int  # in the trading game
    chance: int  # a random belt

    @cached_property
    def block_colours(self) -> Ints:
        """By slip level, from 0 (stuck) to 255."""
        levels = np.linspace(0, 255, len(self.slip)).tolist()
        slipping = _ramp(levels, self.slip)[1:]
        return np.concatenate([[self.stuck], slipping])

    @cached_property
    def block_inks(self) -> list[int]:
        """For the number on a block of each of those colours."""
        return [max(WHITE, BLACK, key=lambda ink: contrast(ink, int(colour))) for colour in self.block_colours]

    @cached_property
    def glow_colours(self) -> Pixels:
        """The same colours, dying out into the background towards stuck."""
        levels = [0, *_EMBER_LEVELS, *np.linspace(_SLOWEST_SLIP_LEVEL, 255, len(self.slip))]
        return _ramp(levels, [self.background, *self.embers, *self.slip]).astype(np.uint32)

    @cached_property
    def spring_colours(self) -> Ints:
        """From relaxed at 0 to fully stretched at 255."""
        return _ramp([0, 255], self.springs)


THEMES = {
    "dark": Theme(
        background=0x0B0F15,
        inset=0x182436,
        raised=0x263143,
        grid=0x263042,
        text=0xF6F8FC,
        muted=0xAEBBCC,
        belt=0x2B384B,
        belt_marks=0x7F93AE,
        springs=(0x858E9C, 0x2EF5B0),
        stuck=0x3673BD,
        pen=0x86B8F0,
        slip=(0xF0603F, 0xFF8A3A, 0xFFB940, 0xFFE27A, 0xFFFBD6),
        embers=(0x38162C, 0x8E2738),
        gain=0x6CB8F5,
        loss=0xFF9447,
        accent=0xFFD666,
        alarm=0xFF8585,
        robot=0x4FD8C4,
        chance=0xDDA0FF,
    ),
    "light": Theme(
        background=0xFCFCFD,
        inset=0xE9EFF7,
        raised=0xE2E8F0,
        grid=0xDCE2EA,
        text=0x10161F,
        muted=0x465364,
        belt=0xC9D3E0,
        belt_marks=0x566881,
        springs=(0x80868F, 0x007038),
        stuck=0x1F5596,
        pen=0x2A62A8,
        slip=(0xD06A00, 0xDD4E12, 0xC02428, 0x8E0F3F, 0x4E0740),
        embers=(0xFFEBC4, 0xFBBE62),
        gain=0x1462B3,
        loss=0xAE4200,
        accent=0x7A3FB0,
        alarm=0xB81D24,
        robot=0x00705F,
        chance=0xA8126F,
    ),
}


_SHIFTS = np.array([[16], [8], [0]])


def mixed(ones: ArrayLike, others: ArrayLike, shares: ArrayLike) -> Ints:
    """Each of `ones`, its share of the way to its `other`. Any of the three may be one value for all."""
    starts = np.asarray(ones) >> _SHIFTS & 255
    ends = np.asarray(others) >> _SHIFTS & 255
    channels = (starts + (ends - starts) * np.asarray(shares)).round().astype(int)
    colours: Ints = (channels << _SHIFTS).sum(axis=0)
    return colours
