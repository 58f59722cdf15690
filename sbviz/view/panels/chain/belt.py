"""The belt under a stretch of the chain, with its chevrons and rollers."""

import math

import numpy as np

from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import between
from sbviz.physics.belt import mean_speed
from sbviz.playback.moment.pose import Pose
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame

# In heights of belt and rollers.
_BAND = 0.14  # the belt's own thickness
_ROLLER_SPACING = 7.5
_CHEVRON_PITCH = 2.5

_ARM_SIDES = np.array([-1.0, 1.0])  # above and below the middle
_NEAR_SPARSENESS = 1.8  # a near view moves faster, so its rollers and chevrons stand so many times further apart

# One stroke draws three spokes: from the first one's tip, by the middle, to the others'. Then the pen lifts.
_SPOKE_ANGLES = 2 * math.pi / 3 * np.array([0, 0, 1, 0, 2, math.nan])
_SPOKE_REACHES = np.array([1, 0, 1, 0, 1, 0])


# The marks fade between these numbers of chevrons passing a second.
_FADING_RATES = (2.5, 5.0)  # on a fast day
_EXPOSED_FADING_RATES = (1.5, 2.5)  # in fast playback


def draw_belt(frame: Frame, track: Track, pose: Pose, ground: int) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    band = _BAND * track.belt_height
    # Only the whole belt has ends, where it turns round.
    end_radius = track.belt_height / 2 if track.is_whole else 0.0
    end_band = band if track.is_whole else 0.0
    inside = track.belt.inset(end_band, band, end_band, band)
    canvas.box(track.belt, between(theme.belt, theme.belt_marks, 0.4), end_radius)
    canvas.box(inside, between(theme.belt, ground, 0.55), end_radius)

    travel = pose.belt_travel * track.scale
    pitch = _spaced(track, _CHEVRON_PITCH)
    sharpness = _sharpness(frame, track, pose, pitch)
    with canvas.clipped(track.belt.inset(left=end_radius, right=end_radius)):
        _draw_chevrons(canvas, track, travel, pitch, sharpness)
    _draw_rollers(canvas, track, travel, sharpness)


def _spaced(track: Track, spacing: float) -> float:
    sparseness = 1 if track.is_whole else _NEAR_SPARSENESS
    return sparseness * spacing * track.belt_height


def _sharpness(frame: Frame, track: Track, pose: Pose, pitch: float) -> float:
    """Marks that move too fast would seem to stand or run back, so they blur away as real ones do."""
    if not frame.moment.speed.times:
        return 1.0
    if pose.exposure:
        speed = mean_speed(pose.setup.belt)
        sharp, blurred = _EXPOSED_FADING_RATES
    else:
        speed = pose.simulation.belt_speed
        sharp, blurred = _FADING_RATES
    rate = abs(frame.moment.speed.steps_per_second) * speed * pose.setup.time.dt * track.scale / pitch
    return min(max((blurred - rate) / (blurred - sharp), 0.0), 1.0)


def _draw_chevrons(canvas: Canvas, track: Track, travel: float, pitch: float, sharpness: float) -> None:
    """Each is two arms that lean opposite ways."""
    belt = track.belt
    first = belt.left + (travel - track.origin * track.scale) % pitch - pitch
    xs = np.arange(first, belt.right + pitch, pitch)
    width, height = 0.13 * track.belt_height, 0.2 * track.belt_height
    sides = _ARM_SIDES.repeat(len(xs))
    centres = np.concatenate([xs, xs]), belt.centre_y + sides * height / 2
    canvas.boxes(centres, (width, height), canvas.theme.belt_marks, lean=sides, opacity=sharpness)


def _draw_rollers(canvas: Canvas, track: Track, travel: float, sharpness: float) -> None:
    theme = canvas.theme
    belt = track.belt
    turning_radius = track.belt_height / 2
    spacing = _spaced(track, _ROLLER_SPACING)
    if track.is_whole:
        count = max(2, round(belt.width / spacing))
        xs = np.linspace(belt.left + turning_radius, belt.right - turning_radius, count)
    else:
        first = belt.left - track.origin * track.scale % spacing
        xs = np.arange(first, belt.right + spacing, spacing)
    diameter = (1 - 2 * _BAND) * track.belt_height
    canvas.discs(xs, belt.centre_y, diameter, between(theme.belt, theme.belt_marks, 0.75))
    canvas.discs(xs, belt.centre_y, 0.7 * diameter, theme.belt)

    angles = travel / turning_radius + _SPOKE_ANGLES
    reaches = 0.33 * diameter * _SPOKE_REACHES
    spoke_xs = xs[:, None] + reaches * np.cos(angles)
    spoke_ys = np.full(spoke_xs.shape, belt.centre_y + reaches * np.sin(angles))
    canvas.line(spoke_xs, spoke_ys, 0.12 * diameter, theme.belt_marks, sharpness)
