"""The earthquake chain's plate, and the leaf springs that hang from it."""

import math

import numpy as np

from sbviz.paint.theme import between
from sbviz.physics import mechanics
from sbviz.playback.moment.pose import Pose
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame

# In pixels of the 1920x1080 layout.
_ROOM = 62  # above the blocks
_THICKNESS = 16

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
    canvas.boxes(
        centre, (right - left, thickness), between(canvas.theme.belt, canvas.theme.steel, 0.6), 3 * canvas.unit
    )


def _draw_leaves(frame: Frame, track: Track, pose: Pose, top: float) -> None:
    """Each leaf spring hangs from its block's resting place."""
    canvas = frame.canvas
    homes = track.xs(mechanics.resting_places(pose.setup.chain, pose.blocks))
    xs = track.xs(pose.positions)
    ys = top + (_THICKNESS + (_ROOM - _THICKNESS) * _ALONG) * canvas.unit
    is_near = abs(xs - track.rect.centre_x) < track.rect.width
    curves = homes[is_near, None] + (xs - homes)[is_near, None] * _BEND
    width = min(2.4 * canvas.unit, 0.3 * track.block_width)
    canvas.line(curves, np.broadcast_to(ys, curves.shape), width, canvas.theme.steel)
