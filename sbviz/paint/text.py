"""Text as coverage masks, in matplotlib's DejaVu Sans: it has arrows, Greek and Cyrillic."""

import unicodedata
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pygame

from sbviz.arrays import Bytes
from sbviz.paint.pixels import padded


@lru_cache(maxsize=48)
def font(size: int, bold: bool) -> pygame.font.Font:
    pygame.font.init()
    matplotlib = find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    folder = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
    return pygame.font.Font(folder / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"), size)


def _printable(text: str) -> str:
    """Control characters and stray surrogates would make SDL refuse the whole string."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in unicodedata.normalize("NFC", text))


@lru_cache(maxsize=2048)
def width(text: str, size: int, bold: bool) -> int:
    return font(size, bold).size(_printable(text))[0]


@lru_cache(maxsize=400)
def mask(text: str, size: int, bold: bool) -> Bytes:
    """By row and column, with an empty column on each side."""
    if not width(text, size, bold):
        return padded(1, 2, np.uint8)
    alpha = pygame.surfarray.pixels_alpha(font(size, bold).render(_printable(text), True, "white"))
    cover = padded(alpha.shape[1], alpha.shape[0] + 2, np.uint8)
    cover[:, 1:-1] = alpha.T
    return cover


@lru_cache(maxsize=256)
def shorten(text: str, size: int, bold: bool, room: int) -> str:
    if width(text, size, bold) <= room:
        return text
    while text and width(text + "…", size, bold) > room:
        text = text[: -1 - len(text) // 40]
    return text.rstrip() + "…" if text else ""


@lru_cache(maxsize=64)
def wrap(text: str, size: int, room: int) -> tuple[str, ...]:
    """Break at spaces and newlines, and within a word only if it fills a line alone."""
    lines = []
    for paragraph in text.strip().splitlines():
        line = ""
        for word in filter(None, paragraph.split(" ")):
            if line and width(f"{line} {word}", size, False) > room:
                lines.append(line)
                line = ""
            line = f"{line} {word}" if line else word
            while len(line) > 1 and width(line, size, False) > room:
                cut = max(1, len(shorten(line, size, False, room)) - 1)
                lines.append(line[:cut])
                line = line[cut:]
        lines.append(line)
    return tuple(lines)
