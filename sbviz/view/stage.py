"""The panels that show the chain: the whole of it, a close-up, and all of it folded into rows."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from sbviz.paint.canvas import CENTRE, HEADING, RIGHT, Canvas, Rect
from sbviz.physics import mechanics
from sbviz.physics.parameters import Chain
from sbviz.playback.moment import Pose
from sbviz.view import overlays
from sbviz.view.panel import Frame, card
from sbviz.view.track import BELT_HEIGHT, LEAN, Track, draw_track

_BLOCK_WIDTH, _BLOCK_HEIGHT = 0.62, 1.4  # in rest lengths; the model's blocks are points
_KEY_EMS = 18  # the width of the colours' legend


@lru_cache(maxsize=8)
def _usual_gap(chain: Chain) -> float:
    return mechanics.settled_length(chain) / chain.blocks


def _track(rect: Rect, origin: float, scale: float, width: float, height: float, above: float, below: float) -> Track:
    """A track in the middle of `rect`, with room for labels, and for arrows above the blocks."""
    height = max(2.0, min(height, (rect.height - above - below) / (1.55 + BELT_HEIGHT)))
    spare = rect.height - above - below - (1.55 + BELT_HEIGHT) * height
    floor = rect.top + spare / 2 + above + 1.55 * height
    wall_room = 0.6 * height / scale
    return Track(rect, max(origin, -wall_room), scale, floor, min(width, 1.1 * height), height)


def draw_chain(frame: Frame, rect: Rect) -> None:
    canvas, moment, em = frame.canvas, frame.moment, frame.canvas.em
    chain, slipping = moment.chain.simulation.setup.chain, np.count_nonzero(moment.chain.slip)
    notes = (f"{count:,} of {chain.blocks:,} slipping" for count in (slipping, chain.blocks))
    inside = _card_with_key(canvas, rect, "The whole chain", *notes)
    poses = [moment.chain, *([moment.twin] if moment.twin else [])]
    for number, pose in enumerate(poses):
        share = inside.height / len(poses)
        lane = inside.inset(top=number * share, bottom=(len(poses) - 1 - number) * share)
        scale = 0.96 * lane.width / frame.camera.reach
        gap = min(0.44 * _usual_gap(chain), _BLOCK_WIDTH * abs(pose.positions[-1]) / chain.blocks)
        width = scale * min(gap, max(_BLOCK_WIDTH * chain.rest_length, 0.016 * frame.camera.reach))
        height = min(max(0.05 * lane.width, 1.3 * width), 170 * canvas.unit)
        gauges = overlays.gauge_room(frame) if "closeup" not in frame.view.panels else 0
        track = _track(lane, -math.inf, scale, max(width, 1.0), height, 1.6 * em + gauges, 1.3 * em)
        track = replace(track, is_whole=True)
        if number == 0:
            frame.overview = track
            _draw_viewfinder(frame, track)
        _draw_apparatus(frame, track, pose, gauges, forces=False)
        label = "index = centre of mass" if len(poses) == 1 else ("index", "index of the nudged twin")[number]
        _draw_index_marker(canvas, track, pose, label)


def draw_closeup(frame: Frame, rect: Rect) -> None:
    if frame.view.camera == "rows":
        _draw_rows(frame, rect)
        return
    canvas, pose, em = frame.canvas, frame.moment.chain, frame.canvas.em
    scale, rest = canvas.true_scale * frame.view.zoom, pose.simulation.setup.chain.rest_length
    title = "Close-up at true scale" if frame.view.zoom == 1 else f"Close-up, ×{frame.view.zoom:.2g}"
    note, has_key = f"a spring at rest is {rest * scale:.0f} px", "chain" in frame.view.panels
    inside = card(canvas, rect, title, note) if has_key else _card_with_key(canvas, rect, title, note, note)
    origin = frame.camera.centre - inside.width / 2 / scale
    gauges = overlays.gauge_room(frame)
    sizes = _BLOCK_WIDTH * rest * scale, _BLOCK_HEIGHT * rest * scale
    track = _track(inside, origin, scale, *sizes, above=gauges or 1.3 * em, below=1.4 * em)
    _draw_apparatus(frame, track, pose, gauges, forces=True, brackets=not gauges)
    bar_y = track.floor + track.belt_height + 0.85 * em
    used = _draw_scale_bar(frame, inside.right, bar_y, rest, scale)
    overlays.draw_key(frame, Rect(inside.left, bar_y - em / 2, inside.right - used - em, bar_y + em / 2))


def _draw_rows(frame: Frame, rect: Rect) -> None:
    canvas, pose, em = frame.canvas, frame.moment.chain, frame.canvas.em
    rest, width = pose.simulation.setup.chain.rest_length, rect.width - 1.6 * em
    needed = math.ceil(frame.camera.reach * canvas.true_scale / width)
    rows = max(1, min(needed, int(rect.height / (56 * canvas.true_scale))))
    scale = canvas.true_scale if rows == needed else rows * width / frame.camera.reach
    title = "Every block at true scale" if rows == needed else f"Every block, at 1:{canvas.true_scale / scale:.2g}"
    note = f"a spring at rest is {rest * scale:.3g} px"
    inside = _card_with_key(canvas, rect, title, note, note)
    gauges, share = min(overlays.gauge_room(frame), 1.2 * em), (inside.height - 1.3 * em) / rows
    origin, block_width = -math.inf, max(_BLOCK_WIDTH * rest * scale, 2 * canvas.unit)
    for row in range(rows):
        lane = Rect(inside.left, inside.top + row * share, inside.right, inside.top + (row + 1) * share)
        height = _BLOCK_HEIGHT * rest * canvas.true_scale
        track = _track(lane, origin, scale, block_width, height, above=gauges or 0.9 * em, below=0.15 * em)
        _draw_apparatus(frame, track, pose, gauges, forces=True, brackets=not gauges)
        with canvas.clipped(lane):
            size = track.belt_height
            canvas.arrowheads(
                (track.xs(pose.positions.mean()), track.floor + size),
                (0, -size),
                0.6 * size,
                canvas.theme.text,
            )
        origin = track.position_at(lane.right)
    used = _draw_scale_bar(frame, inside.right, inside.bottom - 0.6 * em, rest, scale)
    key = inside.inset(top=inside.height - 1.2 * em, right=used + em)
    if not overlays.draw_key(frame, key):
        canvas.text("▲ index = centre of mass", key.left, key.centre_y, canvas.theme.text, room=key.width)


def _draw_apparatus(
    frame: Frame, track: Track, pose: Pose, gauges: float, *, forces: bool, brackets: bool = True
) -> None:
    canvas = frame.canvas
    shows_forces = forces and "forces" in frame.view.overlays
    if brackets:
        _draw_avalanches(canvas, track, pose, gauges)
    draw_track(canvas, track, pose, arrows=not shows_forces)
    with canvas.clipped(track.rect):
        if gauges:
            overlays.draw_loads(canvas, track, pose, gauges)
        if shows_forces:
            overlays.draw_forces(canvas, track, pose)
        if (held := pose.simulation.held) is not None:
            size, x = 0.5 * track.block_height, track.xs(pose.positions[held])
            canvas.arrowheads((x, track.roof - 1.1 * size), (0, size), 0.7 * size, canvas.theme.text)
    if pose is frame.moment.chain:
        frame.tracks.append(track)


def _draw_avalanches(canvas: Canvas, track: Track, pose: Pose, lift: float) -> None:
    theme, unit, em, rect = canvas.theme, canvas.unit, canvas.em, track.rect
    xs, blocks = track.xs(pose.positions), len(pose.positions)
    y, margin = track.roof - 0.6 * track.block_height - lift, track.block_width / 2 + 4 * unit
    is_roomy = y - rect.top > 1.15 * em
    taken: list[tuple[float, float]] = []
    for avalanche in sorted(pose.simulation.avalanches, key=lambda avalanche: -avalanche.size):
        left, right = xs[avalanche.first] - margin, xs[avalanche.last] + margin
        if right < rect.left or left > rect.right or blocks == 1:
            continue
        is_large = avalanche.size > max(2, min(blocks / 2, 50))
        colour = theme.loss if is_large else theme.muted
        with canvas.clipped(rect):
            if is_large:
                canvas.box(Rect(left, y, right, track.floor), theme.loss, opacity=0.13)
            tips = y + 7 * unit
            canvas.line([left, left, right, right], [tips, y, y, tips], (4 if is_large else 2) * unit, colour)
        label = f"avalanche: {avalanche.size:,} blocks" if is_large else str(avalanche.size)
        half = canvas.text_width(label, bold=is_large) / 2 + 0.2 * em
        x = min(max((max(left, rect.left) + min(right, rect.right)) / 2, rect.left + half), rect.right - half)
        if all(abs(x - other) > half + other_half for other, other_half in taken):
            taken.append((x, half))
            size = 22 if is_roomy else 17
            canvas.text(label, x, y - size / 32 * em, colour, size, align=CENTRE, bold=is_large, moving=True)


def _draw_index_marker(canvas: Canvas, track: Track, pose: Pose, label: str) -> None:
    em, colour = canvas.em, canvas.theme.text
    x, y = float(track.xs(pose.positions.mean())), track.floor + track.belt_height + 0.75 * em
    canvas.arrowheads((x, y + 0.35 * em), (0, -0.9 * em), 0.5 * em, colour)
    if x + 0.8 * em + canvas.text_width(label) < track.rect.right:
        canvas.text(label, x + 0.8 * em, y, colour, moving=True)
    else:
        canvas.text(label, x - 0.8 * em, y, colour, align=RIGHT, moving=True)


def _draw_viewfinder(frame: Frame, overview: Track) -> None:
    """Light up the stretch that the close-up shows."""
    if "closeup" not in frame.view.panels:
        return
    canvas = frame.canvas
    span = overview.rect.width / (canvas.true_scale * frame.view.zoom)
    start = max(frame.camera.centre - span / 2, overview.origin)
    left, right = overview.xs([start, start + span]).clip(overview.rect.left, overview.rect.right)
    if span < 0.9 * frame.camera.reach:
        top, bottom = overview.roof - 0.5 * overview.block_height, overview.floor + overview.belt_height
        canvas.box(Rect(left, top, right, bottom), canvas.theme.gain, opacity=0.16)
        canvas.boxes(([left, right], (top + bottom) / 2), (2 * canvas.unit, bottom - top), canvas.theme.gain)


def _draw_scale_bar(frame: Frame, right: float, y: float, length: float, scale: float) -> float:
    canvas = frame.canvas
    left, label = right - length * scale, f"{length:g}"
    if "units" in frame.view.overlays:
        label += f" = {length * mechanics.CENTIMETRES:.3g} cm"
    canvas.box(Rect(left, y - 2 * canvas.unit, right, y + 2 * canvas.unit), canvas.theme.text)
    return right - left + canvas.text(label, left - 0.4 * canvas.em, y, canvas.theme.muted, align=RIGHT)


def _card_with_key(canvas: Canvas, rect: Rect, title: str, note: str, widest_note: str) -> Rect:
    """A card with the colours' legend in its title row. The legend matters more than the note."""
    em = canvas.em
    start, end = rect.left + canvas.text_width(title, HEADING, True) + 2.2 * em, rect.right - 0.8 * em
    before_note = end - canvas.text_width(widest_note) - em
    has_note = before_note - start >= _KEY_EMS * em
    inside = card(canvas, rect, title, *[note] * has_note)
    if end - start >= _KEY_EMS * em:
        _draw_colour_key(canvas, (start + (before_note if has_note else end) - _KEY_EMS * em) / 2, rect.top + 1.1 * em)
    return inside


def _draw_colour_key(canvas: Canvas, x: float, y: float) -> None:
    theme, em = canvas.theme, canvas.em
    size = (0.6 * em, 0.95 * em)
    canvas.boxes((x, y), size, theme.stuck, radius=0.1 * em)
    x += 1.8 * em + canvas.text("stuck", x + 0.7 * em, y, theme.muted)
    x += 0.8 * em + canvas.text("slipping: slow", x, y, theme.muted)
    colours = theme.block_colours[[1, 64, 128, 192, 255]]
    canvas.boxes((x + 0.72 * em * np.arange(5), y), size, colours, radius=0.1 * em, lean=-LEAN)
    canvas.text("fast", x + 3.65 * em, y, theme.muted)
