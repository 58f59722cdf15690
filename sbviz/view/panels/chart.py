"""The recorder's bold line, turning before the class's eyes into the chart that newspapers print."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import CENTRE, HEADING, Rect
from sbviz.paint.plot import Axis, Plot
from sbviz.physics.driver import PLACE
from sbviz.playback.falls import eased
from sbviz.playback.moment.moment import Moment
from sbviz.view.panel import Frame, PanelSpec, Zone, ems

FIRST_DAYS_SHOWN = 25  # as on the recorder
_STAGES = (0, 0.9), (0.7, 2.6), (3, 5.4), (6, 8.4), (9, 11.4)  # in days; the pauses let the eye catch up


@dataclass(frozen=True)
class Turning:
    """How far each stage has come, from 0 to 1."""

    fading: float  # of the blocks' own lines, which would flash if they swept outwards
    closing_in: float  # on the index
    turning_over: float  # so that time runs down; done after the quarter turn, it would show crashes as rises
    quarter_turn: float  # so that time runs to the right, and high prices are up
    widening: float

    @classmethod
    def at(cls, moment: Moment) -> Self:
        days = moment.day - moment.timeline.run.opening_step / moment.steps_per_day
        return cls(*(eased((days - first) / (last - first)) for first, last in _STAGES))

    @property
    def is_over(self) -> bool:
        return self.widening == 1


def recent_shares(moment: Moment) -> tuple[Floats, Floats]:
    """Days up to the present, and by day and block the positions on them."""
    now = int(moment.position)
    every = max(1, moment.steps_per_day // 8)
    motion = moment.timeline.motion(now - FIRST_DAYS_SHOWN * moment.steps_per_day, now, every, moment.chain.blocks)
    days = np.append(motion.steps / moment.steps_per_day, moment.day)
    return days, np.vstack([motion.trail[:, PLACE], moment.chain.instant_positions])


_MOST_SHARES = 50
_SQUARE = 0.7  # of the panel's height: the side of the sheet while it turns, so that its corners stay inside
_AXES = 3.45, 0.5, 0.4, 1.7  # the room that a Plot takes around itself, in ems


def _mix(start: float, end: float, share: float) -> float:
    return start + (end - start) * share


@dataclass(frozen=True)
class _Sheet:
    """The lines' own plane, somewhere on its way from the recorder to the chart."""

    days: Axis
    prices: Axis
    centre: tuple[float, float]
    along_days: tuple[float, float]  # from the oldest to the present, in pixels
    along_prices: tuple[float, float]

    def points(self, days: ArrayLike, prices: ArrayLike) -> tuple[Floats, Floats]:
        in_time = self.days.share(days) - 0.5
        in_price = self.prices.share(prices) - 0.5
        xs = self.centre[0] + in_time * self.along_days[0] + in_price * self.along_prices[0]
        ys = self.centre[1] + in_time * self.along_days[1] + in_price * self.along_prices[1]
        return xs, ys


def draw_chart(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    pose = frame.moment.chain
    turning = Turning.at(frame.moment)
    sheet = _sheet(frame, rect, turning)
    if turning.is_over:
        Plot(canvas, rect, sheet.days, sheet.prices, margin=3.0)
    if turning.fading < 1:
        _draw_shares(frame, sheet, opacity=1 - turning.fading)
    if turning.closing_in > 0 and not turning.is_over:
        _draw_arrows(frame, sheet, opacity=turning.closing_in)
    days = pose.days.clip(sheet.days.low)
    xs, ys = sheet.points(days, np.interp(days, pose.days, pose.indexes))
    canvas.line(xs, ys, 6.0 * canvas.unit, canvas.theme.text)
    if turning.is_over:
        for fall in frame.moment.events.avalanches:
            falling = (fall.peak <= pose.days) & (pose.days <= fall.trough)
            canvas.line(xs[falling], ys[falling], 7.5 * canvas.unit, canvas.theme.avalanche)
    canvas.discs(xs[-1], ys[-1], 18 * canvas.unit, canvas.theme.text)


CHART = PanelSpec(
    name="chart",
    draw=draw_chart,
    zone=Zone.STAGE,
    order=45,
    room=ems(least=9, share=2.6),
    priority=95,
    touches_above=True,
)


def _sheet(frame: Frame, rect: Rect, turning: Turning) -> _Sheet:
    moment = frame.moment
    near = turning.closing_in
    days_shown = _mix(FIRST_DAYS_SHOWN, frame.view.days, near)
    days = Axis(moment.day - days_shown, moment.day, unit=frame.words.day, whole=True)

    # At first each line hangs under its block.
    track = frame.overview
    widest = (track.position_at(rect.left), track.position_at(rect.right)) if track else (0, frame.camera.reach)
    indexes = moment.chain.indexes
    headroom = 0.1 * float(np.ptp(indexes)) + 1
    low = _mix(widest[0], indexes.min() - headroom, near)
    high = _mix(widest[1], indexes.max() + headroom, near)

    chart = rect.inset(*(margin * frame.canvas.em for margin in _AXES))
    side = _SQUARE * min(rect.height, rect.width)
    wide = turning.widening
    time_length = _mix(_mix(rect.height, side, near), chart.width, wide) * -math.cos(math.pi * turning.turning_over)
    price_length = _mix(_mix(rect.width, side, near), chart.height, wide)
    angle = math.pi / 2 * turning.quarter_turn
    return _Sheet(
        days=days,
        prices=Axis(low, high),
        centre=(_mix(rect.centre_x, chart.centre_x, wide), _mix(rect.centre_y, chart.centre_y, wide)),
        along_days=(time_length * math.sin(angle), time_length * math.cos(angle)),
        along_prices=(price_length * math.cos(angle), -price_length * math.sin(angle)),
    )


def _draw_shares(frame: Frame, sheet: _Sheet, opacity: float) -> None:
    canvas = frame.canvas
    days, places = recent_shares(frame.moment)
    every = math.ceil(places.shape[1] / _MOST_SHARES)
    for share in places.T[::every]:
        canvas.line(*sheet.points(days, share), 1.9 * canvas.unit, canvas.theme.pen, opacity)


def _draw_arrows(frame: Frame, sheet: _Sheet, opacity: float) -> None:
    """Two named axes that turn with the line."""
    canvas = frame.canvas
    colour = canvas.theme.accent
    days, prices = sheet.days, sheet.prices
    corner = np.array(sheet.points(days.low, prices.low))
    ends = (frame.words.time, days.high, prices.low), (frame.words.price, days.low, prices.high)
    for name, day, price in ends:
        tip = np.array(sheet.points(day, price))
        way = (tip - corner) / max(float(np.hypot(*(tip - corner))), 1.0)
        head = 0.6 * canvas.em * opacity
        canvas.line([corner[0], tip[0]], [corner[1], tip[1]], 3.0 * canvas.unit, colour, opacity)
        canvas.arrowheads((tip[0], tip[1]), (way[0] * head, way[1] * head), head / 2, colour)
        middle = (corner + tip) / 2
        outwards = middle - np.array(sheet.centre)
        outwards /= max(float(np.hypot(*outwards)), 1.0)
        half_name = canvas.text_width(name, HEADING) / 2
        x = middle[0] + outwards[0] * (half_name + canvas.em)
        y = middle[1] + outwards[1] * canvas.em
        canvas.note(name, x, y, colour, HEADING, align=CENTRE, opacity=opacity)
