"""Finding a font that has a letter: Fira Sans, then matplotlib's DejaVu Sans, then any on the computer.

Only the last of these imports matplotlib.
"""

import struct
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

import fontpkg_fira_sans
import numpy as np
import pygame.freetype

from sbviz.numeric.arrays import Ints

# Any font will do, but these come with Windows, macOS or a Linux desktop, and look right beside Fira Sans.
_FAVOURITES = (
    "Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Leelawadee UI", "PingFang", "Hiragino Sans",
    "Apple SD Gothic Neo", "Arial Unicode MS", "Noto Sans", "WenQuanYi Micro Hei", "Droid Sans Fallback",
)  # fmt: skip
_REGULAR_WEIGHT = 400
_ZERO, _TABULAR_ZERO = 2047, 2067  # glyph numbers in the pinned upright Fira Sans
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎"  # Fira's hang lower than the subscript letters, which only DejaVu has


@cache
def _matplotlib_folder() -> Path:
    matplotlib = find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    return Path(matplotlib.origin).parent


@cache
def fira(bold: bool, italic: bool = False) -> Path:
    style = ("SemiBold" if bold else "") + ("Italic" if italic else "")
    return Path(fontpkg_fira_sans.ROOT, "files", f"FiraSans-{style or 'Regular'}.ttf")


@cache
def dejavu(bold: bool) -> Path:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return _matplotlib_folder() / "mpl-data" / "fonts" / "ttf" / name


@cache
def with_tabular_digits(file: Path) -> bytes:
    """SDL cannot ask Fira Sans for its digits of equal width, so this copy's character map points at them."""
    # The map holds the step from a digit's code to its glyph, between two zeros.
    usual, tabular = (struct.pack(">3H", 0, zero - ord("0"), 0) for zero in (_ZERO, _TABULAR_ZERO))
    return file.read_bytes().replace(usual, tabular, 1)


@cache
def _face(file: Path) -> pygame.freetype.Font:
    pygame.freetype.init()
    return pygame.freetype.Font(file, 12)


def _has(file: Path, letters: str) -> bool:
    try:
        return None not in _face(file).get_metrics(letters)
    except (OSError, ValueError, pygame.error):
        return False


@lru_cache(maxsize=4096)
def is_in_fira(letter: str) -> bool:
    """Whole, or as a letter and its accents, like ẍ."""
    if letter in _SUBSCRIPTS:
        return False
    return letter.isascii() or _has(fira(False), letter) or _has(fira(False), unicodedata.normalize("NFD", letter))


@lru_cache(maxsize=4096)
def is_built_in(letter: str) -> bool:
    return is_in_fira(letter) or _has(dejavu(False), letter)


@lru_cache(maxsize=4096)
def other_font(letter: str) -> Path | None:
    """One of the computer's fonts that has a letter which is not built in."""
    if is_built_in(letter) or not letter.isprintable():
        return None
    return next((file for file in _installed() if ord(letter) in _codes_in(file)), None)


def _installed() -> Iterator[Path]:
    """The likeliest first."""
    try:
        yield from _listed()
        yield from _found_afresh()
    except Exception:  # it reads every font and a cache, and runs the system's programs: any of them can be broken
        return


@cache
def _listed() -> list[Path]:
    """Look in the list of fonts that matplotlib keeps on disk."""
    from matplotlib.font_manager import FontEntry, fontManager

    def rank(entry: FontEntry) -> tuple[int, bool, int, str]:
        favourites = (place for place, name in enumerate(_FAVOURITES) if entry.name.startswith(name))
        weight = entry.weight if isinstance(entry.weight, int) else _REGULAR_WEIGHT
        is_slanted = entry.style != "normal"
        return next(favourites, len(_FAVOURITES)), is_slanted, abs(weight - _REGULAR_WEIGHT), entry.fname

    return [Path(entry.fname) for entry in sorted(fontManager.ttflist, key=rank)]


@cache
def _found_afresh() -> list[Path]:
    """Search the computer, since matplotlib's list lacks any font that was installed after it was made."""
    from matplotlib.font_manager import findSystemFonts

    return sorted(map(Path, findSystemFonts()))


@cache
def _codes_in(file: Path) -> Ints:
    """The letters that a font can show at any size."""
    from matplotlib.ft2font import FT2Font

    nothing = np.zeros(0, np.int32)
    is_for_formulas = _matplotlib_folder() in file.parents  # some of those have symbols in the places of letters
    is_all_boxes = "lastresort" in file.name.lower()
    if is_for_formulas or is_all_boxes:
        return nothing
    try:
        face = FT2Font(str(file))
        return np.fromiter(face.get_charmap(), np.int32) if face.scalable else nothing
    except (OSError, RuntimeError, ValueError):
        return nothing
