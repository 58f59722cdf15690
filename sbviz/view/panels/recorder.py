"""The chart recorder: a sheet scrolls away from the belt, and each block draws its price on it.

A segment of the sheet is painted once, into a tile, and then only slid along.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from sbviz.numeric.arrays import Floats, Pixels
from sbviz.paint import rasters
from sbviz.paint.canvas import CENTRE, RIGHT, SMALL, Canvas, Point, Rect
from sbviz.paint.plot import Axis, number
from sbviz.paint.theme import Theme, between
from sbviz.playback.moment.samples import ROWS
from sbviz.playback.moment.sheet import OVERLAP, SEGMENTS, Segment
from sbviz.view import avalanche_marks
from sbviz.view.avalanche_marks import draw_trigger
from sbviz.view.days import draw_change_line, marks_of
from sbviz.view.geometry import SheetRuler
from sbviz.view.panel import Frame, PanelSpec, Zone, ems
from sbviz.view.panels.chain.sizes import whole_ruler

# In pixels of the 1920x1080 layout.
_PEN = 1.9
_GLOW_PAST_END = 14  # beyond the last block

_MOST_PENS = 50
_FEW_PENS = 8  # fewer than this can be bolder
_MOST_BOLDNESS = 2
_PEN_OUTLINE_OPACITY = 0.5
_PEN_FADING = 0.4  # when blurred
_PIXELS_A_ROW = 1.5  # with fewer, lines go through every other row
_LOOKS_KEPT = 2  # a window that records has two at a time


class _Look(NamedTuple):
    """All that a segment's tile depends on, apart from the segment."""

    size: tuple[int, int]
    scale: float
    unit: float
    theme: Theme
    has_index: bool
    blur: float


_tiles: WeakKeyDictionary[Segment, dict[_Look, Pixels]] = WeakKeyDictionary()


def place_sheet(frame: Frame) -> SheetRuler | None:
    """None if the recorder is not in the picture."""
    rect = frame.places.get("recorder")
    sheet = frame.moment.sheet
    if not (rect and sheet):
        return None
    ruler = whole_ruler(frame, rect)
    bottom = max(round(rect.bottom - 1.6 * frame.canvas.em), rect.top + 1)
    area = Rect(round(ruler.x(0)), rect.top, rect.right, bottom)
    tile_height = math.ceil(area.height / SEGMENTS)  # in whole pixels, so that all tiles slide alike
    return SheetRuler(area, 0.0, ruler.scale, sheet.position, tile_height / sheet.segment_steps)


def has_index_pen(frame: Frame) -> bool:
    return frame.moment.subject.has_index and frame.moment.chain.blocks > 1


def pens_among(blocks: int) -> slice:
    """Every block has a pen, or of a long chain every few, counted from its free end."""
    every = math.ceil(blocks / _MOST_PENS)
    return slice((blocks - 1) % every, None, every)


def draw_bold_line(canvas: Canvas, xs: Floats, ys: Floats, unit: float, colour: int) -> None:
    width = 6.0 * unit
    canvas.line(xs, ys, 1.8 * width, canvas.theme.background, opacity=0.8)
    canvas.line(xs, ys, width, colour)


def _painted(segment: Segment, look: _Look) -> Pixels:
    width, height = look.size
    tile = Canvas((width, height + 1), look.theme)
    xs = segment.places.astype(float) * look.scale
    pixel_middles = (np.arange(height + 1) + 0.5) / height
    rows_at_pixels = (OVERLAP + ROWS * (1 - pixel_middles)).clip(0, len(xs) - 2)
    edges = np.array([0.0, _GLOW_PAST_END * look.unit])
    rasters.glow(tile.pixels, xs, segment.slip, rows_at_pixels, edges, look.theme.glow_colours)

    every = 2 if height < _PIXELS_A_ROW * ROWS else 1
    rows = np.arange(0, len(xs), every)
    ys = (1 - (rows - OVERLAP) / ROWS) * height
    absent = np.isnan(xs[rows]).sum(axis=1)
    ys[1:][absent[1:] != absent[:-1]] = math.nan  # the pens lift where blocks came or went
    _draw_lines(tile, xs[::every, pens_among(xs.shape[1])].T, ys, look)
    if look.has_index:
        draw_bold_line(tile, segment.index[rows] * look.scale, ys, look.unit, look.theme.text)
    return tile.pixels


def _draw_lines(tile: Canvas, xs_by_pen: Floats, ys: Floats, look: _Look) -> None:
    """All in one stroke, which a NaN lifts between one line and the next."""
    pens = len(xs_by_pen)
    all_xs = np.pad(xs_by_pen, ((0, 0), (0, 1)), constant_values=math.nan)
    all_ys = np.tile(np.append(ys, 0), (pens, 1))
    width = _PEN * min(max(_FEW_PENS / pens, 1), _MOST_BOLDNESS)
    # A blurred line is fainter, and needs no outline to part it from a glow that is soft as well.
    if look.blur < 1:
        outline_opacity = _PEN_OUTLINE_OPACITY * (1 - look.blur)
        tile.line(all_xs, all_ys, (width + 2) * look.unit, tile.theme.background, outline_opacity)
    tile.line(all_xs, all_ys, width * look.unit, tile.theme.pen, 1 - _PEN_FADING * look.blur)


def _tile(segment: Segment, look: _Look) -> Pixels:
    looks = _tiles.setdefault(segment, {})
    if look not in looks:
        if len(looks) == _LOOKS_KEPT:
            oldest = next(iter(looks))
            del looks[oldest]
        looks[look] = _painted(segment, look)
    return looks[look]


@lru_cache(maxsize=_LOOKS_KEPT)
def _blank_tile(look: _Look) -> Pixels:
    width, height = look.size
    return np.full((height + 1, width), look.theme.background, np.uint32)


def lay_sheet(frame: Frame) -> Callable[[], object]:
    """Start on the sheet. Call the result before drawing there."""
    canvas = frame.canvas
    sheet = frame.moment.sheet
    ruler = frame.sheet
    assert sheet and ruler
    tile_size = int(ruler.rect.width), round(ruler.pixels_a_step * sheet.segment_steps)
    look = _Look(tile_size, ruler.scale, canvas.unit, canvas.theme, has_index_pen(frame), sheet.blur)
    tiles = [_tile(segment, look) for segment in reversed(sheet.segments)]
    while len(tiles) <= SEGMENTS:
        tiles.append(_blank_tile(look))  # before the run began
    top = ruler.y((sheet.segments[-1].number + 1) * sheet.segment_steps)
    return canvas.meanwhile(partial(canvas.slide, ruler.rect, tuple(tiles), top, 0.1 * ruler.rect.height))


def line_at(frame: Frame, point: Point) -> int | None:
    """The block whose line passes nearest to a point on the sheet."""
    x, y = point
    ruler = frame.sheet
    if not (frame.moment.sheet and ruler and ruler.rect.contains(x, y)):
        return None
    places = frame.moment.sheet.places_at(ruler.step_at(y))
    if places is None:
        return None
    still_there = np.arange(min(len(places), frame.moment.chain.blocks))
    blocks = still_there[pens_among(len(places))]
    misses = np.nan_to_num(abs(ruler.xs(places[blocks]) - x), nan=math.inf)
    if misses.min(initial=math.inf) >= frame.canvas.em:
        return None
    return int(blocks[misses.argmin()])


# In ems.
_DAYS_GAP = 0.5  # from the sheet
_DAYS_APART = 3.4
_DAYS_FADE = 0.3
_LABELS_DROP = 0.85

_MOST_PRICES = 6


def draw_recorder(frame: Frame, rect: Rect) -> None:
    ruler = frame.sheet
    assert ruler
    with frame.canvas.clipped(ruler.rect.inset(left=-frame.canvas.em)):
        avalanche_marks.draw_on_sheet(frame, ruler)
        _draw_nibs(frame, ruler)
        if frame.pointed is not None:
            _draw_pointed_line(frame, ruler, frame.pointed)
        draw_trigger(frame, ruler)
    _draw_days(frame, ruler, rect.left)
    _draw_changes(frame, ruler)
    _draw_prices(frame, ruler)


RECORDER = PanelSpec(
    name="recorder",
    draw=draw_recorder,
    zone=Zone.STAGE,
    order=40,
    room=ems(least=7, share=2.6),
    priority=90,
    when=lambda frame: "recorder" in frame.view.panels and not frame.view.is_in_rows,
    touches_above=True,
)


def _draw_nibs(frame: Frame, ruler: SheetRuler) -> None:
    canvas = frame.canvas
    pose = frame.moment.chain
    top = ruler.rect.top
    nib = 4.5 * canvas.unit
    xs = ruler.xs(pose.positions[pens_among(pose.blocks)])
    canvas.arrowheads((xs, top), (0, 2 * nib), nib, canvas.theme.pen)
    if has_index_pen(frame):
        sheet = frame.moment.sheet
        x = ruler.x(pose.index if sheet and sheet.is_detailed else pose.middle)
        canvas.arrowheads((x, top), (0, 3.4 * nib), 2.6 * nib, canvas.theme.text)


def _draw_pointed_line(frame: Frame, ruler: SheetRuler, block: int) -> None:
    sheet = frame.moment.sheet
    assert sheet
    xs = ruler.xs(np.append(sheet.places_of(block), frame.moment.chain.positions[block]))
    ys = np.append(ruler.ys(sheet.steps), ruler.rect.top)
    draw_bold_line(frame.canvas, xs, ys, frame.canvas.unit, frame.canvas.theme.accent)


def _draw_days(frame: Frame, ruler: SheetRuler, left: float) -> None:
    """They scroll with the sheet, and fade at either end."""
    canvas = frame.canvas
    muted = canvas.theme.muted
    em = canvas.em
    area = ruler.rect
    per_day = frame.moment.steps_per_day
    right = area.left - _DAYS_GAP * em
    days = Axis(ruler.step_at(area.bottom) / per_day, ruler.now / per_day, whole=True)
    for day in days.ticks(area.height / (_DAYS_APART * em)):
        label = number(day)
        y = ruler.y(day * per_day)
        clearance = min(y - area.top, area.bottom - y) - em / 2
        size = canvas.fitted(label, SMALL, right - left, least=0.3)
        canvas.text(label, right, y, muted, size, align=RIGHT, opacity=clearance / (_DAYS_FADE * em))
    canvas.text(frame.words.day, right, area.bottom + _LABELS_DROP * em, muted, align=RIGHT, fit=right - left)


def _draw_changes(frame: Frame, ruler: SheetRuler) -> None:
    area = ruler.rect
    for mark in marks_of(frame.moment):
        y = ruler.y(mark.day * frame.moment.steps_per_day)
        if area.top < y < area.bottom:
            draw_change_line(frame.canvas, (area.left, y), (area.right, y))


def _draw_prices(frame: Frame, ruler: SheetRuler) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    em = canvas.em
    area = ruler.rect
    y = area.bottom + _LABELS_DROP * em
    name = f"{frame.words.price} →"
    name_width = canvas.text(name, area.right, y, theme.muted, align=RIGHT, fit=area.width / 2)
    free_until = area.right - name_width - em

    axis_line = area._replace(top=area.bottom, bottom=area.bottom + max(1, canvas.unit))
    canvas.box(axis_line, between(theme.grid, theme.muted, 0.2))
    most_ticks = min(area.width / (4.5 * em), _MOST_PRICES)
    prices = [price for price in Axis(0, ruler.position_at(area.right)).ticks(most_ticks) if price != 0]
    tick_length = 0.24 * em
    ticks = ruler.xs(prices), area.bottom + tick_length / 2
    canvas.boxes(ticks, (1.5 * canvas.unit, tick_length), theme.belt_marks)
    for price in prices:
        label = number(price)
        if ruler.x(price) + canvas.text_width(label) / 2 < free_until:
            canvas.text(label, ruler.x(price), y, theme.muted, align=CENTRE)
