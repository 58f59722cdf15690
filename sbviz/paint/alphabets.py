"""Writing whose letters join, run from right to left, or need one of the computer's fonts. matplotlib sets it."""

import unicodedata
import warnings
from contextlib import suppress
from functools import lru_cache

import numpy as np

from sbviz.numeric.arrays import Bytes
from sbviz.paint import fonts, mathematics

_LEFTWARD = ("R", "AL")  # Unicode's classes of direction

# Alphabets go by their codes in ISO 15924.
_OF_NO_ALPHABET = ("Zyyy", "Zinh", "Zzzz")  # digits and symbols, accents, and unknown letters
_EAST_ASIAN = ("Hani", "Hira", "Kana", "Hang", "Bopo")
_MOST_NAMED = 6  # letters in a warning


@lru_cache(maxsize=4096)
def is_leftward(letter: str) -> bool:
    return unicodedata.bidirectional(letter) in _LEFTWARD


def _starts_leftward(text: str) -> bool:
    prose = "".join(typed for typed, spans in mathematics.parts_of(text) if not spans)
    kinds = map(unicodedata.bidirectional, prose)
    return next((kind for kind in kinds if kind in ("L", *_LEFTWARD)), "L") != "L"


def directed(line: str, paragraph: str) -> str:
    """A line runs the way of its first letter. An unseen mark makes it run the way of its paragraph."""
    is_paragraph_leftward = _starts_leftward(paragraph)
    if _starts_leftward(line) == is_paragraph_leftward:
        return line
    return ("\N{RIGHT-TO-LEFT MARK}" if is_paragraph_leftward else "\N{LEFT-TO-RIGHT MARK}") + line


@lru_cache(maxsize=4096)
def needs_shaping(letter: str) -> bool:
    """Whether it takes more than to put a built-in letter to the right of the one before."""
    category = unicodedata.category(letter)
    if category.startswith("M"):  # an accent
        return not fonts.is_in_fira(letter)
    return category == "Cf" or is_leftward(letter) or not fonts.is_built_in(letter)


def shaped(line: str, size: int, bold: bool, italic: bool) -> tuple[Bytes, int]:
    """The text's coverage by row and column, and how many rows lie above its baseline."""
    from matplotlib.font_manager import get_font
    from matplotlib.ft2font import LoadFlags

    others = dict.fromkeys(filter(None, map(fonts.other_font, line)))
    face = get_font([fonts.fira(bold, italic), fonts.dejavu(bold), fonts.dejavu(False), *others])
    face.set_size(size, 72)  # at 72 dots to the inch, a point is a pixel
    with warnings.catch_warnings(action="ignore"):  # `trouble_with` tells of missing letters
        face.set_text(line, flags=LoadFlags.NO_BITMAP, features=("tnum",))
    face.draw_glyphs_to_bitmap()
    height = face.get_width_height()[1] - face.get_descent()
    return np.array(face.get_image()), height // 64 + 1  # FreeType counts in 64ths, and a row is left blank on top


def _font_to_install(letter: str) -> str | None:
    """The free Noto fonts are named after their alphabets."""
    from fontTools.unicodedata import script, script_name

    alphabet = script(letter)
    if alphabet in _OF_NO_ALPHABET:
        return None
    if alphabet in _EAST_ASIAN:
        return "Noto Sans CJK"
    if alphabet in ("Latn", "Grek", "Cyrl"):
        return "Noto Sans"
    return f"Noto Sans {script_name(alphabet)}"


def trouble_with(text: str) -> str | None:
    """Why some of it will not look right on this computer."""
    letters = [letter for letter in dict.fromkeys(text) if letter.isprintable()]
    if any(map(needs_shaping, letters)):
        with suppress(Exception):
            shaped("x", 12, False, False)  # matplotlib takes a moment to load, which is better now than in mid-lecture
    lacking = [letter for letter in letters if not (fonts.is_built_in(letter) or fonts.other_font(letter))]
    if not lacking:
        return None
    wanted = dict.fromkeys(filter(None, map(_font_to_install, lacking)))
    remedy = f"Install {' and '.join(wanted) or 'a font that has them'}."
    return f"No font here has {' '.join(lacking[:_MOST_NAMED])}, so they show as boxes. {remedy}"
