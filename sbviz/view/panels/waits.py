"""Who hears first: investors who wait for a large gain, or those who fear an equal loss?"""

import math
from functools import cache

import numpy as np

from sbviz.market import djia
from sbviz.market.baselines import random_walk
from sbviz.market.curves import EARLY_DAYS, Curves, measure_curves
from sbviz.paint.canvas import CAPTION, CENTRE, HEADING, Rect
from sbviz.physics.driver import INDEX
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame, PanelSpec, Zone, ems
from sbviz.view.panels.statistics import MOST_DAYS, measured, stretches_of

_INVESTORS = 1000
_ACROSS = 7  # investors in a row of a heap
_ROUND_DAYS = 100  # the count begins anew at each multiple, from the run's days until then


@cache
def _coin_tosses() -> Curves | None:
    """A random walk so long that chance favours neither gains nor losses."""
    return measure_curves(random_walk(1_000_000, 0.002, seed=1).closes)


def heard(curves: Curves, days: float) -> tuple[int, int]:
    """How many have had their loss within so many days of buying, and how many their gain."""
    day = min(int(days), EARLY_DAYS)
    if not day:
        return 0, 0
    return round(_INVESTORS * curves.early_losses.y[day - 1]), round(_INVESTORS * curves.early_gains.y[day - 1])


def draw_waits(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    moment = frame.moment
    words = frame.words
    days = moment.day % _ROUND_DAYS
    last_day = round(moment.day - days)
    first_day, _ = stretches_of(moment)[-1]
    _, closes = moment.timeline.closes(max(first_day, last_day - MOST_DAYS) + 1, last_day)
    sources = [
        (words.score_paper, measured(closes[:, INDEX].tobytes())),
        (words.dow, djia.summary().curves),
        (words.score_walk, _coin_tosses()),
    ]
    if frame.market:  # the Dow stays, since the paper's finding need not hold for another market
        sources.append((frame.market.name, frame.market.curves))
    line = min(2.6 * canvas.em, rect.height / 9)
    title = with_number(words.waits, min(int(days), EARLY_DAYS))
    canvas.text(title, rect.centre_x, rect.top + line / 2, canvas.theme.text, CAPTION, align=CENTRE, fit=rect.width)

    # The scale is that of the last day, which gives nothing away, since the heaps have no axis.
    most = max((max(heard(curves, EARLY_DAYS)) for _, curves in sources if curves), default=1)
    width = rect.width / len(sources)
    for number, (name, curves) in enumerate(sources):
        area = Rect(rect.left + number * width, rect.top + line, rect.left + (number + 1) * width, rect.bottom - line)
        y = area.bottom + line / 2
        canvas.text(name, area.centre_x, y, canvas.theme.text, CAPTION, align=CENTRE, bold=True, fit=0.95 * width)
        if curves:
            _draw_heaps(frame, area, heard(curves, days), most, line)
        else:
            canvas.text(words.too_few, area.centre_x, area.centre_y, canvas.theme.muted, align=CENTRE, fit=width)


def _draw_heaps(frame: Frame, area: Rect, counts: tuple[int, int], most: int, line: float) -> None:
    """A dot for each investor who has heard."""
    canvas = frame.canvas
    theme = canvas.theme
    floor = area.bottom - 0.7 * line
    pitch = min(0.4 * area.width / _ACROSS, (floor - area.top - 1.3 * line) / (most // _ACROSS + 1))
    sides = (-1, frame.words.loss, theme.avalanche), (1, frame.words.gain, theme.text)
    for count, (side, name, colour) in zip(counts, sides, strict=True):
        x = area.centre_x + side * 0.22 * area.width
        rows, columns = np.divmod(np.arange(count), _ACROSS)
        canvas.discs(x + (columns - (_ACROSS - 1) / 2) * pitch, floor - (rows + 0.5) * pitch, 0.82 * pitch, colour)
        canvas.box(
            Rect(x - _ACROSS / 2 * pitch, floor + 1, x + _ACROSS / 2 * pitch, floor + 2 + canvas.unit), theme.steel
        )
        canvas.text(name, x, floor + 0.4 * line, colour, HEADING, align=CENTRE, fit=0.4 * area.width)
        top = floor - math.ceil(count / _ACROSS) * pitch
        size = canvas.size_for(line)
        canvas.text(str(count), x, top - 0.65 * line, colour, size, align=CENTRE, bold=True, fit=0.4 * area.width)


WAITS = PanelSpec(name="waits", draw=draw_waits, zone=Zone.BOARD, order=17, room=ems(least=12, share=4), priority=137)
