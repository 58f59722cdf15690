"""Shapes are painted in batches of pixels, and no batch shows: each pixel is as its distance from the shape says."""

import numpy as np
import pytest

from sbviz.paint.shape_canvas import ShapeCanvas
from sbviz.paint.theme import THEMES, WHITE

WIDTH, HEIGHT = 83, 30
YS, XS = np.mgrid[:HEIGHT, :WIDTH] + 0.5


def greatest_miss(canvas, inside):
    return abs((canvas.pixels & 255) - 255 * (inside + 0.5).clip(0, 1)).max()


@pytest.mark.parametrize("radius", [0, 1.4])
def test_a_box_of_any_width(radius):
    for width in np.arange(3, 100, 1.7):
        canvas = ShapeCanvas((WIDTH, HEIGHT), THEMES["dark"])
        canvas.boxes((50.3, 14.2), (width, 21), WHITE, radius, lean=0.2)
        across = abs(XS - 50.3 - 0.2 * (14.2 - YS)) - width / 2 + radius
        down = abs(YS - 14.2) - 21 / 2 + radius
        distance = np.where((across > 0) & (down > 0), np.hypot(across, down), np.maximum(across, down))
        assert greatest_miss(canvas, radius - distance) < 2


def test_a_line_up_to_the_last_pixel_leaves_nothing_behind_for_the_next():
    canvas = ShapeCanvas((WIDTH, HEIGHT), THEMES["dark"])
    canvas.line([], [], 5, WHITE)
    for left in np.arange(-10, WIDTH + 10, 3.3):
        canvas.pixels.fill(0)
        canvas.line([left, 60, 200], [27.7] * 3, 5, WHITE)
        distance = np.hypot((min(left, 60) - XS).clip(0), YS - 27.7)
        assert greatest_miss(canvas, 5 / 2 - distance) < 2
