"""Explanations drawn over the chain: forces, loads, and the table-top rig's units."""

import numpy as np

from sbviz.arrays import Floats
from sbviz.paint.canvas import Canvas, Rect
from sbviz.physics import mechanics
from sbviz.playback.moment import Pose
from sbviz.view.panel import Frame
from sbviz.view.track import Track

_ABOUT_TO_SLIP = 0.8  # of static friction


def gauge_room(frame: Frame) -> float:
    return 2.2 * frame.canvas.em if "loads" in frame.view.overlays else 0.0


def _loads(pose: Pose) -> Floats:
    """Signed, as shares of static friction."""
    chain = pose.simulation.setup.chain
    return mechanics.spring_loads(chain, pose.positions) / chain.static_friction


def draw_loads(canvas: Canvas, track: Track, pose: Pose, room: float) -> None:
    """A gauge over each block. It is full when the springs can break a stuck block loose."""
    theme, xs = canvas.theme, track.xs(pose.positions)
    shown = track.in_view(xs)
    xs, loads, stuck = xs[shown], abs(_loads(pose))[shown].clip(0, 1), pose.slip[shown] == 0
    bottom, height = track.roof - 0.55 * track.block_height, 0.9 * room
    width = min(0.6 * track.block_width, 0.5 * room)
    colours = np.where(stuck, np.where(loads > _ABOUT_TO_SLIP, theme.accent, theme.gain), theme.belt_marks)
    canvas.boxes((xs, bottom - height / 2), (width, height), theme.grid)
    canvas.boxes((xs, bottom - height * loads / 2), (width, height * loads), colours)
    canvas.boxes((xs, bottom - height), (1.6 * width, 3 * canvas.unit), theme.text)


def draw_forces(canvas: Canvas, track: Track, pose: Pose) -> None:
    """The springs' net force above each block, and the belt's friction under it."""
    xs = track.xs(pose.positions)
    shown, loads = track.in_view(xs), _loads(pose)
    chain = pose.simulation.setup.chain
    frictions = np.where(pose.slip == 0, -loads, -np.sign(pose.slip) * chain.kinetic_ratio)
    thickness = 0.09 * track.block_height
    for forces, y, colour in (
        (loads, track.roof - 0.27 * track.block_height, canvas.theme.text),
        (frictions, track.floor + track.belt_height / 2, canvas.theme.accent),
    ):
        lengths = forces[shown].clip(-4, 4) * 2 * track.block_width
        heads = np.sign(lengths) * np.minimum(abs(lengths), 3 * thickness)
        canvas.boxes((xs[shown] + (lengths - heads) / 2, y), (abs(lengths - heads) + 1, thickness), colour)
        canvas.arrowheads((xs[shown] + lengths - heads, y), (heads, 0), 0.65 * abs(heads), colour)


def draw_key(frame: Frame, rect: Rect) -> bool:
    """Say what the overlays mean, as far as there is room. False if none is on."""
    canvas, theme, shown = frame.canvas, frame.canvas.theme, frame.view.overlays
    static = frame.moment.chain.simulation.setup.chain.static_friction
    entries = []
    if "forces" in shown:
        entries += [("→ springs", theme.text), ("→ friction", theme.accent)]
    if "loads" in shown:
        entries.append(("▮ load" if len(shown) > 1 else "▮ load: a block slips when it is full", theme.gain))
    if "units" in shown:
        newtons = static * mechanics.NEWTONS
        rig = f"{mechanics.KILOGRAMS * 1000:.0f} g, {mechanics.NEWTONS_PER_METRE} N/m, holds {newtons:.3g} N"
        entries.append((rig, theme.muted))
    x = rect.left
    for label, colour in entries:
        x += canvas.em + canvas.text(label, x, rect.centre_y, colour, room=rect.right - x)
    return bool(entries)
