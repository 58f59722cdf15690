"""Marks on the apparatus: avalanches and slip patches, the index, and the lecturer's hand."""

import math

from sbviz.paint.canvas import CENTRE, SMALL, Canvas, Rect
from sbviz.paint.theme import between
from sbviz.physics.patches import SlipPatch
from sbviz.playback.falls import has_avalanches, slips_come_apart
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import with_number
from sbviz.view import avalanche_marks
from sbviz.view.geometry import Track
from sbviz.view.names import name_of
from sbviz.view.panel import Frame

_FASTEST_SPEED = 4  # at any faster playback the brackets would only flicker
_LARGE = 50  # blocks, or all of a shorter chain
_FEWEST_BLOCKS = 6  # a shorter chain has no rare patches
# A large patch calls for attention once its mean slip is this share of a fast one.
_VIOLENT = 0.32
_FADE_IN = 0.05

# A bracket, in ems.
_SHORTEST_ARMS = 0.3  # both together, beside a label
_OVERHANG = 0.4  # of the gap to the next block

_LOWEST_TAG = 9  # pixels
# At each end of a tag, in its heights.
_TAG_TURNS_AT = 0.5  # the opacity of a fall's marks at which the index's tag joins them

_HAND_SPREAD = 0.7  # in its own lengths; it also starts so far above the block
# The tether and the knob at its end, in pixels of the 1920x1080 layout.
_TETHER_CASING = 4


def draw_slip_patches(frame: Frame, track: Track, pose: Pose, above: float) -> None:
    """The avalanche of the moment, or else the slip patches, where they can be told apart."""
    fresh = frame.moment.falls_of(pose).fresh
    if fresh:
        avalanche_marks.draw_on_chain(frame, track, pose, above, fresh[-1])
    elif slips_come_apart(pose.setup) or not frame.moment.subject.has_index:
        _draw_brackets(frame, track, pose, above)


def _draw_brackets(frame: Frame, track: Track, pose: Pose, above: float) -> None:
    """Each spans the blocks that a patch has reached, and its number counts them."""
    y = above - 0.75 * frame.canvas.em
    if frame.moment.speed.times > _FASTEST_SPEED or y - frame.canvas.em / 2 < track.rect.top:
        return
    xs = [-math.inf, *track.xs(pose.positions).tolist(), math.inf]  # so that each block has two neighbours

    def overhang(gap: float) -> float:
        return min(_OVERHANG * gap, track.block_width / 2)

    is_colour_taken = frame.moment.subject.has_index and has_avalanches(pose.setup)
    for patch in _largest_apart(pose.simulation.slip_patches):
        before, first = xs[patch.first : patch.first + 2]
        last, after = xs[patch.last + 1 : patch.last + 3]
        left = first - overhang(first - before)
        right = last + overhang(after - last)
        loudness = 0.0 if is_colour_taken else _loudness(pose, patch)
        _draw_bracket(frame, left, right, y, patch.size, loudness)


def _largest_apart(patches: list[SlipPatch]) -> list[SlipPatch]:
    """Those of several blocks, but none that overlaps a larger one."""
    kept: list[SlipPatch] = []
    for patch in sorted(patches, key=lambda patch: -patch.size):
        overlaps = any(patch.first <= other.last and other.first <= patch.last for other in kept)
        if patch.size > 1 and not overlaps:
            kept.append(patch)
    return kept


def _loudness(pose: Pose, patch: SlipPatch) -> float:
    """From 0 to 1."""
    if patch.size < min(max(pose.blocks, _FEWEST_BLOCKS), _LARGE):
        return 0.0
    mean_slip = float(abs(pose.slip[patch.first : patch.last + 1]).mean())
    violence = mean_slip / pose.setup.chain.fast_slip
    return min(max((violence - _VIOLENT) / _FADE_IN, 0.0), 1.0)


def _draw_bracket(frame: Frame, left: float, right: float, y: float, blocks: int, loudness: float) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    is_loud = loudness > 0
    label = with_number(frame.words.avalanche if is_loud else frame.words.reached, f"{blocks:,}")
    middle = (left + right) / 2
    half_label = canvas.text_width(label, bold=is_loud) / 2 + 0.4 * canvas.em
    half_gap = 0.0
    if right - left > 2 * half_label + _SHORTEST_ARMS * canvas.em:
        ink = between(theme.muted, theme.loss, loudness)
        if canvas.note(label, middle, y, ink, align=CENTRE, bold=is_loud):
            half_gap = half_label

    tips = y + 0.4 * canvas.em
    xs = [left, left, middle - half_gap, math.nan, middle + half_gap, right, right]
    ys = [tips, y, y, y, y, y, tips]
    quiet = between(theme.belt, theme.belt_marks, 0.6)
    width = (1.6 + 1.8 * loudness) * canvas.unit
    canvas.line(xs, ys, width, between(quiet, theme.loss, loudness))


def draw_index_tag(frame: Frame, track: Track) -> None:
    """It rides on the belt at the centre of mass, and is the pen that draws the index."""
    pose = frame.moment.chain
    fresh = frame.moment.falls.fresh
    has_pill_above = "chain" in frame.places
    if fresh and fresh[-1].opacity > _TAG_TURNS_AT and not has_pill_above:
        _draw_on_belt(frame, track, pose, avalanche_marks.headline(frame, fresh[-1]), frame.canvas.theme.loss)
    else:
        _draw_name_tag(frame, track, pose)


def draw_twin_tag(frame: Frame, track: Track, twin: Pose) -> None:
    _draw_name_tag(frame, track, twin)


def _draw_name_tag(frame: Frame, track: Track, pose: Pose) -> None:
    name = name_of(frame, pose)
    words = frame.words
    separator = " " if name.text in (words.index, words.twin) else ": "  # a difference may end in a number
    _draw_on_belt(frame, track, pose, f"{name.text}{separator}{pose.index:,.0f}", name.colour)


def _draw_on_belt(frame: Frame, track: Track, pose: Pose, label: str, colour: int) -> None:
    if frame.moment.subject.has_index:
        rail = track.belt.inset(top=0.04 * track.belt.height)
        draw_tag(frame.canvas, rail, track.x(pose.middle), label, colour)


def draw_tag(canvas: Canvas, rail: Rect, x: float, label: str, colour: int) -> None:
    """As high as the rail, and as near to `x` as its ends allow."""
    if rail.height <= _LOWEST_TAG:
        return
    size = SMALL * min(1.0, rail.height / (1.25 * canvas.em))
    half = canvas.text_width(label, size, bold=True) / 2 + 0.4 * rail.height
    half = min(half, rail.width / 2)
    middle = min(max(x, rail.left + half), rail.right - half)
    canvas.box(rail._replace(left=middle - half, right=middle + half), colour, rail.height)
    room = 2 * (half - 0.25 * rail.height)
    ink = canvas.theme.background
    canvas.text(label, middle, rail.centre_y, ink, size, align=CENTRE, bold=True, fit=room, moving=True)


def draw_hand(canvas: Canvas, track: Track, pose: Pose) -> None:
    """An arrow over the block that is held, and a tether from it to the place that the pointer pulls it towards."""
    held = pose.simulation.held
    if held is None:
        return
    theme = canvas.theme
    x = track.x(pose.positions[held])
    length = min(0.3 * track.block_height, canvas.em)
    spread = _HAND_SPREAD * length
    canvas.arrowheads((x, track.roof - spread), (0, length), spread, theme.text)

    aim = min(max(track.x(pose.simulation.aim), track.rect.left), track.rect.right)
    ends = [x, aim], [track.middle, track.middle]
    for colour, casing in ((theme.background, _TETHER_CASING), (theme.text, 0)):
        canvas.line(*ends, (4 + casing) * canvas.unit, colour)
        canvas.discs(aim, track.middle, (18 + casing) * canvas.unit, colour)
