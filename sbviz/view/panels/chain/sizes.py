"""The chain's measures on the stage: its scale, the size of its blocks, and the room around them."""

from sbviz.paint.canvas import Canvas, Rect
from sbviz.playback.moment.camera import usual_gap, usual_reach
from sbviz.view.geometry import Ruler, Track
from sbviz.view.layout import stage_width
from sbviz.view.panel import Frame, Room
from sbviz.view.panels.chain import dial, forces, plate
from sbviz.view.panels.chain.apparatus import numbers_fit_inside

SHARE = 4.0  # of the spare height, for each panel that shows the blocks
# Of its usual height.
_COMPARED_DIAL = 1.2

# A block in rest lengths; the model's blocks are points.
BLOCK_WIDTH = 0.68
BLOCK_HEIGHT = 1.62
_SQUATTEST = 1.1  # a block's width in its heights, at most
_SLENDEREST = 4.6  # its height in its widths, unless that would make it lower than usual

# Heights in pixels of the 1920x1080 layout.
_USUAL_BLOCK = 58
_LONE_BLOCK = 96  # when there is no recorder and no close-up
_LARGEST_BLOCK = 200
CLOSE_BELT = 36

# In ems.
_GUTTER = 3.9  # before the wall, for the recorder's days
_BARE_GUTTER = 1.9
_BELT = 1.5  # the index's tag rides on it

# The whole chain. Its blocks are drawn far wider than true.
_WIDEST_BLOCK = 0.45  # of the usual gap
_BLOCKS_ACROSS = 66  # a block is so wide that this many would fill the belt, if the gaps allow
_SLENDERNESS = 1.35  # the height that a block wants, in its widths
_SHRUNK_BLOCK = 0.5  # of the height that it wants, at least
_BELT_HEIGHT = 0.3  # in block heights
_LONG_CHAIN = 10  # blocks; so many are a thin line, however much height they get
_LONE_DIAL = 0.45  # of the panel's height, above a long chain that has the picture to itself
_LONE_DIAL_FILL = 0.85  # of that room

# The close-up.
_MOST_SPARE_ZOOM = 1.5  # with height that no other panel wants; larger coils would flash
_CLOSE_SLENDEREST = 2.1  # a block's height in rest lengths
_CRAMPED_SHARE = 0.3  # of a low panel's height: the least for a block, and the most for the belt
_LEAST_MAGNIFICATION = 1.3


def _close_scale(frame: Frame) -> float:
    return frame.canvas.true_scale * frame.view.zoom


def closeup_magnifies(frame: Frame) -> bool:
    """Whether it would show more than the whole chain does. A short chain is large already."""
    whole_scale = 0.7 * frame.canvas.size[0] / usual_reach(frame.moment.setup.chain)
    return _close_scale(frame) >= _LEAST_MAGNIFICATION * whole_scale


def compares_chains(frame: Frame) -> bool:
    """Whether two unlike chains share the stage. Panels that could show only one of them then make way."""
    moment = frame.moment
    if moment.twin is None or "chain" not in frame.view.panels:
        return False
    return moment.twin.setup.chain != moment.setup.chain or moment.twin.setup.belt != moment.setup.belt


def _is_lone_line(frame: Frame) -> bool:
    return list(frame.wanted) == ["chain"] and frame.moment.chain.blocks >= _LONG_CHAIN


def _largest_dial(frame: Frame, width: float) -> float:
    """Its height. Two chains that are compared have the stage to themselves."""
    usual = dial.usual_height(frame.canvas, width)
    return min(_COMPARED_DIAL * usual, dial.tallest(width)) if compares_chains(frame) else usual


def _lift(frame: Frame, rect: Rect) -> float:
    """Two chains that have more height than they can use stand each in the middle of its own."""
    if not compares_chains(frame):
        return 0
    return round(max(0.0, rect.height - whole_room(frame, under_closeup=False).most) / 2)


def whole_dial(frame: Frame, rect: Rect) -> Rect | None:
    """Its housing, into which the belt runs. The close-up has it if there is one."""
    if "closeup" in frame.places:
        return None
    if _is_lone_line(frame):
        bottom = rect.top + _LONE_DIAL * rect.height
        height = min(_LONE_DIAL_FILL * (bottom - rect.top), rect.width / dial.ASPECT)
        half = dial.ASPECT * height / 2
        return Rect(rect.centre_x - half, bottom - height, rect.centre_x + half, bottom)
    height = min(_largest_dial(frame, rect.width), rect.height)
    bottom = rect.bottom - _lift(frame, rect)
    return Rect(rect.right - round(dial.ASPECT * height), bottom - height, rect.right, bottom)


def _beside_dial(frame: Frame, rect: Rect) -> Rect:
    """What is left of a panel that has the whole chain's scale."""
    housing = whole_dial(frame, frame.places.get("chain", rect))
    if housing is None or _is_lone_line(frame):
        return rect
    return rect.inset(right=housing.width)


def whole_ruler(frame: Frame, rect: Rect) -> Ruler:
    """The one scale of the whole chain, its twin and the recorder's sheet."""
    rect = _beside_dial(frame, rect)
    gutter_ems = _GUTTER if "recorder" in frame.wanted else _BARE_GUTTER
    gutter = round(min(gutter_ems * frame.canvas.em, 0.25 * rect.width))
    scale = 0.995 * max(rect.width - gutter, 1) / frame.camera.reach
    return Ruler(rect, -gutter / scale, scale)


def _whole_block_width(frame: Frame, panel_width: float) -> float:
    chains = [pose.setup.chain for pose in frame.moment.poses]
    chain = max(chains, key=lambda chain: chain.blocks)
    reach = max(map(usual_reach, chains))
    usual_scale = 0.93 * panel_width / reach
    wanted = max(BLOCK_WIDTH * chain.rest_length, reach / _BLOCKS_ACROSS)
    return max(1.0, usual_scale * min(wanted, _WIDEST_BLOCK * usual_gap(chain)))


def _belt_height(canvas: Canvas, block_height: float) -> float:
    return max(_BELT * canvas.em, _BELT_HEIGHT * block_height)


def _whole_trimmings(frame: Frame, *, under_closeup: bool) -> float:
    """The height of all but blocks and belt. Under a close-up the overlays are drawn there instead."""
    above = 30 * frame.canvas.unit if under_closeup else forces.room(frame)
    return above + 1.7 * frame.canvas.em + plate.room(frame)


def whole_room(frame: Frame, *, under_closeup: bool) -> Room:
    canvas = frame.canvas
    width = stage_width(frame)
    if "recorder" in frame.wanted or "closeup" in frame.wanted:
        usual: float = _USUAL_BLOCK
    else:
        usual = _LONE_BLOCK * max(1, width / (1920 * canvas.unit))
    block = max(_SLENDERNESS * _whole_block_width(frame, width), usual * canvas.unit)
    block = min(block, max(usual, _LARGEST_BLOCK) * canvas.unit)
    least_block = max(44 * canvas.unit, _SHRUNK_BLOCK * block)
    trimmings = _whole_trimmings(frame, under_closeup=under_closeup)
    least = trimmings + least_block + _belt_height(canvas, least_block)
    most = trimmings + block + _belt_height(canvas, block)
    if _is_lone_line(frame):
        return Room(least, SHARE)
    if under_closeup:
        return Room(least, SHARE, most)
    return _with_room_for_dial(frame, least, most)


def _with_room_for_dial(frame: Frame, least: float, most: float) -> Room:
    width = stage_width(frame)
    least_dial = 0.85 * dial.usual_height(frame.canvas, width)
    return Room(least=max(least, least_dial), most=max(most, _largest_dial(frame, width)), share=SHARE)


def whole_track(frame: Frame, rect: Rect, *, under_closeup: bool) -> Track:
    ruler = whole_ruler(frame, rect)
    trimmings = _whole_trimmings(frame, under_closeup=under_closeup)
    lift = _lift(frame, rect)
    room = max(rect.height - lift - trimmings, 0.6 * rect.height)
    unit = frame.canvas.unit
    width = _whole_block_width(frame, ruler.rect.width)
    tallest = min(max(_SLENDEREST * width, _USUAL_BLOCK * unit), 340 * unit)
    belt = min(_belt_height(frame.canvas, min(room / (1 + _BELT_HEIGHT), tallest)), 0.55 * room)
    height = min(room - belt, tallest)
    width = min(width, _SQUATTEST * height)
    floor = rect.bottom - lift - belt
    if _is_lone_line(frame):
        floor -= max(0.0, (1 - _LONE_DIAL) * rect.height - trimmings - height - belt) / 2
    return Track(ruler.rect, ruler.origin, ruler.scale, floor, width, height, belt, is_whole=True)


def room_above_block(frame: Frame, block_width: float) -> float:
    """In a near view: for the plate, or for the block's number if that does not fit inside."""
    if numbers_fit_inside(frame.canvas, block_width, frame.moment.chain.blocks):
        return plate.room(frame)
    return max(1.2 * frame.canvas.em, plate.room(frame))


def _closeup_trimmings(frame: Frame, block_width: float) -> float:
    """The height of all but the blocks."""
    fixed = (16 + CLOSE_BELT) * frame.canvas.unit
    return fixed + room_above_block(frame, block_width) + forces.room(frame)


def closeup_room(frame: Frame) -> Room:
    rest_length = frame.moment.setup.chain.rest_length * _close_scale(frame)
    trimmings = _closeup_trimmings(frame, BLOCK_WIDTH * rest_length)
    least_block = _USUAL_BLOCK * frame.canvas.unit
    block = min(max(BLOCK_HEIGHT * rest_length, least_block), _LARGEST_BLOCK * frame.canvas.unit)
    return _with_room_for_dial(frame, trimmings + least_block, trimmings + block)


def closeup_dial(rect: Rect) -> Rect:
    """Its housing, into which the belt runs."""
    height = min(rect.height, dial.tallest(rect.width))
    return rect._replace(left=rect.right - round(dial.ASPECT * height))


def closeup_track(frame: Frame, panel: Rect) -> Track:
    """It grows with a panel that has been given more height than it asked for."""
    rect = panel.inset(right=closeup_dial(panel).width)
    spare_zoom = min(max((rect.height - 1) / closeup_room(frame).most, 1), _MOST_SPARE_ZOOM)
    scale = spare_zoom * _close_scale(frame)
    start, span = frame.camera.stretch(rect.width / scale)
    rest_length = frame.moment.setup.chain.rest_length * scale
    true_width = BLOCK_WIDTH * rest_length
    belt = min(spare_zoom * CLOSE_BELT * frame.canvas.unit, _CRAMPED_SHARE * rect.height)
    room = rect.height - spare_zoom * _closeup_trimmings(frame, true_width)
    tallest = max(_CLOSE_SLENDEREST * rest_length, _USUAL_BLOCK * frame.canvas.unit)
    height = min(max(room, _CRAMPED_SHARE * rect.height), tallest)
    width = min(true_width, _SQUATTEST * height)
    floor = rect.bottom - belt
    if spare_zoom > 1:
        floor -= max(0.0, room - height) / 2
    return Track(rect, start, rect.width / span, floor, width, height, belt)
