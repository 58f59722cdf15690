"""The text that a canvas can draw. It notes every line, so that a label can give way to another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import accumulate, cycle
from typing import NamedTuple

from sbviz.paint import strokes, text
from sbviz.paint.pixels import Clip
from sbviz.paint.rect import Rect
from sbviz.paint.shape_canvas import ShapeCanvas
from sbviz.paint.theme import Theme

LAYOUT_WIDTH, LAYOUT_HEIGHT = 1920, 1080
SMALL, BODY, HEADING, CAPTION, TITLE = 24, 26, 28, 38, 40  # text sizes, in pixels of that layout
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
LINE = 1.28  # from one line to the next, in sizes of the font
TEXT_SIZES = (0.85, 1.0, 1.15, 1.3, 1.5)

_NARROW_LAYOUT = 1500  # the width down to which the height alone sets the scale
_LEAST_WIDTH, _LEAST_HEIGHT = 1000, 800  # of the layout, which any canvas must hold
_SMALLEST_FONT = 6  # pixels
_SMALLEST_PARAGRAPH = 8  # pixels of the layout
_PLATE_OPACITY = 0.88  # of the ground under a note


class Writing(NamedTuple):
    """A line of text that was drawn."""

    words: str
    rect: Rect
    colour: int
    clip: Clip


def _unit(width: int, height: int) -> float:
    """Pixels to one of the layout. A squarer screen has height to spare, which goes into larger type."""
    by_area = math.sqrt(width * height / (LAYOUT_WIDTH * LAYOUT_HEIGHT))
    by_height = min(height / LAYOUT_HEIGHT, width / _NARROW_LAYOUT)
    return min(max(by_area, by_height), width / _LEAST_WIDTH, height / _LEAST_HEIGHT)


def _font_size(unit: float, text_size: float, size: float) -> int:
    return max(_SMALLEST_FONT, round(size * unit * text_size))


@dataclass(frozen=True)
class Paragraphs:
    """Texts that are wrapped into lines of one size."""

    canvas: "TextCanvas"
    wrapped: tuple[tuple[str, ...], ...]
    size: float
    gap: float  # between two paragraphs, in lines

    @property
    def line(self) -> float:
        return LINE * self.canvas.font_size(self.size)

    @property
    def tops(self) -> list[float]:
        """How far down each paragraph begins, and then where another would."""
        return [0, *accumulate((len(lines) + self.gap) * self.line for lines in self.wrapped)]

    @property
    def height(self) -> float:
        return max(self.tops[-1] - self.gap * self.line, 0)

    def draw(self, x: float, top: float, colours: Sequence[int], align: float = LEFT) -> None:
        """The colours go to the paragraphs in turn."""
        for lines, down, colour in zip(self.wrapped, self.tops, cycle(colours), strict=False):
            for row, words in enumerate(lines):
                self.canvas.text(words, x, top + down + (row + 0.5) * self.line, colour, self.size, align=align)


class TextCanvas(ShapeCanvas):
    def __init__(self, size: tuple[int, int], theme: Theme, text_size: float) -> None:
        super().__init__(size, theme)
        self.unit = _unit(*size)
        self._text_size = 0.0
        self.text_size = text_size
        self.writings: list[Writing] = []

    @property
    def text_size(self) -> float:
        return self._text_size

    @text_size.setter
    def text_size(self, text_size: float) -> None:
        """What follows from it is kept, since a frame asks hundreds of times."""
        if text_size == self._text_size:
            return
        self._text_size = text_size
        self.font_size = lru_cache(maxsize=64)(partial(_font_size, self.unit, text_size))
        self.em: float = self.font_size(SMALL)  # the height of small text: the measure for whatever must grow with it

    def size_for(self, pixels: float) -> float:
        """The text size whose font is so many pixels high."""
        return pixels / (self.unit * self.text_size)

    def text_width(self, words: str, size: float = SMALL, bold: bool = False) -> float:
        return text.width(words, self.font_size(size), bold)

    def fitted(self, words: str, size: float, room: float, least: float = 0.6, bold: bool = False) -> float:
        """The size at which a line fits, down to a share of the size wanted."""
        shrink = min(1.0, max(least, room / max(1, self.text_width(words, size, bold))))
        while shrink > least and self.text_width(words, size * shrink, bold) > room:
            shrink -= 0.02
        return size * shrink

    def text_rect(
        self, words: str, x: float, y: float, size: float = SMALL, align: float = LEFT, bold: bool = False
    ) -> Rect:
        pixels = self.font_size(size)
        width = text.width(words, pixels, bold)
        return Rect(x - align * width, y - 0.5 * pixels, x + (1 - align) * width, y + 0.5 * pixels)

    def is_free(self, rect: Rect) -> bool:
        """Whether text could go there whole, and clear of all other text."""
        margin = 0.15 * rect.height
        roomy = Rect(rect.left - 2 * margin, rect.top - margin, rect.right + 2 * margin, rect.bottom + margin)
        return Rect(*self.clip).holds(rect) and not any(roomy.meets(writing.rect) for writing in self.writings)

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
        fit: float | None = None,
        moving: bool = False,
        opacity: float = 1.0,
    ) -> float:
        """Write a line centred on height `y`, and return its width.

        A line that is wider than `fit` shrinks, and is then cut short. Only `moving` text leaves the pixel grid.
        """
        if fit is not None and self.text_width(words, size, bold) > fit:
            size = self.fitted(words, size, fit, bold=bold)
            words = text.shorten(words, self.font_size(size), bold, int(fit))
        pixels = self.font_size(size)
        mask = text.mask(words, pixels, bold)
        width = mask.shape[1] - 2  # without the empty column on each side
        left = x - align * width
        if words and opacity > 0:
            start = left - 1 if moving else (left - 1) // 1.0
            top = round(y - len(mask) / 2)
            self.paint(strokes.stamp, mask, float(start), top, int(colour), min(float(opacity), 1.0))
            rect = Rect(left, y - 0.5 * pixels, left + width, y + 0.5 * pixels)
            self.writings.append(Writing(words, rect, colour, self.clip))
        return float(width)

    def note(
        self,
        words: str,
        x: float,
        y: float,
        colour: int,
        size: float = SMALL,
        *,
        align: float = LEFT,
        bold: bool = False,
        fit: float | None = None,
        ground: int | None = None,
        opacity: float = 1.0,
    ) -> bool:
        """Text that gives way: it is left out unless its place is free. It can have a plate of `ground` under it."""
        if fit is not None:
            size = self.fitted(words, size, fit, bold=bold)
        rect = self.text_rect(words, x, y, size, align, bold)
        if not self.is_free(rect):
            return False
        if ground is not None:
            pad = 0.16 * rect.height
            self.box(rect.inset(-2 * pad, -pad, -2 * pad, -pad), ground, 2 * pad, _PLATE_OPACITY * opacity)
        self.text(words, x, y, colour, size, align=align, bold=bold, moving=True, opacity=opacity)
        return True

    def paragraphs(
        self, texts: Sequence[str], largest: float, width: float, height: float = math.inf, gap: float = 0.4
    ) -> Paragraphs:
        """Wrap them at the largest size that fits. At the smallest, the lines that have no room are dropped."""
        size = largest
        while True:
            wrapped = tuple(text.wrap(each, self.font_size(size), int(width)) for each in texts)
            paragraphs = Paragraphs(self, wrapped, size, gap)
            if paragraphs.height <= height:
                return paragraphs
            if size <= _SMALLEST_PARAGRAPH:
                break
            size -= 2
        rooms = (max(0, int((height - top) / paragraphs.line)) for top in paragraphs.tops)
        return Paragraphs(self, tuple(lines[:room] for lines, room in zip(wrapped, rooms, strict=False)), size, gap)
