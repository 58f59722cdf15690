"""The panels that show the chain: the whole of it, its twin, a close-up of a stretch, and all of it in rows."""

import math

from sbviz.paint.canvas import HEADING, RIGHT, Rect
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import belt_name
from sbviz.view.geometry import Track
from sbviz.view.headline import draw_headline
from sbviz.view.names import name_of
from sbviz.view.panel import Frame, PanelSpec, Room, Zone
from sbviz.view.panels.chain import forces, plate, sizes
from sbviz.view.panels.chain.apparatus import draw_apparatus, numbers_fit_inside
from sbviz.view.panels.chain.dial import draw_wheel


def _draw_stretch(frame: Frame, track: Track, pose: Pose, ground: int, *, is_numbered: bool) -> None:
    with frame.canvas.clipped(track.rect):
        forces.pick_out(frame, track, pose)
        plate.draw(frame, track, pose)
        draw_apparatus(frame, track, pose, ground, is_numbered=is_numbered)
    if pose is frame.moment.chain:
        frame.tracks.append(track)


def _draw_near(frame: Frame, track: Track, ground: int, *, is_numbered: bool) -> None:
    _draw_stretch(frame, track, frame.moment.chain, ground, is_numbered=is_numbered)
    above = track.roof - (sizes.room_above_block(frame, track.block_width) if is_numbered else 0)
    with frame.canvas.clipped(track.rect):
        forces.draw(frame, track, frame.moment.chain, above)


def _add_wheel(frame: Frame, rect: Rect, track: Track, pose: Pose) -> None:
    """The wheel can hang over the recorder below, so it is drawn last."""
    if frame.sheet and frame.sheet.rect.top == rect.bottom:
        rect = rect._replace(bottom=frame.sheet.rect.bottom)

    def draw() -> None:
        with frame.canvas.clipped(rect):
            draw_wheel(frame, track, pose, sizes.wheel_size(frame))

    frame.overhangs.append(draw)


def _mark_centre(frame: Frame, track: Track, pose: Pose) -> None:
    """A dot rides on the belt at the centre of mass. It is the pen that draws the index."""
    x = track.x(pose.middle)
    if not (frame.moment.subject.has_index and pose.blocks > 1 and track.rect.left < x < track.rect.right):
        return
    canvas = frame.canvas
    colour = name_of(frame, pose).colour
    if frame.sheet and pose is frame.moment.chain:
        canvas.line([x, x], [track.belt.centre_y, track.belt.bottom], 5.5 * canvas.unit, colour)
    canvas.disc(x, track.belt.centre_y, min(0.66 * track.belt_height, canvas.em), colour)


def _draw_whole(frame: Frame, rect: Rect, pose: Pose, closeup: Rect | None = None) -> Track:
    canvas = frame.canvas
    track, band = sizes.whole_track(frame, rect, is_twin=pose is frame.moment.twin)
    if closeup:
        _draw_funnel(frame, track, closeup)
    is_numbered = pose.blocks > 1 and numbers_fit_inside(canvas, 0.6 * track.block_width, pose.blocks)
    _draw_stretch(frame, track, pose, canvas.theme.background, is_numbered=is_numbered)
    if not closeup:
        forces.draw(frame, track, pose, track.roof - plate.room(frame))
    _mark_centre(frame, track, pose)
    _add_wheel(frame, rect, track, pose)

    name = name_of(frame, pose)
    if name.text not in (frame.words.index, belt_name(frame.words, pose.setup.belt)):  # which the wheel says
        y = band.centre_y
        width = canvas.text(name.text, band.right, y, name.colour, HEADING, align=RIGHT, bold=True, fit=band.width / 2)
        band = band.inset(right=width + canvas.em)
    draw_headline(frame, band, pose)
    return track


def _draw_funnel(frame: Frame, whole: Track, closeup: Rect) -> None:
    """Join the close-up to the stretch of the whole chain that it shows."""
    canvas = frame.canvas
    near = sizes.closeup_track(frame, closeup)
    ends = near.origin, near.position_at(near.rect.right)
    left, right = (min(max(whole.x(end), whole.rect.left), whole.rect.right) for end in ends)
    window = Rect(left, round(whole.roof), right, whole.floor)
    canvas.funnel(near.rect, window, canvas.theme.inset)
    canvas.box(window, canvas.theme.inset)


def draw_chain(frame: Frame, rect: Rect) -> None:
    frame.overview = _draw_whole(frame, rect, frame.moment.chain, frame.places.get("closeup"))


def _wants_whole(frame: Frame) -> bool:
    return "chain" in frame.view.panels and not frame.moment.is_in_rows


CHAIN = PanelSpec(
    name="chain",
    draw=draw_chain,
    zone=Zone.STAGE,
    order=20,
    room=lambda frame: sizes.whole_room(frame, is_twin=False),
    priority=math.inf,
    when=_wants_whole,
    shows_blocks=True,
    touches_above=True,
)


def draw_twin(frame: Frame, rect: Rect) -> None:
    assert frame.moment.twin
    _draw_whole(frame, rect, frame.moment.twin)


TWIN = PanelSpec(
    name="twin",
    draw=draw_twin,
    zone=Zone.STAGE,
    order=50,
    room=lambda frame: sizes.whole_room(frame, is_twin=True),
    priority=190,
    when=lambda frame: _wants_whole(frame) and frame.moment.twin is not None,
    shows_blocks=True,
)


def draw_closeup(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    track = sizes.closeup_track(frame, rect)
    radius = min(14 * canvas.unit, track.belt_height / 2)
    has_funnel = "chain" in frame.places
    canvas.clear(rect._replace(bottom=rect.top + radius + 1) if has_funnel else rect)  # the card covers the rest
    canvas.box(
        track.rect._replace(bottom=track.floor + radius) if has_funnel else track.rect, canvas.theme.inset, radius
    )
    _draw_near(frame, track, canvas.theme.inset, is_numbered=True)
    _draw_rest_length(frame, track)
    if not has_funnel:
        _add_wheel(frame, rect, track, frame.moment.chain)
        draw_headline(frame, sizes.headline_band(frame, rect), frame.moment.chain)


def _draw_rest_length(frame: Frame, track: Track) -> None:
    """The distance between the middles of two blocks whose spring is relaxed."""
    canvas = frame.canvas
    em = canvas.em
    muted = canvas.theme.muted
    right = track.rect.right - em
    left = right - frame.moment.setup.chain.rest_length * track.scale
    y = track.rect.top + 0.95 * em
    above = track.roof - sizes.room_above_block(frame, track.block_width) - forces.room(frame)
    if left - track.rect.left < canvas.text_width(frame.words.rest_length) + em or above < y + em / 2:
        return
    canvas.text(frame.words.rest_length, left - em / 2, y, muted, align=RIGHT)
    xs = [left, left, left, right, right, right]
    ys = [y - em / 4, y + em / 4, y, y, y - em / 4, y + em / 4]
    canvas.line(xs, ys, 2 * canvas.unit, muted)


def _wants_closeup(frame: Frame) -> bool:
    if "closeup" not in frame.view.panels or frame.moment.is_in_rows or frame.moment.compares_chains:
        return False
    return "chain" not in frame.view.panels or sizes.closeup_magnifies(frame)


CLOSEUP = PanelSpec(
    name="closeup",
    draw=draw_closeup,
    zone=Zone.STAGE,
    order=10,
    room=sizes.closeup_room,
    priority=30,
    when=_wants_closeup,
    clears_itself=True,
    shows_blocks=True,
)


def draw_rows(frame: Frame, rect: Rect) -> None:
    pose = frame.moment.chain
    tracks = sizes.row_tracks(frame, rect)
    for track in tracks:
        is_numbered = numbers_fit_inside(frame.canvas, track.block_width, pose.blocks)
        _draw_near(frame, track, frame.canvas.theme.background, is_numbered=is_numbered)
        _mark_centre(frame, track, pose)
    _add_wheel(frame, rect, tracks[-1], pose)
    draw_headline(frame, sizes.headline_band(frame, rect), pose)


ROWS = PanelSpec(
    name="rows",
    draw=draw_rows,
    zone=Zone.STAGE,
    order=30,
    room=lambda frame: Room(200 * frame.canvas.unit, sizes.SHARE),
    priority=math.inf,
    when=lambda frame: frame.moment.is_in_rows,
    shows_blocks=True,
)
