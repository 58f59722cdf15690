"""Explanations drawn over the chain: forces and loads."""

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import CENTRE, HEADING, Canvas
from sbviz.paint.theme import between
from sbviz.playback.moment.pose import Pose
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame

_FORCES_ROOM = 34  # above the blocks, in pixels of the 1920x1080 layout
_LARGE_BLOCKS = 5  # up to so many are drawn large, and so are their gauges
_ABOUT_TO_SLIP = 0.8  # of static friction
_STRONGEST = 4  # in static limits; no arrow grows beyond that
_LEAST_LETTERED = 1.3  # ems: narrower blocks have no room for the equation's letters


def _shows_forces(frame: Frame) -> bool:
    """The friction panel brings the arrows of its own block."""
    return "forces" in frame.view.overlays or "friction" in frame.view.panels


def _gauge_height(frame: Frame) -> float:
    """In pixels of the 1920x1080 layout."""
    return 170 if frame.moment.chain.blocks <= _LARGE_BLOCKS else 32


def room(frame: Frame) -> float:
    for_forces = _FORCES_ROOM if _shows_forces(frame) else 0
    for_loads = _gauge_height(frame) + 12 if "loads" in frame.view.overlays else 0
    return frame.canvas.unit * (for_forces + for_loads)


def draw(frame: Frame, track: Track, pose: Pose, above: float) -> None:
    canvas = frame.canvas
    if _shows_forces(frame):
        height = _FORCES_ROOM * canvas.unit
        _draw_forces(frame, track, pose, above - height / 2)
        above -= height
    if "equation" in frame.places and track.block_width > _LEAST_LETTERED * canvas.em:
        _draw_symbols(frame, track, pose)
    if "loads" in frame.view.overlays:
        _draw_loads(frame, track, pose, above - 8 * canvas.unit)


def _draw_loads(frame: Frame, track: Track, pose: Pose, bottom: float) -> None:
    """A gauge over each block. It is full when the springs can break a stuck block loose."""
    canvas = frame.canvas
    theme = canvas.theme
    height = _gauge_height(frame) * canvas.unit
    xs = track.xs(pose.positions)
    shown = track.in_view(xs)
    if pose.blocks > _LARGE_BLOCKS and not pose.exposure:  # the gauges of many slipping blocks would flash
        shown = shown[pose.slip[shown] == 0]
    xs = xs[shown]
    loads = abs(pose.forces.load[shown]).clip(0, 1)
    colours = np.where(loads > _ABOUT_TO_SLIP, theme.accent, theme.muted)
    colours[pose.slip[shown] != 0] = between(theme.belt, theme.steel, 0.5)
    width = 0.6 * min(track.block_width, height)
    canvas.boxes((xs, bottom - height / 2), (width, height), theme.belt)
    canvas.boxes((xs, bottom - height * loads / 2), (width, height * loads), colours)
    canvas.boxes((xs, bottom - height), (1.6 * width, 3 * canvas.unit), theme.text)


def _draw_forces(frame: Frame, track: Track, pose: Pose, springs_y: float) -> None:
    """The springs' net force above each block, and the belt's friction at its foot. Both start from its middle."""
    canvas = frame.canvas
    xs = track.xs(pose.positions)
    shown = track.in_view(xs)
    if "forces" not in frame.view.overlays:
        shown = shown[shown == frame.moment.picked]
    xs = xs[shown]
    short_of_neighbour = 0.9 * pose.setup.chain.rest_length * track.scale
    full_length = min(max(short_of_neighbour, track.block_width), 1.6 * track.block_width)
    thickness = min(0.15 * full_length, 10 * canvas.unit)
    pulls = full_length * pose.forces.load[shown].clip(-_STRONGEST, _STRONGEST)
    frictions = full_length * pose.forces.friction_load[shown].clip(-_STRONGEST, _STRONGEST)
    friction_y = track.floor - 1.6 * thickness
    _draw_arrows(canvas, xs, springs_y, pulls, thickness, canvas.theme.text)
    _draw_arrows(canvas, xs, friction_y, frictions, thickness, canvas.theme.accent)


def _draw_arrows(canvas: Canvas, starts: Floats, y: float, lengths: Floats, thickness: float, colour: int) -> None:
    """Each has a dot where it starts, and an outline that parts it from a block or a neighbour."""
    heads = np.sign(lengths) * np.minimum(abs(lengths), 2.4 * thickness)
    shafts = lengths - heads
    for rim, ink in ((0.3 * thickness, canvas.theme.background), (0.0, colour)):
        forward = rim * np.sign(lengths)
        canvas.boxes((starts + shafts / 2, y), (abs(shafts) + 1, thickness + 2 * rim), ink)
        spreads = 0.55 * abs(heads) + 2 * rim
        canvas.arrowheads((starts + shafts - forward, y), (heads + 3 * forward, 0), spreads, ink)
        canvas.discs(starts, y, 1.6 * thickness + 2 * rim, ink)


def _draw_symbols(frame: Frame, track: Track, pose: Pose) -> None:
    """The equation's letters, on one block's springs and friction."""
    canvas = frame.canvas
    theme = canvas.theme
    block = pose.blocks // 2
    xs = track.xs(np.append(0, pose.positions))

    def write(letter: str, x: float, y: float, colour: int) -> None:
        canvas.note(letter, x, y, colour, HEADING, align=CENTRE, bold=True, ground=theme.background)

    for x in ((xs[:-1] + xs[1:]) / 2)[block : block + 2].tolist():
        write("T", x, track.middle, theme.text)
    write("f", float(xs[block + 1]), track.belt.centre_y, theme.accent)


def pick_out(frame: Frame, track: Track, pose: Pose) -> None:
    """A light behind the block whose forces are plotted."""
    if "friction" not in frame.places or pose is not frame.moment.chain or pose.blocks == 1:
        return
    canvas = frame.canvas
    margin = 0.36 * canvas.em
    x = track.x(pose.positions[frame.moment.picked])
    size = track.block_width + 2 * margin, track.block_height + 2 * margin
    with canvas.clipped(track.rect):
        canvas.boxes((x, track.middle), size, canvas.theme.accent, margin)
        canvas.boxes((x, track.middle), (size[0] - margin, size[1] - margin), canvas.theme.background, margin / 2)
