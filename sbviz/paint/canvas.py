"""A picture being drawn: its shapes, its text, and what stays from one frame to the next."""

from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, suppress
from typing import NamedTuple, TypeVar, cast

import numpy as np
import pygame

from sbviz.errors import InputError
from sbviz.numeric.arrays import Bytes, Pixels
from sbviz.paint.pixels import BATCH, Clip
from sbviz.paint.rect import Point, Rect
from sbviz.paint.shape_canvas import Plan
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
    "Guard",
    "Paragraphs",
    "Point",
    "Rect",
    "Writing",
    "check_size",
]

MIN_SIDE, MAX_SIDE = 64, 4096
_TALLEST_AT_MAX_SIDE = 2400

_second_core = ThreadPoolExecutor(1)


Result = TypeVar("Result")
Guard = Callable[[str], AbstractContextManager[object]]  # catches failures in the named part, on any thread


class _Kept(NamedTuple):
    content: object
    writings: list[Writing]
    result: object  # of the function that drew it


def check_size(size: tuple[int, int]) -> tuple[int, int]:
    width, height = size
    if min(size) < MIN_SIDE or max(size) > MAX_SIDE or width * height > MAX_SIDE * _TALLEST_AT_MAX_SIDE:
        limits = f"{MIN_SIDE} a side, up to {MAX_SIDE}x{_TALLEST_AT_MAX_SIDE}"
        raise InputError(f"The size {width}x{height} is outside the limits: {limits}.")
    return size


def _carry_out(plans: deque[tuple[str, Plan]], guard: Guard) -> None:
    while True:
        try:
            name, plan = plans.popleft()
        except IndexError:
            return
        with guard(name):
            for paint in plan:
                paint()


class Canvas(TextCanvas):
    def __init__(self, size: tuple[int, int], theme: Theme, text_size: float = 1.0) -> None:
        super().__init__(size, theme, text_size)
        self.true_scale = min(self.unit, size[1] / LAYOUT_HEIGHT)  # pixels to a unit of the model
        self._kept: dict[Rect, _Kept] = {}
        self._kept_before = self._kept
        self._borrowed: list[tuple[Pixels, Pixels]] = []

    def begin(self) -> None:
        """Start on a new picture. Only what `keep` is asked for again stays of the last one."""
        for area, pixels in reversed(self._borrowed):
            area[:] = pixels
        self._borrowed = []
        self.writings = []
        self._kept_before = self._kept
        self._kept = {}

    def keep(self, rect: Rect, content: object, draw: Callable[[], Result]) -> Result:
        """Clear a part and draw it, unless it shows an equal content already. Returns what `draw` returned."""
        content = content, self.theme, self.text_size
        kept = self._kept_before.get(rect)
        if kept and kept.content == content:
            self.writings += kept.writings
        else:
            self._kept_before = {other: each for other, each in self._kept_before.items() if not rect.meets(other)}
            first = len(self.writings)
            self.clear(rect)
            with self.clipped(rect):
                result = draw()
            kept = _Kept(content, self.writings[first:], result)
        self._kept[rect] = kept
        return cast(Result, kept.result)

    def borrowed(self, rect: Rect) -> AbstractContextManager[None]:
        """Draw over a kept part, within `rect`. The next picture begins by putting back what was there."""
        with self.clipped(rect):
            self.paint(self._borrow)
        return self.clipped(rect)

    def _borrow(self, pixels: Pixels, clip: Clip) -> None:
        left, top, right, bottom = clip
        area = pixels[top:bottom, left:right]
        self._borrowed.append((area, area.copy()))

    def blank(self, colour: int) -> None:
        self.pixels.fill(colour)
        self.writings = []
        self._kept = {}
        self._borrowed = []

    def cover(self, rect: Rect, colour: int, opacity: float = 1.0) -> None:
        """Paint over a finished picture, text included."""
        self.box(rect, colour, opacity=opacity)
        self.writings = [writing for writing in self.writings if not rect.holds(writing.rect)]
        self._kept = {other: kept for other, kept in self._kept.items() if not rect.meets(other)}

    def draw_apart(self, parts: Mapping[str, Callable[[], None]], guard: Guard) -> None:
        """Draw named parts that do not overlap, and that are an em apart if they stand side by side.

        All are planned first, and then two cores paint them, since compiled painters release the GIL.
        """
        plans: deque[tuple[str, Plan]] = deque()
        try:
            for name, draw in parts.items():
                self._plan = []
                plans.append((name, self._plan))
                with guard(name):
                    draw()
        finally:
            self._plan = None
        self._paint_plans(plans, guard)

    def _paint_plans(self, plans: deque[tuple[str, Plan]], guard: Guard) -> None:
        helper = None
        if self.em >= BATCH:  # a painter may rewrite so many pixels past its clip, which must not reach the next part
            with suppress(RuntimeError):  # Python takes no new job once its main thread has ended
                helper = _second_core.submit(_carry_out, plans, guard)
        try:
            _carry_out(plans, guard)
        finally:
            if helper and not helper.cancel():
                helper.result()

    def surface(self) -> pygame.Surface:
        """A view of the pixels, to blit."""
        surface = pygame.image.frombuffer(self.pixels.data, self.size, "BGRA")
        surface.set_alpha(None)  # the top byte of a pixel is unused, not clear
        return surface

    def rgb(self) -> Bytes:
        """A copy, by row, column and channel."""
        return self.pixels.view(np.uint8).reshape(*self.pixels.shape, 4)[:, :, 2::-1].copy()
