"""A picture being drawn: its shapes, its text, and what stays from one frame to the next."""

from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeVar, cast

import numpy as np
import pygame

from sbviz.errors import InputError
from sbviz.numeric.arrays import Bytes, Pixels
from sbviz.paint.rect import Point, Rect
from sbviz.paint.text_canvas import (
    BODY,
    CAPTION,
    CENTRE,
    HEADING,
    LAYOUT_HEIGHT,
    LEFT,
    LINE,
    RIGHT,
    SMALL,
    TEXT_SIZES,
    TITLE,
    Paragraphs,
    TextCanvas,
    Writing,
)
from sbviz.paint.theme import Theme

__all__ = [
    "BODY",
    "CAPTION",
    "CENTRE",
    "HEADING",
    "LEFT",
    "LINE",
    "MAX_SIDE",
    "MIN_SIDE",
    "RIGHT",
    "SMALL",
    "TEXT_SIZES",
    "TITLE",
    "Canvas",
    "Paragraphs",
    "Point",
    "Rect",
    "Writing",
    "check_size",
]

MIN_SIDE, MAX_SIDE = 64, 4096
_TALLEST_AT_MAX_SIDE = 2400

_LARGE_CANVAS = 3_000_000  # pixels
_second_core = ThreadPoolExecutor(1)

_Part = tuple[Rect, Hashable, Theme, float]  # its place, its content, and the theme and text size that it has


Result = TypeVar("Result")


class _Copy(NamedTuple):
    content: object
    pixels: Pixels
    writings: list[Writing]
    result: object  # of the function that drew it


def check_size(size: tuple[int, int]) -> tuple[int, int]:
    width, height = size
    if min(size) < MIN_SIDE or max(size) > MAX_SIDE or width * height > MAX_SIDE * _TALLEST_AT_MAX_SIDE:
        limits = f"{MIN_SIDE} a side, up to {MAX_SIDE}x{_TALLEST_AT_MAX_SIDE}"
        raise InputError(f"The size {width}x{height} is outside the limits: {limits}.")
    return size


class Canvas(TextCanvas):
    def __init__(self, size: tuple[int, int], theme: Theme, text_size: float = 1.0) -> None:
        super().__init__(size, theme, text_size)
        self.true_scale = min(self.unit, size[1] / LAYOUT_HEIGHT)  # pixels to a unit of the model
        self._kept: dict[_Part, list[Writing]] = {}
        self._kept_before = self._kept
        self._copies: dict[Rect, _Copy] = {}
        self._copies_before = self._copies

    def begin(self) -> None:
        """Start on a new picture. Only what `keep` or `reuse` is asked for again stays of the last one."""
        self.writings = []
        self._kept_before = self._kept
        self._kept = {}
        self._copies_before = self._copies
        self._copies = {}

    def keep(self, rect: Rect, content: Hashable, draw: Callable[[], None]) -> None:
        """Clear a part and draw it, unless it shows that content already. At 4K, every pixel spared counts."""
        part = (rect, content, self.theme, self.text_size)
        first = len(self.writings)
        if part in self._kept_before:
            self.writings += self._kept_before[part]
        else:
            self.clear(rect)
            with self.clipped(rect):
                draw()
        self._kept[part] = self.writings[first:]

    def reuse(self, rect: Rect, content: object, draw: Callable[[], Result]) -> Result:
        """As `keep`, for a part that is painted over afterwards: a copy of it is pasted while its content is equal."""
        left, top, right, bottom = (max(0, round(edge)) for edge in rect)
        area = self.pixels[top:bottom, left:right]
        content = content, self.theme, self.text_size
        copy = self._copies_before.get(rect)
        if copy and copy.content == content:
            area[:] = copy.pixels
            self.writings += copy.writings
        else:
            first = len(self.writings)
            result = draw()
            copy = _Copy(content, area.copy(), self.writings[first:], result)
        self._copies[rect] = copy
        return cast(Result, copy.result)

    def blank(self, colour: int) -> None:
        self.pixels.fill(colour)
        self.writings = []
        self._kept = {}

    def cover(self, rect: Rect, colour: int, opacity: float = 1.0) -> None:
        """Paint over a finished picture, text included."""
        self.box(rect, colour, opacity=opacity)
        self.writings = [writing for writing in self.writings if not rect.holds(writing.rect)]
        self._kept = {key: writings for key, writings in self._kept.items() if not rect.meets(key[0])}

    def meanwhile(self, job: Callable[[], None]) -> Callable[[], object]:
        """Filling a large canvas is mostly waiting for memory, so another core does it. Call the result to finish."""
        return _second_core.submit(job).result if self.pixels.size > _LARGE_CANVAS else job

    def surface(self) -> pygame.Surface:
        """A view of the pixels, to blit."""
        surface = pygame.image.frombuffer(self.pixels.data, self.size, "BGRA")
        surface.set_alpha(None)  # the top byte of a pixel is unused, not clear
        return surface

    def rgb(self) -> Bytes:
        """A copy, by row, column and channel."""
        return self.pixels.view(np.uint8).reshape(*self.pixels.shape, 4)[:, :, 2::-1].copy()
