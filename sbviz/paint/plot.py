"""Axes with ticks, and curves on them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import CENTRE, RIGHT, SMALL, Canvas, Rect

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_TICKS = 9
_OVERHANG = 2  # pixels by which a curve may leave the plot, so that one along its edge keeps its width
_Y_LABEL_GAP = 0.4  # ems


@lru_cache(maxsize=256)  # ticks stay the same for many frames
def number(value: float) -> str:
    is_large_and_whole = abs(value) >= 1000 and value == round(value)
    tidy = round(value, 9) + 0.0  # the sum turns −0 into 0
    text = f"{value:,.0f}" if is_large_and_whole else f"{tidy:.7g}"
    return text.replace("-", "−")


def signed_percent(value: float) -> str:
    return f"+{number(value)}%" if value > 0 else f"{number(value)}%"


def signed_change(share: float, decimals: int = 0) -> str:
    return f"{share:+z,.{decimals}%}".replace("-", "−")


def power_of_ten(value: float) -> str:
    exponent = round(math.log10(value))
    return number(value) if -1 <= exponent <= 2 else "10" + str(exponent).translate(_SUPERSCRIPTS)


def _round_spacing(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    multiples = (1, 2, 2.5, 5, 10) if decade >= 10 else (1, 2, 5, 10)
    return next(multiple * decade for multiple in multiples if multiple * decade >= least * (1 - 1e-9))


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    log: bool = False
    label: str = ""
    unit: str = ""  # a word before the ticks, which needs no line of its own
    spell: Callable[[float], str] = number
    whole: bool = False  # ticks only at whole numbers from 0

    def share(self, values: ArrayLike) -> Floats:
        """From 0 at the low end to 1 at the high end."""
        return self.between(0, 1, values)

    def between(self, start: float, end: float, values: ArrayLike) -> Floats:
        """From `start` at the low end to `end` at the high end."""
        places = np.asarray(values, np.float64)
        low, high = self.low, self.high
        if self.log:
            places = np.log(places.clip(1e-300))
            low, high = math.log(low), math.log(high)
        return (places - low) * ((end - start) / np.float64(high - low)) + start

    def ticks(self, most: float) -> list[float]:
        most = min(max(2, int(most)), _MOST_TICKS)
        if self.log:
            return self._log_ticks(most)
        low, high = sorted([self.low, self.high])
        span = max(high - low, 1e-9 * abs(high), 1e-12)
        if self.whole:
            low = max(low, 0)
        for count in range(most, most + 3):  # one tick alone gives no scale
            spacing = _round_spacing(span / count)
            if self.whole:
                spacing = max(spacing, 1)
            multiples = range(math.ceil(low / spacing), math.floor(high / spacing) + 1)
            if len(multiples) > 1:
                break
        return [multiple * spacing for multiple in multiples]

    def _log_ticks(self, most: int) -> list[float]:
        decades = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        choices: list[tuple[int, ...]] = [(1,)] if self.spell is power_of_ten else [(1, 2, 5), (1, 3), (1,)]
        for multiples in choices:
            candidates = [multiple * 10.0**decade for decade in decades for multiple in multiples]
            ticks = [tick for tick in candidates if self.low <= tick <= self.high]
            if len(ticks) <= most:
                return ticks
        every = math.ceil(len(ticks) / most)
        return sorted(ticks[::-every])  # counted from the highest


class Plot:
    """Drawn on creation. `margin` is the least room for the labels on the left, in ems.

    A `shared` x axis gets no labels: the plot below has them.
    """

    def __init__(
        self, canvas: Canvas, area: Rect, x: Axis, y: Axis, margin: float = 2.8, *, shared: bool = False
    ) -> None:
        self.canvas = canvas
        self.x, self.y = x, y
        em = canvas.em
        x_axis_height = (2.9 if x.label else 1.7) * em
        area = area.inset(top=0.5 * em, right=0.4 * em, bottom=0.5 * em if shared else x_axis_height)
        y_ticks = {tick: y.spell(tick) for tick in y.ticks(area.height / (2.2 * em))}
        widest = max(map(canvas.text_width, y_ticks.values()), default=0)
        self.rect = area.inset(left=max(margin * em, widest) + 0.45 * em)
        self._draw_y(y_ticks)
        if not shared:
            self._draw_x()

    def _draw_y(self, ticks: dict[float, str]) -> None:
        canvas = self.canvas
        places = self.ys(list(ticks))
        thickness = max(1, round(canvas.unit))
        middles = np.floor(places) + thickness / 2  # on whole pixels, so that the grid is crisp
        canvas.boxes((self.rect.centre_x, middles), (self.rect.width, thickness), canvas.theme.grid)
        right = self.rect.left - _Y_LABEL_GAP * canvas.em
        last = math.inf
        for place, label in zip(places.tolist(), ticks.values(), strict=True):
            if abs(place - last) > 1.05 * canvas.em:
                canvas.text(label, right, place, canvas.theme.muted, align=RIGHT)
                last = place

    def _draw_x(self) -> None:
        canvas = self.canvas
        rect = self.rect
        em = canvas.em
        widest = canvas.text_width(self.x.spell(float(f"{self.x.high:.2g}")))
        ticks = self.x.ticks(rect.width / (widest + 1.2 * em))
        places = self.xs(ticks)
        tick_size = 1.5 * canvas.unit, 0.3 * em
        canvas.boxes((places, rect.bottom + 0.25 * em), tick_size, canvas.theme.steel)
        y = rect.bottom + 1.1 * em
        self._write_x_numbers(ticks, places.tolist(), y)
        if self.x.label:
            size = canvas.fitted(self.x.label, SMALL, rect.width)
            y += 1.25 * em
            canvas.text(self.x.label, rect.centre_x, y, canvas.theme.muted, size, align=CENTRE, fit=rect.width)

    def _write_x_numbers(self, ticks: list[float], places: list[float], y: float) -> None:
        canvas = self.canvas
        em = canvas.em
        muted = canvas.theme.muted
        clip_left, _, clip_right, _ = canvas.clip
        taken = self.rect.left - 0.9 * em  # the line is written up to here
        if self.x.unit:
            taken = self.rect.left - _Y_LABEL_GAP * em
            canvas.text(self.x.unit, taken, y, muted, align=RIGHT, fit=taken - clip_left)
        for place, tick in zip(places, ticks, strict=True):
            label = self.x.spell(tick)
            half = canvas.text_width(label) / 2
            clearance = min(place - half - taken - 0.2 * em, clip_right - place - half)
            if clearance > 0:
                # Whole numbers are days, which scroll. They fade at either end instead of popping.
                opacity = clearance / (0.1 * em) if self.x.whole else 1.0
                canvas.text(label, place, y, muted, align=CENTRE, moving=self.x.whole, opacity=opacity)
                taken = place + half

    def xs(self, values: ArrayLike) -> Floats:
        return self.x.between(self.rect.left, self.rect.right, values)

    def ys(self, values: ArrayLike) -> Floats:
        return self.y.between(self.rect.bottom, self.rect.top, values)

    def y_of(self, value: ArrayLike) -> float:
        return float(self.ys(value))

    def x_at(self, pixel: float) -> float:
        return self.x.low + (pixel - self.rect.left) / self.rect.width * (self.x.high - self.x.low)

    def curve(self, xs: ArrayLike, ys: ArrayLike, colour: int, width: float = 3.0, opacity: float = 1.0) -> None:
        with self.canvas.clipped(self.rect.inset(top=-_OVERHANG, bottom=-_OVERHANG)):
            self.canvas.line(self.xs(xs), self.ys(ys), width * self.canvas.unit, colour, opacity)

    def shade(self, xs: Floats, ys: Floats, base: float, colour: int, opacity: float) -> None:
        places = self.xs(xs)
        if len(places) > 1 and places[0] < self.rect.right and places[-1] > self.rect.left:
            left, right = max(places[0] - 1, self.rect.left), min(places[-1] + 1, self.rect.right)
            with self.canvas.clipped(self.rect._replace(left=left, right=right)):
                self.canvas.area(places, self.ys(ys), float(self.ys(base)), colour, opacity)

    def dots(self, xs: ArrayLike, ys: ArrayLike, colour: int, size: float = 10.0) -> None:
        size *= self.canvas.unit
        with self.canvas.clipped(self.rect.inset(-size, -size, -size, -size / 2)):
            self.canvas.discs(self.xs(xs), self.ys(ys), size, colour)
