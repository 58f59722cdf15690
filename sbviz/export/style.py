"""The look that all matplotlib figures share, and saving them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from sbviz.paint.theme import THEMES, css
from sbviz.system import outputs

THEME = THEMES["light"]
BLUE = css(THEME.stuck)
ORANGE = css(THEME.avalanche)
INK = css(THEME.text)
GREY = css(THEME.steel)
PURPLE = css(THEME.chance)

_LONGEST_NAME = 40  # characters

_SLIDE: dict[Any, Any] = {
    "figure.figsize": (12.8, 7.2),
    "savefig.dpi": 125,
    "font.size": 19,
    "figure.titlesize": 24,
    "figure.titleweight": "bold",
    "axes.titlesize": 20,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": css(THEME.grid),
    "legend.frameon": False,
    "legend.fontsize": 18,
    "lines.linewidth": 2.5,
    "pdf.fonttype": 42,
}


@contextmanager
def slide_style() -> Iterator[None]:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SLIDE)
        yield


def literal(text: str) -> str:
    """A user's words, shortened, and escaped so that matplotlib neither reads them as mathematics nor hides them."""
    printable = "".join(char if char.isprintable() else " " for char in text)
    if len(printable) > _LONGEST_NAME:
        printable = printable[: _LONGEST_NAME - 1] + "…"
    return printable.replace("$", r"\$").lstrip("_")


def save(figure: Figure, path: Path) -> None:
    with outputs.replacing(path) as scratch:
        figure.savefig(scratch, format=path.suffix[1:].lower())
