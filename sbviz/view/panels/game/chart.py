"""The round's chart: three wallets from 100, and the class's trades on the index's line."""

import numpy as np

from sbviz.market.trading import ROUND_DAYS, STAKE
from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import Rect
from sbviz.paint.plot import Axis, Plot
from sbviz.view.panel import Frame
from sbviz.view.panels.game.score import LEAD_IN_DAYS, Standing, Wallet

_LEAST_REACH = 4.0  # of the axis, either way from the stake
_GLIDE_DAYS = 0.35  # a real market's line takes so long to reach a close that has come

Curve = tuple[Floats, Floats]  # days of the round, and worths


def draw_chart(frame: Frame, rect: Rect, standing: Standing) -> Rect:
    """Returns the room inside its axes."""
    canvas = frame.canvas
    theme = canvas.theme
    index = _index_curve(standing)
    robot = _wallet_curve(standing, standing.robot)
    you = _wallet_curve(standing, standing.you)
    x = Axis(-LEAD_IN_DAYS, ROUND_DAYS + 1, unit=frame.words.day, whole=True)
    plot = Plot(canvas, rect, x, _fitting([index, robot, you]), margin=1.8)

    _shade_days_in(frame, plot, standing)
    level = plot.y_of(STAKE)
    today = max(float(plot.xs(_shown_day(standing))), plot.rect.left)  # beyond it stands the index's name
    canvas.dashes((plot.rect.left, level), (today, level), 2.0 * canvas.unit, theme.steel)
    if order := standing.pending:
        place = float(plot.xs(order.day))
        canvas.dashes((place, plot.rect.top), (place, plot.rect.bottom), 3.0 * canvas.unit, theme.accent)
    _draw_curve(plot, you, theme.accent, 8.0)
    _draw_curve(plot, robot, theme.robot, 4.5)
    _draw_curve(plot, index, theme.text, 4.5)
    _mark_trades(frame, plot, standing, index)
    if standing.day >= 0:
        _name_index(frame, plot, index)
    return plot.rect


def _shown_day(standing: Standing) -> float:
    """A line that set out for the next close would give it away, so a real market's arrives a little late."""
    if standing.live_price is not None:
        return standing.day
    latest = len(standing.closes) - 1
    lag = max(0.0, 1 - (standing.day - latest) / _GLIDE_DAYS)
    is_settled = standing.is_over or latest < 0
    return latest if is_settled else latest - lag


def _until(day: float, days: Floats, worths: Floats) -> Curve:
    shown = np.append(days[days < day], day)
    return shown, np.interp(shown, days, worths)


def _index_curve(standing: Standing) -> Curve:
    """Scaled so that the first close is the stake, and until that close has come, the latest price."""
    prices = np.append(standing.lead_in, standing.closes)
    days = np.arange(-len(standing.lead_in), len(standing.closes), dtype=float)
    if standing.live_price is not None:
        prices = np.append(prices, standing.live_price)
        days = np.append(days, standing.day)
    days, prices = _until(_shown_day(standing), days, prices)
    return days, STAKE * prices / np.interp(0, days, prices)


def _wallet_curve(standing: Standing, wallet: Wallet) -> Curve:
    day = _shown_day(standing)
    if day < 0:
        return np.empty(0), np.empty(0)
    days = np.arange(len(wallet.worths), dtype=float)
    if standing.live_price is None:
        return _until(day, days, wallet.worths)
    since_close = standing.live_price / standing.closes[-1] if wallet.is_in else 1.0
    return np.append(days, day), np.append(wallet.worths, wallet.worth * since_close)


def _fitting(curves: list[Curve]) -> Axis:
    """An axis that holds what has been drawn so far."""
    worths = np.concatenate([worths for _, worths in curves])
    low = worths.min(initial=STAKE - _LEAST_REACH)
    high = worths.max(initial=STAKE + _LEAST_REACH)
    headroom = 0.12 * (high - low)
    return Axis(low - headroom, high + headroom)


def _draw_curve(plot: Plot, curve: Curve, colour: int, width: float) -> None:
    days, worths = curve
    if len(days):
        plot.curve(days, worths, colour, width)
        plot.dots(days[-1], worths[-1], colour, 2.8 * width)


def _trade_days(standing: Standing) -> Floats:
    """A purchase, a sale, a purchase and so on."""
    return np.flatnonzero(np.diff(standing.you.stances, prepend=False)).astype(float)


def _shade_days_in(frame: Frame, plot: Plot, standing: Standing) -> None:
    canvas = frame.canvas
    edges = plot.xs([*_trade_days(standing), min(standing.day, ROUND_DAYS)]).tolist()
    for left, right in zip(edges[::2], edges[1::2], strict=False):
        band = plot.rect._replace(left=left, right=right)
        canvas.box(band, canvas.theme.accent, opacity=0.07)
        canvas.box(band._replace(top=band.bottom - 8 * canvas.unit), canvas.theme.accent)


def _name_index(frame: Frame, plot: Plot, index: Curve) -> None:
    """Ahead of its line, for as long as there is room."""
    days, prices = index
    x = float(plot.xs(days[-1])) + 24 * frame.canvas.unit
    frame.canvas.note(frame.words.index, x, plot.y_of(prices[-1]), frame.canvas.theme.text, bold=True)


def _mark_trades(frame: Frame, plot: Plot, standing: Standing, index: Curve) -> None:
    """A purchase points up from below the line, and a sale down from above."""
    canvas = frame.canvas
    days = _trade_days(standing)
    if not len(days):
        return
    downwards = np.where(standing.you.stances[days.astype(int)], -1.0, 1.0)
    length = 24 * canvas.unit
    bases = plot.ys(np.interp(days, *index)) - downwards * (length + 10 * canvas.unit)
    # A larger one in the background's colour parts each from any line that it lies on.
    for rim, colour in ((3 * canvas.unit, canvas.theme.background), (0.0, canvas.theme.accent)):
        size = length + 3.2 * rim
        canvas.arrowheads((plot.xs(days), bases - downwards * rim), (0.0, downwards * size), size / 2, colour)
