"""The legend in the footer: what the colours and the overlays mean."""

from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from sbviz.paint.canvas import Canvas, Rect
from sbviz.physics import mechanics
from sbviz.view.panel import Frame
from sbviz.view.panels.chain.apparatus import LEAN, RELAXED_WIRE, TAUT_WIRE

# In ems.
_GAP = 1.2  # between entries
_SAMPLE_ROOM = 1.85
_TAUT_LENGTH = 1.6
_RELAXED_LENGTH = 1.0

_COIL_TURNS = 3
_GLOW_LEVELS = slice(20, 200, 20)

_Sample = Callable[[Canvas, float, float], None]  # draws a small picture about a point


class _Entry(NamedTuple):
    label: str
    colour: int
    sample: _Sample | None = None


def _draw_block(canvas: Canvas, x: float, y: float, *, colour: int, lean: float) -> None:
    width, height = 0.6 * canvas.em, 1.05 * canvas.em
    canvas.boxes((x + width / 2, y), (width, height), colour, 0.1 * canvas.em, lean, relief=1.0)


def _draw_coil(canvas: Canvas, x: float, y: float, *, length: float, wire: float, colour: int) -> None:
    em = canvas.em
    right = x + _TAUT_LENGTH / 2 * em
    canvas.coils((right - length * em, right), y, 0.32 * em, _COIL_TURNS, wire * 0.1 * em, colour)


def _draw_glow(canvas: Canvas, x: float, y: float) -> None:
    """An em wide."""
    colours = canvas.theme.glow_colours[_GLOW_LEVELS]
    xs = x + canvas.em * np.linspace(-0.5, 0.5, len(colours))
    canvas.boxes((xs, y), (0.14 * canvas.em + 1, 0.6 * canvas.em), colours)


def _entries(frame: Frame) -> list[_Entry]:
    """The most needed first."""
    theme = frame.canvas.theme
    words = frame.words
    stuck_block = partial(_draw_block, colour=theme.stuck, lean=0)
    slipping_block = partial(_draw_block, colour=theme.slip[1], lean=-LEAN)
    relaxed_coil = partial(_draw_coil, length=_RELAXED_LENGTH, wire=RELAXED_WIRE, colour=theme.springs[0])
    taut_coil = partial(_draw_coil, length=_TAUT_LENGTH, wire=TAUT_WIRE, colour=theme.springs[-1])
    entries = []
    if "forces" in frame.view.overlays:
        entries.append(_Entry(f"→ {words.springs}", theme.text))
        entries.append(_Entry(f"→ {words.friction}", theme.accent))
    if "loads" in frame.view.overlays:
        entries.append(_Entry(f"▮ {words.load}", theme.gain))
    if "units" in frame.view.overlays:
        chain = frame.moment.setup.chain
        spring = f"{chain.rest_length * mechanics.CENTIMETRES:.3g} cm, {mechanics.NEWTONS_PER_METRE} N/m"
        block = f"{mechanics.KILOGRAMS * 1000:.0f} g, {chain.static_friction * mechanics.NEWTONS:.3g} N"
        entries.append(_Entry(spring, theme.muted, relaxed_coil))
        entries.append(_Entry(block, theme.muted, stuck_block))
    entries.append(_Entry(words.stuck, theme.muted, stuck_block))
    entries.append(_Entry(words.slipping, theme.muted, slipping_block))
    if "recorder" in frame.places:
        entries.append(_Entry(words.glow, theme.muted, _draw_glow))
    entries.append(_Entry(words.taut, theme.muted, taut_coil))
    entries.append(_Entry(words.relaxed, theme.muted, relaxed_coil))
    return entries


def _width(canvas: Canvas, entry: _Entry) -> float:
    """With the gap after it."""
    ems = _SAMPLE_ROOM + _GAP if entry.sample else _GAP
    return canvas.text_width(entry.label) + ems * canvas.em


def draw_legend(frame: Frame, rect: Rect) -> float | None:
    """As many entries as fit, against the right end. Returns where they begin, or None if none is drawn."""
    if not any(panel.shows_blocks for panel in frame.placed):
        return None
    canvas = frame.canvas
    gap = _GAP * canvas.em
    entries = _entries(frame)
    totals = accumulate(_width(canvas, entry) for entry in entries)
    fitting = [total for total in totals if total < rect.width + gap]
    fewest = 1 if frame.view.overlays else 2  # "stuck" says nothing without "slipping"
    if len(fitting) < fewest:
        return None
    left = rect.right - fitting[-1] + gap
    x = left
    for entry in entries[: len(fitting)]:
        if entry.sample:
            entry.sample(canvas, x + 0.7 * canvas.em, rect.centre_y)
            x += _SAMPLE_ROOM * canvas.em
        x += gap + canvas.text(entry.label, x, rect.centre_y, entry.colour)
    return left
