"""One stretch of the apparatus: belt, wall, springs and blocks, at any scale."""

import math

import numpy as np

from sbviz.numeric.arrays import Floats, Ints
from sbviz.paint.canvas import CENTRE, Canvas
from sbviz.paint.theme import BLACK, mixed
from sbviz.playback.moment.blur import Exposure
from sbviz.playback.moment.pose import Pose
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame
from sbviz.view.panels.chain.belt import draw_belt

# "Units" are pixels of the 1920x1080 layout.


_THINNEST_BLOCK = 2.5  # pixels; thinner ones merge into a ribbon
_MOST_OF_GAP = 0.74  # what a block of the whole chain may fill
_RIM = 0.1  # in block widths: the measure of shadows and seams
_SHADOW_WIDTH = 1.2  # in block widths

LEAN = 0.14  # of a slipping block, which tells it from a stuck one without colour
_SLENDER = 3  # a block with more height than this to its width leans less
_LEAST_LEAN = 0.4  # of the full one, at the slowest slip
_LEAN_LEVELS = 40  # of slip, for each further full lean

_LARGE_BLOCK = 90  # units wide; its springs have more turns
_SMALL_BLOCK = 24  # in the model's units at true scale; its springs have fewer
_MANY_TURNS = 9
_USUAL_TURNS = 6
_FEW_TURNS = 3
# Rows fill the picture with moving turns. Slim, fine coils keep those from flashing over much of it.
_ROWS_TURNS = 12
_ROWS_WIRE = 0.6  # of the usual
RELAXED_WIRE, TAUT_WIRE = 0.8, 1.5  # of the usual wire
_WIRE_FILL = 0.5  # of the room for a turn, or a short spring's turns would run together

# In fast playback.
_LONGEST_SMEAR = 0.7  # likewise
_SWING_FADING = 0.6  # of a coil whose mean stands still
_FADING_RATES = (1.0, 3.0)  # turns passing a second, between which they fade out
_HAZE = 0.28  # of a spring's colour
_MOST_FADING = 0.87

_NUMBER_SIZE = 22
# In ems.
_NUMBER_GROWS_FROM = 2.6  # the size of block
_NUMBER_LIFT = 0.65  # when it stands above its block


def _slip_seen(pose: Pose) -> Floats:
    return pose.exposure.slip if pose.exposure else pose.slip


def slip_levels(pose: Pose) -> Ints:
    """As on the recorder's sheet: 0 is stuck, and 255 is fast."""
    levels = np.ceil(abs(_slip_seen(pose)) * (255 / pose.fast_slip))
    whole_levels: Ints = np.minimum(levels, 255).astype(int)
    return whole_levels


def _block_colours(canvas: Canvas, pose: Pose, levels: Ints) -> Ints:
    """In fast playback, a block has the colour of slip for as much of the time as it slips."""
    colours: Ints = canvas.theme.block_colours[levels]
    return mixed(canvas.theme.stuck, colours, pose.exposure.slipping) if pose.exposure else colours


def _blurs(track: Track, exposure: Exposure) -> Floats:
    """How far each block is smeared, from 0 to 1. A true blur would melt the whole chain into one bar."""
    blurs: Floats = np.tanh(exposure.spread * track.scale / (2.0 * track.block_width))
    return blurs


def draw_apparatus(frame: Frame, track: Track, pose: Pose, ground: int) -> None:
    """`ground` is the colour behind it."""
    canvas = frame.canvas
    xs = track.xs(pose.positions)
    gaps = xs - np.concatenate([[track.x(0)], xs[:-1]])
    with canvas.clipped(track.rect):
        draw_belt(frame, track, pose, ground)
        if track.block_width < _THINNEST_BLOCK:
            # A ribbon has no seams to shimmer.
            colours = _block_colours(canvas, pose, slip_levels(pose))
            canvas.boxes((xs - gaps / 2, track.middle), (gaps + 1, track.block_height), colours)
        else:
            widths = _block_widths(track, gaps)
            _draw_springs(frame, track, pose, xs, widths, ground)
            _draw_blocks(frame, track, pose, xs, widths, ground)
        _draw_wall(canvas, track)


def _block_widths(track: Track, gaps: Floats) -> Floats:
    """Those of the whole chain are drawn far wider than true, so they make way for their neighbours."""
    if not track.is_whole:
        return np.full(len(gaps), track.block_width)
    to_nearest = np.minimum(gaps, np.append(gaps[1:], math.inf))
    widths: Floats = (_MOST_OF_GAP * to_nearest).clip(0.3 * track.block_width, track.block_width)
    return widths


def _draw_wall(canvas: Canvas, track: Track) -> None:
    face = track.x(0)
    if face <= track.rect.left:
        return
    thickness = min(0.3 * track.block_height, 1.5 * canvas.em)
    height = 1.22 * track.block_height
    centre = face - thickness / 2, track.floor - 3 * canvas.unit - height / 2
    corner = 0.15 * thickness
    canvas.boxes(centre, (thickness, height), canvas.theme.belt_marks, corner, relief=0.7)


def _draw_springs(frame: Frame, track: Track, pose: Pose, xs: Floats, widths: Floats, ground: int) -> None:
    """The longer a spring is, the greener it is, and also the bolder, so that greyscale shows it too."""
    canvas = frame.canvas
    starts = np.append(track.x(0), (xs + widths / 2)[:-1])
    ends = xs - widths / 2
    usual_wire = min(0.12 * track.block_width, 8 * canvas.unit)
    if track.block_width < _SMALL_BLOCK * canvas.true_scale:
        turns = _FEW_TURNS
        radius = min(0.19 * track.block_height, track.block_width)
    elif frame.view.is_in_rows:
        turns = _ROWS_TURNS
        radius = 0.06 * track.block_height
        usual_wire *= _ROWS_WIRE
    else:
        turns = _MANY_TURNS if track.block_width > _LARGE_BLOCK * canvas.unit else _USUAL_TURNS
        radius = 0.17 * track.block_height

    wires = usual_wire * (RELAXED_WIRE + (TAUT_WIRE - RELAXED_WIRE) * pose.tautness)
    wires = np.minimum(wires, _WIRE_FILL * (ends - starts) / turns)
    wires = np.maximum(wires, 1.4 * canvas.unit)
    colours = canvas.theme.spring_colours[(255 * pose.tautness).astype(int)]
    if pose.exposure:  # a coil in quick motion is a haze, with little left of its turns
        fading = _coil_fading(frame, track, pose.exposure, (ends - starts) / turns)
        hazes = mixed(ground, colours, _HAZE * fading)
        canvas.smears(((starts + ends) / 2, track.middle), (ends - starts + widths, 2 * radius + usual_wire), 1, hazes)
        colours = mixed(colours, hazes, _MOST_FADING * fading)
    canvas.coils((starts, ends), track.middle, radius, turns, wires, colours)


def _coil_fading(frame: Frame, track: Track, exposure: Exposure, pitches: Floats) -> Floats:
    """From 0 to 1, by how far its block swings, and how many turns pass in a second."""
    time_a_second = abs(frame.moment.speed.steps_per_second) * frame.moment.setup.time.dt
    rates = abs(exposure.velocities) * time_a_second * track.scale / np.maximum(pitches, 1)
    fading: Floats = np.maximum(np.interp(rates, _FADING_RATES, (0, 1)), _SWING_FADING * _blurs(track, exposure))
    return fading


def _leans(track: Track, slip: Floats, levels: Ints) -> Floats:
    """A slipping block leans the way that it goes, about its foot, and rights itself as it slows."""
    full_lean = LEAN * min(1.0, _SLENDER * track.block_width / track.block_height)
    leans: Floats = full_lean * np.sign(slip) * np.minimum(_LEAST_LEAN + levels / _LEAN_LEVELS, 1)
    return leans


def _draw_blocks(frame: Frame, track: Track, pose: Pose, xs: Floats, widths: Floats, ground: int) -> None:
    canvas = frame.canvas
    shown = track.in_view(xs)
    xs = xs[shown]
    widths = widths[shown]
    levels = slip_levels(pose)
    leans = _leans(track, _slip_seen(pose), levels)[shown]
    if pose.exposure:
        leans *= pose.exposure.slipping[shown]
    height = track.block_height
    corner = 0.11 * track.block_width
    rim = min(_RIM * track.block_width, 3 * canvas.unit)

    if not track.is_whole:
        shadows = _SHADOW_WIDTH * widths, 2 * rim
        canvas.boxes((xs, track.floor + rim / 2), shadows, BLACK, radius=rim, opacity=0.35)
    if pose is frame.moment.chain and frame.pointed in shown.tolist():
        lit = shown == frame.pointed
        halo = 8 * canvas.unit
        size = widths[lit] + halo, height + halo
        canvas.boxes((xs[lit], track.middle), size, canvas.theme.accent, corner + halo / 2, leans[lit])
    colours = _block_colours(canvas, pose, levels)[shown]
    if pose.exposure:
        ways = _LONGEST_SMEAR * widths * _blurs(track, pose.exposure)[shown]
        canvas.smears((xs, track.middle), (widths, height), ways, colours, leans, relief=1.0)
        return
    canvas.boxes((xs, track.middle), (widths, height), colours, corner, leans, relief=1.0)

    # Blocks can touch, and a seam then keeps them apart.
    touching = np.flatnonzero(np.diff(xs) < widths[1:] + rim) + 1
    if len(touching):
        seams = xs[touching] - widths[touching] / 2
        canvas.boxes((seams, track.middle), (0.7 * rim, height), ground, lean=leans[touching])


def numbers_fit_inside(canvas: Canvas, block_width: float, blocks: int) -> bool:
    widest_number = "0" * len(str(blocks))
    return canvas.text_width(widest_number, _NUMBER_SIZE, bold=True) < 0.97 * block_width


def draw_numbers(canvas: Canvas, track: Track, pose: Pose) -> None:
    """On the blocks, or above them where the text is too large for that. One that has no room fades out."""
    xs = track.xs(pose.positions)
    if numbers_fit_inside(canvas, track.block_width, pose.blocks):
        y = track.middle
        gap = 0.0
        inks = [canvas.theme.block_inks[level] for level in slip_levels(pose).tolist()]
        if pose.exposure:  # an ink that changed with the block's colour would flicker
            inks = [canvas.theme.block_inks[0]] * pose.blocks
    else:
        y = track.roof - _NUMBER_LIFT * canvas.em
        gap = 0.25 * canvas.em
        inks = [canvas.theme.muted] * pose.blocks
    block_size = min(track.block_width, track.block_height)
    size = _NUMBER_SIZE * max(1.0, block_size / (_NUMBER_GROWS_FROM * canvas.em))

    free_until = track.rect.right
    for block in track.in_view(xs)[::-1].tolist():
        label = str(block + 1)
        x = float(xs[block])
        half = canvas.text_width(label, size, bold=True) / 2
        clearance = min(free_until - x - half, x - half - track.rect.left)
        if clearance > 0:
            opacity = clearance / (0.04 * canvas.em)
            canvas.text(label, x, y, inks[block], size, align=CENTRE, bold=True, moving=True, opacity=opacity)
            free_until = x - half - gap
