"""Beat the market: a round on the chain, or on a real market."""

from sbviz.market.trading import FEE, ROUND_DAYS
from sbviz.paint.canvas import CAPTION, CENTRE, HEADING, RIGHT, Rect
from sbviz.paint.plot import signed_change
from sbviz.playback.game_round import round_of
from sbviz.scene.words import Words, with_number
from sbviz.view.panel import Frame, PanelSpec, Zone, ems, heading
from sbviz.view.panels.game.chart import draw_chart
from sbviz.view.panels.game.score import LEAST_MARKET_DAYS, Standing, YearlyGrowth, on_chain, on_market
from sbviz.view.panels.game.wallets import draw_wallets

_HEADLINE_SIZE = 58

_MOST_SHRUNK = 0.25
_GAP_EMS = 0.8

_WALLETS_SHARE = 0.33  # of its width, beside the chart


def draw_game(frame: Frame, rect: Rect) -> None:
    this_round = round_of(frame.moment.timeline.run, frame.view)
    assert this_round
    market = frame.market_prices
    earliest = frame.moment.timeline.earliest
    knows_opening_close = earliest == 0 or earliest < this_round.opening_step
    if not knows_opening_close or frame.moment.position < this_round.opening_step:
        _excuse(frame, rect, with_number(frame.words.game_later, this_round.first_day - 1))
    elif not this_round.is_real:
        _draw_round(frame, rect, on_chain(frame.moment, this_round))
    elif len(market.closes) < LEAST_MARKET_DAYS:
        _excuse(frame, rect, with_number(frame.words.game_too_few, LEAST_MARKET_DAYS))
    else:
        standing = on_market(frame.moment, this_round, market)
        _draw_round(frame, rect, standing, _market_title(frame, standing))


def _excuse(frame: Frame, rect: Rect, words: str) -> None:
    canvas = frame.canvas
    canvas.text(words, rect.centre_x, rect.centre_y, canvas.theme.muted, HEADING, align=CENTRE, fit=rect.width)


def _market_title(frame: Frame, standing: Standing) -> str:
    if standing.dates is None:
        return frame.market_name
    return f"{frame.market_name}, {standing.dates[0]} – {standing.dates[-1]}"


def _draw_round(frame: Frame, rect: Rect, standing: Standing, title: str = "") -> None:
    canvas = frame.canvas
    gap = _GAP_EMS * canvas.em
    rest = _write_headline(frame, rect.inset(top=gap / 2), standing).inset(top=gap / 2)
    if rest.width > rest.height:
        wallets = rest.inset(left=(1 - _WALLETS_SHARE) * rest.width)
        chart = rest.inset(right=wallets.width + gap)
    else:
        wallets = rest.inset(top=0.55 * rest.height)
        chart = rest.inset(bottom=wallets.height + gap)
    draw_wallets(frame, wallets, standing)
    with canvas.clipped(chart):
        if standing.record:
            texts = [record_text(standing.record, frame.words)]
            if title and standing.record.robot < standing.record.holding:
                texts.append(frame.words.game_failing)
            record = canvas.paragraphs(texts, CAPTION, chart.width, 0.36 * chart.height)
            record.draw(chart.left, chart.top, [canvas.theme.text, canvas.theme.accent])
            chart = chart.inset(top=record.height + gap / 2)
        plot = draw_chart(frame, heading(canvas, chart, title) if title else chart, standing)
        if standing.day < 0:
            _draw_rules(frame, plot.inset(left=0.14 * plot.width), standing)


def _write_headline(frame: Frame, rect: Rect, standing: Standing) -> Rect:
    """The days left stand at its right. Returns the room below."""
    canvas = frame.canvas
    theme = canvas.theme
    full_height = 1.3 * canvas.font_size(_HEADLINE_SIZE)
    height = min(full_height, 0.15 * rect.height)
    wanted = _HEADLINE_SIZE * height / full_height
    y = rect.top + height / 2
    room = rect.width
    if not standing.is_over:
        days_room = _WALLETS_SHARE * rect.width
        widest = with_number(frame.words.game_days_left, ROUND_DAYS)
        size = canvas.fitted(widest, 0.72 * wanted, days_room, least=_MOST_SHRUNK)
        days_left = with_number(frame.words.game_days_left, standing.days_left)
        canvas.text(days_left, rect.right, y, theme.text, size, align=RIGHT, fit=days_room)
        room = rect.inset(right=days_room + _GAP_EMS * canvas.em).width

    headline = headline_of(standing, frame.words)
    size = canvas.fitted(headline, wanted, room, least=_MOST_SHRUNK, bold=True)
    ink = theme.accent if standing.pending or standing.is_over else theme.text
    canvas.text(headline, rect.left, y, ink, size, bold=True, fit=room)
    return rect.inset(top=height)


def _draw_rules(frame: Frame, rect: Rect, standing: Standing) -> None:
    """Over the part of the chart that is still empty, with the countdown beside them."""
    canvas = frame.canvas
    pad = _GAP_EMS * canvas.em
    canvas.box(rect, canvas.theme.inset, pad / 2)
    count_width = 0.2 * rect.width
    if not frame.moment.speed.is_paused:
        size = canvas.size_for(min(count_width, rect.height))
        x = rect.right - count_width / 2
        canvas.text(str(standing.countdown), x, rect.centre_y, canvas.theme.accent, size, align=CENTRE, bold=True)
    room = rect.inset(left=pad, top=pad / 2, right=count_width, bottom=pad / 2)
    words = frame.words
    texts = with_number(words.game_rule_you, f"{FEE:.1%}"), words.game_rule_robot, words.game_rule_holding
    rules = canvas.paragraphs(texts, 46, room.width, room.height)
    players = canvas.theme.accent, canvas.theme.robot, canvas.theme.text
    rules.draw(room.left, room.centre_y - rules.height / 2, players)


_ROOM = ems(least=10, share=2.6)
GAME = PanelSpec(
    name="game",
    draw=draw_game,
    zone=Zone.BOARD,
    order=60,
    room=_ROOM,
    priority=195,
    when=lambda frame: "game" in frame.view.panels and "real-game" not in frame.view.panels,
)
REAL_GAME = PanelSpec(name="real-game", draw=draw_game, zone=Zone.BOARD, order=60, room=_ROOM, priority=195)


def headline_of(standing: Standing, words: Words) -> str:
    if standing.is_over:
        return _score(standing, words)
    if order := standing.pending:
        return words.game_buying if order.buys else words.game_selling
    if standing.day < 0:
        return words.game_ready
    return words.game_ask_sell if standing.you.is_in else words.game_ask_buy


def _score(standing: Standing, words: Words) -> str:
    """The result goes by the rounded figures on the cards, so that what looks like a tie is one."""
    you, robot, holding = (round(wallet.worth, 1) for wallet in (standing.you, standing.robot, standing.holding))
    has_traded = standing.you.stances.any()
    if not has_traded:
        return words.game_robot_won if robot > holding else words.game_robot_lost
    if you > holding:
        return words.game_beat_both if you > robot else words.game_beat_holding
    return words.game_beat_robot if you > robot else words.game_beat_neither


def record_text(record: YearlyGrowth, words: Words) -> str:
    text = with_number(words.game_record, f"{record.days:,}")
    text = text.replace("{robot}", signed_change(record.robot - 1))
    return text.replace("{holding}", signed_change(record.holding - 1))
