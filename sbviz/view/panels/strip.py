"""The side strip: the index, its daily changes and the belt's speed, on one axis of days."""

import math

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import HEADING, RIGHT, SMALL, Canvas, Rect
from sbviz.paint.plot import Axis, Plot, number
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import with_number
from sbviz.view import avalanche_marks
from sbviz.view.days import days_axis, eased_range, names_days, strip_plot
from sbviz.view.names import Name, name_of
from sbviz.view.panel import Frame, PanelSpec, Room, Zone, ems, heading
from sbviz.view.panels.chain.marks import draw_tag

# In pixels of the 1920x1080 layout.
_OLD_LINE = 2.2  # the days that are no longer on the sheet
_BOLD_LINE = 4.5
_CROWDED_LINE = 3.5
_TWIN_LINE = 3.5
_LOWEST_BAR = 1.5  # or a chain that stands still would seem to have no row

_ROOMY_DAY = 5  # pixels; a narrower day has a thinner line, and no gap between bars
_BAR_OVERLAP = 0.6  # pixels, which hides the seams between bars
_SHEET_ROWS_A_POINT = 8
_NAME_EMS = 1.2  # the line for a chain's name
_LEAST_NAMED_EMS = 4.5  # the height of a plot that can spare such a line
_NAMES_APART_EMS = 1.2
_DAY_NUMBERS_EMS = 1.2  # by which a plot that names the days is higher

# The least margins of the axes.
_INDEX_MARGIN_SHARE = 0.002  # of the index
_INDEX_MARGIN = 0.1  # and so many points more
_RETURNS_MARGIN = 0.05  # percent
_BELT_MARGIN = 0.4  # of the mean speed
_FALL_ROOM = 1.1  # times the depth of the crash in the spotlight


def _day_width(plot: Plot) -> float:
    return plot.rect.width / (plot.x.high - plot.x.low)


def _index_curve(frame: Frame) -> tuple[Floats, Floats, int]:
    """The index by day, and where in it the stretch begins that is on the sheet, point for point."""
    pose = frame.moment.chain
    sheet = frame.moment.sheet
    if not (sheet and frame.sheet):
        return pose.days, pose.indexes, 0
    per_day = frame.moment.steps_per_day
    if not sheet.is_detailed or sheet.stride * _SHEET_ROWS_A_POINT > per_day:  # the closes say more
        return pose.days, pose.indexes, 0
    fine_days = sheet.steps[::_SHEET_ROWS_A_POINT] / per_day
    fine_index = sheet.index[::_SHEET_ROWS_A_POINT]
    oldest_day = frame.sheet.step_at(frame.sheet.rect.bottom) / per_day
    shown = (fine_days >= oldest_day) & np.isfinite(fine_index)
    fine_days = np.append(fine_days[shown], pose.day)
    fine_index = np.append(fine_index[shown], pose.index)
    earlier = int(np.searchsorted(pose.days, fine_days[0]))
    return np.append(pose.days[:earlier], fine_days), np.append(pose.indexes[:earlier], fine_index), earlier


def _index_axis(frame: Frame, x: Axis, days: Floats, index: Floats) -> Axis:
    def limits(days: Floats, index: Floats) -> tuple[float, float]:
        return eased_range(x, days, index, _INDEX_MARGIN_SHARE * abs(index[-1]) + _INDEX_MARGIN)

    moment = frame.moment
    low, high = limits(days, index)
    if moment.twin:
        twin_low, twin_high = limits(moment.twin.days, moment.twin.indexes)
        low, high = min(low, twin_low), max(high, twin_high)
    if moment.spotlight and moment.closeness:
        # Room for the whole fall comes first, or the curve's end would seem to stand still while the axis ran.
        peak = float(np.interp(moment.spotlight.peak, days, index))
        floor = peak * (1 - moment.spotlight.depth) ** _FALL_ROOM
        low += min(floor - low, 0) * moment.closeness
    return Axis(low, high)


def _draw_heading_tag(frame: Frame, rail: Rect) -> None:
    """The same tag as on the belt, since it is the same line."""
    canvas = frame.canvas
    if rail.width > 4 * canvas.em:
        margin = 0.1 * canvas.em
        label = f"{frame.moment.chain.index:,.0f}"
        draw_tag(canvas, rail.inset(top=margin, bottom=margin), math.inf, label, canvas.theme.text)


def _names(frame: Frame) -> list[Name]:
    return [name_of(frame, pose) for pose in frame.moment.poses]


def _write_name_line(canvas: Canvas, rect: Rect, name: Name) -> Rect:
    """Returns the room below."""
    y = rect.top + _NAME_EMS * canvas.em / 2
    canvas.text(name.text, rect.left, y, name.colour, bold=True, fit=rect.width)
    return rect.inset(top=_NAME_EMS * canvas.em)


def _draw_index_heading(frame: Frame, rect: Rect) -> Rect:
    """With the index's tag, or the names of the two curves. Returns the room below."""
    canvas = frame.canvas
    inside = heading(canvas, rect, frame.words.index)
    rail = rect._replace(bottom=inside.top).inset(left=canvas.text_width(frame.words.index, HEADING, bold=True))
    if not frame.moment.twin:
        _draw_heading_tag(frame, rail.inset(left=canvas.em))
        return inside
    names = [name for name in _names(frame) if name.text != frame.words.index]
    if sum(canvas.text_width(name.text, bold=True) + _NAMES_APART_EMS * canvas.em for name in names) > rail.width:
        spare_ems = inside.height / canvas.em - _DAY_NUMBERS_EMS - _LEAST_NAMED_EMS
        if spare_ems >= len(names) * _NAME_EMS:  # or else the chains' own tags name the colours
            for name in names:
                inside = _write_name_line(canvas, inside, name)
        return inside
    x = rail.left
    for name in names:
        x += _NAMES_APART_EMS * canvas.em
        x += canvas.text(name.text, x, rail.centre_y, name.colour, bold=True)
    return inside


def draw_index(frame: Frame, rect: Rect) -> None:
    theme = frame.canvas.theme
    inside = _draw_index_heading(frame, rect)
    days, index, on_sheet = _index_curve(frame)
    x = days_axis(frame)
    plot = strip_plot(frame, "index", inside, x, _index_axis(frame, x, days, index))
    twin = frame.moment.twin
    if twin:
        avalanche_marks.stroke_under_twins(frame, plot)
        plot.curve(twin.days, twin.indexes, theme.accent, _TWIN_LINE)
        plot.dots(twin.day, twin.index, theme.accent, size=12)
    width = _BOLD_LINE if _day_width(plot) > _ROOMY_DAY else _CROWDED_LINE
    plot.curve(days[: on_sheet + 1], index[: on_sheet + 1], theme.muted, _OLD_LINE)
    plot.curve(days[on_sheet:], index[on_sheet:], theme.text, width)
    if not twin:
        avalanche_marks.stroke_over_curve(frame, plot, days, index)
    plot.dots(days[-1], index[-1], theme.text, size=14)
    for pose in frame.moment.poses:
        avalanche_marks.label_on_plot(frame, plot, pose)


INDEX = PanelSpec(
    name="index", draw=draw_index, zone=Zone.STRIP, order=10, room=ems(least=6.5, share=1.7, breadth=3), priority=70
)


def _draw_ceiling(frame: Frame, plot: Plot, pose: Pose) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    area = plot.rect
    ceiling = frame.moment.ceiling_of(pose)
    y = float(plot.ys(ceiling))
    if y < area.top:
        return
    canvas.dashes((area.left, y), (area.right, y), 3 * canvas.unit, theme.text)
    label = with_number(frame.words.ceiling, f"{ceiling:.1f}%")
    if not frame.moment.twin:
        size = canvas.fitted(label, HEADING, area.width - canvas.em)
        canvas.note(label, area.left + canvas.em / 2, y - canvas.em, theme.text, size, ground=theme.background)
    elif not pose.setup.belt.random:  # in the other row it would hide the gains that break through
        size = canvas.fitted(label, SMALL, 0.7 * area.width)
        middle = y - 0.8 * canvas.font_size(size)
        canvas.note(label, area.right, middle, theme.text, size, align=RIGHT)


def _returns_axis(frame: Frame, x: Axis, rows: list[tuple[Floats, Floats]]) -> Axis:
    """One for all rows, so that their bars compare."""
    if frame.view.returns_range:
        low, high = -frame.view.returns_range, frame.view.returns_range
    else:  # a last value of 0 keeps 0 on the axis
        days = np.concatenate([*(days for days, _ in rows), [frame.moment.day]])
        percents = np.concatenate([*(percents for _, percents in rows), [0]])
        low, high = eased_range(x, days, percents, _RETURNS_MARGIN)
    return Axis(low, high, spell=lambda value: number(value) + "%")


def _draw_bars(frame: Frame, plot: Plot, days: Floats, percents: Floats) -> None:
    canvas = frame.canvas
    day_width = _day_width(plot)
    width = 0.8 * day_width if day_width > _ROOMY_DAY else day_width + _BAR_OVERLAP
    zero = float(plot.ys(0))
    tips = plot.ys(percents)
    heights = np.maximum(abs(tips - zero), _LOWEST_BAR * canvas.unit)
    middays = days - 0.5
    colours = np.where(percents < 0, canvas.theme.loss, canvas.theme.gain)
    canvas.boxes((plot.xs(middays), (tips + zero) / 2), (width, heights), colours)


def _row_areas(frame: Frame, inside: Rect) -> list[Rect]:
    """One for each chain, such that their plots are equally high."""
    if not frame.moment.twin:
        return [inside]
    day_numbers = _DAY_NUMBERS_EMS * frame.canvas.em if names_days(frame, "returns") else 0
    middle = inside.centre_y - day_numbers / 2
    return [inside._replace(bottom=middle), inside._replace(top=middle)]


def _row_plot(frame: Frame, pose: Pose, area: Rect, x: Axis, y: Axis, *, is_named: bool) -> Plot:
    """One of two rows has a stripe in its chain's colour, and can have its name above it."""
    canvas = frame.canvas
    if not frame.moment.twin:
        return strip_plot(frame, "returns", area, x, y)
    name = name_of(frame, pose)
    if is_named:
        area = _write_name_line(canvas, area, name)
    plot = strip_plot(frame, "returns", area, x, y, is_last_row=pose is frame.moment.twin)
    stripe = plot.rect._replace(left=plot.rect.left - 0.2 * canvas.em, right=plot.rect.left)
    canvas.box(stripe, name.colour)
    return plot


def _own_returns(frame: Frame, pose: Pose) -> tuple[Floats, Floats]:
    """A twin has none before it parted from the first chain: those days were not under its name."""
    days, percents = frame.moment.returns_of(pose)
    chain = frame.moment.chain
    if pose is chain:
        return days, percents
    has_parted = np.logical_or.accumulate(pose.indexes != np.interp(pose.days, chain.days, chain.indexes))[1:]
    return days[has_parted], percents[has_parted]


def draw_returns(frame: Frame, rect: Rect) -> None:
    moment = frame.moment
    inside = heading(frame.canvas, rect, frame.words.returns)
    rows = [_own_returns(frame, pose) for pose in moment.poses]
    x = days_axis(frame)
    y = _returns_axis(frame, x, rows)
    areas = _row_areas(frame, inside)
    are_named = areas[0].height >= _LEAST_NAMED_EMS * frame.canvas.em
    for pose, area, (days, percents) in zip(moment.poses, areas, rows, strict=True):
        plot = _row_plot(frame, pose, area, x, y, is_named=are_named)
        with frame.canvas.clipped(plot.rect):
            _draw_bars(frame, plot, days, percents)
        if "ceiling" in frame.view.overlays:
            with frame.canvas.clipped(plot.rect._replace(top=area.top)):
                _draw_ceiling(frame, plot, pose)


def _returns_room(frame: Frame) -> Room:
    room = ems(least=8, share=2.6, breadth=3) if frame.moment.twin else ems(least=6, share=0.9)
    return room(frame)


RETURNS = PanelSpec(name="returns", draw=draw_returns, zone=Zone.STRIP, order=20, room=_returns_room, priority=20)


def _highest_speed(x: Axis, pose: Pose) -> float:
    _, high = eased_range(x, pose.days, pose.belt_speeds, _BELT_MARGIN * pose.belt_speeds.mean())
    return high


def draw_belt_speeds(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    inside = heading(canvas, rect, frame.words.belt)
    days = frame.moment.chain.days
    speeds = frame.moment.chain.belt_speeds
    x = days_axis(frame)
    high = max(_highest_speed(x, pose) for pose in frame.moment.poses)
    plot = strip_plot(frame, "belt", inside, x, Axis(0, high))

    # A day's bar reaches from the close before it to its own.
    edges = plot.xs(days)
    tips = plot.ys(speeds[1:])
    colours = np.full(len(tips), canvas.theme.belt_marks)
    if trigger := avalanche_marks.fast_day_before_crash(frame.moment):
        colours[days[1:] == trigger[0]] = canvas.theme.accent
    centres = (edges[1:] + edges[:-1]) / 2, (tips + plot.rect.bottom) / 2
    with canvas.clipped(plot.rect):
        canvas.boxes(centres, (np.diff(edges) + _BAR_OVERLAP, plot.rect.bottom - tips), colours)

    if twin := frame.moment.twin:
        is_shared = twin.belt_speeds == np.interp(twin.days, days, speeds)
        own_speeds = np.where(is_shared, math.nan, twin.belt_speeds)
        plot.curve(np.repeat(twin.days, 2)[1:-1], np.repeat(own_speeds[1:], 2), canvas.theme.accent, _TWIN_LINE)


BELT = PanelSpec(
    name="belt", draw=draw_belt_speeds, zone=Zone.STRIP, order=30, room=ems(least=6, share=0.3, breadth=2), priority=10
)
