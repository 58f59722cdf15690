"""Each day's change falls into a heap, and the heaps become its distribution."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from sbviz.market.curves import gaussian
from sbviz.market.trading import DAYS_A_YEAR
from sbviz.numeric.arrays import Floats, Ints
from sbviz.paint.canvas import CAPTION, CENTRE, HEADING, LEFT, RIGHT, Rect
from sbviz.paint.plot import Axis, Plot, signed_change, signed_percent
from sbviz.physics.driver import INDEX
from sbviz.playback.moment.events import has_falls, least_depth
from sbviz.playback.moment.moment import Moment
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame, PanelSpec, Zone, ems
from sbviz.view.panels.statistics import MOST_DAYS

BIN = 0.5  # percent
WIDEST = 8.0  # percent either way; a day beyond that joins the last heap
MIDDLES = np.arange(-WIDEST + BIN / 2, WIDEST, BIN)
FALLING_DAYS = 12  # for which a day is on its way down
RARE_SIGMAS = 5


def bins_of(changes: Floats) -> Ints:
    bins: Ints = np.floor((changes + WIDEST) / BIN).astype(int).clip(0, len(MIDDLES) - 1)
    return bins


@dataclass(frozen=True)
class Heap:
    landed: Floats  # each day's change
    falling: Floats  # of the latest days, oldest first; the last is today's so far
    fallen: Floats  # how far those have come, from 0 to 1

    @classmethod
    def at(cls, moment: Moment) -> Self:
        today = int(moment.day)
        opening_day = moment.timeline.run.opening_step // moment.steps_per_day
        first_day = max(opening_day - FALLING_DAYS // 2, today - MOST_DAYS)
        first_day, closes = moment.timeline.closes(first_day, today)
        index = np.append(closes[:, INDEX], moment.chain.index).clip(1e-9)
        days_before = first_day + np.arange(len(closes), dtype=float)
        changes = 100 * (index[1:] / index[:-1] - 1)
        for step in moment.timeline.rebuilds(int(moment.position)):
            changes[days_before == step // moment.steps_per_day] = 0  # that jump was no market's doing
        ages = moment.day - days_before
        is_falling = ages < FALLING_DAYS + 1
        return cls(changes[~is_falling], changes[is_falling], ages[is_falling] / (FALLING_DAYS + 1))

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(bins_of(self.landed), minlength=len(MIDDLES))

    @cached_property
    def mean(self) -> float:
        return float(self.landed.mean())

    @cached_property
    def sigma(self) -> float:
        return max(float(self.landed.std()), 1e-9)

    def bell(self, changes: Floats) -> Floats:
        """The days to a heap under the Gaussian that has the same mean and width."""
        return len(self.landed) * BIN / self.sigma * gaussian((changes - self.mean) / self.sigma)

    @property
    def rare_loss(self) -> float:
        """The change below which a Gaussian has next to no days. It lies between two heaps, so that they add up."""
        return BIN * round((self.mean - RARE_SIGMAS * self.sigma) / BIN)

    @property
    def rare_days(self) -> int:
        return int((self.landed < self.rare_loss).sum())

    @property
    def years_between_rare_days(self) -> float:
        """The wait that the Gaussian predicts, to two digits."""
        sigmas = (self.mean - self.rare_loss) / self.sigma
        chance = math.erfc(min(sigmas, 2 * RARE_SIGMAS) / math.sqrt(2)) / 2
        return float(f"{1 / (chance * DAYS_A_YEAR):.2g}")


_FEWEST_IN_SCALE = 14  # days in a heap of full height
_HEAP_HEIGHT = 0.55  # of the plot, while days are seen to fall
_FASTEST_SEEN = 6  # times real time; any faster, and falling days would only flicker
_GROWING_DAYS = 400, 1500  # between which the heap takes over the room above it
_BELL_DAYS = 1500  # from which the bell is drawn
_RARE_DAYS = 10_000  # from which the rare days are counted
# In pixels of the 1920x1080 layout.
_MORTAR = 2
_MARK_LINE = 3


def draw_heap(frame: Frame, rect: Rect) -> None:
    heap = Heap.at(frame.moment)
    days = len(heap.landed)
    height_share = float(np.interp(days, _GROWING_DAYS, (_HEAP_HEIGHT, 0.92)))
    tallest = max(_FEWEST_IN_SCALE, int(heap.counts.max()))
    x = Axis(-WIDEST, WIDEST, label=frame.words.change, spell=signed_percent)
    y = Axis(0, tallest / height_share, whole=True)
    plot = Plot(frame.canvas, rect, x, y)
    _draw_heaps(frame, plot, heap)
    can_follow_days = days < _GROWING_DAYS[0] and frame.view.speed <= _FASTEST_SEEN
    if can_follow_days and len(heap.falling):
        _draw_falling(frame, plot, heap)
    if days >= _BELL_DAYS:
        _draw_bell(frame, plot, heap)
    if days >= _RARE_DAYS:
        _mark_rare_days(frame, plot, heap)
    _draw_age(frame, plot, days)


HEAP = PanelSpec(name="heap", draw=draw_heap, zone=Zone.BOARD, order=15, room=ems(least=10, share=4), priority=135)


def _colours(frame: Frame, changes: Floats) -> Ints:
    """The strip's colours. Any day that loses 1% or so is part of an avalanche."""
    theme = frame.canvas.theme
    moment = frame.moment
    colours = np.full(len(changes), theme.steel)
    if has_falls(moment.setup.chain):
        colours[changes < -100 * least_depth(moment.setup.chain)] = theme.avalanche
    if moment.setup.belt.random and len(moment.events.ceilings):
        colours[changes > 100 * moment.events.ceilings.max() + BIN / 2] = theme.chance
    return colours


def _brick_size(plot: Plot) -> tuple[float, float]:
    return 0.88 * plot.rect.width * BIN / (2 * WIDEST), plot.rect.height / plot.y.high


def _draw_heaps(frame: Frame, plot: Plot, heap: Heap) -> None:
    canvas = frame.canvas
    width, brick = _brick_size(plot)
    is_used = heap.counts > 0
    counts = heap.counts[is_used]
    xs = plot.xs(MIDDLES[is_used])
    heights = counts * brick
    colours = _colours(frame, MIDDLES[is_used])
    canvas.boxes((xs, plot.rect.bottom - heights / 2), (width, heights), colours)
    for middle, x, count, colour in zip(MIDDLES[is_used], xs, counts, colours, strict=True):
        if count * brick < 0.6 * canvas.em and brick < 2:  # too low to be read off the axis
            bell = heap.bell(np.array([middle - BIN / 2, middle + BIN / 2])).max()
            y = plot.y_of(max(count, bell)) - 0.7 * canvas.em
            canvas.note(str(count), x, y, colour, align=CENTRE, bold=True, fit=0.85 * width)
    if brick > 7 * canvas.unit:
        for x, count in zip(xs, counts, strict=True):
            joints = plot.ys(np.arange(1, count + 1))
            canvas.boxes((x, joints), (width + 1, _MORTAR * canvas.unit), canvas.theme.background)


def _draw_falling(frame: Frame, plot: Plot, heap: Heap) -> None:
    """A day begins as a bar from no change to its own. On the way down, the bar draws in to a brick at its tip."""
    canvas = frame.canvas
    brick_width, brick = _brick_size(plot)
    bins = bins_of(heap.falling)
    ahead = np.array([(bins[:place] == own).sum() for place, own in enumerate(bins)])
    landings = plot.ys(heap.counts[bins] + ahead + 0.5)
    lowest_bar = plot.y_of(_HEAP_HEIGHT * plot.y.high)
    bar_height = 0.7 * (lowest_bar - plot.rect.top) / (FALLING_DAYS / 2)

    as_bar = (2 * heap.fallen).clip(0, 1)
    as_brick = (2 * heap.fallen - 1).clip(0, 1)
    drawn_in = (4 * as_brick).clip(0, 1)
    top = plot.rect.top + bar_height / 2
    ys = top + (lowest_bar - top) * as_bar + (landings - lowest_bar) * as_brick
    zero = float(plot.xs(0))
    tips = plot.xs(heap.falling.clip(-WIDEST, WIDEST))
    xs = (zero + tips) / 2 * (1 - drawn_in) + plot.xs(MIDDLES[bins]) * drawn_in
    widths = abs(tips - zero) * (1 - drawn_in) + brick_width * drawn_in
    heights = bar_height * (1 - drawn_in) + max(brick - _MORTAR * canvas.unit, 1) * drawn_in
    colours = _colours(frame, MIDDLES[bins])
    canvas.box(Rect(zero - canvas.unit, plot.rect.top, zero + canvas.unit, lowest_bar), canvas.theme.steel)
    canvas.boxes((xs, ys), (widths, heights), colours)

    today = float(heap.falling[-1])
    label = f"{frame.words.this_day} {signed_change(today / 100, 1)}"
    is_loss = today < 0
    x = zero + (canvas.em if is_loss else -canvas.em)
    y = plot.rect.top + canvas.em / 2
    canvas.note(label, x, y, canvas.theme.text, HEADING, align=LEFT if is_loss else RIGHT, bold=True)


def _draw_bell(frame: Frame, plot: Plot, heap: Heap) -> None:
    canvas = frame.canvas
    changes = np.linspace(-WIDEST, WIDEST, 161)
    plot.curve(changes, heap.bell(changes), canvas.theme.text, width=4)
    flank = np.array(heap.mean + 1.2 * heap.sigma)
    x = float(plot.xs(flank)) + canvas.em / 2
    y = plot.y_of(heap.bell(flank)) - canvas.em
    size = canvas.fitted(frame.words.bell, HEADING, plot.rect.right - x)
    canvas.note(frame.words.bell, x, y, canvas.theme.text, size, ground=canvas.theme.background)


def _skyline(plot: Plot, heap: Heap, right: float) -> float:
    """The top of the heaps and the bell, as far as that pixel from the left."""
    change = plot.x_at(right)
    tallest = heap.counts[change > MIDDLES - BIN / 2].max(initial=0)
    return float(plot.ys(max(tallest, float(heap.bell(np.array(change))))))


def _mark_rare_days(frame: Frame, plot: Plot, heap: Heap) -> None:
    canvas = frame.canvas
    words = frame.words
    em = canvas.em
    years = f"{heap.years_between_rare_days:,.0f}"
    lines = [
        (with_number(words.rare_losses, f"{-heap.rare_loss:.1f}%"), canvas.theme.muted),
        (with_number(words.rare_on_chain, heap.rare_days), canvas.theme.avalanche),
        (with_number(words.rare_in_bell, years), canvas.theme.text),
    ]
    left = plot.rect.left + em
    room = float(plot.xs(heap.mean - 1.5 * heap.sigma)) - left
    size = min(canvas.fitted(line, CAPTION, room, bold=True) for line, _ in lines)
    right = left + max(canvas.text_width(line, size, bold=True) for line, _ in lines)
    top = plot.rect.bottom - 2.4 * em
    foot = min(top, _skyline(plot, heap, right + em))
    edge = float(plot.xs(max(heap.rare_loss, -WIDEST)))
    canvas.line(
        [plot.rect.left, edge, edge], [top, top, plot.rect.bottom], _MARK_LINE * canvas.unit, canvas.theme.avalanche
    )
    if foot < top - em:
        middle = (plot.rect.left + edge) / 2
        canvas.dashes((middle, top), (middle, foot), _MARK_LINE * canvas.unit, canvas.theme.avalanche)
    for rows_above, (line, colour) in enumerate(reversed(lines)):
        y = foot - (rows_above + 0.7) * 1.5 * canvas.font_size(size)
        canvas.note(line, left, y, colour, size, bold=True, ground=canvas.theme.background)


def _draw_age(frame: Frame, plot: Plot, days: int) -> None:
    age = with_number(frame.words.days, f"{days:,}")
    if days >= 2 * DAYS_A_YEAR:
        age = with_number(frame.words.years, round(days / DAYS_A_YEAR))
    theme = frame.canvas.theme
    y = plot.rect.top + frame.canvas.em / 2
    frame.canvas.note(age, plot.rect.right, y, theme.text, HEADING, align=RIGHT, bold=True, ground=theme.background)
