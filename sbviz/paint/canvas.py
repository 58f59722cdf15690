"""A picture being drawn: its pixels, its theme, and the scale of things on it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
import pygame
from numpy.typing import ArrayLike

from sbviz.arrays import Bytes, Floats
from sbviz.errors import InputError
from sbviz.paint import strokes, text
from sbviz.paint.theme import Theme

# Text sizes, in pixels of the 1920x1080 layout.
SMALL, BODY, HEADING, CAPTION, TITLE = 22, 24, 26, 36, 38
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
MIN_SIDE, MAX_SIDE = 64, 4096
TEXT_SIZES = (0.85, 1.0, 1.15, 1.3, 1.5)


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre_x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def centre_y(self) -> float:
        return (self.top + self.bottom) / 2

    def inset(self, left: float = 0, top: float = 0, right: float = 0, bottom: float = 0) -> "Rect":
        """Smaller by those margins, but never inside out."""
        left, top = self.left + left, self.top + top
        return Rect(left, top, max(self.right - right, left + 1), max(self.bottom - bottom, top + 1))

    def contains(self, x: float, y: float) -> bool:
        return self.left <= x < self.right and self.top <= y < self.bottom


def check_size(size: tuple[int, int]) -> tuple[int, int]:
    if min(size) < MIN_SIDE or max(size) > MAX_SIDE or size[0] * size[1] > MAX_SIDE * 2400:
        raise InputError(
            f"The size {size[0]}x{size[1]} is outside the limits: {MIN_SIDE} a side, up to {MAX_SIDE}x2400."
        )
    return size


def _table(*columns: ArrayLike) -> Floats:
    table = np.empty((np.broadcast(*columns).size, len(columns)))
    for number, column in enumerate(columns):
        table[:, number] = column
    return table


class Canvas:
    def __init__(self, size: tuple[int, int], theme: Theme, text_size: float = 1.0) -> None:
        self.size = width, height = size
        self.theme = theme
        self.text_size = text_size
        self.pixels = np.zeros((height, width), np.uint32)
        self.rect = Rect(0, 0, width, height)
        self.true_scale = min(width / 1920, height / 1080)  # pixels to a unit of the model
        # A squarer screen has height to spare, which goes into larger type.
        self.unit = min(math.sqrt(width * height / (1920 * 1080)), 1.2 * self.true_scale)
        self._cover = np.zeros((height, width), np.uint8)
        self._clip = (0, 0, width, height)

    @property
    def em(self) -> float:
        """The height of small text: the measure for whatever must grow with it."""
        return self.font_size(SMALL)

    def font_size(self, size: float) -> int:
        return max(6, round(size * self.unit * self.text_size))

    @contextmanager
    def clipped(self, rect: Rect) -> Iterator[None]:
        outer = self._clip
        left, top = max(outer[0], round(rect.left)), max(outer[1], round(rect.top))
        right, bottom = min(outer[2], round(rect.right)), min(outer[3], round(rect.bottom))
        self._clip = (left, top, right, bottom) if left < right and top < bottom else (0, 0, 0, 0)
        try:
            yield
        finally:
            self._clip = outer

    def box(self, rect: Rect, colour: int, radius: float = 0.0, opacity: float = 1.0) -> None:
        shape = np.array([[rect.centre_x, rect.centre_y, rect.width / 2, rect.height / 2, radius, 0.0]])
        strokes.boxes(self.pixels, self._clip, shape, np.array([colour]), float(opacity))

    def boxes(
        self,
        centres: tuple[ArrayLike, ArrayLike],
        sizes: tuple[ArrayLike, ArrayLike],
        colours: ArrayLike,
        radius: ArrayLike = 0.0,
        lean: ArrayLike = 0.0,
        opacity: float = 1.0,
    ) -> None:
        shapes = _table(*centres, *sizes, radius, lean)
        shapes[:, 2:4] /= 2
        strokes.boxes(self.pixels, self._clip, shapes, np.full(len(shapes), colours), float(opacity))

    def arrowheads(
        self,
        bases: tuple[ArrayLike, ArrayLike],
        ways: tuple[ArrayLike, ArrayLike],
        half: ArrayLike,
        colours: ArrayLike,
    ) -> None:
        shapes = _table(*bases, *ways, half)
        strokes.arrowheads(self.pixels, self._clip, shapes, np.full(len(shapes), colours))

    def line(self, xs: ArrayLike, ys: ArrayLike, width: float, colour: int, opacity: float = 1.0) -> None:
        """`xs` and `ys` are equally long, and NaN lifts the pen."""
        xs, ys = np.array([np.ravel(xs), np.ravel(ys)], float)
        strokes.polyline(self.pixels, self._clip, self._cover, xs, ys, float(width), colour, float(opacity))

    def heat_map(self, rect: Rect, levels: Bytes, lag: float) -> None:
        with self.clipped(rect):
            strokes.heat_map(self.pixels, self._clip, levels, float(lag), self.theme.diagram_colours)

    def text_width(self, words: str, size: float = SMALL, bold: bool = False) -> float:
        return text.width(words, self.font_size(size), bold)

    def text(
        self,
        words: str,
        x: float,
        y: float,
        colour: int,
        size: float = SMALL,
        *,
        align: float = LEFT,
        bold: bool = False,
        room: float | None = None,
        moving: bool = False,
    ) -> float:
        """Write a line centred on height `y`, and return its width. Only `moving` text leaves the pixel grid."""
        pixels = self.font_size(size)
        if room is not None:
            words = text.shorten(words, pixels, bold, int(room))
        mask = text.mask(words, pixels, bold)
        left = x - align * (mask.shape[1] - 2) - 1
        strokes.stamp(self.pixels, self._clip, mask, left if moving else left // 1.0, round(y - len(mask) / 2), colour)
        return float(mask.shape[1] - 2)

    def wrap(self, words: str, size: float, room: float) -> tuple[str, ...]:
        return text.wrap(words, self.font_size(size), int(room))

    def surface(self) -> pygame.Surface:
        """A view of the pixels, to blit."""
        surface = pygame.image.frombuffer(self.pixels.data, self.size, "BGRA")
        surface.set_alpha(None)  # the top byte of a pixel is unused, not clear
        return surface

    def rgb(self) -> Bytes:
        """A copy, by row, column and channel."""
        return self.pixels.view(np.uint8).reshape(*self.pixels.shape, 4)[:, :, 2::-1].copy()
