"""The side strip: the index, its daily log-returns and the belt's speed, on one axis of days."""

import math
from collections.abc import Callable

import numpy as np

from sbviz.numeric.arrays import Floats, Ints
from sbviz.paint.canvas import HEADING, RIGHT, SMALL, Canvas, Rect
from sbviz.paint.plot import Axis, Plot, signed_percent
from sbviz.physics.belt import mean_speed
from sbviz.playback.moment.events import AVALANCHE, CHANCE
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import with_number
from sbviz.view.days import (
    days_axis,
    eased_range,
    fast_day_before_crash,
    labels_margin,
    marks_of,
    names_days,
    stepped,
    strip_plot,
)
from sbviz.view.headline import draw_headline
from sbviz.view.names import Name, name_of
from sbviz.view.panel import HEADING_EMS, Frame, PanelSpec, Room, Zone, ems, heading, per_layout

_LEAST_NAMED_EMS = 4.5  # the height of a plot that can spare a line for its chain's name
_DAY_NUMBERS_EMS = 1.2  # by which a plot that names the days is higher


def _day_width(plot: Plot) -> float:
    return plot.rect.width / (plot.x.high - plot.x.low)


def _draw_past(frame: Frame, rect: Rect, axes: tuple[Axis, ...], draw: Callable[[], list[Plot]]) -> list[Plot]:
    """The axes and the days that have closed. They change less often than the frame, and are kept meanwhile."""
    moment = frame.moment
    content = [axes, frame.places, frame.view, frame.words, labels_margin(frame), marks_of(moment), moment.spotlight]
    for pose in moment.poses:
        events = moment.events_of(pose)
        content += [pose.setup, pose.first_day, pose.closes.tobytes(), pose.simulation.belt_speed]
        content += [events.kinds[:-1].tobytes(), events.were_random.tobytes()]
    plots = frame.canvas.keep(rect, content, draw)
    frame.time_plots += plots
    return plots


def _draw_bars(plot: Plot, days: Floats, values: Floats, colours: Ints) -> None:
    """A bar for each day that begins at those closes. NaN leaves a day out."""
    canvas = plot.canvas
    day_width = _day_width(plot)
    width = 0.78 * day_width if day_width > 5 else day_width + 0.6  # narrow ones overlap, or seams would shimmer
    zero = plot.y_of(0)
    tips = plot.ys(values)
    heights = np.maximum(abs(tips - zero), 1.5 * canvas.unit)
    with canvas.clipped(plot.rect):
        canvas.boxes((plot.xs(days + 0.5), (tips + zero) / 2), (width, heights), colours)


def _write_name_line(canvas: Canvas, rect: Rect, name: Name) -> Rect:
    """Returns the room below."""
    canvas.text(name.text, rect.left, rect.top + 0.6 * canvas.em, name.colour, bold=True, fit=rect.width)
    return rect.inset(top=1.2 * canvas.em)


# The index.


def _index_axis(frame: Frame, x: Axis) -> Axis:
    moment = frame.moment
    ranges = [eased_range(x, pose.days, pose.indexes, 0.002 * abs(pose.index) + 0.1) for pose in moment.poses]
    lows, highs = zip(*ranges, strict=True)
    return Axis(min(lows), max(highs))


@per_layout
def _rail(frame: Frame, rect: Rect) -> Rect:
    """The room beside the heading."""
    canvas = frame.canvas
    left = rect.left + canvas.text_width(frame.words.index, HEADING, bold=True) + canvas.em
    return Rect(left, rect.top, max(rect.right, left + 1), rect.top + HEADING_EMS * canvas.em)


def _draw_index_heading(frame: Frame, rect: Rect) -> Rect:
    """The heading, and the names of two chains. Returns the room below."""
    canvas = frame.canvas
    em = canvas.em
    inside = heading(canvas, rect, frame.words.index)
    rail = _rail(frame, rect)
    names = [name_of(frame, pose) for pose in frame.moment.poses]
    names = [name for name in names if name.text != frame.words.index]
    if sum(canvas.text_width(name.text, bold=True) + em for name in names) <= rail.width:
        x = rail.left
        for name in names:
            x += em + canvas.text(name.text, x, rail.centre_y, name.colour, bold=True)
    elif inside.height / em >= _LEAST_NAMED_EMS + _DAY_NUMBERS_EMS + 1.2 * len(names):
        for name in names:
            inside = _write_name_line(canvas, inside, name)
    return inside


def _line_width(plot: Plot) -> float:
    return min(max(_day_width(plot), 2.2 * plot.canvas.unit), 3.6 * plot.canvas.unit)


def _draw_closes(frame: Frame, plot: Plot, pose: Pose) -> None:
    """Avalanches are orange, and gains above the ceiling violet."""
    canvas = frame.canvas
    xs, ys = plot.xs(pose.days[:-1]), plot.ys(pose.indexes[:-1])
    with canvas.clipped(plot.rect):
        canvas.line(xs, ys, _line_width(plot), name_of(frame, pose).colour)
        if _day_width(plot) < 2 * canvas.unit:  # single days would only speckle the curve
            return
        for kind, colour in ((CHANCE, canvas.theme.chance), (AVALANCHE, canvas.theme.avalanche)):
            starts = np.flatnonzero(frame.moment.events_of(pose).kinds[:-1] == kind)
            pieces = np.full((2, len(starts), 3), math.nan)  # the pen lifts after each day
            pieces[:, :, 0] = xs[starts], ys[starts]
            pieces[:, :, 1] = xs[starts + 1], ys[starts + 1]
            canvas.line(pieces[0], pieces[1], 1.35 * _line_width(plot), colour)


def _draw_today(frame: Frame, plot: Plot, pose: Pose, today: float) -> None:
    canvas = frame.canvas
    if today > plot.x.high or not len(pose.closes):
        return
    own_colour = name_of(frame, pose).colour
    kind = frame.moment.events_of(pose).kinds[-1]
    colour = (own_colour, canvas.theme.avalanche, canvas.theme.chance)[kind]
    xs, ys = plot.xs((pose.days[-2], today)), plot.ys(pose.indexes[-2:])
    reach = 9 * canvas.unit
    with canvas.borrowed(Rect(xs[0] - reach, ys.min() - reach, xs[1] + reach, ys.max() + reach)):
        canvas.line(xs, ys, (1.35 if kind else 1) * _line_width(plot), colour)
        canvas.disc(xs[1], ys[1], 15 * canvas.unit, own_colour)


def draw_index(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    moment = frame.moment
    x = days_axis(frame, rect)
    y = _index_axis(frame, x)
    headline_height = 0 if frame.shows_blocks else min(2.6 * canvas.em, rect.height / 6)

    def draw() -> list[Plot]:
        plot = strip_plot(frame, "index", _draw_index_heading(frame, rect).inset(top=headline_height), x, y)
        for pose in reversed(moment.poses):
            _draw_closes(frame, plot, pose)
        return [plot]

    (plot,) = _draw_past(frame, rect, (x, y), draw)
    today = min(stepped(moment.day, x.high - x.low, rect.width / canvas.unit), max(x.high, moment.day))
    for pose in reversed(moment.poses):
        _draw_today(frame, plot, pose, today)
    if not moment.twin:
        rail = _rail(frame, rect)
        index = f"{moment.chain.index:,.0f}"
        with canvas.borrowed(rail.inset(left=max(rail.width - 1.1 * len(index) * canvas.em, 0))):
            canvas.text(index, rail.right, rail.centre_y, canvas.theme.text, 36, align=RIGHT, bold=True, fit=rail.width)
    if headline_height:
        bottom = plot.rect.top - canvas.em / 2
        band = rect._replace(top=bottom - headline_height, bottom=bottom)
        with canvas.borrowed(band):
            draw_headline(frame, band, moment.chain)


INDEX = PanelSpec(
    name="index",
    draw=draw_index,
    zone=Zone.STRIP,
    order=10,
    room=ems(least=6.5, share=1.7, breadth=3),
    priority=70,
    clears_itself=True,
)


# Its log-returns, in percent.


def _own_returns(frame: Frame, pose: Pose) -> Floats:
    """A twin has none before it parted from the first chain: those days were not under its name."""
    percents = 100 * frame.moment.events_of(pose).log_returns
    chain = frame.moment.chain
    if pose is chain:
        return percents
    has_parted = np.logical_or.accumulate(pose.indexes != np.interp(pose.days, chain.days, chain.indexes))[1:]
    return np.where(has_parted, percents, math.nan)


def _returns_axis(frame: Frame, x: Axis) -> Axis:
    """Both chains share this axis, so that their bars compare."""
    moment = frame.moment
    if frame.view.returns_range:
        return Axis(-frame.view.returns_range, frame.view.returns_range, spell=signed_percent)
    # A last value of 0 keeps 0 on the axis.
    days = np.concatenate([*(pose.days[1:] for pose in moment.poses), [moment.day]])
    returns = np.concatenate([*(moment.events_of(pose).log_returns for pose in moment.poses), [0]])
    return Axis(*eased_range(x, days, 100 * returns, 0.05), spell=signed_percent)


def _draw_ceiling(frame: Frame, plot: Plot, pose: Pose) -> None:
    """The ceiling wavers a little, since the belt's travel is a larger share of a low index."""
    canvas = frame.canvas
    theme = canvas.theme
    ceilings = 100 * frame.moment.events_of(pose).ceilings
    if not len(ceilings):
        return
    plot.curve(pose.days[:-1] + 0.5, ceilings, theme.text, width=2)
    if not (frame.moment.twin and pose.setup.belt.random):  # there it would hide the gains that break through
        label = with_number(frame.words.ceiling, f"{np.median(ceilings):.1f}%")
        size = SMALL if frame.moment.twin else HEADING
        y = plot.y_of(ceilings.max()) - 0.8 * canvas.font_size(size)
        room = 0.9 * plot.rect.width
        canvas.note(label, plot.rect.right, y, theme.text, size, align=RIGHT, fit=room, ground=theme.background)


def _row_areas(frame: Frame, inside: Rect) -> list[Rect]:
    """An area for each chain, such that their plots are equally high."""
    if not frame.moment.twin:
        return [inside]
    day_numbers = _DAY_NUMBERS_EMS * frame.canvas.em if names_days(frame, "returns") else 0
    middle = inside.centre_y - day_numbers / 2
    return [inside._replace(bottom=middle), inside._replace(top=middle)]


def draw_returns(frame: Frame, rect: Rect) -> None:
    """With two chains, each row has a stripe in its chain's colour, and its name if there is room."""
    canvas = frame.canvas
    theme = canvas.theme
    moment = frame.moment
    x = days_axis(frame, rect)
    y = _returns_axis(frame, x)
    colours_by_kind = np.array([theme.steel, theme.avalanche, theme.chance])

    def draw_days(plot: Plot, pose: Pose, days: slice) -> None:
        colours = colours_by_kind[moment.events_of(pose).kinds[days]]
        _draw_bars(plot, pose.days[:-1][days], _own_returns(frame, pose)[days], colours)

    def draw() -> list[Plot]:
        areas = _row_areas(frame, heading(canvas, rect, frame.words.returns))
        are_named = moment.twin and areas[0].height >= _LEAST_NAMED_EMS * canvas.em
        plots = []
        for pose, area in zip(moment.poses, areas, strict=True):
            inside = _write_name_line(canvas, area, name_of(frame, pose)) if are_named else area
            plot = strip_plot(frame, "returns", inside, x, y, is_last_row=pose is moment.poses[-1])
            if moment.twin:
                stripe = plot.rect._replace(left=plot.rect.left - 0.2 * canvas.em, right=plot.rect.left)
                canvas.box(stripe, name_of(frame, pose).colour)
            draw_days(plot, pose, slice(None, -1))
            if "ceiling" in frame.view.overlays:
                with canvas.clipped(plot.rect._replace(top=area.top)):
                    _draw_ceiling(frame, plot, pose)
            plots.append(plot)
        return plots

    for plot, pose in zip(_draw_past(frame, rect, (x, y), draw), moment.poses, strict=True):
        left, right = plot.xs((int(pose.day), int(pose.day) + 1)).tolist()
        with canvas.borrowed(plot.rect._replace(left=left - 2, right=right + 2)):
            draw_days(plot, pose, slice(-1, None))


def _returns_room(frame: Frame) -> Room:
    room = ems(least=8, share=4, breadth=3) if frame.moment.twin else ems(least=6, share=1.1)
    return room(frame)


RETURNS = PanelSpec(
    name="returns", draw=draw_returns, zone=Zone.STRIP, order=20, room=_returns_room, priority=20, clears_itself=True
)


# The belt's speed.


def draw_belt_speeds(frame: Frame, rect: Rect) -> None:
    theme = frame.canvas.theme
    moment = frame.moment
    pose = moment.chain
    x = days_axis(frame, rect)

    def draw() -> list[Plot]:
        ranges = [
            eased_range(x, np.minimum(each.days, int(each.day)), each.belt_speeds, 0.4 * mean_speed(each.setup.belt))
            for each in moment.poses
        ]
        y = Axis(0, max(high for _, high in ranges))
        plot = strip_plot(frame, "belt", heading(frame.canvas, rect, frame.words.belt), x, y)
        colours = np.where(moment.events.were_random, theme.chance, theme.steel)
        if trigger := fast_day_before_crash(moment):
            day, _ = trigger
            colours[pose.days[:-1] + 1 == day] = theme.text
        _draw_bars(plot, pose.days[:-1], pose.belt_speeds[1:], colours)
        if twin := moment.twin:
            is_shared = twin.belt_speeds == np.interp(twin.days, pose.days, pose.belt_speeds)
            own_speeds = np.where(is_shared, math.nan, twin.belt_speeds)[1:]
            plot.curve((twin.days[:-1, None] + (0, 1)).ravel(), np.repeat(own_speeds, 2), theme.accent)
        return [plot]

    _draw_past(frame, rect, (x,), draw)


BELT = PanelSpec(
    name="belt",
    draw=draw_belt_speeds,
    zone=Zone.STRIP,
    order=30,
    room=ems(least=6, share=0.35, breadth=2),
    priority=10,
    clears_itself=True,
)
