"""One stretch of the apparatus at any scale: belt, wall, springs and blocks."""

import math

import numpy as np

from sbviz.numeric.arrays import Floats, Ints
from sbviz.paint.canvas import CENTRE, Canvas
from sbviz.paint.theme import between, ink_on, mixed
from sbviz.physics.belt import mean_speed
from sbviz.playback.moment.blur import Exposure
from sbviz.playback.moment.pose import Pose
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame

BLOCK_WIDTH = 0.68  # in rest lengths, at true scale; the model's blocks are points
LEAN = 0.13  # of a slipping block, which tells it from a stuck one without colour
_NUMBER_SIZE = 23
# In heights of the belt. The pen lifts after each chevron.
_CHEVRON_XS = np.array([-0.2, 0, -0.2, math.nan])
_CHEVRON_YS = np.array([0.34, 0.55, 0.76, math.nan])


def draw_apparatus(frame: Frame, track: Track, pose: Pose, ground: int, *, is_numbered: bool) -> None:
    """`ground` is the colour behind it."""
    canvas = frame.canvas
    xs = track.xs(pose.positions)
    gaps = xs - np.concatenate([[track.x(0)], xs[:-1]])
    colours = _colours(frame, pose)
    _draw_avalanche_light(frame, track, pose, xs)
    _draw_belt(frame, track, pose)
    if track.block_width < 2.5:  # such thin blocks merge into a ribbon, which has no seams to shimmer
        canvas.boxes((xs - gaps / 2, track.middle), (gaps + 1, track.block_height), colours)
    else:
        widths = _widths(track, pose, gaps)
        _draw_springs(frame, track, pose, xs, widths, ground)
        _draw_blocks(frame, track, pose, xs, widths, colours, ground)
    _draw_wall(canvas, track)
    if is_numbered:
        _draw_numbers(canvas, track, pose, xs, colours)
    _draw_hand(canvas, track, pose)


def _draw_avalanche_light(frame: Frame, track: Track, pose: Pose, xs: Floats) -> None:
    """A glow that is brightest where blocks fall back fastest, so that an avalanche is seen to travel."""
    swept = frame.moment.events_of(pose).swept
    theme = frame.canvas.theme
    if theme.is_light or not swept.any():
        return
    strengths = np.tanh(-2.2 * swept * pose.velocities / pose.setup.chain.fast_slip)
    xs = np.maximum.accumulate(np.concatenate([[track.x(0)], xs, [xs[-1] + 2 * track.block_width]]))
    band = track.rect._replace(top=max(track.roof - 0.45 * track.block_height, track.rect.top), bottom=track.floor)
    frame.canvas.haze(band, xs, 0.55 * np.concatenate([[0], strengths, [0]]), theme.avalanche)


def _draw_belt(frame: Frame, track: Track, pose: Pose) -> None:
    """A random belt is violet, and lights up on a very fast day."""
    canvas = frame.canvas
    theme = canvas.theme
    belt = track.belt
    body = theme.belt
    ink = theme.steel
    if pose.setup.belt.random:
        _, flare = frame.moment.events_of(pose).fast_day or (0, 0.0)
        body = between(theme.random_belt, theme.chance, 0.55 * flare**3)
        ink = theme.chance
    surface = belt._replace(bottom=belt.top + 0.09 * belt.height)
    canvas.box(belt, body)
    canvas.box(surface, between(body, ink, 0.65))

    pitch = (2.8 if track.is_whole else 5) * belt.height
    first = belt.left + (pose.belt_travel - track.origin) * track.scale % pitch - pitch
    tips = np.arange(first, belt.right + pitch, pitch)
    xs = tips[:, None] + belt.height * _CHEVRON_XS
    ys = np.empty_like(xs)
    ys[:] = belt.top + belt.height * _CHEVRON_YS
    canvas.line(xs, ys, 0.115 * belt.height, ink, _chevron_opacity(frame, track, pose, pitch))


def _chevron_opacity(frame: Frame, track: Track, pose: Pose, pitch: float) -> float:
    """Marks that move too fast would seem to stand or run back, so they blur away as real ones do."""
    if not frame.moment.speed.times:
        return 1.0
    speed = mean_speed(pose.setup.belt) if pose.exposure else pose.simulation.belt_speed
    if not (track.is_whole or frame.moment.is_in_rows or frame.view.focus):  # the close-up follows the last block
        speed = max(speed, speed - float(pose.velocities[-1]))
    sharp, blurred = (1.5, 2.5) if pose.exposure else (2.2, 3.6)  # chevrons that pass in a second
    rate = abs(frame.moment.speed.steps_per_second) * speed * pose.setup.time.dt * track.scale / pitch
    return min(max((blurred - rate) / (blurred - sharp), 0.0), 1.0)


def _draw_wall(canvas: Canvas, track: Track) -> None:
    face = track.x(0)
    if face > track.rect.left:
        thickness = min(0.3 * track.block_height, 0.8 * canvas.em)
        height = 1.08 * track.block_height
        colour = between(canvas.theme.belt, canvas.theme.steel, 0.6)
        canvas.boxes((face - thickness / 2, track.floor - height / 2), (thickness, height), colour, 0.2 * thickness)


def _widths(track: Track, pose: Pose, gaps: Floats) -> Floats:
    """Blocks that are drawn wider than true make way for their neighbours."""
    true_width = BLOCK_WIDTH * pose.setup.chain.rest_length * track.scale
    if track.block_width <= true_width:
        return np.full(len(gaps), track.block_width)
    to_nearest = np.minimum(gaps, np.concatenate([gaps[1:], [math.inf]]))
    narrowest = max(true_width, 0.3 * track.block_width)
    widths: Floats = np.minimum(np.maximum(0.74 * to_nearest, narrowest), track.block_width)
    return widths


def _blurs(track: Track, exposure: Exposure) -> Floats:
    """How far each block is smeared, from 0 to 1. A true blur would melt the whole chain into one bar."""
    blurs: Floats = np.tanh(exposure.spread * track.scale / (2 * track.block_width))
    return blurs


def _coil(frame: Frame, track: Track) -> tuple[int, float, float]:
    """A spring's turns, their radius, and the width of its wire."""
    unit = frame.canvas.unit
    height = track.block_height
    wire = min(0.095 * track.block_width, 6 * unit)
    turns = 9 if track.block_width > 90 * unit else 5
    if track.is_whole and track.block_width < 36 * unit:
        return 3, min(0.105 * height, 0.7 * track.block_width), wire
    # On white even a fine wire flashes as it moves, so the coils are slimmer there.
    slimness = 0.6 if frame.canvas.theme.is_light else 1.0
    if track.is_whole:
        return turns, min(0.16 * height, 72 * slimness**2 * unit), wire
    if frame.moment.is_in_rows:
        return 7, 0.22 * slimness**2 * height, 0.7 * wire
    return turns, slimness * min(0.2 * height, 26 * unit), wire


def _draw_springs(frame: Frame, track: Track, pose: Pose, xs: Floats, widths: Floats, ground: int) -> None:
    canvas = frame.canvas
    starts = np.concatenate([[track.x(0)], (xs + widths / 2)[:-1]])
    ends = xs - widths / 2
    turns, radius, wire = _coil(frame, track)
    pitches = (ends - starts) / turns
    wires = np.maximum(np.minimum(wire, pitches / 2), 1.3 * canvas.unit)  # or a short spring's turns would run together
    colours: Ints | int = canvas.theme.steel
    if pose.exposure:  # a coil in quick motion is a haze, with little left of its turns
        time_a_second = abs(frame.moment.speed.steps_per_second) * pose.setup.time.dt
        turns_a_second = abs(pose.velocities) * time_a_second * track.scale / np.maximum(pitches, 1)
        fading = np.maximum(np.interp(turns_a_second, (1, 3), (0, 1)), 0.6 * _blurs(track, pose.exposure))
        hazes = mixed(ground, colours, 0.28 * fading)
        canvas.smears(((starts + ends) / 2, track.middle), (ends - starts + widths, 2 * radius + wire), 1, hazes)
        colours = mixed(colours, hazes, 0.87 * fading)
    canvas.coils((starts, ends), track.middle, radius, turns, wires, colours)


def _colours(frame: Frame, pose: Pose) -> Ints:
    """Stuck, slipping, or in an avalanche. In fast playback a block has each for as much of the time as it is so."""
    theme = frame.canvas.theme
    swept = frame.moment.events_of(pose).swept
    if not pose.exposure:
        return np.where(swept, theme.avalanche, np.where(pose.slip, theme.slipping, theme.stuck))
    backward = swept * np.minimum(-8 * pose.velocities / pose.setup.chain.fast_slip, 1)
    return mixed(mixed(theme.stuck, theme.slipping, pose.exposure.slipping), theme.avalanche, backward)


def _leans(track: Track, pose: Pose) -> Floats:
    """A slipping block leans the way that it goes, and rights itself as it slows. A slender one leans less."""
    slip = pose.exposure.slip if pose.exposure else pose.slip
    full_lean = LEAN * min(1.0, 3.4 * track.block_width / track.block_height)
    leans: Floats = full_lean * np.sign(slip) * np.minimum(0.4 + 3 * abs(slip) / pose.setup.chain.fast_slip, 1)
    return leans * pose.exposure.slipping if pose.exposure else leans


def _draw_blocks(
    frame: Frame, track: Track, pose: Pose, xs: Floats, widths: Floats, colours: Ints, ground: int
) -> None:
    canvas = frame.canvas
    height = track.block_height
    corner = 0.14 * track.block_width
    leans = _leans(track, pose)
    if pose is frame.moment.chain and frame.pointed is not None:
        block = frame.pointed
        halo = 8 * canvas.unit
        size = widths[block] + halo, height + halo
        canvas.boxes((xs[block], track.middle), size, canvas.theme.accent, corner + halo / 2, leans[block])
    if pose.exposure:
        ways = 0.7 * widths * _blurs(track, pose.exposure)
        canvas.smears((xs, track.middle), (widths, height), ways, colours, leans, relief=1.0)
        return
    canvas.boxes((xs, track.middle), (widths, height), colours, corner, leans, relief=1.0)

    # Blocks can touch, and a seam then keeps them apart.
    seam = min(0.07 * track.block_width, 2 * canvas.unit)
    touching = np.flatnonzero(xs[1:] - xs[:-1] < widths[1:] + seam) + 1
    if len(touching):
        seams = xs[touching] - widths[touching] / 2
        canvas.boxes((seams, track.middle), (seam, height), ground, lean=leans[touching])


def numbers_fit_inside(canvas: Canvas, block_width: float, blocks: int) -> bool:
    widest_number = "0" * len(str(blocks))
    return canvas.text_width(widest_number, _NUMBER_SIZE, bold=True) < 0.97 * block_width


def _draw_numbers(canvas: Canvas, track: Track, pose: Pose, xs: Floats, colours: Ints) -> None:
    """Number the blocks, above them if the text is too large to go inside. A number without room fades out."""
    is_inside = numbers_fit_inside(canvas, track.block_width, pose.blocks)
    y = track.middle if is_inside else track.roof - 0.65 * canvas.em
    gap = 0.0 if is_inside else 0.25 * canvas.em
    size = _NUMBER_SIZE * max(1.0, min(track.block_width, track.block_height) / (2.6 * canvas.em))
    # An ink that changed with a blurred block's colour would flicker.
    grounds = [canvas.theme.stuck] * pose.blocks if pose.exposure else colours.tolist()

    free_until = track.rect.right
    for block in track.in_view(xs)[::-1].tolist():
        label = str(block + 1)
        x = float(xs[block])
        half = canvas.text_width(label, size, bold=True) / 2
        clearance = min(free_until - x - half, x - half - track.rect.left)
        if clearance > 0:
            ink = ink_on(grounds[block]) if is_inside else canvas.theme.muted
            opacity = clearance / (0.04 * canvas.em)
            canvas.text(label, x, y, ink, size, align=CENTRE, bold=True, moving=True, opacity=opacity)
            free_until = x - half - gap


def _draw_hand(canvas: Canvas, track: Track, pose: Pose) -> None:
    """An arrow over the block that is held, and a tether from it to the place that the pointer pulls it towards."""
    held = pose.simulation.held
    if held is None:
        return
    theme = canvas.theme
    x = track.x(pose.positions[held])
    length = min(0.3 * track.block_height, canvas.em)
    canvas.arrowheads((x, track.roof - 0.7 * length), (0, length), 0.7 * length, theme.text)

    aim = min(max(track.x(pose.simulation.aim), track.rect.left), track.rect.right)
    for colour, casing in ((theme.background, 4), (theme.text, 0)):
        canvas.line([x, aim], [track.middle, track.middle], (4 + casing) * canvas.unit, colour)
        canvas.disc(aim, track.middle, (18 + casing) * canvas.unit, colour)
