"""Text as coverage masks, in Fira Sans.

A line is put together from words and single digits, each of which SDL sets once, so a number that changes costs little.
What cannot be set is left out: no text may end a lecture.
"""

import io
import logging
import math
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np
import pygame

from sbviz.numeric.arrays import Bytes
from sbviz.paint import alphabets, fonts, mathematics
from sbviz.paint.pixels import padded

_PIECE = re.compile(r"[0-9 ]|[^0-9 ]{1,32}")
_MARGIN = 0.34  # above and below the capitals, in sizes of the font
_SCRIPT_RISES = {"^": 0.38, "_": -0.17}  # in sizes of the font
_KEPT_RIGHTWARD = "\N{LEFT-TO-RIGHT ISOLATE}{}\N{POP DIRECTIONAL ISOLATE}"

log = logging.getLogger(__name__)


class _Style(NamedTuple):
    size: int
    bold: bool
    italic: bool
    height: int  # of the line's mask
    baseline: int  # the rows of the mask above it


@lru_cache(maxsize=64)
def font(size: int, bold: bool, italic: bool = False) -> pygame.font.Font:
    pygame.font.init()
    return pygame.font.Font(io.BytesIO(fonts.with_tabular_digits(fonts.fira(bold, italic))), size)


@lru_cache(maxsize=16)
def _spare_font(size: int, bold: bool) -> pygame.font.Font:
    return pygame.font.Font(fonts.dejavu(bold), size)


def _rise(face: pygame.font.Font, letters: str) -> int:
    """How far the tallest of them reaches above the baseline."""
    return max((metrics[3] for metrics in face.metrics(letters) if metrics), default=0)


@lru_cache(maxsize=256)
def _line_style(size: int, bold: bool) -> _Style:
    """Capitals and digits lie in the middle of the mask."""
    capitals = _rise(font(size, bold), "H")
    margin = math.ceil(_MARGIN * size)
    return _Style(size, bold, False, capitals + 2 * margin, capitals + margin)


def _printable(text: str) -> str:
    """Control characters and stray surrogates would spoil the whole string."""
    letters = unicodedata.normalize("NFC", text)
    if letters.isprintable():
        return letters
    return "".join(" " if unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") else letter for letter in letters)


@cache
def _warn_once(cause: str) -> None:
    log.warning("Some text could not be set in its font: %s", cause)


def _on_baseline(cover: Bytes, ascent: int, style: _Style) -> Bytes:
    image = np.zeros((style.height, cover.shape[1]), np.uint8)
    drop = style.baseline - ascent
    place = image[max(drop, 0) :]
    shown = cover[max(-drop, 0) :][: len(place)]
    place[: len(shown)] = shown
    return image


def _rendered(letters: str, is_in_fira: bool, style: _Style) -> Bytes:
    face = font(style.size, style.bold, style.italic) if is_in_fira else _spare_font(style.size, style.bold)
    cover = pygame.surfarray.pixels_alpha(face.render(letters, True, "white")).T
    ascent = face.get_ascent()
    if len(cover) > face.get_height():  # SDL lowers the baseline to make room for a tall letter
        ascent = max(ascent, _rise(face, letters))
    return _on_baseline(cover, ascent, style)


@lru_cache(maxsize=4096)
def _piece(letters: str, style: _Style) -> Bytes:
    try:
        runs = groupby(letters, fonts.is_in_fira)
        return np.hstack([_rendered("".join(run), is_in_fira, style) for is_in_fira, run in runs])
    except (pygame.error, OSError, ValueError, MemoryError) as error:
        _warn_once(str(error))
        return np.zeros((style.height, 0), np.uint8)


def _images_in(letters: str, style: _Style) -> list[Bytes]:
    if not letters.isascii() and any(map(alphabets.needs_shaping, letters)):
        before, core, after = letters.partition(letters.strip(" "))  # matplotlib drops the spaces at the ends
        try:
            image = _on_baseline(*alphabets.shaped(core, style.size, style.bold, style.italic), style)
            return [*_images_in(before, style), image, *_images_in(after, style)]
        except Exception as error:  # any of the computer's fonts can be broken, in any way
            _warn_once(str(error))
    return [_piece(piece, style) for piece in _PIECE.findall(letters)]


def _style_of(span: mathematics.Span, style: _Style) -> _Style:
    for script in span.scripts:
        rise = round(_SCRIPT_RISES[script] * style.size)
        style = style._replace(size=math.ceil(0.7 * style.size), baseline=style.baseline - rise)
    return style._replace(italic=span.italic)


@lru_cache(maxsize=16)
def _images(text: str, size: int, bold: bool) -> list[Bytes]:
    """The line's pieces, from left to right."""
    line = _printable(text)
    style = _line_style(size, bold)
    if "$" not in line:
        return _images_in(line, style)
    if any(map(alphabets.is_leftward, line)):  # only a whole line can be put in order
        return _images_in(mathematics.as_unicode(line, _KEPT_RIGHTWARD), style)
    spans = [span for typed, spans in mathematics.parts_of(line) for span in spans or [mathematics.Span(typed)]]
    return [image for span in spans for image in _images_in(span.letters, _style_of(span, style))]


@lru_cache(maxsize=2048)
def width(text: str, size: int, bold: bool) -> int:
    return sum(image.shape[1] for image in _images(text, size, bold))


@lru_cache(maxsize=400)
def mask(text: str, size: int, bold: bool) -> Bytes:
    """The line's coverage by row and column, with an empty column on each side."""
    line = padded(_line_style(size, bold).height, width(text, size, bold) + 2, np.uint8)
    if images := _images(text, size, bold):
        np.concatenate(images, axis=1, out=line[:, 1:-1])
    return line


def _how_many_fit(units: list[str], ending: str, size: int, bold: bool, room: int) -> int:
    def width_of(count: int) -> int:
        return width("".join(units[:count]) + ending, size, bold)

    return bisect_right(range(1, min(len(units), room) + 1), room, key=width_of)


@lru_cache(maxsize=256)
def shorten(text: str, size: int, bold: bool, room: int) -> str:
    if width(text, size, bold) <= room:
        return text
    units = mathematics.units_of(text)
    kept = "".join(units[: _how_many_fit(units, "…", size, bold, room)])
    return kept.rstrip() + "…" if kept else ""


def _lines_of(paragraph: str, size: int, room: int) -> Iterator[str]:
    runs = groupby(mathematics.units_of(paragraph), " ".__eq__)
    words = ["".join(run) for is_space, run in runs if not is_space] or [""]
    space = width(" ", size, False)
    while words:
        # Adding up words spares shaping every trial line, but is then only a close guess.
        ends = list(accumulate(width(word, size, False) + space for word in words[:room]))
        count = max(1, bisect_right(ends, room + space))
        while count > 1 and width(" ".join(words[:count]), size, False) > room:
            count -= 1
        line, words = " ".join(words[:count]), words[count:]
        if width(line, size, False) > room and len(units := mathematics.units_of(line)) > 1:
            cut = max(1, _how_many_fit(units[:-1], "", size, False, room))
            line = "".join(units[:cut])
            words.insert(0, "".join(units[cut:]))
        yield line


@lru_cache(maxsize=64)
def wrap(text: str, size: int, room: int) -> tuple[str, ...]:
    """Break at spaces and newlines, within a word only if it fills a line alone, and never within a formula."""
    paragraphs = text.strip().splitlines()
    return tuple(alphabets.directed(line, each) for each in paragraphs for line in _lines_of(each, size, room))
