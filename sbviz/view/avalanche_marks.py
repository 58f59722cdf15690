"""An avalanche's mark, the same on the chain, the sheet and the strip: a thick stroke, and its size on a pill."""

import math

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import CENTRE, HEADING, SMALL, Canvas, Point, Rect
from sbviz.paint.plot import Plot
from sbviz.physics.driver import BELT_SPEED
from sbviz.playback.falls import Fall, FreshFall
from sbviz.playback.moment.moment import Moment
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import with_number
from sbviz.view.geometry import SheetRuler, Track
from sbviz.view.panel import Frame

# In pixels of the 1920x1080 layout.
_SHEET_STROKE = 16
_CASING = 4  # of background around a stroke or a pill, which keeps it apart from the glow
_LEAST_SIZE = 16

# A pill, in heights of its text.
_WIDEST_SIZE = "−00.0%"


_FULL_SWEEP = 0.3  # of a fast slip: a block that falls back at this speed has the whole stroke above it
_PILL_GAP = 0.5  # ems from the stroke that it belongs to


def percentage(avalanche: Fall) -> str:
    return f"−{avalanche.depth:.1%}"


def headline(frame: Frame, fall: FreshFall) -> str:
    return with_number(frame.words.crash if fall.avalanche.is_crash else frame.words.fall, percentage(fall.avalanche))


def _pill_size(canvas: Canvas, label: str, size: float) -> tuple[float, float]:
    text_height = canvas.font_size(size)
    return canvas.text_width(label, size, bold=True) + 2 * 0.5 * text_height, 1.4 * text_height


def _moved_into(area: Rect, left: float, top: float, size: tuple[float, float]) -> Rect:
    width, height = size
    left = max(min(left, area.right - width), area.left)
    top = max(min(top, area.bottom - height), area.top)
    return Rect(left, top, left + width, top + height)


def _draw_pill(canvas: Canvas, pill: Rect, label: str, size: float, opacity: float) -> None:
    theme = canvas.theme
    casing = _CASING * canvas.unit
    canvas.box(pill.inset(-casing, -casing, -casing, -casing), theme.background, pill.height, opacity)
    canvas.box(pill, theme.loss, pill.height, opacity)
    x, y = pill.centre_x, pill.centre_y
    canvas.text(label, x, y, theme.background, size, align=CENTRE, bold=True, moving=True, opacity=opacity)


def _offer_pill(canvas: Canvas, area: Rect, pill: Rect, label: str, size: float, opacity: float) -> None:
    """It gives way to other text, since the chain tells the same figure."""
    text = canvas.text_rect(label, pill.centre_x, pill.centre_y, size, CENTRE, bold=True)
    if area.holds(text) and canvas.is_free(text._replace(top=pill.top, bottom=pill.bottom)):
        _draw_pill(canvas, pill, label, size, opacity)


def _fitting_size(canvas: Canvas, width: float, height: float) -> float:
    """The largest text whose pill fits that room, whatever its figures, so that it keeps its size as it counts."""
    small_width, small_height = _pill_size(canvas, _WIDEST_SIZE, SMALL)
    fitting = SMALL * min(width / small_width, height / small_height)
    return min(max(fitting, _LEAST_SIZE), 72 / canvas.text_size)


def _days_along(avalanche: Fall, pixels_a_day: float, canvas: Canvas) -> list[float]:
    """From its peak to its trough. A wide stroke is slow to draw, so it has no more joints than its curve needs."""
    days = avalanche.trough - avalanche.peak
    pieces_a_day = math.ceil(pixels_a_day / (9 * canvas.unit))
    return [avalanche.peak + piece / pieces_a_day for piece in range(days * pieces_a_day + 1)]


# On the chain.


def draw_on_chain(frame: Frame, track: Track, pose: Pose, above: float, fall: FreshFall) -> None:
    """`above` is the top of the blocks and their overlays."""
    canvas = frame.canvas
    sweep_y = above - 0.45 * canvas.em
    if fall.sweep_opacity:
        _draw_sweep(canvas, track, pose, sweep_y, fall.sweep_opacity)
    label = headline(frame, fall)
    size = canvas.fitted(label, SMALL, track.rect.width - 2 * canvas.em, bold=True)
    width, height = _pill_size(canvas, label, size)
    top = sweep_y - _PILL_GAP * canvas.em - height
    pill = _moved_into(track.rect, track.x(pose.middle) - width / 2, top, (width, height))
    _draw_pill(canvas, pill, label, size, fall.opacity)


def _draw_sweep(canvas: Canvas, track: Track, pose: Pose, y: float, opacity: float) -> None:
    """Above the blocks that really move towards the wall. Many that slip only lag behind the belt."""
    backwards = -pose.velocities
    shares = (backwards / (_FULL_SWEEP * pose.fast_slip)).clip(0, 1)
    xs = np.maximum.accumulate(track.xs(pose.positions))
    xs = np.concatenate([[xs[0] - track.block_width], xs, [xs[-1] + track.block_width]])
    widest = 14 * canvas.unit
    halves = np.concatenate([[0], np.sqrt(shares) * widest / 2, [0]])
    y = round(y)  # the two halves meet between pixels, with no seam
    with canvas.clipped(Rect(xs[0], y - widest, xs[-1], y + widest)):
        canvas.area(xs, y - halves, y, canvas.theme.loss, opacity)
        canvas.area(xs, y + halves, y, canvas.theme.loss, opacity)


# On the recorder's sheet.


def draw_on_sheet(frame: Frame, ruler: SheetRuler) -> None:
    """Each mark goes down with the sheet, and fades as its peak nears the end."""
    moment = frame.moment
    sheet = moment.sheet
    assert sheet
    per_day = moment.steps_per_day
    last_y = ruler.rect.bottom - frame.canvas.em
    in_sight = [each for each in moment.falls.readable if ruler.y(each.peak * per_day) < last_y]
    for avalanche in reversed(in_sight):
        steps = per_day * np.array(_days_along(avalanche, ruler.pixels_a_step * per_day, frame.canvas))
        xs, ys = ruler.xs(np.interp(steps, sheet.steps, sheet.index)), ruler.ys(steps)
        if np.isfinite(xs).all():
            opacity = min((last_y - ys[0]) / (0.08 * ruler.rect.height), 1)
            _draw_sleeve(frame.canvas, xs, ys, opacity)
            _label_on_sheet(frame, ruler.rect, avalanche, (xs[0], ys[0]), opacity)


def _draw_sleeve(canvas: Canvas, xs: Floats, ys: Floats, opacity: float) -> None:
    theme = canvas.theme
    canvas.line(xs, ys, (_SHEET_STROKE + 2 * _CASING) * canvas.unit, theme.background, opacity)
    canvas.line(xs, ys, _SHEET_STROKE * canvas.unit, theme.loss, opacity)
    canvas.line(xs, ys, 4 * canvas.unit, theme.text, opacity)


def _label_on_sheet(frame: Frame, area: Rect, avalanche: Fall, peak: Point, opacity: float) -> None:
    """Beside the peak and below it, so that it lies over the days before the fall."""
    canvas = frame.canvas
    size: float = SMALL
    if any(fall.is_spotlit and fall.avalanche == avalanche for fall in frame.moment.falls.fresh):
        size = _fitting_size(canvas, 0.33 * area.width, 0.25 * area.height)
    label = percentage(avalanche)
    x, y = peak
    left = x + _SHEET_STROKE * canvas.unit / 2 + _PILL_GAP * canvas.em
    pill = _moved_into(area, left, y, _pill_size(canvas, label, size))
    _offer_pill(canvas, area, pill, label, size, opacity)


# On the strip.


def _falling_parts(frame: Frame, plot: Plot, pose: Pose, days: Floats, index: Floats) -> tuple[Floats, Floats]:
    """Of that chain's curve, in pixels, with a NaN to lift the pen after each."""
    pixels_a_day = plot.rect.width / (plot.x.high - plot.x.low)
    falling = []
    falls = frame.moment.falls_of(pose)
    for avalanche in falls.marked if pixels_a_day >= 1 else falls.readable:  # so many would hide the curve
        if avalanche.trough > plot.x.low:
            falling += [*_days_along(avalanche, pixels_a_day, frame.canvas), math.nan]
    return plot.xs(falling), plot.ys(np.interp(falling, days, index, left=math.nan))


def stroke_over_curve(frame: Frame, plot: Plot, days: Floats, index: Floats) -> None:
    canvas = frame.canvas
    xs, ys = _falling_parts(frame, plot, frame.moment.chain, days, index)
    with canvas.clipped(plot.rect):
        canvas.line(xs, ys, 9 * canvas.unit, canvas.theme.loss)
        canvas.line(xs, ys, 1.8 * canvas.unit, canvas.theme.text)


def stroke_under_twins(frame: Frame, plot: Plot) -> None:
    """Two curves must keep their own colours, so their strokes are paler and lie behind them."""
    canvas = frame.canvas
    xs, ys = np.hstack([_falling_parts(frame, plot, pose, pose.days, pose.indexes) for pose in frame.moment.poses])
    with canvas.clipped(plot.rect):
        canvas.line(xs, ys, 13 * canvas.unit, canvas.theme.loss, opacity=0.5)


def label_on_plot(frame: Frame, plot: Plot, pose: Pose) -> None:
    """A pill hangs under its fall. That of the spotlight stands over the aftermath, large if no sheet has it so."""
    canvas = frame.canvas
    area = plot.rect
    fitting = _fitting_size(canvas, 0.5 * area.width, 0.3 * area.height)
    for fall in sorted(frame.moment.falls_of(pose).fresh, key=lambda fall: not fall.is_spotlit):
        label = percentage(fall.avalanche)
        size = fitting if fall.is_spotlit and not frame.sheet else min(fitting, SMALL)
        pill_size = _pill_size(canvas, label, size)
        if fall.is_spotlit:
            pill = _moved_into(area, area.right, area.top, pill_size)
        else:
            pill = _under_curve(plot, pose, fall.avalanche.trough, pill_size)
            if any(_hides_closes(plot, pill, each) for each in frame.moment.poses):
                continue
        _offer_pill(canvas, area, pill, label, size, fall.opacity)


def _under_curve(plot: Plot, pose: Pose, trough: int, size: tuple[float, float]) -> Rect:
    """To the left of the trough, and clear of the days that it spans if the plot goes low enough."""
    width, _ = size
    gap = _PILL_GAP * plot.canvas.em
    left = float(plot.xs(trough)) - gap - width
    is_spanned = (pose.days >= min(plot.x_at(left), trough)) & (pose.days <= trough)
    lowest = pose.indexes.min(where=is_spanned, initial=plot.y.high)
    return _moved_into(plot.rect, left, float(plot.ys(lowest)) + gap, size)


def _hides_closes(plot: Plot, pill: Rect, pose: Pose) -> bool:
    is_across = abs(plot.xs(pose.days) - pill.centre_x) < pill.width / 2
    is_level = abs(plot.ys(pose.indexes) - pill.centre_y) < pill.height / 2
    return bool((is_across & is_level).any())


# The fast day's label and arrow, in ems.
_TRIGGER_ROOM = 3  # that they need below the day
_ARROW_ENTRY = 0.2  # into the day


def fast_day_before_crash(moment: Moment) -> tuple[int, float] | None:
    """The day with the fastest belt just before the crash in the spotlight, and its speed, if the view marks it."""
    if not (moment.spotlight and "trigger" in moment.view.overlays):
        return None
    pose = moment.chain
    peak_row = moment.spotlight.peak - pose.first_day
    first_row = max(peak_row - 5, 0)
    speeds = pose.closes[first_row : max(peak_row + 1, 0), BELT_SPEED]
    if not len(speeds):
        return None
    return pose.first_day + first_row + int(speeds.argmax()), float(speeds.max())


def draw_trigger(frame: Frame, sheet: SheetRuler) -> None:
    trigger = fast_day_before_crash(frame.moment)
    if not trigger:
        return
    day, belt_speed = trigger
    canvas = frame.canvas
    theme = canvas.theme
    em = canvas.em
    day_end = sheet.y(day * frame.moment.steps_per_day)
    day_start = sheet.y((day - 1) * frame.moment.steps_per_day)
    if day_start + _TRIGGER_ROOM * em >= sheet.rect.bottom:
        return
    left = sheet.rect.left + 2 * em
    y = day_start + 1.9 * em
    foot = y - 0.9 * em
    tip = max((day_end + day_start) / 2, day_start - _ARROW_ENTRY * em)
    canvas.arrowheads((left + em, foot), (0, tip - foot), 0.45 * em, theme.accent)
    label = with_number(frame.words.trigger, f"{belt_speed:.0f}")
    size = canvas.fitted(label, HEADING, 0.45 * sheet.rect.width)
    canvas.note(label, left, y, theme.accent, size, ground=theme.background)
