"""Where each panel goes. When room is short, minor panels are left out before the chain gives up any."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from sbviz.paint.canvas import Rect
from sbviz.view.panel import Frame, PanelSpec, Room, Zone

_LEFT = Zone.STAGE, Zone.MECHANICS
_RIGHT = Zone.STRIP, Zone.UNDER_STRIP
_BOTTOM = Zone.STATISTICS, Zone.BOARD
_SIDE_BY_SIDE = Zone.MECHANICS, Zone.STATISTICS

_STRIP_GAP_EMS = 1.8
_TALL = 1.05  # an area with less width than this to its height has a single column
_STRIP_BELOW_SHARE = 0.5  # of its usual share, when it stands under a plot of the stage
# Over the bottom zones, the stage keeps the least height of its first rows, and has this much of their shares.
_UPPER_ROWS = 2
_UPPER_SHARE = 0.25
_MOST_SPREAD = 2.5  # times the height that a row wants, which it takes if that would otherwise stay empty

Rooms = Mapping[PanelSpec, Room]


class _Row(NamedTuple):
    rooms: Rooms  # of the panels that stand side by side in it
    least: float
    share: float
    most: float = math.inf
    touches_above: bool = False


def _strip_room(area: Rect, panels: Iterable[PanelSpec], em: float) -> float:
    plots = [panel for panel in panels if panel.zone in _RIGHT]
    if not plots:
        return 0.0
    share = 0.34 if len(plots) == 1 else 0.25
    return max(share * area.width, 13 * em) + _STRIP_GAP_EMS * em


def place_panels(frame: Frame) -> dict[str, Rect]:
    """The stage on the left, the strip on its right, and statistics along the bottom. Or else one column."""
    area = frame.body
    em = frame.canvas.em
    rooms = {panel: panel.room(frame) for panel in frame.wanted.values()}
    gap = _STRIP_GAP_EMS * em
    strip_width = _strip_room(area, rooms, em) - gap
    left = _rows(rooms, _LEFT, area.width - strip_width - gap, em)
    right = _rows(rooms, _RIGHT, strip_width, em)
    bottom = _rows(rooms, _BOTTOM, area.width, em)

    is_wide = area.width > _TALL * area.height and area.width - strip_width > 22 * em
    stage_can_grow = any(row.most == math.inf for row in left)
    is_bare_chain = not (stage_can_grow or bottom)  # under which plots can have the whole width
    if not (left and right and is_wide) or is_bare_chain:
        if is_wide and is_bare_chain and any(panel.name == "twin" for panel in rooms):
            right = _rows(rooms, _RIGHT, area.width, em, abreast=_RIGHT)  # two chains leave little height
        if stage_can_grow:
            right = [row._replace(share=_STRIP_BELOW_SHARE * row.share) for row in right]
        return _stack(area, _rows(rooms, _LEFT, area.width, em) + right + bottom, em)

    least = sum(row.least for row in left[:_UPPER_ROWS])
    share = _UPPER_SHARE * sum(row.share for row in left)
    upper_row = _Row({}, least, share)
    (_, upper), *lower = _bands(area, [upper_row, *bottom], em)
    upper = _whole_pixels(upper)
    places = _stack(upper.inset(right=strip_width + gap), left, em)
    places |= _stack(upper.inset(left=upper.width - strip_width), right, em)
    for row, band in lower:
        places |= _side_by_side(band, row.rooms, em)
    return places


def _rows(
    rooms: Rooms, zones: tuple[Zone, ...], width: float, em: float, abreast: tuple[Zone, ...] = _SIDE_BY_SIDE
) -> list[_Row]:
    rows = []
    for zone in zones:
        panels = [panel for panel in rooms if panel.zone is zone]
        across = max(1, int(width / (13 * em))) if zone in abreast else 1
        for first in range(0, len(panels), across):
            rows.append(_row_of({panel: rooms[panel] for panel in panels[first : first + across]}))
    return rows


def _row_of(rooms: Rooms) -> _Row:
    return _Row(
        rooms,
        least=max(room.least for room in rooms.values()),
        share=max(room.share for room in rooms.values()),
        most=max(room.most for room in rooms.values()),
        touches_above=any(panel.touches_above for panel in rooms),
    )


def _stack(area: Rect, rows: list[_Row], em: float) -> dict[str, Rect]:
    places: dict[str, Rect] = {}
    for row, band in _bands(area, rows, em):
        places |= _side_by_side(band, row.rooms, em)
    return places


def _bands(area: Rect, rows: list[_Row], em: float) -> list[tuple[_Row, Rect]]:
    """The rows that fit, each with its band across the area. Height that none can use goes above and below."""
    rows = _fitted(rows, area.height, em)
    gaps = _gaps(rows, em)
    room = area.height - sum(gaps)
    heights = _shared_out(rows, [min(row.least, area.height) for row in rows], room)
    spread = min(max(room / max(sum(heights), 1), 1), _MOST_SPREAD)
    heights = [spread * height for height in heights]
    top = area.top + max(0.0, room - sum(heights)) / 2
    bands = []
    for row, gap, height in zip(rows, gaps, heights, strict=True):
        top += gap
        bands.append((row, area._replace(top=top, bottom=top + height)))
        top += height
    return bands


def _gaps(rows: list[_Row], em: float) -> list[float]:
    """Above each row."""
    return [0 if number == 0 or row.touches_above else 0.5 * em for number, row in enumerate(rows)]


def _fitted(rows: list[_Row], height: float, em: float) -> list[_Row]:
    """Panels give way until the rest fit, or one row is left."""
    panels = [panel for row in rows for panel in row.rooms if panel.priority < math.inf]
    for panel in sorted(panels, key=lambda panel: panel.priority):
        needed = sum(row.least for row in rows) + sum(_gaps(rows, em))
        if needed <= height or len(rows) == 1:
            break
        rows = _without(panel, rows)
    return rows


def _without(panel: PanelSpec, rows: list[_Row]) -> list[_Row]:
    kept = []
    for row in rows:
        if panel not in row.rooms:
            kept.append(row)
        elif len(row.rooms) > 1:
            kept.append(_row_of({other: room for other, room in row.rooms.items() if other is not panel}))
    return kept


def _shared_out(rows: list[_Row], heights: list[float], room: float) -> list[float]:
    """The heights, grown by their rows' shares of the spare room."""
    heights = list(heights)
    for _ in rows:  # each pass fills a row to its most, or uses up the room
        spare = max(0.0, room - sum(heights))
        growing = {number: row for number, row in enumerate(rows) if heights[number] < row.most}
        shares = sum(row.share for row in growing.values())
        for number, row in growing.items():
            heights[number] = min(heights[number] + spare * row.share / shares, row.most)
    return heights


def _side_by_side(band: Rect, rooms: Rooms, em: float) -> dict[str, Rect]:
    breadths = sum(room.breadth for room in rooms.values())
    places = {}
    left = band.left
    for panel, room in rooms.items():
        width = (band.width + em) * room.breadth / breadths
        places[panel.name] = _whole_pixels(band._replace(left=left, right=left + width - em))
        left += width
    return places


def _whole_pixels(rect: Rect) -> Rect:
    """The rectangle, rounded and never empty."""
    return Rect(*map(round, rect)).inset()
