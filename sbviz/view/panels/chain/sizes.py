"""The chain's measures within its panels: its scale, the size of its blocks, and the room around them."""

import math
from collections.abc import Container
from typing import NamedTuple

from sbviz.paint.canvas import Rect
from sbviz.playback.moment.camera import usual_gap, usual_reach
from sbviz.playback.moment.events import FEW_BLOCKS
from sbviz.view.geometry import Ruler, Track
from sbviz.view.panel import Frame, Room, per_layout
from sbviz.view.panels.chain import forces, plate
from sbviz.view.panels.chain.apparatus import BLOCK_WIDTH, numbers_fit_inside

SHARE = 4.0  # of the spare height, for each panel that shows the blocks
_SQUATTEST = 1.1  # a block's width in its heights, at most
# The whole chain's height goes to its headline, its blocks and its belt in these shares.
_HEADLINE, _BLOCK, _BELT = 0.39, 0.47, 0.14
# In the wheel's sizes:
_WHEEL_ABOVE = 1.08  # from its axle to the top of its name
_WHEEL_BELOW = 0.44  # what hangs under the belt
_CLOSE_HEIGHT = 2.5  # of a block in the close-up, in rest lengths
_MOST_SPARE_ZOOM = 1.5  # of a close-up with height that no other panel wants; larger blocks would flash

_Measures = tuple[float, float, float, float]  # a track's floor, block width, block height and belt height


@per_layout
def wheel_size(frame: Frame) -> float:
    ems = 4.6 if "recorder" in frame.wanted or frame.moment.twin else 5.4
    height_share = 0.15 if frame.moment.twin else 0.2
    return min(ems * frame.canvas.em, 0.11 * frame.body.width, height_share * frame.body.height)


def _stature(frame: Frame) -> float:
    """Blocks are as tall as they can be without too much of the picture flashing in a crash."""
    alone = 0.64 if frame.canvas.theme.is_light else 0.85
    return 0.73 * alone if frame.moment.twin else alone


def _zoomed(frame: Frame) -> float:
    """From 0 to 1. Magnified blocks flash more, so they are lower, and further from the whole chain."""
    return min(max(frame.view.zoom - 1, 0), 1)


# The whole chain.


def _beside_wheel(frame: Frame, rect: Rect) -> Rect:
    return rect.inset(right=round(wheel_size(frame)))


def whole_ruler(frame: Frame, rect: Rect) -> Ruler:
    """The one scale of the whole chain, its twin and the recorder's sheet."""
    rect = _beside_wheel(frame, rect)
    wall = round(min(0.8 * frame.canvas.em, rect.width / 4))
    scale = 0.995 * max(rect.width - wall, 1) / frame.camera.reach
    return Ruler(rect, -wall / scale, scale)


def _whole_block_width(frame: Frame, belt_length: float) -> float:
    """Far wider than true: 66 blocks would fill the belt, if the gaps allow."""
    chains = [pose.setup.chain for pose in frame.moment.poses]
    chain = max(chains, key=lambda chain: chain.blocks)
    reach = max(map(usual_reach, chains))
    wanted = max(BLOCK_WIDTH * chain.rest_length, reach / 66)
    return max(1.0, 0.97 * belt_length / reach * min(wanted, 0.5 * usual_gap(chain)))


class _Margins(NamedTuple):
    """The heights around the whole chain's headline, blocks and belt."""

    funnel: float  # from the close-up; it parts the two rows of blocks, which together would flash too much
    headline_boost: float  # which the room of a missing close-up allows
    overlays: float  # and the plate
    wheel: float  # under the belt, unless the recorder's margin has room for it


def _margins(frame: Frame, panels: Container[str], *, is_twin: bool) -> _Margins:
    has_closeup = "closeup" in panels and not is_twin
    has_recorder = "recorder" in panels and not is_twin
    unit = frame.canvas.unit
    funnel = max(0.2 * frame.area.height - 108 * unit, 56 * unit) + 30 * unit * _zoomed(frame)
    return _Margins(
        funnel=funnel if has_closeup else 0.0,
        headline_boost=frame.canvas.em if has_recorder and not has_closeup else 0.0,
        overlays=plate.room(frame) + (0.0 if has_closeup else forces.room(frame)),
        wheel=0.0 if has_recorder else _WHEEL_BELOW * wheel_size(frame),
    )


def whole_room(frame: Frame, *, is_twin: bool) -> Room:
    unit = frame.canvas.unit
    usual = 92 if "recorder" in frame.wanted or frame.moment.twin else 130
    tallest = 125 if "recorder" in frame.wanted else 200  # a short chain's blocks and its sheet flash together
    block = min(max(1.35 * _whole_block_width(frame, 0.8 * frame.body.width), usual * unit), tallest * unit)
    trimmings = sum(_margins(frame, frame.wanted, is_twin=is_twin))
    least = max(0.45 * block / _BLOCK, _WHEEL_ABOVE * wheel_size(frame))
    return Room(trimmings + least, SHARE / len(frame.moment.poses) ** 2, trimmings + max(block / _BLOCK, least))


def whole_track(frame: Frame, rect: Rect, *, is_twin: bool) -> tuple[Track, Rect]:
    """The whole chain's track, and the band for its headline."""
    ruler = whole_ruler(frame, rect)
    measures, band = _whole_measures(frame, rect, is_twin=is_twin)
    track = Track(ruler.rect, ruler.origin, ruler.scale, *measures, is_whole=True)
    return track, band._replace(left=track.x(0) + frame.canvas.em / 2)


@per_layout
def _whole_measures(frame: Frame, rect: Rect, *, is_twin: bool) -> tuple[_Measures, Rect]:
    """Spare height goes above and below."""
    canvas = frame.canvas
    rect = _beside_wheel(frame, rect)
    margins = _margins(frame, frame.places, is_twin=is_twin)
    room = max(rect.height - sum(margins), rect.height / 2)
    headline = min(_HEADLINE * room, 4 * canvas.em)
    belt = min(_BELT * room, 52 * canvas.unit)
    width = _whole_block_width(frame, rect.width)
    slenderest = 4.8 if frame.moment.chain.blocks > FEW_BLOCKS else 3.5
    height = min(room - headline - belt, _stature(frame) * max(slenderest * width, 92 * canvas.unit), 360 * canvas.unit)
    spare = room - headline - belt - height if margins.wheel else 0.0
    most_lift = max(rect.height - margins.wheel - belt / 2 - _WHEEL_ABOVE * wheel_size(frame), 0.0)
    floor = rect.bottom - margins.wheel - belt - min(spare / 2, most_lift)
    above = floor - height - margins.overlays - 0.04 * height
    band = Rect(rect.left, above - (headline + margins.headline_boost), rect.right - canvas.em, above)
    return (floor, min(width, _SQUATTEST * height), height, belt), band


# The close-up.


def _close_scale(frame: Frame) -> float:
    return frame.canvas.true_scale * frame.view.zoom


def closeup_magnifies(frame: Frame) -> bool:
    """Whether it would show clearly more than the whole chain does. A short chain is large already."""
    return _close_scale(frame) >= 0.9 * frame.canvas.size[0] / usual_reach(frame.moment.setup.chain)


@per_layout
def room_above_block(frame: Frame, block_width: float) -> float:
    """The height that the plate needs, or a block's number if that does not fit inside the block."""
    if numbers_fit_inside(frame.canvas, block_width, frame.moment.chain.blocks):
        return plate.room(frame)
    return max(1.2 * frame.canvas.em, plate.room(frame))


def _closeup_trimmings(frame: Frame) -> float:
    """The height of all but the blocks: the rest length, the overlays and the belt."""
    block_width = BLOCK_WIDTH * frame.moment.setup.chain.rest_length * _close_scale(frame)
    return 1.7 * frame.canvas.em + room_above_block(frame, block_width) + forces.room(frame) + 42 * frame.canvas.unit


def _close_height(frame: Frame) -> float:
    """A block's. Zooming in makes those of a long chain wider, but no taller."""
    chain = frame.moment.setup.chain
    tallest = 230 if chain.blocks <= FEW_BLOCKS else 118 - 18 * _zoomed(frame)
    true_height = _CLOSE_HEIGHT * chain.rest_length * _close_scale(frame)
    height = _stature(frame) * min(true_height, tallest * frame.canvas.unit)
    return max(height, 58 * frame.canvas.unit)


def closeup_room(frame: Frame) -> Room:
    unit = frame.canvas.unit
    trimmings = _closeup_trimmings(frame)
    if "chain" not in frame.wanted:
        return Room(trimmings + 58 * unit + 4 * frame.canvas.em, SHARE)
    return Room(trimmings + 58 * unit, SHARE, trimmings + _close_height(frame))


def headline_band(frame: Frame, rect: Rect) -> Rect:
    """Where the headline goes in a picture without the whole chain."""
    return rect._replace(bottom=rect.top + min(3.6 * frame.canvas.em, 0.2 * rect.height))


def closeup_track(frame: Frame, rect: Rect) -> Track:
    rect, scale, measures = _closeup_measures(frame, rect)
    start, span = frame.camera.stretch(rect.width / scale)
    return Track(rect, start, rect.width / span, *measures)


@per_layout
def _closeup_measures(frame: Frame, rect: Rect) -> tuple[Rect, float, _Measures]:
    """The close-up's scale grows if its panel has more height than it asked for."""
    unit = frame.canvas.unit
    if "chain" not in frame.places:
        wheel = wheel_size(frame)
        rect = rect.inset(top=headline_band(frame, rect).height, right=wheel, bottom=_WHEEL_BELOW * wheel)
    rest_length = frame.moment.setup.chain.rest_length
    usual_height = _closeup_trimmings(frame) + _CLOSE_HEIGHT * rest_length * _close_scale(frame)
    spare_zoom = min(max((rect.height - 1) / usual_height, 1), _MOST_SPARE_ZOOM)
    scale = spare_zoom * _close_scale(frame)
    belt = min(spare_zoom * 42 * unit, 0.3 * rect.height)
    room = max(rect.height - spare_zoom * _closeup_trimmings(frame), 0.3 * rect.height)
    height = min(room, math.sqrt(spare_zoom) * _close_height(frame))
    width = min(BLOCK_WIDTH * rest_length * scale, _SQUATTEST * height)
    floor = rect.bottom - belt - (0 if "chain" in frame.places else (room - height) / 2)
    return rect, scale, (floor, width, height, belt)


# Rows.


def row_tracks(frame: Frame, rect: Rect) -> list[Track]:
    """A track for each row. The key Z gives true scale, unless that needs too many rows or too few."""
    canvas = frame.canvas
    chain = frame.moment.setup.chain
    reach = frame.camera.reach
    wheel = wheel_size(frame)
    rect = rect.inset(top=headline_band(frame, rect).height, right=wheel, bottom=_WHEEL_BELOW * wheel)
    wall = 0.8 * canvas.em
    true_rows = (usual_reach(chain) * canvas.true_scale + wall) / rect.width
    rows = max(1, min(round(rect.height / (260 * canvas.unit)), int(2 * true_rows)))
    scale = math.inf
    most_rows = int(rect.height / (0.104 * frame.area.height + forces.room(frame)))  # more would flash
    if frame.view.is_in_rows and rows - 1 < true_rows <= most_rows:
        rows = min(math.ceil((reach * canvas.true_scale + wall) / rect.width), most_rows)
        scale = canvas.true_scale
    scale = min(scale, max(rows * rect.width - wall, 1) / reach)

    overlays = forces.room(frame) + plate.room(frame)
    belt = min(40 * canvas.unit, 0.17 * rect.height / rows)
    first_lane = rect.height / rows
    if rows > 2:  # the first then stands right under the headline, which leaves the rows further apart
        for_blocks = min(0.38 * first_lane, 0.08 * frame.area.height)
        first_lane = min(first_lane, belt + overlays + for_blocks)
    pitch = (rect.height - first_lane) / (rows - 1) if rows > 1 else rect.height
    height = max(0.9 * (first_lane - belt - overlays), 0.2 * first_lane)
    if chain.blocks <= FEW_BLOCKS:
        height = min(height, 0.47 * pitch)
    else:
        tallest = _tallest_in_rows(frame, pitch) - 0.1 * forces.room(frame)  # arrows flash too
        height = min(height, max(tallest, 0.1 * pitch))
    width = max(BLOCK_WIDTH * chain.rest_length * scale, 2 * canvas.unit)
    if scale < canvas.true_scale:
        width = max(width, min(0.28 * usual_gap(chain) * scale, 0.62 * height))
    width = min(width, 1.25 * height)
    tracks = []
    lane = rect._replace(bottom=rect.top + first_lane)
    lift = max(first_lane - belt - overlays - height, 0) / 2
    for row in range(rows):
        floor = lane.bottom - lift - belt
        tracks.append(Track(lane, (row * rect.width - wall) / scale, scale, floor, width, height, belt))
        lane = lane._replace(top=lane.bottom, bottom=lane.bottom + pitch)
    return tracks


def _tallest_in_rows(frame: Frame, pitch: float) -> float:
    """In a crash whole rows flash, so their blocks must fill under a quarter of any third of the picture's height."""
    third = frame.area.height / 3
    allowed = 0.22 * third
    if pitch >= third:
        return allowed
    whole_rows, rest = divmod(third, pitch)
    tallest = max((allowed - rest) / whole_rows, allowed / (whole_rows + 1))
    if frame.canvas.theme.is_light:
        return tallest
    # On black only the blocks flash, and the more rows they are spread over, the less of each row does.
    return min((1 + 0.23 * whole_rows) * tallest, allowed)
