"""The panels that show the chain: the whole of it, its twin, a close-up of a stretch, and all of it in rows."""

import math

from sbviz.paint.canvas import Rect
from sbviz.playback.moment.pose import Pose
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame, PanelSpec, Room, Zone
from sbviz.view.panels.chain import dial, forces, marks, plate, sizes
from sbviz.view.panels.chain.apparatus import draw_apparatus, draw_numbers, numbers_fit_inside

# And in shares.
_LEAST_ROW_FILL = 0.3  # when overlays take the rest


def _wants_rows(frame: Frame) -> bool:
    return frame.view.is_in_rows and not sizes.compares_chains(frame)


def _wants_whole(frame: Frame) -> bool:
    return "chain" in frame.view.panels and not _wants_rows(frame)


def _wants_closeup(frame: Frame) -> bool:
    if "closeup" not in frame.view.panels or frame.view.is_in_rows or sizes.compares_chains(frame):
        return False
    return "chain" not in frame.view.panels or sizes.closeup_magnifies(frame)


def _draw_whole(frame: Frame, track: Track, pose: Pose, *, has_overlays: bool) -> None:
    canvas = frame.canvas
    forces.pick_out(frame, track, pose)
    plate.draw(frame, track, pose)
    draw_apparatus(frame, track, pose, canvas.theme.background)
    dial.light_belt(frame, track, pose)
    if pose.blocks > 1 and numbers_fit_inside(canvas, track.block_width, pose.blocks):
        draw_numbers(canvas, track, pose)
    above = track.roof - plate.room(frame)
    if has_overlays:
        forces.draw(frame, track, pose, above)
        above -= forces.room(frame)
    marks.draw_slip_patches(frame, track, pose, above)
    marks.draw_hand(canvas, track, pose)


def _draw_near(frame: Frame, track: Track, ground: int, *, is_numbered: bool) -> None:
    pose = frame.moment.chain
    forces.pick_out(frame, track, pose)
    draw_apparatus(frame, track, pose, ground)
    dial.light_belt(frame, track, pose)
    with frame.canvas.clipped(track.rect):
        above = track.roof
        if is_numbered:
            plate.draw(frame, track, pose)
            draw_numbers(frame.canvas, track, pose)
            above -= sizes.room_above_block(frame, track.block_width)
        forces.draw(frame, track, pose, above)
        marks.draw_hand(frame.canvas, track, pose)
    frame.tracks.append(track)


def _draw_funnel(frame: Frame, whole: Track, closeup: Rect) -> None:
    """From the close-up down to the stretch that it shows."""
    canvas = frame.canvas
    near = sizes.closeup_track(frame, closeup)
    ends = near.origin, near.position_at(near.rect.right)
    left, right = (min(max(whole.x(end), whole.rect.left), whole.rect.right) for end in ends)
    window = Rect(left, round(whole.roof - 0.3 * canvas.em), right, whole.floor)
    canvas.funnel(near.rect, window, canvas.theme.inset)
    canvas.box(window, canvas.theme.inset)


def draw_chain(frame: Frame, rect: Rect) -> None:
    closeup = frame.places.get("closeup")
    track = sizes.whole_track(frame, rect, under_closeup=closeup is not None)
    if closeup:
        _draw_funnel(frame, track, closeup)
    _draw_whole(frame, track, frame.moment.chain, has_overlays=closeup is None)
    marks.draw_index_tag(frame, track)
    if housing := sizes.whole_dial(frame, rect):
        dial.draw_drive(frame, housing, track, frame.moment.chain)
    frame.overview = track
    frame.tracks.append(track)


CHAIN = PanelSpec(
    name="chain",
    draw=draw_chain,
    zone=Zone.STAGE,
    order=20,
    room=lambda frame: sizes.whole_room(frame, under_closeup="closeup" in frame.wanted),
    priority=math.inf,
    when=_wants_whole,
    shows_blocks=True,
    touches_above=True,
)


def draw_twin(frame: Frame, rect: Rect) -> None:
    twin = frame.moment.twin
    assert twin
    track = sizes.whole_track(frame, rect, under_closeup=False)
    _draw_whole(frame, track, twin, has_overlays=True)
    marks.draw_twin_tag(frame, track, twin)
    if housing := sizes.whole_dial(frame, rect):
        dial.draw_drive(frame, housing, track, twin)


TWIN = PanelSpec(
    name="twin",
    draw=draw_twin,
    zone=Zone.STAGE,
    order=50,
    room=lambda frame: sizes.whole_room(frame, under_closeup=False),
    priority=190,
    when=lambda frame: _wants_whole(frame) and frame.moment.twin is not None,
    shows_blocks=True,
)


def draw_closeup(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    track = sizes.closeup_track(frame, rect)
    radius = 14 * canvas.unit
    canvas.box(track.rect.inset(right=-2 * radius)._replace(bottom=track.floor + radius), canvas.theme.inset, radius)
    canvas.box(track.rect._replace(top=track.belt.bottom), canvas.theme.inset)  # where the funnel begins
    _draw_near(frame, track, canvas.theme.inset, is_numbered=True)
    dial.draw_drive(frame, sizes.closeup_dial(rect), track, frame.moment.chain)


CLOSEUP = PanelSpec(
    name="closeup",
    draw=draw_closeup,
    zone=Zone.STAGE,
    order=10,
    room=sizes.closeup_room,
    priority=30,
    when=_wants_closeup,
    shows_blocks=True,
)


def draw_rows(frame: Frame, rect: Rect) -> None:
    """At true scale if there is room for that many rows."""
    canvas = frame.canvas
    rest_length = frame.moment.setup.chain.rest_length
    dial_height = min(dial.usual_height(canvas, rect.width), 0.5 * rect.height)
    dial_width = round(dial.ASPECT * dial_height)
    wall_room = 0.03 * rect.width
    margins = wall_room + dial_width
    rows_needed = math.ceil((frame.camera.reach * canvas.true_scale + margins) / rect.width)
    least_row_height = 56 * canvas.true_scale + forces.room(frame)
    rows_possible = 1 + int((rect.height - max(dial_height, least_row_height)) / least_row_height)
    rows = max(1, min(rows_needed, rows_possible))
    first_row_height = max(rect.height / rows, dial_height)
    row_height = (rect.height - first_row_height) / (rows - 1) if rows > 1 else rect.height
    scale = min(canvas.true_scale, (rows * rect.width - margins) / frame.camera.reach)

    width = max(sizes.BLOCK_WIDTH * rest_length * scale, 2 * canvas.unit)
    true_height = sizes.BLOCK_HEIGHT * rest_length * canvas.true_scale
    room = max(0.9 * row_height - forces.room(frame), _LEAST_ROW_FILL * row_height)
    room_under_numbers = room - sizes.room_above_block(frame, width)
    is_numbered = scale == canvas.true_scale and room_under_numbers > true_height
    height = min(true_height, 0.7 * (room_under_numbers if is_numbered else room))
    belt = min(sizes.CLOSE_BELT * canvas.unit, 0.43 * height)

    lane = rect._replace(right=rect.right - dial_width, bottom=rect.top + first_row_height)
    housing = Rect(lane.right, lane.bottom - dial_height, rect.right, lane.bottom)
    origin = -wall_room / scale
    for row in range(rows):
        track = Track(lane, origin, scale, lane.bottom - belt, width, height, belt)
        _draw_near(frame, track, canvas.theme.background, is_numbered=is_numbered)
        if lane.left <= track.x(frame.moment.chain.middle) < lane.right:
            marks.draw_index_tag(frame, track)
        if row == 0:
            dial.draw_drive(frame, housing, track, frame.moment.chain)
        origin += lane.width / scale
        lane = rect._replace(top=lane.bottom, bottom=lane.bottom + row_height)


ROWS = PanelSpec(
    name="rows",
    draw=draw_rows,
    zone=Zone.STAGE,
    order=30,
    room=lambda frame: Room(200 * frame.canvas.unit, sizes.SHARE),
    priority=math.inf,
    when=_wants_rows,
    shows_blocks=True,
)
