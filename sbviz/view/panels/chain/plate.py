"""The earthquake chain's plate, and the leaf springs that hang from it."""

import math

import numpy as np

from sbviz.physics import mechanics
from sbviz.playback.moment.pose import Pose
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame

# In pixels of the 1920x1080 layout.
_ROOM = 62  # above the blocks
_THICKNESS = 16

_SHADES = [0, 85, 170, 255]  # among the springs' colours, from a straight leaf to one that is about to let go
_ALONG = np.append(np.linspace(0, 1, 9), math.nan)  # the pen lifts after each leaf
_BEND = _ALONG**2 * (3 - _ALONG) / 2  # of a beam that is clamped at one end


def room(frame: Frame) -> float:
    return _ROOM * frame.canvas.unit if frame.moment.subject.has_plate else 0.0


def draw(frame: Frame, track: Track, pose: Pose) -> None:
    if not frame.moment.subject.has_plate:
        return
    canvas = frame.canvas
    top = track.roof - room(frame)
    _draw_leaves(frame, track, pose, top)
    left = max(track.x(0) - 0.3 * track.block_height, track.rect.left)
    right = track.rect.right
    thickness = _THICKNESS * canvas.unit
    centre = (left + right) / 2, top + thickness / 2
    canvas.boxes(centre, (right - left, thickness), canvas.theme.belt_marks, 3 * canvas.unit, relief=0.7)


def _draw_leaves(frame: Frame, track: Track, pose: Pose, top: float) -> None:
    """Each hangs from its block's resting place, and is the greener the more it is bent."""
    canvas = frame.canvas
    homes = track.xs(mechanics.resting_places(pose.setup.chain, pose.blocks))
    xs = track.xs(pose.positions)
    ys = top + (_THICKNESS + (_ROOM - _THICKNESS) * _ALONG) * canvas.unit
    is_near = abs(xs - track.rect.centre_x) < track.rect.width
    shades = np.minimum(len(_SHADES) * abs(pose.forces.leaf_load), len(_SHADES) - 1).astype(int)
    for shade, colour in enumerate(canvas.theme.spring_colours[_SHADES].tolist()):
        these = is_near & (shades == shade)
        curves = homes[these, None] + (xs - homes)[these, None] * _BEND
        width = min((2.2 + 0.6 * shade) * canvas.unit, 0.3 * track.block_width)
        canvas.line(curves, np.broadcast_to(ys, curves.shape), width, colour)
