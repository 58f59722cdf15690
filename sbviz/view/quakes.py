"""The earthquake chain: its plate and leaf springs, and the Gutenberg-Richter law as it builds up."""

import math

import numpy as np

from sbviz.paint.canvas import RIGHT, Canvas, Rect
from sbviz.paint.plot import Axis, Plot, power_of_ten
from sbviz.physics import avalanches, mechanics
from sbviz.playback.moment import Pose
from sbviz.scene.words import with_number
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame, heading

PLATE_ROOM = 62  # above the blocks, in pixels of the 1920x1080 layout
_PLATE = 16
_ALONG = np.append(np.linspace(0, 1, 9), math.nan)
_BEND = _ALONG**2 * (3 - _ALONG) / 2  # of a beam that is clamped at one end


def draw_plate(canvas: Canvas, track: Track, pose: Pose) -> None:
    """Each leaf spring hangs from its block's resting place, and is the greener the more it is bent."""
    theme, chain, unit = canvas.theme, pose.simulation.setup.chain, canvas.unit
    top = track.roof - PLATE_ROOM * unit
    homes, xs = track.xs(mechanics.resting_places(chain, len(pose.positions))), track.xs(pose.positions)
    loads = abs(xs - homes) / track.scale * chain.leaf_stiffness / chain.static_friction
    ys, shades = top + (_PLATE + (PLATE_ROOM - _PLATE) * _ALONG) * unit, np.minimum(4 * loads, 3).astype(int)
    for shade, colour in enumerate(theme.spring_colours[[60, 128, 195, 255]].tolist()):
        these = (shades == shade) & (abs(xs - track.rect.centre_x) < track.rect.width)
        curves = homes[these, None] + (xs - homes)[these, None] * _BEND
        canvas.line(
            curves, np.broadcast_to(ys, curves.shape), min((2.2 + 0.6 * shade) * unit, 0.3 * track.block_width), colour
        )
    left, right = max(track.x(0) - 0.3 * track.block_height, track.rect.left), track.rect.right
    centre = (left + right) / 2, top + _PLATE * unit / 2
    canvas.boxes(centre, (right - left, _PLATE * unit), theme.belt_marks, 3 * unit, relief=0.7)


def draw_magnitudes(frame: Frame, rect: Rect) -> None:
    canvas, theme, words, simulation = frame.canvas, frame.canvas.theme, frame.words, frame.moment.chain.simulation
    sizes, counts = avalanches.MAGNITUDES, simulation.magnitude_counts
    shown = sizes[counts > 0]
    x = Axis(max(shown.min(initial=-4), -7) - 0.5, shown.max(initial=3) + 0.5, label=words.magnitude)
    y = Axis(0.7, max(100, 3 * counts.max()), log=True, spell=power_of_ten)
    plot = Plot(canvas, heading(canvas, rect, words.magnitudes), x, y, margin=2.0)
    seen = (counts > 0) & (sizes > x.low)
    plot.dots(sizes[seen], counts[seen], theme.text, 13)
    notes = [(with_number(words.quakes, f"{int(counts.sum()):,}"), theme.muted)]
    if law := avalanches.gutenberg_richter(counts):
        ends = np.array(avalanches.FITTED_MAGNITUDES)
        plot.curve(ends, law.count_at_zero * np.exp(-law.slope * ends), theme.loss, 4.5)
        notes.append((with_number(words.slope, f"{law.slope:.2f}"), theme.loss))
    for row, (note, colour) in enumerate(notes):
        canvas.note(
            note, plot.rect.right, plot.rect.top + (0.2 + 1.4 * row) * canvas.em, colour, align=RIGHT, bold=bool(row)
        )
