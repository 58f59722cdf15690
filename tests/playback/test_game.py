"""A round of the trading game, from its countdown to its score."""

import io
import logging
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from sbviz.export.tables import write_run
from sbviz.market import djia
from sbviz.market.series import Series
from sbviz.market.trading import ROUND_DAYS, Order, holding, robot, wallet
from sbviz.paint.canvas import Canvas, Rect
from sbviz.paint.theme import THEMES
from sbviz.physics.driver import PLACE, SLIP
from sbviz.physics.simulation import Simulation
from sbviz.playback.player import Player
from sbviz.scene.files import parse_scene
from sbviz.scene.format import Action
from sbviz.scene.words import Words
from sbviz.view.frame import draw_frame
from sbviz.view.panels.game.panel import headline_of
from sbviz.view.panels.game.score import LEAST_MARKET_DAYS, Standing, on_chain, on_market
from tests.helpers import drawn, ready_player, reopened, scene

DAY_SECONDS = 0.85
MARKETS = pytest.mark.parametrize("panels", [["chain", "game"], ["real-game"]], ids=["chain", "real"])


def play(player, *seconds_between_trades):
    for number, seconds in enumerate(seconds_between_trades):
        player.tick(seconds)
        player.do(Action(trade="sell" if number % 2 else "buy"))
    player.tick(0)


def words_of(frame):
    return " ".join(writing.words for writing in frame.canvas.writings)


def drawn_with(player, series):
    return draw_frame(Canvas((640, 360), THEMES["dark"]), player, replace(djia.summary(), series=series))


@pytest.mark.parametrize("trades", [(), (1, 9)])
def test_a_round_stops_by_itself_within_a_minute(trades):
    player = ready_player("game")
    play(player, *trades)
    left_over = player.tick(60 - sum(trades))
    assert left_over == pytest.approx(60 - (4 + ROUND_DAYS + 2) * DAY_SECONDS)
    assert player.is_still
    assert "One round proves nothing. Over all 262 days" in words_of(drawn(player))


def test_a_script_may_go_on_past_the_end_of_a_round():
    text = 'view.panels = ["game"]\n[[actions]]\nday = 300\nview.caption = "Later"'
    player = Player(parse_scene(text))
    player.tick(100)
    assert (player.step, player.view.caption) == (300 * 500, "Later")


def test_an_order_in_the_countdown_does_as_well_as_holding():
    player = ready_player("game")
    play(player, 1)
    assert "Buying at the close" in words_of(drawn(player))
    player.tick(60)
    standing = on_chain(player.moment, player.round)
    assert standing.you.worth == standing.holding.worth != 100


@MARKETS
def test_takes_and_recordings_replay_a_round(panels):
    player = ready_player("game", view__panels=panels)
    journal = player.start_journal()
    play(player, 2, 7.3, 0.1, 11, 20)
    player.tick(30)
    for take in (player.take(), journal.take(player.step)):
        again = Player(reopened(take))
        again.tick(100)
        assert np.array_equal(drawn(again).canvas.pixels, drawn(player).canvas.pixels)


def test_the_table_has_the_wallet_that_the_class_saw():
    player = ready_player("game")
    play(player, 2, 7.3, 0.1, 11, 20)
    player.tick(30)
    table = io.StringIO()
    write_run(player.take(), 261, table)
    column = [float(row.rpartition(",")[2]) for row in table.getvalue().splitlines()[-ROUND_DAYS - 1 :]]
    assert column == on_chain(player.moment, player.round).you.worths.tolist()


def test_the_cards_show_the_three_wallets():
    player = ready_player("game", actions=[{"trade": "buy"}, {"day": 215, "trade": "sell"}])
    player.tick(30)
    standing = on_chain(player.moment, player.round)
    written = {writing.words for writing in drawn(player).canvas.writings}
    assert {f"{wallet.worth:.1f}" for wallet in (standing.you, standing.robot, standing.holding)} <= written


def test_the_table_of_a_real_round_says_that_its_wallet_is_the_chains(caplog):
    player = ready_player("game", view__panels=["real-game"])
    play(player, 2)
    with caplog.at_level(logging.WARNING):
        write_run(player.take(), 5, io.StringIO())
    assert "real market" in caplog.text


def test_a_rewound_round_shows_no_later_trade():
    player = ready_player("game")
    play(player, 10)
    player.tick(5)
    player.do(Action(goto=player.round.first_step + 100))
    player.tick(0)
    assert "You are in cash" in words_of(drawn(player))


def test_a_real_round_looks_the_same_whatever_is_to_come():
    dow = djia.around_1929()
    player = ready_player("game", view__panels=["real-game"])
    player.tick(60)
    first = np.searchsorted(dow.dates, on_market(player.moment, player.round, dow).dates[0])
    assert f"{dow.dates[first]} – {dow.dates[first + ROUND_DAYS]}" in words_of(drawn_with(player, dow))
    for day in (-1, -0.01, 0, 0.2, 17.9, 59.99):
        player.do(Action(goto=player.round.first_step + round(500 * day)))
        player.tick(0)
        closes = dow.closes.copy()
        closes[first + int(np.floor(day)) + 1 :] *= 3
        other = Series(dow.name, closes, dow.dates + 10_000)
        assert np.array_equal(drawn_with(player, dow).canvas.pixels, drawn_with(player, other).canvas.pixels), day


def test_a_round_on_the_chain_looks_the_same_when_another_future_is_known():
    blind, knowing = ready_player("game"), ready_player("game")
    for _ in range(17):
        blind.tick(3.1)
        knowing.timeline.rewrite([Action(step=blind.step + 1, belt={"random": False, "speed": 30.0})], knowing.step)
        knowing.timeline.extend(blind.step + 20 * 500)
        knowing.tick(3.1)
        assert np.array_equal(drawn(blind, (640, 360)).canvas.pixels, drawn(knowing, (640, 360)).canvas.pixels)


def test_a_market_needs_days_enough_for_a_round_but_no_dates():
    player = ready_player("game", view__panels=["real-game"])
    player.tick(60)
    rising = np.linspace(100, 200, LEAST_MARKET_DAYS)
    assert "did not beat holding" in words_of(drawn_with(player, Series("mine", rising)))
    assert "needs 67 days" in words_of(drawn_with(player, Series("mine", rising[1:])))


@pytest.mark.parametrize(
    ("before", "closes", "orders", "score"),
    [
        (99, [100, 110, 55, 60], {0: True, 1: False}, "You beat both holding and the robot!"),
        (99, [100, 90, 80, 70], {0: True, 2: False}, "You beat holding, but not the robot."),
        (101, [100, 110, 110, 120], {0: True}, "You beat the robot, but not holding."),
        (99, [100, 110, 120, 130], {2: True}, "You beat neither holding nor the robot."),
        (101, [100, 90, 80, 70], {}, "The robot beat holding."),
    ],
)
def test_the_score_in_words(before, closes, orders, score):
    orders = [Order(*order) for order in orders.items()]
    assert headline_of(Standing(ROUND_DAYS, np.array([before]), np.array(closes, float), orders), Words()) == score


@MARKETS
@pytest.mark.parametrize("seconds", [20, 60])
def test_every_word_is_whole_and_clear_of_the_others(panels, seconds):
    player = ready_player("game", view__panels=panels, view__caption="A caption of two lines, or even three. " * 2)
    play(player, 5, 5)
    player.tick(seconds)
    for size, text_size in product([(1920, 1080), (1024, 768), (1280, 600), (500, 1000)], (1.0, 1.5)):
        frame = drawn(player, size, text_size=text_size)
        assert "Holding" in words_of(frame)
        assert seconds < 60 or "%." in words_of(frame), (size, text_size)
        for writing in frame.canvas.writings:
            assert Rect(*writing.clip).inset(-1, -1, -1, -1).holds(writing.rect), (writing.words, size, text_size)
            assert not writing.words.endswith("…"), (writing.words, size, text_size)
        for one, other in combinations(frame.canvas.writings, 2):
            assert not one.rect.meets(other.rect), (one.words, other.words, size, text_size)


def test_a_class_that_watches_the_blocks_beats_holding_and_sometimes_the_robot():
    """It wants to be in while fewer than 18 of the 30 blocks slip, and its order comes so many seconds late."""
    samples_a_day = 50
    simulation = Simulation(scene("game"))
    simulation.advance(-simulation.step)
    indexes, slipping = [], []
    for _ in range(200):
        trail = simulation.advance((ROUND_DAYS + 2) * 500, trace=500 // samples_a_day).trail
        indexes.append(trail[:, PLACE].mean(axis=1))
        slipping.append((abs(trail[:, SLIP]) > 1e-9).sum(axis=1))
    at_closes = np.arange(1, ROUND_DAYS + 3) * samples_a_day - 1

    def result(delay):
        seen = at_closes[1:] - round(delay / DAY_SECONDS * samples_a_day)
        rounds = []
        for index, count in zip(indexes, slipping, strict=True):
            before, closes = index[at_closes[0]], index[at_closes[1:]]
            players = count[seen] < 18, holding(closes), robot(closes, before)
            rounds.append([wallet(closes, stances)[-1] for stances in players])
        yours, holdings, robots = np.array(rounds).T
        return round(np.median(yours)), round(100 * np.mean(yours > holdings)), round(100 * np.mean(yours > robots))

    in_the_manual = {0.3: (117, 100, 48), 0.5: (114, 100, 22), 0.8: (110, 98, 7), 1.2: (108, 93, 0)}
    assert {delay: result(delay) for delay in in_the_manual} == in_the_manual


def test_a_round_is_drawn_or_excused_wherever_history_begins(monkeypatch):
    monkeypatch.setattr("sbviz.playback.timeline.HISTORY_BYTES", 60_000)
    monkeypatch.setattr("sbviz.playback.timeline.HISTORY_BYTES_A_BLOCK", 0)
    player = ready_player("game")
    beginnings = set()
    while player.timeline.earliest <= player.round.opening_step:
        player.do(Action(goto=player.step + player.timeline.chunk_steps))
        player.tick(0)
        beginnings.add(player.timeline.earliest)
        frame = drawn(player, (480, 270))
    assert player.round.opening_step in beginnings
    assert "The round opens on day 200." in [writing.words for writing in frame.canvas.writings]


def test_the_yearly_results_of_a_market_that_rises_and_falls_by_turns():
    """The robot buys after each rise, and so has every fall and pays every fee."""
    player = ready_player("game", view__panels=["real-game"])
    player.tick(60)
    closes = 100 * np.cumprod([1.0, *[1.02, 0.99] * 126])  # one year
    record = on_market(player.moment, player.round, Series("mine", closes)).record
    assert record.holding == pytest.approx((1.02 * 0.99) ** 126 * 0.999)
    assert record.robot == pytest.approx(0.99**126 * 0.999**252)


@pytest.mark.parametrize(("lead_in", "worth"), [([105, 99], 110 * 0.999), ([95, 101], 100 * 0.999)])
def test_the_robots_first_trade_follows_the_close_just_before_the_round(lead_in, worth):
    standing = Standing(1, np.array(lead_in, float), np.array([100.0, 110.0]), [])
    assert standing.robot.worth == pytest.approx(worth)
