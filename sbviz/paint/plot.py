"""Axes with ticks, and curves on them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from sbviz.arrays import Floats
from sbviz.paint.canvas import CENTRE, RIGHT, Canvas, Rect

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float) -> str:
    text = f"{value:,.0f}" if abs(value) >= 1000 and value == round(value) else f"{round(value, 9) + 0.0:.7g}"
    return text.replace("-", "−")


def power_of_ten(value: float) -> str:
    exponent = round(math.log10(value))
    return number(value) if -1 <= exponent <= 2 else "10" + str(exponent).translate(_SUPERSCRIPTS)


@lru_cache(maxsize=512)
def _tick_step(span: float, most: int) -> float:
    from matplotlib.ticker import MaxNLocator

    first, second, *_ = MaxNLocator(most, steps=[1, 2, 5, 10], min_n_ticks=1).tick_values(0, span)
    return float(f"{second - first:.1g}")


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    log: bool = False
    label: str = ""
    spell: Callable[[float], str] = number
    whole: bool = False  # ticks only at whole numbers from 0; along x, these are days

    def share(self, values: ArrayLike) -> Floats:
        """From 0 at the low end to 1 at the high end."""
        places, low, high = np.asarray(values, np.float64), self.low, self.high
        if self.log:
            places, low, high = np.log(places.clip(1e-300)), math.log(low), math.log(high)
        return (places - low) / (high - low)

    def ticks(self, most: float) -> list[float]:
        most = min(max(2, int(most)), 9)
        if self.log:
            return self._log_ticks(most)
        low, high = sorted([self.low, self.high])
        span, low = float(f"{high - low:.2g}"), max(low, 0) if self.whole else low
        for count in range(most, most + 3):  # one tick alone gives no scale
            step = max(_tick_step(span, count), self.whole)
            multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
            if len(multiples) > 1:
                break
        return [multiple * step for multiple in multiples]

    def _log_ticks(self, most: int) -> list[float]:
        decades = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        for multiples in ((1, 2, 5), (1, 3), (1,)) if self.spell is not power_of_ten else ((1,),):
            ticks = [tick for d in decades for m in multiples if self.low <= (tick := m * 10.0**d) <= self.high]
            if len(ticks) <= most:
                break
        return ticks[:: -math.ceil(len(ticks) / most) or 1]


class Plot:
    """Drawn on creation. `margin` is the least room for the labels on the left, in ems."""

    def __init__(self, canvas: Canvas, area: Rect, x: Axis, y: Axis, margin: float = 2.8) -> None:
        self.canvas, self.x, self.y = canvas, x, y
        em = canvas.em
        area = area.inset(top=0.2 * em, right=0.3 * em, bottom=(2.6 if x.label else 1.4) * em)
        y_ticks = {tick: y.spell(tick) for tick in y.ticks(area.height / (1.45 * em))}
        widest = max(map(canvas.text_width, y_ticks.values()), default=0)
        self.rect = area.inset(left=max(margin * em, widest) + 0.45 * em)
        self._draw_y(y_ticks)
        self._draw_x()

    def _draw_y(self, ticks: dict[float, str]) -> None:
        canvas, rect = self.canvas, self.rect
        places, thin = self.ys(list(ticks)), max(1, round(canvas.unit))
        canvas.boxes((rect.centre_x, places // 1 + thin / 2), (rect.width, thin), canvas.theme.grid)
        for place, label in zip(places, ticks.values(), strict=True):
            canvas.text(label, rect.left - 0.4 * canvas.em, place, canvas.theme.muted, align=RIGHT)

    def _draw_x(self) -> None:
        canvas, rect, em, axis = self.canvas, self.rect, self.canvas.em, self.x
        widest = canvas.text_width(axis.spell(float(f"{axis.high:.2g}")))
        ticks, thin = axis.ticks(rect.width / (widest + 1.7 * em)), max(1, round(canvas.unit))
        places = self.xs(ticks)
        canvas.boxes((places, rect.centre_y + 0.1 * em), (thin, rect.height + 0.2 * em), canvas.theme.grid)
        for place, tick in zip(places, ticks, strict=True):
            half = canvas.text_width(label := axis.spell(tick)) / 2
            if place + half < rect.right + em and not (axis.whole and place - half < rect.left - 0.1 * em):
                canvas.text(label, place, rect.bottom + 0.85 * em, canvas.theme.muted, align=CENTRE, moving=axis.whole)
        if axis.whole:
            canvas.text("day", rect.left - 0.6 * em, rect.bottom + 0.95 * em, canvas.theme.muted, 20, align=RIGHT)
        if axis.label:
            room = rect.width + 2 * em
            canvas.text(
                axis.label,
                rect.centre_x,
                rect.bottom + 2.05 * em,
                canvas.theme.muted,
                align=CENTRE,
                room=room,
            )

    def xs(self, values: ArrayLike) -> Floats:
        return self.rect.left + self.x.share(values) * self.rect.width

    def ys(self, values: ArrayLike) -> Floats:
        return self.rect.bottom - self.y.share(values) * self.rect.height

    def x_at(self, pixel: float) -> float:
        return self.x.low + (pixel - self.rect.left) / self.rect.width * (self.x.high - self.x.low)

    def curve(self, xs: ArrayLike, ys: ArrayLike, colour: int, width: float = 3.0, opacity: float = 1.0) -> None:
        with self.canvas.clipped(self.rect.inset(top=-2, bottom=-2)):
            self.canvas.line(self.xs(xs), self.ys(ys), width * self.canvas.unit, colour, opacity)

    def dots(self, xs: ArrayLike, ys: ArrayLike, colour: int, size: float = 10.0) -> None:
        size *= self.canvas.unit
        with self.canvas.clipped(self.rect.inset(-size, -size, -size, -size / 2)):
            self.canvas.boxes((self.xs(xs), self.ys(ys)), (size, size), colour, radius=size)
