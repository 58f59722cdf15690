"""Every colour, as 0xRRGGBB. Tests hold text to WCAG AA contrast, and marks to 3:1."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sbviz.arrays import Floats, Ints, Pixels

WHITE, BLACK = 0xFFFFFF, 0x000000


def channels(colour: int) -> Floats:
    return np.array([colour >> 16, colour >> 8 & 255, colour & 255], float)


def luminance(colour: int) -> float:
    value = channels(colour) / 255
    linear = np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)
    return float(linear @ [0.2126, 0.7152, 0.0722])


def contrast(one: int, other: int) -> float:
    darker, lighter = sorted([luminance(one), luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


def _packed(rgb: Floats) -> Ints:
    colours: Ints = rgb.round().astype(int) @ [1 << 16, 1 << 8, 1]
    return colours


@dataclass(frozen=True)
class Theme:
    page: int
    panel: int
    raised: int  # messages and controls, above the panels
    grid: int
    text: int
    muted: int
    belt: int
    belt_marks: int
    spring: int
    stuck: int
    slip: tuple[int, ...]  # from slow to fast, in one direction of lightness, so that greyscale keeps it
    gain: int
    loss: int
    accent: int
    alarm: int

    @cached_property
    def _slip_ramp(self) -> Floats:
        places, stops = np.linspace(0, 1, len(self.slip)), np.array([channels(stop) for stop in self.slip])
        return np.column_stack([np.interp(np.linspace(0, 1, 256), places, channel) for channel in stops.T])

    @cached_property
    def block_colours(self) -> Ints:
        """By slip level, from 0 (stuck) to 255."""
        return np.concatenate([[self.stuck], _packed(self._slip_ramp)[1:]])

    @cached_property
    def block_inks(self) -> list[int]:
        """For the number on a block of each of those colours."""
        return [max(WHITE, BLACK, key=lambda ink: contrast(ink, int(colour))) for colour in self.block_colours]

    @cached_property
    def diagram_colours(self) -> Pixels:
        """The same scale, fading into the page towards stuck."""
        opacity = np.interp(np.arange(256), [0, 6, 95], [0, 0.16, 1])[:, None]
        return _packed(self._slip_ramp * opacity + channels(self.page) * (1 - opacity)).astype(np.uint32)


THEMES = {
    "dark": Theme(
        page=0x0B0F15,
        panel=0x161D28,
        raised=0x263143,
        grid=0x2C3748,
        text=0xF1F5FA,
        muted=0xAEBBCC,
        belt=0x2B384B,
        belt_marks=0x7F93AE,
        spring=0xB9C6D6,
        stuck=0x3F74B3,
        slip=(0xF0603F, 0xFF8A3A, 0xFFB940, 0xFFE27A, 0xFFFBD6),
        gain=0x6CB8F5,
        loss=0xFF9447,
        accent=0xFFD666,
        alarm=0xFF8585,
    ),
    "light": Theme(
        page=0xEEF1F5,
        panel=0xFFFFFF,
        raised=0xE2E8F0,
        grid=0xD5DCE5,
        text=0x131A24,
        muted=0x465364,
        belt=0xD3DBE6,
        belt_marks=0x5F7189,
        spring=0x46556A,
        stuck=0x1F5596,
        slip=(0xDB7800, 0xDD4E12, 0xC02428, 0x8E0F3F, 0x4E0740),
        gain=0x1462B3,
        loss=0xAE4200,
        accent=0x7A3FB0,
        alarm=0xB81D24,
    ),
}
