"""The chart recorder: a sheet scrolls away from the belt, and each block draws its price on it.

A segment of the sheet is painted once, into a tile, and then only slid along. It is painted again when an avalanche
turns out to have begun or ended on it.
"""

import math
from functools import lru_cache, partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from sbviz.numeric.arrays import Bytes, Floats, Pixels
from sbviz.paint import rasters
from sbviz.paint.canvas import CENTRE, HEADING, RIGHT, Canvas, Point, Rect
from sbviz.paint.plot import Axis, number
from sbviz.paint.theme import UNLIT, Theme
from sbviz.playback.moment.events import has_drop, has_falls, has_slip_patches
from sbviz.playback.moment.samples import ROWS
from sbviz.playback.moment.sheet import OVERLAP, SEGMENTS, Segment, Sheet
from sbviz.scene.words import with_number
from sbviz.view.days import draw_change_line, fast_day_before_crash, marks_of
from sbviz.view.geometry import SheetRuler
from sbviz.view.panel import Frame, PanelSpec, Zone, ems
from sbviz.view.panels.chain.sizes import wheel_size, whole_ruler

_MOST_PENS = 50

_Spans = tuple[tuple[float, float], ...]  # each avalanche's first and last row, counted as a segment does


class _Style(NamedTuple):
    """All that a tile depends on, apart from its segment and its avalanches."""

    size: tuple[int, int]
    scale: float
    unit: float
    theme: Theme
    has_index: bool
    blur: float
    soft_rows: float  # over which an avalanche's glow comes and goes
    has_slip_patches: bool
    mean_heat: float  # the share of backward motion that glows, where single avalanches are not told apart


class _Tile(NamedTuple):
    spans: _Spans
    style: _Style
    pixels: Pixels


_tiles: WeakKeyDictionary[Segment, _Tile] = WeakKeyDictionary()


def place_sheet(frame: Frame) -> SheetRuler | None:
    """None if the recorder is not in the picture."""
    rect = frame.places.get("recorder")
    sheet = frame.moment.sheet
    if not (rect and sheet):
        return None
    ruler = whole_ruler(frame, rect)
    bottom = max(round(rect.bottom - 1.4 * frame.canvas.em), rect.top + 1)
    area = Rect(round(ruler.x(0)), rect.top, ruler.rect.right, bottom)
    tile_height = math.ceil(area.height / SEGMENTS)  # in whole pixels, so that all tiles slide alike
    return SheetRuler(area, 0.0, ruler.scale, sheet.position, tile_height / sheet.segment_steps)


def _pens_among(blocks: int) -> slice:
    """Every block has a pen, or of a long chain every few, counted from its free end."""
    every = math.ceil(blocks / _MOST_PENS)
    return slice((blocks - 1) % every, None, every)


def _draw_bold_line(canvas: Canvas, xs: Floats, ys: Floats, unit: float, colour: int) -> None:
    canvas.line(xs, ys, 10 * unit, canvas.theme.background, opacity=0.6)
    canvas.line(xs, ys, 5.5 * unit, colour)


def _glow_levels(segment: Segment, spans: _Spans, style: _Style) -> Bytes:
    """Slip glows faintly, and backward motion in an avalanche burns."""
    rows = np.arange(len(segment.places))[:, None]
    heat = np.full(rows.shape, style.mean_heat)
    for first, last in spans:
        heat = np.maximum(heat, (0.5 + np.minimum(rows - first, last - rows) / style.soft_rows).clip(0, 1))
    if style.has_slip_patches:  # a block that slips alone is no avalanche
        slips = np.pad(segment.slipping > 0, ((0, 0), (1, 1)))
        heat = 1.0 * (slips[:, :-2] | slips[:, 2:])
        if style.blur:  # the quakes' stripes then scroll so fast that brighter ones would flash
            heat *= 0.16 if style.theme.is_light else 0.8
    fire = heat * np.minimum(1.15 * segment.falling, 1) ** 0.8
    faint = (heat == 0 if style.has_slip_patches else 1 - heat) * np.minimum(2 * segment.slipping, 1)
    levels: Bytes = (UNLIT + (255 - UNLIT) * fire - UNLIT * faint).round().astype(np.uint8)
    return levels


def _painted(segment: Segment, spans: _Spans, style: _Style) -> Pixels:
    width, height = style.size
    theme = style.theme
    tile = Canvas((width, height + 1), theme)
    xs = segment.places.astype(float) * style.scale
    pixel_middles = (np.arange(height + 1) + 0.5) / height
    rows_at_pixels = (OVERLAP + ROWS * (1 - pixel_middles)).clip(0, len(xs) - 2)
    edges = np.array([0.0, 14 * style.unit])
    rasters.glow(tile.pixels, xs, _glow_levels(segment, spans, style), rows_at_pixels, edges, theme.glow_colours)

    rows = np.arange(0, len(xs), 2 if height < 1.5 * ROWS else 1)
    ys = (1 - (rows - OVERLAP) / ROWS) * height
    absent = np.isnan(xs[rows]).sum(axis=1)
    ys[1:][absent[1:] != absent[:-1]] = math.nan  # the pens lift where blocks came or went
    pens = xs[rows, _pens_among(xs.shape[1])].T
    all_xs = np.pad(pens, ((0, 0), (0, 1)), constant_values=math.nan)  # and between one line and the next
    all_ys = np.tile(np.append(ys, 0), (len(pens), 1))
    boldness = min(max(8 / len(pens), 1), 2)
    tile.line(all_xs, all_ys, 1.8 * boldness * style.unit, theme.pen, 0.9 - 0.3 * style.blur)
    if style.has_index:
        _draw_bold_line(tile, segment.index[rows] * style.scale, ys, style.unit, theme.text)
    return tile.pixels


def _tile(segment: Segment, spans: _Spans, style: _Style) -> Pixels:
    tile = _tiles.get(segment)
    if tile is None or tile.spans != spans or tile.style != style:
        tile = _tiles[segment] = _Tile(spans, style, _painted(segment, spans, style))
    return tile.pixels


@lru_cache(maxsize=1)
def _blank_tile(style: _Style) -> Pixels:
    width, height = style.size
    return np.full((height + 1, width), style.theme.background, np.uint32)


def _spans_by_segment(frame: Frame, sheet: Sheet, soft_rows: float) -> dict[int, _Spans]:
    rows_a_day = frame.moment.steps_per_day / sheet.stride
    oldest = sheet.segments[0].number
    spans: dict[int, _Spans] = {}
    for fall in frame.moment.events.avalanches if sheet.is_detailed else ():
        first, last = fall.peak * rows_a_day, fall.trough * rows_a_day
        for segment in range(max(int((first - soft_rows) // ROWS), oldest), int((last + soft_rows) // ROWS) + 1):
            start = segment * ROWS - OVERLAP
            # An end that lies beyond the tile may move without the tile being painted again.
            span = first - start, min(last - start, OVERLAP + ROWS + soft_rows)
            spans[segment] = (*spans.get(segment, ()), span)
    return spans


def _lay_sheet(frame: Frame, ruler: SheetRuler) -> None:
    canvas = frame.canvas
    moment = frame.moment
    sheet = moment.sheet
    assert sheet
    is_mean = not (sheet.is_detailed and has_falls(moment.setup.chain))
    style = _Style(
        size=(int(ruler.rect.width), round(ruler.pixels_a_step * sheet.segment_steps)),
        scale=ruler.scale,
        unit=canvas.unit,
        theme=canvas.theme,
        has_index=moment.subject.has_index and moment.chain.blocks > 1,
        blur=sheet.blur,
        soft_rows=max(0.6 * moment.steps_per_day / sheet.stride, 2 * sheet.glow_reach, 1),
        has_slip_patches=has_slip_patches(moment.setup) and (moment.subject.has_plate or not sheet.blur),
        mean_heat=0.55 if is_mean and has_drop(moment.setup.chain) else 0.0,
    )
    spans = _spans_by_segment(frame, sheet, style.soft_rows)
    tiles = [_tile(segment, spans.get(segment.number, ()), style) for segment in reversed(sheet.segments)]
    while len(tiles) <= SEGMENTS:
        tiles.append(_blank_tile(style))  # before the run began
    top = ruler.y((sheet.segments[-1].number + 1) * sheet.segment_steps)
    canvas.slide(ruler.rect, tuple(tiles), top, fading=0.55)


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
    blocks = still_there[_pens_among(len(places))]
    misses = np.nan_to_num(abs(ruler.xs(places[blocks]) - x), nan=math.inf)
    if misses.min(initial=math.inf) >= frame.canvas.em:
        return None
    return int(blocks[misses.argmin()])


def draw_recorder(frame: Frame, rect: Rect) -> None:
    ruler = frame.sheet
    assert ruler
    area = ruler.rect
    frame.canvas.clear(area._replace(left=area.right, right=rect.right))
    draw_prices = partial(_draw_prices, frame, ruler, rect.right)
    frame.canvas.keep(rect._replace(top=area.bottom), (ruler.scale, frame.words, frame.moment.subject), draw_prices)
    _lay_sheet(frame, ruler)
    with frame.canvas.clipped(area):
        for mark in marks_of(frame.moment):
            y = ruler.y(mark.day * frame.moment.steps_per_day)
            draw_change_line(frame.canvas, (area.left, y), (area.right, y))
        if frame.pointed is not None:
            _draw_pointed_line(frame, ruler, frame.pointed)
        _draw_trigger(frame, ruler)
    with frame.canvas.clipped(rect._replace(bottom=area.bottom)):
        _draw_days(frame, ruler, rect.right)


RECORDER = PanelSpec(
    name="recorder",
    draw=draw_recorder,
    zone=Zone.STAGE,
    order=40,
    room=ems(least=7, share=2.6),
    priority=90,
    when=lambda frame: (
        "recorder" in frame.view.panels and not (frame.moment.is_in_rows or frame.moment.compares_chains)
    ),
    clears_itself=True,
    touches_above=True,
)


def _draw_pointed_line(frame: Frame, ruler: SheetRuler, block: int) -> None:
    sheet = frame.moment.sheet
    assert sheet
    xs = ruler.xs(np.append(sheet.places_of(block), frame.moment.chain.positions[block]))
    ys = np.append(ruler.ys(sheet.steps), ruler.rect.top)
    _draw_bold_line(frame.canvas, xs, ys, frame.canvas.unit, frame.canvas.theme.accent)


def _draw_trigger(frame: Frame, ruler: SheetRuler) -> None:
    """The overlay `trigger`: an arrow at the fast day before the crash in the spotlight."""
    trigger = fast_day_before_crash(frame.moment)
    if not trigger:
        return
    day, belt_speed = trigger
    canvas = frame.canvas
    theme = canvas.theme
    em = canvas.em
    day_start = ruler.y((day - 1) * frame.moment.steps_per_day)
    left = ruler.rect.left + 2 * em
    label = with_number(frame.words.trigger, f"{belt_speed:.0f}")
    room = 0.45 * ruler.rect.width
    if canvas.note(label, left, day_start + 1.9 * em, theme.chance, HEADING, fit=room, ground=theme.background):
        canvas.arrowheads((left + em, day_start + em), (0, -1.2 * em), 0.45 * em, theme.chance)


def _draw_days(frame: Frame, ruler: SheetRuler, right: float) -> None:
    """The labels scroll with the sheet, and fade under the wheel and at the bottom."""
    canvas = frame.canvas
    area = ruler.rect
    per_day = frame.moment.steps_per_day
    top = area.top + 0.45 * wheel_size(frame)
    days = Axis(ruler.step_at(area.bottom) / per_day, ruler.now / per_day, whole=True)
    for day in days.ticks(area.height / (3.4 * canvas.em)):
        y = ruler.y(day * per_day)
        opacity = min(y - top, area.bottom - y) / canvas.em - 0.5
        label = with_number(frame.words.today, number(day))
        canvas.text(label, right, y, canvas.theme.muted, align=RIGHT, fit=right - area.right, opacity=opacity)


def _draw_prices(frame: Frame, ruler: SheetRuler, right: float) -> None:
    canvas = frame.canvas
    muted = canvas.theme.muted
    area = ruler.rect
    words = frame.words
    y = area.bottom + 0.7 * canvas.em
    name = f"{words.position} = {words.price} →" if frame.moment.subject.has_index else f"{words.position} →"
    free_until = right - canvas.text(name, right, y, muted, align=RIGHT, fit=area.width / 2) - canvas.em
    for price in Axis(0, ruler.position_at(area.right)).ticks(min(area.width / (4.5 * canvas.em), 6)):
        label = number(price)
        if price and ruler.x(price) + canvas.text_width(label) / 2 < free_until:
            canvas.text(label, ruler.x(price), y, muted, align=CENTRE)
