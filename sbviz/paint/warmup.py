"""Compiling the painters before the first frame, so that none stalls the window later. `rasters.py` has its own."""

import numpy as np

from sbviz.paint import strokes
from sbviz.paint.pixels import padded
from sbviz.paint.shape_canvas import ShapeCanvas
from sbviz.paint.theme import THEMES, WHITE


def compile_painters() -> None:
    """Draw once with each, which loads it from the disk or else compiles it. It needs no display and no font."""
    canvas = ShapeCanvas((16, 16), THEMES["dark"])
    whole = canvas.rect
    ends = np.array([0.0, 16.0])

    canvas.box(whole, WHITE)
    canvas.smears((8, 8), (4, 4), 2, WHITE)
    canvas.line(ends, ends, 1, WHITE)
    strokes.stamp(canvas.pixels, canvas.clip, padded(2, 2, np.uint8), 0.0, 0, WHITE, 1.0)
    canvas.coils((0, 16), 8, 4, 2, 1, WHITE)
    canvas.arrowheads((8, 8), (4, 0), 2, WHITE)
    canvas.haze(whole, ends, np.zeros(2), WHITE)
    canvas.funnel(whole, whole, WHITE)
    canvas.area(ends, ends, 0, WHITE, 1)
